/* AVR's pins, for Arduino and QMK. One bit of PORTx is both an output's level and an input's pull-up. */
#ifndef IS31SIM_AVR_PINS_H
#define IS31SIM_AVR_PINS_H

#include <is31sim_platform.h>

#define IS31SIM_AVR_PORT_BIT ((uint32_t)IS31SIM_GPIO_HIGH | (uint32_t)IS31SIM_GPIO_PULL_UP)

static inline void is31sim_avr_set_input(uint32_t pin, bool is_pulled_up)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_OUTPUT | IS31SIM_AVR_PORT_BIT, is_pulled_up ? IS31SIM_AVR_PORT_BIT : 0);
}

static inline void is31sim_avr_set_output(uint32_t pin)
{
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_OUTPUT, IS31SIM_GPIO_OUTPUT);
}

static inline void is31sim_avr_write_pin(uint32_t pin, bool is_high)
{
    is31sim_platform_set_gpio(pin, IS31SIM_AVR_PORT_BIT, is_high ? IS31SIM_AVR_PORT_BIT : 0);
}

#endif
