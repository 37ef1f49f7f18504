/* What the lines above a table of levels say of its columns and its times. */
#ifndef TRACES_WIRES_LEVEL_HEADING_H
#define TRACES_WIRES_LEVEL_HEADING_H

#include "traces/reader/csv.h"

#include <stddef.h>

#define HEADING_SIZE 8192

/* Starts as zeros. */
struct level_heading {
    char separator;
    struct csv_row names; /* none if there is no heading */
    bool names_channel;   /* by a usual name, such as SCL or CH1 */
    bool names_levels;    /* it does that, or has a time column and is no decoded log's */
    int time_column;      /* or NO_COLUMN */
    bool counts_samples;
    uint64_t time_unit; /* in femtoseconds; 0 if it is not stated */
    uint64_t sample_rate_hz;
    bool is_sigrok;
    bool has_whole_periods; /* its writer adds up a sample period that was rounded down to the unit */
    uint32_t notes;         /* lines that meant nothing */
    char text[HEADING_SIZE];
    char listed_names[HEADING_SIZE]; /* of sigrok's comment */
};

/* Takes the lines from the first, and changes them. Returns true for the first row of levels, and splits it. */
bool level_heading_take(struct level_heading *heading, char *line, struct csv_row *row);

/* Whether the column may hold a channel, and its name, which is "" if the file gives none. */
bool level_heading_channel(const struct level_heading *heading, int column, char *name, size_t size);

/* 0 or 1, or -1 for what is no logic level. A line that nothing drives has its pull-up, so x and z are 1. */
int parse_level(const char *field);

#endif
