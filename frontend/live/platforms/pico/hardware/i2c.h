/* The Pico SDK's I2C master on the simulated bus. Addresses are 7-bit. */
#ifndef IS31SIM_PICO_HARDWARE_I2C_H
#define IS31SIM_PICO_HARDWARE_I2C_H

#include <hardware/gpio.h>
#include <pico/time.h>

/* A controller is only an address, with no registers behind it. */
typedef struct i2c_inst i2c_inst_t;

#define i2c0 ((i2c_inst_t *)0x40044000)
#define i2c1 ((i2c_inst_t *)0x40048000)
#define i2c_default i2c0

#define IS31SIM_PICO_SYSTEM_HZ 125000000U

/* A port's states. */
enum { IS31SIM_PICO_OFF, IS31SIM_PICO_ON, IS31SIM_PICO_IN_BURST };

static inline uint i2c_get_index(const i2c_inst_t *i2c)
{
    return i2c == i2c1;
}

#define i2c_hw_index i2c_get_index

/* Returns the nearest speed that the system clock divides into. */
static inline uint i2c_set_baudrate(i2c_inst_t *i2c, uint hertz)
{
    const uint period = hertz ? (IS31SIM_PICO_SYSTEM_HZ + hertz / 2) / hertz : 0;
    return is31sim_platform_i2c_port(i2c_get_index(i2c))->hertz = period ? IS31SIM_PICO_SYSTEM_HZ / period : 0;
}

static inline uint i2c_init(i2c_inst_t *i2c, uint hertz)
{
    is31sim_platform_i2c_port(i2c_get_index(i2c))->state = IS31SIM_PICO_ON;
    return i2c_set_baudrate(i2c, hertz);
}

static inline void i2c_deinit(i2c_inst_t *i2c)
{
    is31sim_platform_i2c_port(i2c_get_index(i2c))->state = IS31SIM_PICO_OFF;
}

/* Pins go round in fours: SDA and SCL of i2c0, then those of i2c1. The RP2350B has 48. */
static inline bool is31sim_pico_has_line(uint first_pin)
{
    for (uint pin = first_pin; pin < 48; pin += 4) {
        if (gpio_get_function(pin) == GPIO_FUNC_I2C) {
            return true;
        }
    }
    return false;
}

static inline int is31sim_pico_transfer(i2c_inst_t *i2c, uint8_t address, uint32_t flags, const uint8_t *bytes,
                                        size_t count, bool no_stop, absolute_time_t until)
{
    const uint index = i2c_get_index(i2c);
    struct is31sim_i2c_port *port = is31sim_platform_i2c_port(index);
    if (port->state == IS31SIM_PICO_OFF || port->hertz == 0) {
        is31sim_platform_warn("nothing is sent before i2c_init has been called with a speed");
        return PICO_ERROR_GENERIC;
    }
    if (!is31sim_pico_has_line(2 * index) || !is31sim_pico_has_line(2 * index + 1)) {
        is31sim_platform_warn("nothing is sent until an SDA and an SCL pin of this controller have GPIO_FUNC_I2C");
        return PICO_ERROR_GENERIC;
    }
    if (count == 0) {
        is31sim_platform_warn("the controller cannot send an address alone, so a transfer of no bytes does nothing");
        return 0;
    }
    flags |= no_stop ? (uint32_t)IS31SIM_I2C_NO_STOP : 0;
    flags |= port->state == IS31SIM_PICO_IN_BURST ? (uint32_t)IS31SIM_I2C_NO_START : 0;
    port->state = IS31SIM_PICO_ON;
    struct is31sim_i2c_job job = is31sim_platform_i2c_job(port->hertz, address, flags, bytes, count);
    job.deadline = is31sim_pico_nanoseconds(until);
    const enum is31sim_i2c_result result = is31sim_platform_i2c_run(&job);
    if (result == IS31SIM_I2C_TIMEOUT) {
        return PICO_ERROR_TIMEOUT;
    }
    /* A refused data byte is no error: the count is short. */
    return result == IS31SIM_I2C_ADDRESS_NACK ? (int)PICO_ERROR_GENERIC : (int)job.done_count;
}

static inline int i2c_write_blocking_until(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                                           bool no_stop, absolute_time_t until)
{
    return is31sim_pico_transfer(i2c, address, 0, bytes, count, no_stop, until);
}

static inline int i2c_read_blocking_until(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop,
                                          absolute_time_t until)
{
    return is31sim_pico_transfer(i2c, address, IS31SIM_I2C_READ, bytes, count, no_stop, until);
}

static inline int i2c_write_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count, bool no_stop)
{
    return i2c_write_blocking_until(i2c, address, bytes, count, no_stop, IS31SIM_NEVER);
}

static inline int i2c_read_blocking(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop)
{
    return i2c_read_blocking_until(i2c, address, bytes, count, no_stop, IS31SIM_NEVER);
}

static inline int i2c_write_timeout_us(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count,
                                       bool no_stop, uint timeout)
{
    return i2c_write_blocking_until(i2c, address, bytes, count, no_stop, make_timeout_time_us(timeout));
}

static inline int i2c_read_timeout_us(i2c_inst_t *i2c, uint8_t address, uint8_t *bytes, size_t count, bool no_stop,
                                      uint timeout)
{
    return i2c_read_blocking_until(i2c, address, bytes, count, no_stop, make_timeout_time_us(timeout));
}

/* The next write goes on with this one's message. */
static inline int i2c_write_burst_blocking(i2c_inst_t *i2c, uint8_t address, const uint8_t *bytes, size_t count)
{
    const int result = i2c_write_blocking(i2c, address, bytes, count, true);
    if (result > 0 && (size_t)result == count) {
        is31sim_platform_i2c_port(i2c_get_index(i2c))->state = IS31SIM_PICO_IN_BURST;
    }
    return result;
}

#endif
