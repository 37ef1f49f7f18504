/* The simulation of a firmware that brings none: made from environment variables, and ended with the program. */
#ifndef FRONTEND_LIVE_PLATFORMS_ENVIRONMENT_H
#define FRONTEND_LIVE_PLATFORMS_ENVIRONMENT_H

#include "frontend/live/library/include/is31sim.h"
#include "sim/clock.h"

/* The same one at each call. */
struct is31sim *environment_simulation(void);

/* The value of IS31SIM_FOR, or TIME_NEVER. */
sim_time environment_duration(void);

/* NULL if it is not set, or empty. */
const char *environment_value(const char *name);

/* Prints the cause, after the variable to blame if there is one, and exits with status 2. */
_Noreturn void exit_with_error(const char *variable, const char *cause);

/* Exits with status 0, unless the program is on its way out already. */
void end_program(void);

#endif
