/* Runs the user's program beside the bus host, until both have ended. */
#ifndef FRONTEND_LIVE_EXEC_SUPERVISOR_H
#define FRONTEND_LIVE_EXEC_SUPERVISOR_H

#include "frontend/live/exec/program.h"

struct supervision {
    struct shared_state *state; /* its program has been started */
    pid_t host;
    bool has_limit;         /* the clock's limit is the user's */
    bool keeps_window_open; /* after the program, unless that was interrupted */
};

/* From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT are kept for `supervise`, which passes them on. */
void supervisor_hold_signals(void);

/* Returns the status for `exec`. */
int supervise(const struct supervision *supervision);

#endif
