/* The thread whose system call was trapped, as /proc shows it. */
#ifndef FRONTEND_LIVE_EXEC_TRAP_CALLER_H
#define FRONTEND_LIVE_EXEC_TRAP_CALLER_H

#include <stdbool.h>
#include <sys/stat.h>
#include <sys/types.h>

/* Whether the path leads to an I2C bus, simulated or real. `folder` is the caller's descriptor, or AT_FDCWD. */
bool caller_finds_bus(pid_t caller, int folder, const char *path, bool follows_link, unsigned long *bus);

/* As stat and open, for the file behind one of its descriptors. */
int caller_stat(pid_t caller, int descriptor, struct stat *status);
int caller_reopen(pid_t caller, int descriptor);

/* These give -1 if it has gone. The field is "pos" or "flags". */
long caller_descriptor_field(pid_t caller, int descriptor, const char *field);
pid_t caller_process(pid_t caller);

void caller_name(pid_t caller, char *name, size_t size);
bool caller_has_shim(pid_t caller);

/* Whether the file is the folder /dev. */
bool is_dev_folder(const struct stat *status);

#endif
