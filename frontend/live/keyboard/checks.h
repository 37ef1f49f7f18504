/* What is wrong with a keyboard's LED tables. */
#ifndef FRONTEND_LIVE_KEYBOARD_CHECKS_H
#define FRONTEND_LIVE_KEYBOARD_CHECKS_H

#include "frontend/live/keyboard/layout.h"
#include "frontend/live/keyboard/report.h"

/* Counts, channels and the key map. It needs no bus. */
void check_tables(const struct layout *layout, struct keyboard_report *report);

#endif
