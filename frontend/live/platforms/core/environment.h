/* The program around a firmware: the simulation that environment variables describe, warnings, and how it all ends. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_ENVIRONMENT_H
#define FRONTEND_LIVE_PLATFORMS_CORE_ENVIRONMENT_H

#include "sim/clock.h"

#include <is31sim.h>

/* The same one at each call. Its findings are printed, and its trace saved, when the program ends. */
struct is31sim *environment_simulation(void);

/* The value of IS31SIM_FOR, or TIME_NEVER. */
sim_time environment_duration(void);

/* A text is printed only the first time. */
void warning_add(const char *text);
uint64_t warning_count(void);
void warning_clear(void);

/* Prints the cause, after the variable to blame if there is one, and exits with status 2. */
_Noreturn void exit_with_error(const char *variable, const char *cause);

/* Returns the result of a call on `sim`, or exits if the call failed. */
int64_t result_or_exit(const struct is31sim *sim, int64_t result);

/* Each does nothing if the program is on its way out already. */
void end_program(void);
void end_program_by_signal(int signal_number);

#endif
