/* What firmware/panel.c must have done, on any board. */
#ifndef TESTS_FRONTEND_LIVE_EMULATORS_PANEL_CHECKS_H
#define TESTS_FRONTEND_LIVE_EMULATORS_PANEL_CHECKS_H

#include "tests/support/shell.h"

/* For the shell. The second has board.h. */
#define FIRMWARE_DIR "\"$SOURCE_DIR\"/tests/frontend/live/emulators/firmware"
#define EXAMPLE_FIRMWARE_DIR "\"$SOURCE_DIR\"/frontend/live/emulators/renode/example/firmware"

/* The saved trace ends with frame 2 on show. */
void assert_panel_is_lit(const char *trace);

/* When the first line of a saved trace that holds `text` starts, in microseconds. */
double start_of(const char *trace, const char *text);

/* From the start of the second frame's burst to that of the next transfer. The burst has this many bits: a START,
 * an address, a register, 180 bytes and a STOP. */
double burst_microseconds(const char *trace);
#define BURST_BITS (1 + 182 * 9 + 1)

/* From the start of the write that starts the movie of 55 ms, to that of the read that answers its interrupt. */
double movie_microseconds(const char *trace);

#endif
