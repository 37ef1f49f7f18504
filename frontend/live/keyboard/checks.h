/* What is wrong with a keyboard's LED tables. */
#ifndef FRONTEND_LIVE_KEYBOARD_CHECKS_H
#define FRONTEND_LIVE_KEYBOARD_CHECKS_H

#include "frontend/live/keyboard/layout.h"

/* Findings, printed as they come. */
struct keyboard_report {
    struct finding_log *log;
    FILE *stream;
    uint32_t subject; /* keeps each of our findings from counting as a repeat */
};

void keyboard_report(struct keyboard_report *report, struct source_line place, enum rule rule, const char *format, ...)
    PRINTF_LIKE(4);

/* Counts, channels and the key map. It needs no bus. */
void check_tables(const struct layout *layout, struct keyboard_report *report);

#endif
