/* What only the whole of a log can settle: its radix, its buses and the width of its addresses. */
#ifndef TRACES_LOGS_SURVEY_H
#define TRACES_LOGS_SURVEY_H

#include "traces/logs/radix.h"
#include "traces/reader/format.h"

#define SURVEY_MAX_BUSES 64
#define BUS_NAME_SIZE 64

enum usual_width {
    EITHER_WIDTH,
    MOSTLY_8_BIT, /* where the log and the chips do not settle it */
    MOSTLY_7_BIT, /* unless one is above 7Fh */
    KNOWN_7_BIT,  /* the reader has taken the read bit off */
};

struct surveyed_bus {
    char name[BUS_NAME_SIZE];
    bool is_seen[2][256]; /* addresses as printed: written to, and read from */
};

struct survey {
    uint64_t radix_votes[RADIX_COUNT];
    size_t bus_count;
    struct surveyed_bus buses[SURVEY_MAX_BUSES + 1]; /* the last takes what does not fit */
};

void survey_value(struct survey *survey, const char *text);
void survey_address(struct survey *survey, const char *bus, uint8_t printed, bool is_read);

/* The radix that most values fit; among equals, the first. */
enum radix survey_radix(const struct survey *survey);

/* Whether any bus has the address of a chip that was given, in either width. */
bool survey_has_known_chip(const struct survey *survey, const struct input_options *options);

/* The bus of --bus, the only one, or the only one with the given chips. NULL with the error set if there is no telling.
 */
const struct surveyed_bus *survey_choose_bus(const struct survey *survey, struct reading *reading);

/* 7 or 8; or 0 with the error set. */
unsigned survey_address_bits(const struct surveyed_bus *bus, enum usual_width width, struct reading *reading);

#endif
