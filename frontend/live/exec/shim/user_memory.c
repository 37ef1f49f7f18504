#include "frontend/live/exec/shim/user_memory.h"

#include <errno.h>
#include <string.h>
#include <sys/uio.h>
#include <unistd.h>

/* The kernel checks both ends of this copy. Where a sandbox forbids it, only NULL is caught. */
bool copy_checked(void *to, const void *from, size_t size)
{
    if (size == 0) {
        return true;
    }
    const struct iovec target = {to, size};
    const struct iovec source = {(void *)from, size};
    const ssize_t copied = process_vm_readv(gettid(), &target, 1, &source, 1, 0);
    if (copied >= 0 || errno == EFAULT || !to || !from) {
        return copied == (ssize_t)size;
    }
    memcpy(to, from, size);
    return true;
}
