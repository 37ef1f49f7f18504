/* A program's memory, reached as the kernel reaches it: a bad pointer is a failure, and no crash.
 * `caller` is one of its threads, or OWN_PROCESS. */
#ifndef FRONTEND_LIVE_EXEC_DEVICE_USER_MEMORY_H
#define FRONTEND_LIVE_EXEC_DEVICE_USER_MEMORY_H

#include <stdbool.h>
#include <sys/types.h>

#define OWN_PROCESS 0

bool copy_from_user(pid_t caller, void *to, const void *from, size_t size);
bool copy_to_user(pid_t caller, void *to, const void *from, size_t size);

/* Also false if the string and its NUL do not fit. */
bool copy_string_from_user(pid_t caller, char *to, const char *from, size_t size);

#endif
