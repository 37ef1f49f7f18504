/* Runs the user's program beside the bus host, until both have ended. */
#ifndef FRONTEND_LIVE_EXEC_SUPERVISOR_H
#define FRONTEND_LIVE_EXEC_SUPERVISOR_H

#include "frontend/live/exec/program.h"
#include "frontend/live/socket/bus_host.h"

/* From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT are kept for `supervise`, which passes them on. */
void supervisor_hold_signals(void);

/* Both have been started. Returns the status for `exec`. */
int supervise(struct shared_state *state, struct bus_host *host);

#endif
