/* The private folder of one run of `exec`, with its socket and its clock. */
#ifndef FRONTEND_LIVE_EXEC_RUN_FOLDER_H
#define FRONTEND_LIVE_EXEC_RUN_FOLDER_H

#include "frontend/live/exec/shared_state.h"
#include "sim/error.h"

#include <limits.h>

struct run_folder {
    struct private_folder place;
    char shim[PATH_MAX]; /* by a name that LD_PRELOAD can hold */
    struct shared_state *state;
};

/* Call run_folder_remove afterwards, whatever this returns. */
bool run_folder_create(struct run_folder *folder, struct error *error);
void run_folder_remove(struct run_folder *folder);

/* Sets up this process's environment so that the programs it runs load the shim, and that finds the folder. */
bool run_folder_export(const struct run_folder *folder, bool takes_shim);

/* For a variable that is a list, with colons between its items. */
bool prepend_to_variable(const char *name, const char *item);

#endif
