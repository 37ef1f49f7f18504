/* The figures that `check` gives for each chip. docs/diagnosis.md defines them. */
#ifndef FRONTEND_REPORT_SUMMARY_H
#define FRONTEND_REPORT_SUMMARY_H

#include "sim/sim.h"
#include "sim/units.h"

#include <stdio.h>

enum figure {
    FIGURE_TRANSFERS,
    FIGURE_BYTES,
    FIGURE_BUS_LOAD,
    FIGURE_BUSY_STRETCH,
    FIGURE_UPDATES,
    FIGURE_UPDATE_RATE,
    FIGURE_TRANSFERS_PER_UPDATE,
    FIGURE_UNCHANGED,
    FIGURE_SUPPLY,
    FIGURE_PEAK_SUPPLY,
    FIGURE_DISSIPATION,
    FIGURE_BUS_CLOCK,
    FIGURE_LIT,
    FIGURE_COUNT,
};

enum figure_unit {
    UNIT_COUNT,
    UNIT_RATIO,
    UNIT_PER_SECOND,
    UNIT_PERCENT,
    UNIT_NANOSECONDS,
    UNIT_HERTZ,
    UNIT_MICROAMPS,
    UNIT_MILLIWATTS
};

struct figure_info {
    const char *name; /* for --budget */
    const char *json_key;
    const char *title;
    enum figure_unit unit;
};

const struct figure_info *figure_info(enum figure figure);

size_t count_fitted_leds(const struct sim *sim, size_t chip);

/* In the figure's unit. NAN for the dissipation of a board that states no supply, and the clock of an idle chip. */
double figure_value(const struct sim *sim, size_t chip, enum figure figure);

/* With its unit, for people. */
struct quantity_text figure_text(enum figure figure, double value);
bool figure_parse(enum figure figure, const char *text, double *value, struct error *error);

void print_summary(FILE *file, const struct sim *sim, const char *input_name);

#endif
