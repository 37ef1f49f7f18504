#include "frontend/live/exec/shim/device.h"

#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/controller.h"
#include "frontend/live/exec/shim/user_memory.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <sys/mman.h>

#define SIGNATURE UINT64_C(0x6973333173696D01)

/* The position stays at the end of a file that cannot grow, so a write that passes the shim by fails. */
#define SEALS (F_SEAL_SEAL | F_SEAL_GROW | F_SEAL_SHRINK)

/* The kernel's. */
#define LONGEST_MESSAGE 8192

/* The library's own pread and pwrite are among those that the shim stands in for. */
static bool load(int descriptor, struct device *device)
{
    return syscall(SYS_pread64, descriptor, device, sizeof *device, 0L, 0L, 0L) == sizeof *device;
}

static int store(int descriptor, const struct device *device)
{
    return syscall(SYS_pwrite64, descriptor, device, sizeof *device, 0L, 0L, 0L) < 0 ? -errno : 0;
}

int device_open(int flags)
{
    if (!attachment()->state || attachment()->state->has_ended) {
        return -ENODEV;
    }
    if (flags & O_DIRECTORY) {
        return -ENOTDIR;
    }
    if ((flags & O_CREAT) && (flags & O_EXCL)) {
        return -EEXIST;
    }
    const int descriptor = memfd_create("is31sim-i2c", MFD_ALLOW_SEALING | (flags & O_CLOEXEC ? MFD_CLOEXEC : 0U));
    if (descriptor < 0) {
        return -errno;
    }
    const struct device device = {.signature = SIGNATURE, .access = flags & O_ACCMODE};
    if (syscall(SYS_write, descriptor, &device, sizeof device) < 0 || fcntl(descriptor, F_ADD_SEALS, SEALS) != 0) {
        const int cause = errno;
        close(descriptor);
        return -cause;
    }
    return descriptor;
}

bool device_find(int descriptor, struct device *device)
{
    const int before = errno;
    const int seals = fcntl(descriptor, F_GET_SEALS);
    const bool is_ours =
        seals >= 0 && (seals & SEALS) == SEALS && load(descriptor, device) && device->signature == SIGNATURE;
    errno = before;
    return is_ours;
}

static ssize_t transfer_one(const struct device *device, uint16_t direction, void *bytes, size_t size)
{
    struct i2c_msg message = {device->target.address, device->target.flags | direction,
                              (uint16_t)(size < LONGEST_MESSAGE ? size : LONGEST_MESSAGE), bytes};
    const int problem = controller_transfer(&message, 1);
    return problem ? problem : message.len;
}

ssize_t device_read(const struct device *device, void *bytes, size_t size)
{
    return device->access == O_RDONLY || device->access == O_RDWR ? transfer_one(device, I2C_M_RD, bytes, size)
                                                                  : -EBADF;
}

ssize_t device_write(const struct device *device, const void *bytes, size_t size)
{
    return device->access == O_WRONLY || device->access == O_RDWR ? transfer_one(device, 0, (void *)bytes, size)
                                                                  : -EBADF;
}

/* The first byte of its buffer says how many bytes to read beside the counted ones. */
static int prepare_counted_read(struct i2c_msg *message)
{
    uint8_t extra = 0;
    if (message->len > 0 && !copy_checked(&extra, message->buf, 1)) {
        return -EFAULT;
    }
    if (!(message->flags & I2C_M_RD) || extra < 1 || message->len < extra + I2C_SMBUS_BLOCK_MAX) {
        return -EINVAL;
    }
    message->len = extra;
    return 0;
}

static int transfer_many(const void *argument)
{
    struct i2c_rdwr_ioctl_data request;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!copy_checked(&request, argument, sizeof request)) {
        return -EFAULT;
    }
    if (!request.msgs || request.nmsgs == 0 || request.nmsgs > COUNT_OF(messages)) {
        return -EINVAL;
    }
    if (!copy_checked(messages, request.msgs, request.nmsgs * sizeof *messages)) {
        return -EFAULT;
    }
    int problem = 0;
    for (size_t i = 0; i < request.nmsgs && !problem; i++) {
        if (messages[i].len > LONGEST_MESSAGE) {
            problem = -EINVAL;
        } else if (messages[i].flags & I2C_M_RECV_LEN) {
            problem = prepare_counted_read(&messages[i]);
        }
    }
    problem = problem ? problem : controller_transfer(messages, request.nmsgs);
    return problem ? problem : (int)request.nmsgs;
}

int device_control(int descriptor, struct device *device, unsigned request, void *argument)
{
    static const unsigned long functions = CONTROLLER_FUNCTIONS;
    const uintptr_t value = (uintptr_t)argument;
    struct i2c_smbus_ioctl_data command;
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (device->target.flags & I2C_M_TEN ? 0x3FFU : 0x7FU)) {
            return -EINVAL;
        }
        device->target.address = (uint16_t)value;
        return store(descriptor, device);
    case I2C_TENBIT:
        device->target.flags = value ? I2C_M_TEN : 0;
        return store(descriptor, device);
    case I2C_PEC:
        device->target.uses_pec = value != 0;
        return store(descriptor, device);
    case I2C_FUNCS:
        return copy_checked(argument, &functions, sizeof functions) ? 0 : -EFAULT;
    case I2C_RDWR:
        return transfer_many(argument);
    case I2C_SMBUS:
        return copy_checked(&command, argument, sizeof command) ? smbus_transfer(&device->target, &command) : -EFAULT;
    case I2C_RETRIES: /* the kernel retries only after a lost arbitration, and here none is lost */
    case I2C_TIMEOUT:
        return value > INT_MAX ? -EINVAL : 0;
    default:
        return -ENOTTY;
    }
}
