/* The run of `exec` that this process belongs to. Any code of the shim may run in a signal handler, or between vfork
 * and exec, so it does not allocate. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_ATTACHMENT_H
#define FRONTEND_LIVE_EXEC_SHIM_ATTACHMENT_H

#include "frontend/live/exec/device/i2c_dev.h"

struct attachment {
    char setting[PRIVATE_FOLDER_SIZE + 32]; /* "IS31SIM_EXEC=...", as it was found; empty outside a run */
    unsigned long bus;
    struct shared_state *state; /* NULL if the run was over before this process began */
};

const struct attachment *attachment(void);

static inline bool is_attached(void)
{
    return attachment()->setting[0];
}

static inline bool has_trap(void)
{
    return attachment()->state && attachment()->state->has_trap;
}

/* The shim's own file, or NULL. */
const char *shim_path(void);

/* False, with errno as it was, for any other descriptor. */
bool find_device(int descriptor, struct device *device);

#endif
