/* The C library's calls on an open descriptor. They are answered here even when there is a trap, which is quicker,
 * and lets threads take their turns in virtual time. */
#include "frontend/live/exec/device/controller.h"
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/interpose.h"
#include "frontend/live/exec/shim/virtual_time.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/syscall.h>
#include <unistd.h>

static struct {
    pthread_mutex_t lock;
    sigset_t signals; /* these two are the holder's, from before it took the lock */
    int cancellation;
} bus = {.lock = PTHREAD_MUTEX_INITIALIZER};

/* Another thread of the parent may have held the lock. */
static void begin_child(void)
{
    pthread_mutex_init(&bus.lock, NULL);
    controller_disconnect();
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, begin_child);
}

/* As in the kernel, neither a signal nor a cancellation cuts a transfer short. */
static void lock_bus(void)
{
    await_turn();
    sigset_t all;
    sigset_t before;
    int cancellation = 0;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_mutex_lock(&bus.lock);
    bus.signals = before;
    bus.cancellation = cancellation;
}

static ssize_t unlock_bus(ssize_t result)
{
    const sigset_t before = bus.signals;
    const int cancellation = bus.cancellation;
    pthread_mutex_unlock(&bus.lock);
    pthread_setcancelstate(cancellation, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return with_errno(result);
}

/* A read or a write is first tried as it is, marked so that it passes the trap. The device's file takes no bytes and
 * gives none, so the descriptor needs a look only if none were moved, or if it was the device last time. */
static ssize_t read_or_write(bool is_read, int descriptor, const void *bytes, size_t size)
{
    static _Atomic int last_device = -1;
    struct device device;
    if (descriptor != last_device || !find_device(descriptor, &device)) {
        int type = 0; /* a thread can be cancelled here, as in the library's own call */
        const int before = errno;
        pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &type);
        const ssize_t result = syscall(is_read ? SYS_read : SYS_write, untrapped(descriptor), bytes, size);
        pthread_setcanceltype(type, NULL);
        if (result > 0 || !find_device(descriptor, &device)) {
            return result;
        }
        errno = before;
        last_device = descriptor;
    }
    lock_bus();
    return unlock_bus(device_transfer(&device, is_read, bytes, size));
}

/* The library's own, by their other names. If the next in line is something else, such as a sanitizer, it is called. */
ssize_t __read(int descriptor, void *bytes, size_t size);
ssize_t __write(int descriptor, const void *bytes, size_t size);

INTERPOSE(ssize_t, read, (int descriptor, void *bytes, size_t size))
{
    struct device device;
    return NEXT(read) == __read || find_device(descriptor, &device) ? read_or_write(true, descriptor, bytes, size)
                                                                    : NEXT(read)(descriptor, bytes, size);
}

INTERPOSE(ssize_t, write, (int descriptor, const void *bytes, size_t size))
{
    struct device device;
    return NEXT(write) == __write || find_device(descriptor, &device) ? read_or_write(false, descriptor, bytes, size)
                                                                      : NEXT(write)(descriptor, bytes, size);
}

/* Stands in for a call whose first parameter is `descriptor`. Its result is `on_device` or `elsewhere`. */
#define ON_DEVICE(name, parameters, on_device, elsewhere)                                            \
    INTERPOSE(ssize_t, name, parameters)                                                             \
    {                                                                                                \
        struct device device;                                                                        \
        return find_device(descriptor, &device) ? (lock_bus(), unlock_bus(on_device)) : (elsewhere); \
    }

/* The device has no position, so an offset means nothing to it. */
#define ON_DEVICE_AT(name, offset_type, data_type, count_type, transfer, is_read)           \
    ON_DEVICE(name, (int descriptor, data_type data, count_type count, offset_type offset), \
              transfer(&device, is_read, data, count), NEXT(name)(descriptor, data, count, offset))

/* clang-format off */
ON_DEVICE(__read_chk, (int descriptor, void *bytes, size_t size, size_t room),
          size > room ? -EFAULT : device_transfer(&device, true, bytes, size),
          NEXT(__read_chk)(descriptor, bytes, size, room))
ON_DEVICE(readv, (int descriptor, const struct iovec *pieces, int count),
          device_transfer_vector(&device, true, pieces, count), NEXT(readv)(descriptor, pieces, count))
ON_DEVICE_AT(pread, long, void *, size_t, device_transfer, true)
ON_DEVICE_AT(pread64, off64_t, void *, size_t, device_transfer, true)
ON_DEVICE_AT(preadv, long, const struct iovec *, int, device_transfer_vector, true)
ON_DEVICE_AT(preadv64, off64_t, const struct iovec *, int, device_transfer_vector, true)

ON_DEVICE(writev, (int descriptor, const struct iovec *pieces, int count),
          device_transfer_vector(&device, false, pieces, count), NEXT(writev)(descriptor, pieces, count))
ON_DEVICE_AT(pwrite, long, const void *, size_t, device_transfer, false)
ON_DEVICE_AT(pwrite64, off64_t, const void *, size_t, device_transfer, false)
ON_DEVICE_AT(pwritev, long, const struct iovec *, int, device_transfer_vector, false)
ON_DEVICE_AT(pwritev64, off64_t, const struct iovec *, int, device_transfer_vector, false)

ON_DEVICE(lseek, (int descriptor, long offset, int whence), -ESPIPE, NEXT(lseek)(descriptor, offset, whence))
/* clang-format on */

INTERPOSE(off64_t, lseek64, (int descriptor, off64_t offset, int whence))
{
    struct device device;
    if (find_device(descriptor, &device)) {
        return with_errno(-ESPIPE);
    }
    return has_trap() ? syscall(SYS_lseek, untrapped(descriptor), offset, whence)
                      : NEXT(lseek64)(descriptor, offset, whence);
}

INTERPOSE(int, ioctl, (int descriptor, unsigned long request, ...))
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    struct device device;
    if ((request & I2C_IOCTL_MASK) != I2C_IOCTL_GROUP || !find_device(descriptor, &device)) {
        return NEXT(ioctl)(descriptor, request, argument);
    }
    lock_bus();
    return (int)unlock_bus(device_control(&device, (unsigned)request, argument));
}
