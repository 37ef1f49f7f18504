/* The AVR's I2C master, in place of simavr's, which keeps no time and fails polled drivers. It follows the
 * ATmega328P datasheet's chapter "2-wire Serial Interface". Slave mode and arbitration are left out. */
#ifndef FRONTEND_LIVE_EMULATORS_AVR_TWI_H
#define FRONTEND_LIVE_EMULATORS_AVR_TWI_H

#include "frontend/live/emulators/avr/ports.h"

#include <avr_twi.h>

enum twi_phase { TWI_IDLE, TWI_STARTED, TWI_WRITING, TWI_READING };

struct twi {
    avr_io_t module;   /* first, since simavr hands it back at a reset */
    avr_twi_t *layout; /* simavr's own TWI, for this MCU's register addresses and interrupt vector */
    struct avr_bus *bus;
    struct ports *ports;
    enum twi_phase phase;
    bool is_busy;
    uint8_t next_status; /* for TWSR and TWDR, once the step under way ends */
    uint8_t next_data;
    uint32_t period;            /* of SCL, in cycles, as the bus was last told */
    avr_cycle_count_t bus_free; /* when the last step ends */
};

/* Does nothing if the MCU has no TWI. `twi` must outlive the MCU. */
void twi_attach(struct twi *twi, avr_t *avr, struct avr_bus *bus, struct ports *ports);

#endif
