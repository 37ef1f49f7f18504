/* The C library's calls on an open descriptor. */
#include "frontend/live/exec/shim/device.h"
#include "frontend/live/exec/shim/interpose.h"

#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>

/* Stands in for a call whose first parameter is `descriptor`. On the device its result is `outcome`; otherwise
 * the library gets the remaining arguments. */
#define ON_DEVICE(result, name, parameters, outcome, ...)                                        \
    INTERPOSE(result, name, parameters)                                                          \
    {                                                                                            \
        struct device device;                                                                    \
        return device_find(descriptor, &device) ? with_errno(outcome) : NEXT(name)(__VA_ARGS__); \
    }

/* Each piece is a transfer of its own, since i2c-dev has no call for a whole vector. */
static ssize_t transfer_pieces(const struct device *device, const struct iovec *pieces, int count, bool is_read)
{
    if (count < 0 || count > UIO_MAXIOV) {
        return -EINVAL;
    }
    ssize_t total = 0;
    for (const struct iovec *piece = pieces; piece < pieces + count; piece++) {
        if (piece->iov_len == 0) {
            continue;
        }
        const ssize_t size = is_read ? device_read(device, piece->iov_base, piece->iov_len)
                                     : device_write(device, piece->iov_base, piece->iov_len);
        if (size < 0) {
            return total ? total : size;
        }
        total += size;
        if ((size_t)size < piece->iov_len) {
            break;
        }
    }
    return total;
}

/* clang-format off */
ON_DEVICE(ssize_t, read, (int descriptor, void *bytes, size_t size),
          device_read(&device, bytes, size), descriptor, bytes, size)
ON_DEVICE(ssize_t, __read_chk, (int descriptor, void *bytes, size_t size, size_t room),
          size > room ? -EFAULT : device_read(&device, bytes, size), descriptor, bytes, size, room)
ON_DEVICE(ssize_t, pread, (int descriptor, void *bytes, size_t size, long offset),
          device_read(&device, bytes, size), descriptor, bytes, size, offset)
ON_DEVICE(ssize_t, pread64, (int descriptor, void *bytes, size_t size, off64_t offset),
          device_read(&device, bytes, size), descriptor, bytes, size, offset)
ON_DEVICE(ssize_t, readv, (int descriptor, const struct iovec *pieces, int count),
          transfer_pieces(&device, pieces, count, true), descriptor, pieces, count)

ON_DEVICE(ssize_t, write, (int descriptor, const void *bytes, size_t size),
          device_write(&device, bytes, size), descriptor, bytes, size)
ON_DEVICE(ssize_t, pwrite, (int descriptor, const void *bytes, size_t size, long offset),
          device_write(&device, bytes, size), descriptor, bytes, size, offset)
ON_DEVICE(ssize_t, pwrite64, (int descriptor, const void *bytes, size_t size, off64_t offset),
          device_write(&device, bytes, size), descriptor, bytes, size, offset)
ON_DEVICE(ssize_t, writev, (int descriptor, const struct iovec *pieces, int count),
          transfer_pieces(&device, pieces, count, false), descriptor, pieces, count)

ON_DEVICE(long, lseek, (int descriptor, long offset, int whence), -ESPIPE, descriptor, offset, whence)
ON_DEVICE(off64_t, lseek64, (int descriptor, off64_t offset, int whence), -ESPIPE, descriptor, offset, whence)
/* clang-format on */

INTERPOSE(int, ioctl, (int descriptor, unsigned long request, ...))
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    /* The kernel answers these for every kind of file. */
    const bool is_general = request == FIOCLEX || request == FIONCLEX || request == FIONBIO;
    struct device device;
    if (is_general || !device_find(descriptor, &device)) {
        return NEXT(ioctl)(descriptor, request, argument);
    }
    return (int)with_errno(device_control(descriptor, &device, (unsigned)request, argument));
}
