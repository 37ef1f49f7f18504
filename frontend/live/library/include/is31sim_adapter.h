/* What the Arduino and QMK adapters stand on: the one simulation that a firmware's calls go to, and its pins.
 *
 * A test gives it a simulation with is31sim_adapter_use. Otherwise it makes one from the environment, and prints the
 * findings when the program ends:
 *
 *     IS31SIM_CHIP, IS31SIM_BOARD   as --chip and --board; several are set apart by ';'
 *     IS31SIM_POWER_ON              as --power-on
 *     IS31SIM_CONNECT               the address of `is31sim view --listen` or `serve`
 *     IS31SIM_PINS                  as is31sim_adapter_wire
 *     IS31SIM_NACK                  as is31sim_inject_nacks
 *     IS31SIM_SAVE                  the trace to write
 *     IS31SIM_FOR                   ends the program after that much simulated time
 *
 * Firmware has no way to hear that the simulator failed, so that prints the cause and exits with status 2. */
#ifndef IS31SIM_ADAPTER_H
#define IS31SIM_ADAPTER_H

#include <is31sim.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The simulation stays the caller's; NULL lets go of it. All pins become unwired inputs, and the clock starts at 0. */
IS31SIM_API void is31sim_adapter_use(struct is31sim *sim);
IS31SIM_API struct is31sim *is31sim_adapter_sim(void);

/* Wires the firmware's pins, numbered 0 to 255, to the chips': "4=SDB,2=50:INTB,18=SDA,19=SCL".
 * Assumed: the board pulls a wired SDB or IICRST low, and SCL, SDA and INTB high. */
IS31SIM_API enum is31sim_status is31sim_adapter_wire(const char *pins);

/* ---- For writing an adapter ---- */

/* Pass each result of a call on is31sim_adapter_sim through this. It returns unless that is IS31SIM_ERROR, or the time
 * of IS31SIM_FOR is up. */
IS31SIM_API enum is31sim_status is31sim_adapter_check(enum is31sim_status status);

IS31SIM_API void is31sim_adapter_wait(uint64_t duration);

/* Nanoseconds since the firmware started. Asking takes a microsecond, so that a busy-wait ends. */
IS31SIM_API uint64_t is31sim_adapter_clock(void);

enum is31sim_pin_mode { IS31SIM_PIN_INPUT, IS31SIM_PIN_PULL_UP, IS31SIM_PIN_OUTPUT };

/* Each takes a microsecond. A pin past 255 is no pin: it reads low. */
IS31SIM_API void is31sim_adapter_set_pin_mode(uint32_t pin, enum is31sim_pin_mode mode);
IS31SIM_API void is31sim_adapter_write_pin(uint32_t pin, bool is_high);
IS31SIM_API bool is31sim_adapter_read_pin(uint32_t pin);

/* Calls `setup`, then `loop` until the time is up. With neither IS31SIM_FOR nor a connection, that is 10 s. */
IS31SIM_API void is31sim_adapter_run(void (*setup)(void), void (*loop)(void));

#ifdef __cplusplus
}
#endif

#endif
