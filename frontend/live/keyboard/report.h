/* What `qmk` says of a keyboard, printed as it comes. */
#ifndef FRONTEND_LIVE_KEYBOARD_REPORT_H
#define FRONTEND_LIVE_KEYBOARD_REPORT_H

#include "frontend/live/keyboard/lighting.h"

#include <stdio.h>

struct keyboard_report {
    struct finding_log *log;
    FILE *stream;
    struct tree_path label; /* of the keyboard, or of the half that is running */
    uint32_t subject;       /* keeps each of our findings from counting as a repeat */
};

void keyboard_report(struct keyboard_report *report, struct source_line place, enum rule rule, const char *format, ...)
    PRINTF_LIKE(4);

/* A line under the label that is no finding. */
void keyboard_remark(const struct keyboard_report *report, const char *format, ...) PRINTF_LIKE(2);

/* The chips and their bus, and the LEDs that are left out. */
void keyboard_describe(const struct keyboard_report *report, const struct lighting *lighting);

#endif
