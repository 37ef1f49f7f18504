/* Numbers and times as captures write them, read exactly and whatever the locale. */
#ifndef TRACES_READER_NUMBERS_H
#define TRACES_READER_NUMBERS_H

#include "sim/units.h"

/* A number times `scale`, to the nearest whole. A sign, a decimal point or comma and an exponent are all optional. */
bool parse_scaled(const char *text, uint64_t scale, int64_t *value);

/* Nanoseconds from any origin, within TIMESTAMP_LIMIT of it, so that any two can be subtracted. */
typedef int64_t timestamp;

#define NO_TIMESTAMP INT64_MIN
#define TIMESTAMP_LIMIT INT64_C(4000000000000000000)

/* Reads the whole text: a number of `unit`s, with a sign, a decimal point or comma, an
 * exponent and a unit of its own all optional; or [H:]M:S; or an ISO 8601 date and time. */
bool timestamp_parse(const char *text, sim_time unit, timestamp *time);

#endif
