/* /dev/i2c-N, as the kernel's i2c-dev makes it behave. The shim and the trap both answer through this, one thread at
 * a time in each process. Failures are negative error numbers, and pointers are the caller's. */
#ifndef FRONTEND_LIVE_EXEC_DEVICE_I2C_DEV_H
#define FRONTEND_LIVE_EXEC_DEVICE_I2C_DEV_H

#include "frontend/live/exec/device/smbus.h"

#include <sys/stat.h>
#include <sys/uio.h>

#define I2C_MAJOR 89

/* The kernel's ioctls for I2C are 07xxh. */
#define I2C_IOCTL_MASK 0xFFFFFF00U
#define I2C_IOCTL_GROUP 0x0700U

/* An ioctl of our own, for the Python modules. Its argument is a 32-bit size and then that much room, with a line in
 * it for controller_send_line. */
#define I2C_SIMULATOR_LINE 0x07F0

/* The kernel ignores the upper half of a descriptor's register, but a filter sees it. The shim puts this mark there
 * when it sees to the device itself, and the trap lets such a call pass. */
#define UNTRAPPED_MARK (UINT64_C(0x69733331) << 32)

static inline unsigned long untrapped(int descriptor)
{
    return (unsigned long)(UNTRAPPED_MARK | (uint32_t)descriptor);
}

/* An open device is a file in memory that holds this. So dup, fork and exec share it as they would the kernel's. */
struct device_record {
    uint64_t signature;
    int access; /* O_RDONLY, O_WRONLY or O_RDWR */
    struct i2c_target target;
};

struct device {
    struct shared_state *run; /* NULL if it was over before this process began */
    pid_t caller;
    int descriptor; /* this process's own */
    struct device_record record;
};

/* Whether the path is spelled /dev/i2c-N or /dev/i2c/N. */
bool is_bus_name(const char *path, unsigned long *bus);

/* Whether the file is one of the machine's own buses. */
bool is_real_bus(const struct stat *status, unsigned long *bus);

/* False if the file is surely not an open device. */
bool may_be_device(const struct stat *status);

/* Returns a descriptor. Every bus but the simulated one is absent, and the user is told of the first. */
int device_open(const struct shared_state *run, unsigned long simulated_bus, unsigned long bus, int flags);

/* Fills in the record. False, with errno as it was, if the descriptor is not a device. */
bool device_load(struct device *device);

ssize_t device_transfer(const struct device *device, bool is_read, const void *bytes, size_t size);
ssize_t device_transfer_vector(const struct device *device, bool is_read, const struct iovec *pieces, int count);
int device_control(struct device *device, unsigned request, void *argument);

#endif
