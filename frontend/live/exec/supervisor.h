/* Runs the user's program beside the bus host, until both have ended. */
#ifndef FRONTEND_LIVE_EXEC_SUPERVISOR_H
#define FRONTEND_LIVE_EXEC_SUPERVISOR_H

#include "frontend/live/exec/run_folder.h"

/* As a shell reports them. */
enum { STATUS_CANNOT_RUN = 126, STATUS_NOT_FOUND = 127, STATUS_SIGNALLED = 128 };

struct supervision {
    char **command; /* ending in NULL */
    uint64_t bus;
    const struct run_folder *folder;
    pid_t host;
    bool has_limit;         /* the clock's limit is the user's */
    bool keeps_window_open; /* after the program, unless that was interrupted */
};

/* From now on SIGINT, SIGTERM, SIGHUP and SIGQUIT are kept for `supervise`, which passes them on. */
void supervisor_hold_signals(void);

/* Returns the status for `exec`. */
int supervise(const struct supervision *supervision);

#endif
