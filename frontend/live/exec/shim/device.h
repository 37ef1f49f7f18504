/* An open /dev/i2c-N, as the kernel's i2c-dev makes it behave. Results are negative error numbers on failure. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_DEVICE_H
#define FRONTEND_LIVE_EXEC_SHIM_DEVICE_H

#include "frontend/live/exec/shim/smbus.h"

#include <sys/types.h>

/* The descriptor is that of a file in memory, which holds this. So dup, fork and exec share it as they would share
 * the kernel's, and the shim keeps no table. */
struct device {
    uint64_t signature;
    int access; /* O_RDONLY, O_WRONLY or O_RDWR */
    struct i2c_target target;
};

int device_open(int flags);

/* False, with errno as it was, for any other descriptor. */
bool device_find(int descriptor, struct device *device);

ssize_t device_read(const struct device *device, void *bytes, size_t size);
ssize_t device_write(const struct device *device, const void *bytes, size_t size);
int device_control(int descriptor, struct device *device, unsigned request, void *argument);

#endif
