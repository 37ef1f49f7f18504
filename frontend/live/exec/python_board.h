/* --platform and --pins: the modules that make Python look like a microcontroller board. */
#ifndef FRONTEND_LIVE_EXEC_PYTHON_BOARD_H
#define FRONTEND_LIVE_EXEC_PYTHON_BOARD_H

#include "frontend/live/socket/bus_host.h"

/* clang-format off */
#define PYTHON_BOARD_OPTIONS                                                                          \
    {"platform", 0, "circuitpython|micropython", "Give a Python script that platform's I2C and pins"}, \
    {"pins", 0, "PIN=SDB,PIN=INTB", "Wire the script's pins to the chips (repeatable)"}
/* clang-format on */

/* Checks the options, and puts what the modules need in this process's environment, for the program to inherit. */
bool python_board_export(const struct bus_host *host, uint64_t bus, struct error *error);

#endif
