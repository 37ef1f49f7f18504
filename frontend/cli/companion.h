/* The files that ship beside the program, such as the window and the shim. */
#ifndef FRONTEND_CLI_COMPANION_H
#define FRONTEND_CLI_COMPANION_H

#include "sim/error.h"

/* Finds one in the build tree, or where it is installed. */
bool companion_path(const char *name, char *path, size_t size, struct error *error);

/* Replaces this process by that program. `words` follow its name, and end in NULL. Returns only on failure. */
bool companion_exec(const char *name, char *const *words, struct error *error);

#endif
