/* The MCU's port pins that --pins wires to SDB, IICRST, INTB, SCL and SDA. */
#ifndef FRONTEND_LIVE_EMULATORS_AVR_PORTS_H
#define FRONTEND_LIVE_EMULATORS_AVR_PORTS_H

#include "frontend/live/bus/pin_wiring.h"
#include "frontend/live/emulators/avr/mcu.h"
#include "frontend/live/library/include/is31sim.h"

#include <avr_ioport.h>

/* simavr's callbacks cannot fail, so the first call that the bus rejects is kept for the end of the time slice. */
struct avr_bus {
    struct is31sim *sim;
    struct error failure; /* empty until then */
};

/* Takes what a call on the bus gave, which is negative after an error, and passes it on. */
static inline int avr_bus_check(struct avr_bus *bus, int result)
{
    if (result < 0 && !*bus->failure.text) {
        error_set(&bus->failure, "%s", is31sim_error(bus->sim));
    }
    return result;
}

struct port_pin {
    const struct pin_wire *wire;
    avr_ioport_t *port;
    uint8_t bit;
    int driven; /* the level that the bus was last told, or -1 */
};

struct ports {
    avr_io_t module; /* first, since simavr hands it back at a reset */
    struct avr_bus *bus;
    bool has_intb;
    size_t count;
    struct port_pin pins[PIN_WIRING_MAX_WIRES];
};

/* Looks up names such as PD4, and changes nothing yet. `wiring` must outlive `ports`. */
bool ports_find(struct ports *ports, const avr_t *avr, const struct pin_wiring *wiring, struct error *error);

/* `ports` must outlive the MCU. */
void ports_attach(struct ports *ports, avr_t *avr, struct avr_bus *bus);

/* Shows the MCU the present levels of INTB, SCL and SDA. Call it after anything that can change them; a change that
 * comes with time alone needs no call. */
void ports_refresh(struct ports *ports);

#endif
