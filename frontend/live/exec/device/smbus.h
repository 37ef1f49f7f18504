/* SMBus commands, made of I2C messages as the kernel makes them for a controller that knows only I2C. */
#ifndef FRONTEND_LIVE_EXEC_DEVICE_SMBUS_H
#define FRONTEND_LIVE_EXEC_DEVICE_SMBUS_H

#include "frontend/live/exec/shared_state.h"

#include <linux/i2c-dev.h>

/* What the ioctls have set. */
struct i2c_target {
    uint16_t address;
    uint16_t flags; /* 0 or I2C_M_TEN */
    bool uses_pec;
};

/* The I2C_SMBUS ioctl. Returns 0 or a negative error number. */
int smbus_transfer(struct shared_state *run, pid_t caller, const struct i2c_target *target,
                   const struct i2c_smbus_ioctl_data *request);

#endif
