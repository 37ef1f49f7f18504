/* The processor: simavr with a firmware loaded, its serial ports on standard output, and a watch for crashes. */
#ifndef FRONTEND_LIVE_EMULATORS_AVR_MCU_H
#define FRONTEND_LIVE_EMULATORS_AVR_MCU_H

#include "frontend/live/emulators/avr/firmware.h"
#include "sim/clock.h"

#include <sim_avr.h>
#include <sim_io.h>

/* `name` may be NULL if the firmware names its own. Refuses a firmware that was built for another.
 * The result lasts as long as the process, since simavr cannot free all of it. */
avr_t *mcu_create(const char *name, uint32_t hertz, const struct firmware *firmware, struct error *error);

enum mcu_state {
    MCU_RUNNING,
    MCU_HALTED, /* it loops or sleeps with interrupts off, as it does after main returns */
    MCU_CRASHED,
};

/* Runs until that time, or less if the state changes. After a crash the error says what happened. */
enum mcu_state mcu_run(avr_t *avr, sim_time until, struct error *error);

sim_time mcu_time_of(const avr_t *avr, avr_cycle_count_t cycle);
sim_time mcu_now(const avr_t *avr);

/* Calls back in the first cycle that is not before that time. It replaces a pending call with the same arguments. */
void mcu_call_at(avr_t *avr, sim_time time, avr_cycle_timer_t callback, void *context);

/* simavr's next module of a kind such as "twi", after `previous`, which may be NULL. NULL if there is none. */
avr_io_t *mcu_module(const avr_t *avr, const char *kind, const avr_io_t *previous);

/* Makes a register plain memory. simavr can only add a hook, not replace one. */
void mcu_unhook(avr_t *avr, avr_io_addr_t address);

#endif
