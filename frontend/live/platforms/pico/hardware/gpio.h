/* The Pico SDK's pins. As on the chip, a pin drives only after gpio_init has given it to the processor. */
#ifndef IS31SIM_PICO_HARDWARE_GPIO_H
#define IS31SIM_PICO_HARDWARE_GPIO_H

#include <pico.h>

#define NUM_BANK0_GPIOS 30
#define GPIO_IN 0
#define GPIO_OUT 1

typedef enum gpio_function {
    GPIO_FUNC_XIP,
    GPIO_FUNC_SPI,
    GPIO_FUNC_UART,
    GPIO_FUNC_I2C,
    GPIO_FUNC_PWM,
    GPIO_FUNC_SIO,
    GPIO_FUNC_PIO0,
    GPIO_FUNC_PIO1,
    GPIO_FUNC_GPCK,
    GPIO_FUNC_USB,
    GPIO_FUNC_NULL = 0x1F,
} gpio_function_t;

/* The core's spare flags hold the direction, and above it the function. That is inverted, so that 0 is GPIO_FUNC_NULL.
 */
#define IS31SIM_PICO_DIRECTION ((uint32_t)IS31SIM_GPIO_FIRST_SPARE)
#define IS31SIM_PICO_FUNCTION_UNIT (2 * IS31SIM_PICO_DIRECTION)

static inline gpio_function_t gpio_get_function(uint pin)
{
    return (gpio_function_t)(is31sim_platform_gpio_flags(pin) / IS31SIM_PICO_FUNCTION_UNIT ^ GPIO_FUNC_NULL);
}

static inline bool gpio_is_dir_out(uint pin)
{
    return is31sim_platform_gpio_flags(pin) & IS31SIM_PICO_DIRECTION;
}

static inline void is31sim_pico_configure(uint pin, gpio_function_t function, bool is_output)
{
    const uint32_t drives = is_output && function == GPIO_FUNC_SIO ? (uint32_t)IS31SIM_GPIO_OUTPUT : 0;
    const uint32_t spare =
        ((uint32_t)function ^ GPIO_FUNC_NULL) * IS31SIM_PICO_FUNCTION_UNIT + (is_output ? IS31SIM_PICO_DIRECTION : 0);
    is31sim_platform_set_gpio(pin, ~(IS31SIM_PICO_DIRECTION - 1) | IS31SIM_GPIO_OUTPUT, spare | drives);
}

static inline void gpio_set_function(uint pin, gpio_function_t function)
{
    is31sim_pico_configure(pin, function, gpio_is_dir_out(pin));
}

static inline void gpio_set_dir(uint pin, bool is_output)
{
    is31sim_pico_configure(pin, gpio_get_function(pin), is_output);
}

static inline void gpio_put(uint pin, bool is_high)
{
    is31sim_platform_write_gpio(pin, is_high);
}

static inline bool gpio_get(uint pin)
{
    return is31sim_platform_read_gpio(pin);
}

static inline void gpio_init(uint pin)
{
    is31sim_pico_configure(pin, GPIO_FUNC_SIO, GPIO_IN);
    gpio_put(pin, false);
}

static inline void gpio_deinit(uint pin)
{
    gpio_set_function(pin, GPIO_FUNC_NULL);
}

static inline void gpio_pull_up(uint pin)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_PULL_UP, IS31SIM_GPIO_PULL_UP);
}

static inline void gpio_disable_pulls(uint pin)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_PULL_UP, 0);
}

/* A pin that nothing pulls up reads low. */
#define gpio_pull_down gpio_disable_pulls

#endif
