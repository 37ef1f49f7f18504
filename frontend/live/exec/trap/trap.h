/* The trap: a seccomp filter that stops a program's calls on files, and a thread of `exec` that answers those on an
 * I2C bus. No program can pass it by, and its children inherit it. */
#ifndef FRONTEND_LIVE_EXEC_TRAP_TRAP_H
#define FRONTEND_LIVE_EXEC_TRAP_TRAP_H

#include "frontend/live/exec/shared_state.h"

#include <pthread.h>

struct trap {
    int descriptor; /* the filter's, or -1 if there is none */
    struct shared_state *run;
    int stop; /* an eventfd */
    pthread_t thread;
    bool is_running;
};

/* Puts this process under the filter, for good. Returns its descriptor or a negative error number. From then on any
 * use of a file waits for an answer, so the descriptor has to go to another process. */
int trap_install(bool is_time_virtual);

/* Starts the thread, if there is a filter. */
bool trap_start(struct trap *trap, struct shared_state *run, struct error *error);

/* Processes that outlive the run could not work without answers, so a process stays behind until they have gone. */
void trap_end(struct trap *trap);

#endif
