/* Starting the user's program. Its process is made before the bus is, and waits: only by trying does `exec` learn
 * whether the kernel allows a trap. */
#ifndef FRONTEND_LIVE_EXEC_PROGRAM_H
#define FRONTEND_LIVE_EXEC_PROGRAM_H

#include "frontend/cli/child.h"
#include "frontend/live/exec/run_folder.h"
#include "frontend/live/exec/trap/trap.h"

struct program {
    pid_t process;
    int channel; /* a socket to that process, until it is let go */
    struct trap trap;
    int trap_refusal; /* the error number, if there is no trap */
};

/* `command` ends in NULL. Call program_release afterwards, whatever this returns. */
bool program_prepare(struct program *program, char **command, const struct run_folder *folder, bool takes_shim,
                     struct error *error);

bool program_start(struct program *program, struct shared_state *run, struct error *error);

/* Ends the process if it was never started, and the trap. */
void program_release(struct program *program);

#endif
