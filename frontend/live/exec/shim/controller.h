/* The simulated I2C controller: it sends i2c-dev's messages to the process that hosts the bus. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_CONTROLLER_H
#define FRONTEND_LIVE_EXEC_SHIM_CONTROLLER_H

#include <linux/i2c.h>
#include <stddef.h>

#define CONTROLLER_FUNCTIONS (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL)

/* One transaction of 1 to I2C_RDWR_IOCTL_MAX_MSGS messages. Returns 0 or a negative error number, as the kernel's
 * list of I2C fault codes has them. The length of a message with I2C_M_RECV_LEN grows by the count that it reads. */
int controller_transfer(struct i2c_msg *messages, size_t count);

#endif
