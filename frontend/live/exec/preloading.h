/* Whether a preloaded shim can get between a program and the kernel. Both `exec` and the shim ask, so nothing here
 * allocates. */
#ifndef FRONTEND_LIVE_EXEC_PRELOADING_H
#define FRONTEND_LIVE_EXEC_PRELOADING_H

#include "sim/error.h"

#include <limits.h>

/* The file that execvp would run for `name`. */
bool find_on_path(const char *name, char path[PATH_MAX]);

/* What follows from that where there is no trap. */
#define REACHES_REAL_BUS ", so it cannot be intercepted: it would reach the real I2C bus"

/* False if that program, or the interpreter of that script, would pass the shim by. The error says why:
 * "./driver is statically linked". */
bool can_preload(const char *path, struct error *error);

bool is_executable(const char *path);

#endif
