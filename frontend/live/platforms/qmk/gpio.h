/* QMK's pins. Define the keyboard's pin names as numbers, and wire those with is31sim_adapter_wire. */
#ifndef IS31SIM_QMK_GPIO_H
#define IS31SIM_QMK_GPIO_H

#include <is31sim_adapter.h>

typedef uint32_t pin_t;

#define NO_PIN UINT32_MAX

#define gpio_set_pin_input(pin) is31sim_adapter_set_pin_mode(pin, IS31SIM_PIN_INPUT)
#define gpio_set_pin_input_low(pin) is31sim_adapter_set_pin_mode(pin, IS31SIM_PIN_INPUT)
#define gpio_set_pin_input_high(pin) is31sim_adapter_set_pin_mode(pin, IS31SIM_PIN_PULL_UP)
#define gpio_set_pin_output(pin) is31sim_adapter_set_pin_mode(pin, IS31SIM_PIN_OUTPUT)
#define gpio_set_pin_output_push_pull(pin) gpio_set_pin_output(pin)
#define gpio_write_pin(pin, level) is31sim_adapter_write_pin(pin, level)
#define gpio_write_pin_high(pin) gpio_write_pin(pin, true)
#define gpio_write_pin_low(pin) gpio_write_pin(pin, false)
#define gpio_read_pin(pin) is31sim_adapter_read_pin(pin)
#define gpio_toggle_pin(pin) gpio_write_pin(pin, !gpio_read_pin(pin))

/* The older names. */
#define setPinInput gpio_set_pin_input
#define setPinInputLow gpio_set_pin_input_low
#define setPinInputHigh gpio_set_pin_input_high
#define setPinOutput gpio_set_pin_output
#define writePin gpio_write_pin
#define writePinHigh gpio_write_pin_high
#define writePinLow gpio_write_pin_low
#define readPin gpio_read_pin
#define togglePin gpio_toggle_pin

#endif
