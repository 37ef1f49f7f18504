/* `run` is two programs with one command line: is31sim checks it, then becomes is31sim-avr. Only that one links
 * simavr, which is under the GPL. */
#ifndef FRONTEND_LIVE_EMULATORS_AVR_RUN_COMMAND_H
#define FRONTEND_LIVE_EMULATORS_AVR_RUN_COMMAND_H

#include "frontend/cli/command.h"

extern const struct command run_command;

/* Each of the two programs has its own. */
int run_firmware(const struct arguments *arguments);

#endif
