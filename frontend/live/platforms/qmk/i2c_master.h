/* QMK's I2C master on the simulated bus, as on ChibiOS, or with IS31SIM_QMK_AVR as on AVR. Addresses are 8-bit. */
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

#define i2c_transmit_P i2c_transmit

/* The older names. */
#define i2c_writeReg i2c_write_register
#define i2c_readReg i2c_read_register
#define i2c_writeReg16 i2c_write_register16
#define i2c_readReg16 i2c_read_register16

#ifndef IS31SIM_QMK_I2C_HZ
#if defined(I2C1_CLOCK_SPEED)
#define IS31SIM_QMK_I2C_HZ I2C1_CLOCK_SPEED
#elif defined(F_SCL)
#define IS31SIM_QMK_I2C_HZ F_SCL
#elif defined(IS31SIM_QMK_AVR)
#define IS31SIM_QMK_I2C_HZ 400000
#else
#define IS31SIM_QMK_I2C_HZ 100000 /* ChibiOS's default on STM32F1 and F4, and the slowest that a keyboard gets */
#endif
#endif

/* A keyboard may define its own i2c_init, as QMK's is weak. A header cannot hold a weak function that the including
 * file defines again, so this macro tells the two uses apart: `i2c_init(void)` stays as it is, and `i2c_init()` comes
 * here. */
void i2c_init(void);
#if defined(__GNUC__) && !defined(__APPLE__)
static void is31sim_qmk_own_init(void) __attribute__((weakref("i2c_init")));
#else
#define is31sim_qmk_own_init NULL /* these linkers have no weak references, so a keyboard's own is not called */
#endif
#define i2c_init(parameters) IS31SIM_QMK_INIT_##parameters()
#define IS31SIM_QMK_INIT_void() i2c_init(void)
#define IS31SIM_QMK_INIT_() is31sim_qmk_init()

static inline void is31sim_qmk_init(void)
{
    /* Static, since MinGW makes a missing weak name NULL only in data. */
    static void (*volatile own_init)(void) = is31sim_qmk_own_init;
    is31sim_platform_set_i2c_clock(IS31SIM_QMK_I2C_HZ);
    if (own_init) {
        own_init();
    }
}

static inline i2c_status_t is31sim_qmk_transfer(uint8_t address, const uint8_t *head, size_t head_count, uint32_t flags,
                                                const uint8_t *bytes, size_t count, uint16_t timeout)
{
    struct is31sim_i2c_job job = is31sim_platform_i2c_job(0, address >> 1, flags, bytes, count);
    job.head = head;
    job.head_count = head_count;
#ifdef IS31SIM_QMK_AVR
    /* The timeout is for each byte, which never takes that long, and for trying a refused address again. */
    const uint64_t last_try = is31sim_platform_tick_time(IS31SIM_MS, timeout + 1U);
    enum is31sim_i2c_result result = is31sim_platform_i2c_run(&job);
    while (result == IS31SIM_I2C_ADDRESS_NACK &&
           (timeout == I2C_TIMEOUT_INFINITE || is31sim_platform_clock() < last_try)) {
        result = is31sim_platform_i2c_run(&job);
    }
#else
    job.deadline = is31sim_platform_tick_time(1, timeout * IS31SIM_MS);
    const enum is31sim_i2c_result result = is31sim_platform_i2c_run(&job);
#endif
    if (result == IS31SIM_I2C_TIMEOUT) {
        return I2C_STATUS_TIMEOUT;
    }
    return result == IS31SIM_I2C_DONE ? I2C_STATUS_SUCCESS : I2C_STATUS_ERROR;
}

static inline i2c_status_t i2c_transmit(uint8_t address, const uint8_t *data, uint16_t length, uint16_t timeout)
{
    return is31sim_qmk_transfer(address, NULL, 0, 0, data, length, timeout);
}

static inline i2c_status_t i2c_transmit_and_receive(uint8_t address, const uint8_t *sent, uint16_t sent_length,
                                                    uint8_t *data, uint16_t length, uint16_t timeout)
{
    return is31sim_qmk_transfer(address, sent, sent_length, IS31SIM_I2C_READ, data, length, timeout);
}

static inline i2c_status_t i2c_receive(uint8_t address, uint8_t *data, uint16_t length, uint16_t timeout)
{
    return i2c_transmit_and_receive(address, NULL, 0, data, length, timeout);
}

static inline i2c_status_t i2c_write_register(uint8_t address, uint8_t reg, const uint8_t *data, uint16_t length,
                                              uint16_t timeout)
{
    return is31sim_qmk_transfer(address, &reg, 1, 0, data, length, timeout);
}

static inline i2c_status_t i2c_read_register(uint8_t address, uint8_t reg, uint8_t *data, uint16_t length,
                                             uint16_t timeout)
{
    return i2c_transmit_and_receive(address, &reg, 1, data, length, timeout);
}

static inline i2c_status_t i2c_write_register16(uint8_t address, uint16_t reg, const uint8_t *data, uint16_t length,
                                                uint16_t timeout)
{
    const uint8_t head[] = {(uint8_t)(reg >> 8), (uint8_t)reg};
    return is31sim_qmk_transfer(address, head, sizeof head, 0, data, length, timeout);
}

static inline i2c_status_t i2c_read_register16(uint8_t address, uint16_t reg, uint8_t *data, uint16_t length,
                                               uint16_t timeout)
{
    const uint8_t head[] = {(uint8_t)(reg >> 8), (uint8_t)reg};
    return i2c_transmit_and_receive(address, head, sizeof head, data, length, timeout);
}

static inline i2c_status_t i2c_ping_address(uint8_t address, uint16_t timeout)
{
#ifdef IS31SIM_QMK_AVR
    return i2c_transmit(address, NULL, 0, timeout);
#else
    uint8_t ignored = 0; /* ChibiOS cannot send an address alone, so QMK reads register 0 */
    return i2c_read_register(address, 0, &ignored, 1, timeout);
#endif
}

#endif
