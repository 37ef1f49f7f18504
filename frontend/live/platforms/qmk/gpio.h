/* QMK's pins. Define the keyboard's pin names as numbers, 32 to a port, and wire those with is31sim_platform_wire. */
#ifndef IS31SIM_QMK_GPIO_H
#define IS31SIM_QMK_GPIO_H

#include <is31sim_adapter.h>

typedef uint32_t pin_t;

#define NO_PIN UINT32_MAX

#ifdef IS31SIM_QMK_AVR
#include <is31sim_avr_pins.h>
#define gpio_set_pin_input(pin) is31sim_avr_set_input(pin, false)
#define gpio_set_pin_input_high(pin) is31sim_avr_set_input(pin, true)
#define gpio_set_pin_output_push_pull(pin) is31sim_avr_set_output(pin)
#define gpio_write_pin(pin, level) is31sim_avr_write_pin(pin, level)
#else
#define gpio_set_pin_input(pin) is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, 0)
#define gpio_set_pin_input_low(pin) gpio_set_pin_input(pin)
#define gpio_set_pin_input_high(pin) is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, IS31SIM_GPIO_PULL_UP)
#define gpio_set_pin_output_push_pull(pin) is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, IS31SIM_GPIO_OUTPUT)
#define gpio_set_pin_output_open_drain(pin) \
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, IS31SIM_GPIO_OUTPUT | IS31SIM_GPIO_OPEN_DRAIN)
#define gpio_write_pin(pin, level) is31sim_platform_write_gpio(pin, level)
#endif

#define gpio_set_pin_output(pin) gpio_set_pin_output_push_pull(pin)
#define gpio_write_pin_high(pin) gpio_write_pin(pin, true)
#define gpio_write_pin_low(pin) gpio_write_pin(pin, false)
#define gpio_read_pin(pin) is31sim_platform_read_gpio(pin)
#define gpio_toggle_pin(pin) gpio_write_pin(pin, !(is31sim_platform_gpio_flags(pin) & IS31SIM_GPIO_HIGH))

/* The older names. */
#define setPinInput gpio_set_pin_input
#define setPinInputLow gpio_set_pin_input_low
#define setPinInputHigh gpio_set_pin_input_high
#define setPinOutput gpio_set_pin_output
#define setPinOutputPushPull gpio_set_pin_output_push_pull
#define setPinOutputOpenDrain gpio_set_pin_output_open_drain
#define writePin gpio_write_pin
#define writePinHigh gpio_write_pin_high
#define writePinLow gpio_write_pin_low
#define readPin gpio_read_pin
#define togglePin gpio_toggle_pin

#endif
