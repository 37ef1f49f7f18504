/* One column of a table of levels: what it holds, and where its volts turn from low to high. */
#ifndef TRACES_WIRES_LEVEL_COLUMN_H
#define TRACES_WIRES_LEVEL_COLUMN_H

#include <stdbool.h>
#include <stdint.h>

#define MICROVOLTS 1000000
#define HISTOGRAM_BINS 64

struct level_column {
    uint64_t levels;  /* cells that are one */
    uint64_t numbers; /* other than levels */
    uint64_t rises;   /* from the number before */
    bool has_fall;
    bool has_fraction;
    bool is_analog;
    /* The rest is in millionths. A level changes when it passes the far threshold. */
    int64_t last;
    int64_t least;
    int64_t most;
    int64_t low_below;
    int64_t high_above;
};

/* The first pass. Returns whether the cell differs from the one above. */
bool column_survey(struct level_column *column, const char *field, bool is_time);
bool column_is_counter(const struct level_column *column);
bool column_holds_volts(const struct level_column *column);

/* The second pass, which only volts need. */
void column_count_volts(const struct level_column *column, const char *field, uint64_t histogram[HISTOGRAM_BINS]);
void column_set_thresholds(struct level_column *column, const uint64_t histogram[HISTOGRAM_BINS]);

/* 0 or 1, or -1 if the cell cannot be read. */
int column_level(const struct level_column *column, const char *field, bool was_high);

#endif
