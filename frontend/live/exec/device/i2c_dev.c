#include "frontend/live/exec/device/i2c_dev.h"

#include "frontend/live/exec/device/controller.h"
#include "frontend/live/exec/device/user_memory.h"
#include "sim/event.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define SIGNATURE UINT64_C(0x6973333173696D01)

/* The position stays at the end of a file that cannot grow, so a plain read gives nothing and a write fails. */
#define SEALS (F_SEAL_SEAL | F_SEAL_GROW | F_SEAL_SHRINK)

/* The kernel's. */
#define LONGEST_MESSAGE 8192

/* The caller's bytes are copied here. */
static uint8_t room[TRANSFER_MAX_BYTES];

bool is_bus_name(const char *path, unsigned long *bus)
{
    const size_t stem = strlen("/dev/i2c");
    if (!path || strncmp(path, "/dev/i2c", stem) != 0 || (path[stem] != '-' && path[stem] != '/')) {
        return false;
    }
    const char *number = path + stem + 1;
    *bus = strtoul(number, NULL, 10);
    return *number && !number[strspn(number, "0123456789")];
}

bool is_real_bus(const struct stat *status, unsigned long *bus)
{
    *bus = minor(status->st_rdev);
    return S_ISCHR(status->st_mode) && major(status->st_rdev) == I2C_MAJOR;
}

bool may_be_device(const struct stat *status)
{
    return S_ISREG(status->st_mode) && status->st_nlink == 0 && status->st_size == sizeof(struct device_record);
}

static int create_file(int flags)
{
    const int descriptor = memfd_create("is31sim-i2c", MFD_ALLOW_SEALING | (flags & O_CLOEXEC ? MFD_CLOEXEC : 0U));
    if (descriptor < 0) {
        return -errno;
    }
    const struct device_record record = {.signature = SIGNATURE, .access = flags & O_ACCMODE};
    if (syscall(SYS_write, untrapped(descriptor), &record, sizeof record) < 0 ||
        fcntl(descriptor, F_ADD_SEALS, SEALS) != 0 || fcntl(descriptor, F_SETFL, flags & O_NONBLOCK) != 0) {
        const int cause = errno;
        close(descriptor);
        return -cause;
    }
    return descriptor;
}

int device_open(const struct shared_state *run, unsigned long simulated_bus, unsigned long bus, int flags)
{
    /* The machine's own buses are kept out of reach: a PC has its memory's EEPROM at 50h, where a 3737 would be. */
    static _Atomic bool has_explained;
    if (bus != simulated_bus) {
        if (!atomic_exchange(&has_explained, true)) {
            say("the program wants /dev/i2c-%lu, but the simulated bus is /dev/i2c-%lu: give --bus %lu", bus,
                simulated_bus, bus);
        }
        return -ENOENT;
    }
    if (!run || run->has_ended) {
        return -ENODEV;
    }
    if (flags & O_DIRECTORY) {
        return -ENOTDIR;
    }
    return (flags & O_CREAT) && (flags & O_EXCL) ? -EEXIST : create_file(flags);
}

/* Not pread and pwrite, which the shim stands in for. */
static long move_record(long call, struct device *device)
{
    return syscall(call, untrapped(device->descriptor), &device->record, sizeof device->record, 0L, 0L, 0L);
}

bool device_load(struct device *device)
{
    const int before = errno;
    const int seals = fcntl(device->descriptor, F_GET_SEALS);
    const bool is_ours = seals >= 0 && (seals & SEALS) == SEALS &&
                         move_record(SYS_pread64, device) == sizeof device->record &&
                         device->record.signature == SIGNATURE;
    errno = before;
    return is_ours;
}

static int store(struct device *device)
{
    return move_record(SYS_pwrite64, device) < 0 ? -errno : 0;
}

/* The first byte of its buffer says how many bytes to read beside the counted ones. */
static int prepare_counted_read(struct i2c_msg *message)
{
    const uint8_t extra = message->len > 0 ? message->buf[0] : 0;
    if (!(message->flags & I2C_M_RD) || extra < 1 || message->len < extra + I2C_SMBUS_BLOCK_MAX) {
        return -EINVAL;
    }
    message->len = extra;
    return 0;
}

/* The messages are in this process, and their buffers in the caller. */
static int transfer_messages(const struct device *device, const struct i2c_msg *given, size_t count)
{
    struct i2c_msg copies[I2C_RDWR_IOCTL_MAX_MSGS];
    size_t used = 0;
    for (size_t i = 0; i < count; i++) {
        if (given[i].len > LONGEST_MESSAGE) {
            return -EINVAL;
        }
        if (given[i].len > sizeof room - used) {
            return -EOPNOTSUPP;
        }
        copies[i] = given[i];
        copies[i].buf = room + used;
        used += given[i].len;
        /* Even a buffer that is to be filled must be readable, before anything is sent. */
        if (!copy_from_user(device->caller, copies[i].buf, given[i].buf, given[i].len)) {
            return -EFAULT;
        }
        if ((given[i].flags & I2C_M_RECV_LEN) && prepare_counted_read(&copies[i]) != 0) {
            return -EINVAL;
        }
    }
    const int problem = controller_transfer(device->run, copies, count);
    for (size_t i = 0; i < count && !problem; i++) {
        if ((given[i].flags & I2C_M_RD) && !copy_to_user(device->caller, given[i].buf, copies[i].buf, copies[i].len)) {
            return -EFAULT;
        }
    }
    return problem;
}

static bool may_transfer(const struct device *device, bool is_read)
{
    return device->record.access == O_RDWR || device->record.access == (is_read ? O_RDONLY : O_WRONLY);
}

ssize_t device_transfer(const struct device *device, bool is_read, const void *bytes, size_t size)
{
    const struct i2c_target *target = &device->record.target;
    const struct i2c_msg message = {target->address, target->flags | (is_read ? I2C_M_RD : 0),
                                    (uint16_t)(size < LONGEST_MESSAGE ? size : LONGEST_MESSAGE), (uint8_t *)bytes};
    const int problem = may_transfer(device, is_read) ? transfer_messages(device, &message, 1) : -EBADF;
    return problem ? problem : message.len;
}

/* Each piece is a transfer of its own, since i2c-dev has no call for a whole vector. */
ssize_t device_transfer_vector(const struct device *device, bool is_read, const struct iovec *pieces, int count)
{
    static struct iovec copies[UIO_MAXIOV];
    if (!may_transfer(device, is_read)) {
        return -EBADF;
    }
    if (count < 0 || count > UIO_MAXIOV) {
        return -EINVAL;
    }
    if (!copy_from_user(device->caller, copies, pieces, (size_t)count * sizeof *copies)) {
        return -EFAULT;
    }
    ssize_t total = 0;
    for (const struct iovec *piece = copies; piece < copies + count; piece++) {
        const ssize_t size = piece->iov_len ? device_transfer(device, is_read, piece->iov_base, piece->iov_len) : 0;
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

static int transfer_combined(const struct device *device, const void *argument)
{
    struct i2c_rdwr_ioctl_data list;
    struct i2c_msg messages[I2C_RDWR_IOCTL_MAX_MSGS];
    if (!copy_from_user(device->caller, &list, argument, sizeof list)) {
        return -EFAULT;
    }
    if (!list.msgs || list.nmsgs == 0 || list.nmsgs > COUNT_OF(messages)) {
        return -EINVAL;
    }
    if (!copy_from_user(device->caller, messages, list.msgs, list.nmsgs * sizeof *messages)) {
        return -EFAULT;
    }
    const int problem = transfer_messages(device, messages, list.nmsgs);
    return problem ? problem : (int)list.nmsgs;
}

static int send_line(const struct device *device, char *argument)
{
    uint32_t size = 0;
    char *line = (char *)room;
    if (!copy_from_user(device->caller, &size, argument, sizeof size)) {
        return -EFAULT;
    }
    if (size == 0 || size > sizeof room) {
        return -EINVAL;
    }
    if (!copy_from_user(device->caller, line, argument + sizeof size, size)) {
        return -EFAULT;
    }
    line[size - 1] = '\0';
    const int result = controller_send_line(device->run, line, size);
    return copy_to_user(device->caller, argument + sizeof size, line, strlen(line) + 1) ? result : -EFAULT;
}

int device_control(struct device *device, unsigned request, void *argument)
{
    static const unsigned long functions = CONTROLLER_FUNCTIONS;
    const uintptr_t value = (uintptr_t)argument;
    struct i2c_target *target = &device->record.target;
    struct i2c_smbus_ioctl_data command;
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (target->flags & I2C_M_TEN ? 0x3FFU : 0x7FU)) {
            return -EINVAL;
        }
        target->address = (uint16_t)value;
        return store(device);
    case I2C_TENBIT:
        target->flags = value ? I2C_M_TEN : 0;
        return store(device);
    case I2C_PEC:
        target->uses_pec = value != 0;
        return store(device);
    case I2C_FUNCS:
        return copy_to_user(device->caller, argument, &functions, sizeof functions) ? 0 : -EFAULT;
    case I2C_RDWR:
        return transfer_combined(device, argument);
    case I2C_SMBUS:
        return copy_from_user(device->caller, &command, argument, sizeof command)
                   ? smbus_transfer(device->run, device->caller, target, &command)
                   : -EFAULT;
    case I2C_RETRIES: /* the kernel retries only after a lost arbitration, and here none is lost */
    case I2C_TIMEOUT:
        return value > INT_MAX ? -EINVAL : 0;
    case I2C_SIMULATOR_LINE:
        return send_line(device, argument);
    default:
        return -ENOTTY;
    }
}
