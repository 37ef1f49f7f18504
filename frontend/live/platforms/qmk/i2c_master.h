/* QMK's I2C master on the simulated bus. Addresses are 8-bit. The chips never stretch SCL, so nothing times out. */
#ifndef IS31SIM_QMK_I2C_MASTER_H
#define IS31SIM_QMK_I2C_MASTER_H

#include <is31sim_adapter.h>

#include <string.h>

typedef int16_t i2c_status_t;

#define I2C_STATUS_SUCCESS (0)
#define I2C_STATUS_ERROR (-1)
#define I2C_STATUS_TIMEOUT (-2)
#define I2C_TIMEOUT_IMMEDIATE (0)
#define I2C_TIMEOUT_INFINITE (0xFFFF)

/* The older names. */
#define i2c_writeReg i2c_write_register
#define i2c_readReg i2c_read_register

static inline i2c_status_t is31sim_qmk_status(enum is31sim_status status)
{
    return is31sim_adapter_check(status) == IS31SIM_OK ? I2C_STATUS_SUCCESS : I2C_STATUS_ERROR;
}

/* The bus runs at 400 kHz, or at the speed that the keyboard's configuration defines. */
static inline void i2c_init(void)
{
#if defined(I2C1_CLOCK_SPEED)
    is31sim_adapter_check(is31sim_set_clock(is31sim_adapter_sim(), I2C1_CLOCK_SPEED));
#elif defined(F_SCL)
    is31sim_adapter_check(is31sim_set_clock(is31sim_adapter_sim(), F_SCL));
#endif
}

static inline i2c_status_t i2c_transmit(uint8_t address, const uint8_t *data, uint16_t length, uint16_t timeout)
{
    (void)timeout;
    return is31sim_qmk_status(is31sim_write(is31sim_adapter_sim(), address >> 1, data, length));
}

static inline i2c_status_t i2c_receive(uint8_t address, uint8_t *data, uint16_t length, uint16_t timeout)
{
    (void)timeout;
    return is31sim_qmk_status(is31sim_read(is31sim_adapter_sim(), address >> 1, data, length));
}

static inline i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *data, uint16_t length,
                                              uint16_t timeout)
{
    (void)timeout;
    uint8_t packet[1 + UINT16_MAX];
    packet[0] = reg;
    if (length > 0) {
        memcpy(packet + 1, data, length);
    }
    return is31sim_qmk_status(is31sim_write(is31sim_adapter_sim(), address >> 1, packet, 1U + length));
}

static inline i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *data, uint16_t length,
                                             uint16_t timeout)
{
    (void)timeout;
    return is31sim_qmk_status(is31sim_write_read(is31sim_adapter_sim(), address >> 1, &reg, 1, data, length));
}

static inline i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout)
{
    return i2c_transmit(address, NULL, 0, timeout);
}

#endif
