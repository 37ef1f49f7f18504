/* The simulated I2C controller: it sends i2c-dev's messages to the process that hosts the bus. A process has one
 * connection, so one thread at a time may call these. Failures are negative error numbers. */
#ifndef FRONTEND_LIVE_EXEC_DEVICE_CONTROLLER_H
#define FRONTEND_LIVE_EXEC_DEVICE_CONTROLLER_H

#include "frontend/live/exec/shared_state.h"

#include <linux/i2c.h>

#define CONTROLLER_FUNCTIONS (I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL)

/* One transaction of 1 to I2C_RDWR_IOCTL_MAX_MSGS messages, with buffers in this process. Its errors are those of the
 * kernel's list of I2C fault codes. The length of a message with I2C_M_RECV_LEN grows by the count that it reads. */
int controller_transfer(struct shared_state *run, struct i2c_msg *messages, size_t count);

/* Sends a line of the socket protocol, and replaces it with the reply. Returns 0 and what follows "ok"; or 1 and
 * "nack N", or the reason for an error. The reply needs 64 bytes more room while it is read. */
int controller_send_line(struct shared_state *run, char *line, size_t size);

/* The next call connects again. A child must do this after fork, so that replies cannot cross. */
void controller_disconnect(void);

#endif
