/* The program's memory, reached as the kernel reaches it: a bad pointer is EFAULT, and no crash. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_USER_MEMORY_H
#define FRONTEND_LIVE_EXEC_SHIM_USER_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

bool copy_checked(void *to, const void *from, size_t size);

#endif
