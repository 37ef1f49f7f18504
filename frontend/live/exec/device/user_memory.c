#include "frontend/live/exec/device/user_memory.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

/* It divides every size of page, so a piece this large is readable either whole or not at all. */
#define STRING_PIECE 256

static bool copy(pid_t caller, void *to, const void *from, size_t size, bool is_to_user)
{
    if (size == 0) {
        return true;
    }
    const pid_t thread = caller == OWN_PROCESS ? gettid() : caller;
    const struct iovec target = {to, size};
    const struct iovec source = {(void *)from, size};
    const ssize_t copied = is_to_user ? process_vm_writev(thread, &source, 1, &target, 1, 0)
                                      : process_vm_readv(thread, &target, 1, &source, 1, 0);
    if (copied >= 0 || errno == EFAULT || caller != OWN_PROCESS || !to || !from) {
        return copied == (ssize_t)size;
    }
    memcpy(to, from, size); /* where a sandbox forbids those calls, only NULL is caught */
    return true;
}

/* The kernel reads a signal mask before it finds that the operation is invalid. That tests a page, at far less cost
 * than process_vm_readv. */
static bool is_own_memory_readable(const void *start, size_t size)
{
    enum { INVALID_OPERATION = -1, MASK_SIZE = 8, SMALLEST_PAGE = 4096 };
    const int before = errno;
    bool is_readable = (uintptr_t)start >= SMALLEST_PAGE;
    for (size_t done = 0; done < size && is_readable;) {
        const uintptr_t place = (uintptr_t)start + done;
        is_readable = syscall(SYS_rt_sigprocmask, (long)INVALID_OPERATION, place - place % MASK_SIZE, NULL,
                              (long)MASK_SIZE) == 0 ||
                      errno != EFAULT;
        done += SMALLEST_PAGE - place % SMALLEST_PAGE;
    }
    errno = before;
    return is_readable;
}

bool copy_from_user(pid_t caller, void *to, const void *from, size_t size)
{
    if (caller != OWN_PROCESS || size == 0) {
        return copy(caller, to, from, size, false);
    }
    return is_own_memory_readable(from, size) && memcpy(to, from, size);
}

bool copy_to_user(pid_t caller, void *to, const void *from, size_t size)
{
    return copy(caller, to, from, size, true);
}

bool copy_string_from_user(pid_t caller, char *to, const char *from, size_t size)
{
    for (size_t done = 0; from && done < size;) {
        size_t piece = STRING_PIECE - ((uintptr_t)from + done) % STRING_PIECE;
        piece = piece < size - done ? piece : size - done;
        if (!copy_from_user(caller, to + done, from + done, piece)) {
            return false;
        }
        if (memchr(to + done, '\0', piece)) {
            return true;
        }
        done += piece;
    }
    return false;
}
