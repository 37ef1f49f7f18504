/* The names of the chips' pins, and which of a firmware's own pins are wired to them. */
#ifndef FRONTEND_LIVE_BUS_PIN_WIRING_H
#define FRONTEND_LIVE_BUS_PIN_WIRING_H

#include "sim/board.h"
#include "sim/wire/lines.h"

#define PIN_WIRING_MAX_WIRES 64

/* LINE_SCL, LINE_SDA, or 0 for any other name. */
enum bus_line bus_line_named(const char *name);

/* Whether the name is that of a pin, such as "INTB", "50:INTB" or "SCL", and not of an LED. */
bool is_pin_name(const char *name);

enum wire_role { WIRE_TO_INPUT, WIRE_TO_OUTPUT, WIRE_TO_SCL, WIRE_TO_SDA };

/* All zero is empty. */
struct pin_wiring {
    size_t count;
    struct pin_wire {
        char firmware[24]; /* any name: each platform has its own */
        char chip[16];     /* "SDB", "50:INTB" or "SCL" */
        enum wire_role role;
    } wires[PIN_WIRING_MAX_WIRES];
};

/* Adds "PD4=SDB,2=50:INTB,GP18=SCL", or nothing if any of it is wrong. Semicolons and blanks part the items too, and
 * NULL has none. A firmware pin that is named again is rewired. */
bool pin_wiring_add(struct pin_wiring *wiring, const char *text, struct error *error);

/* By its name in either case; or NULL. */
const struct pin_wire *pin_wiring_find(const struct pin_wiring *wiring, const char *firmware_pin);

/* Whether the board's chips have all of those pins. */
bool pin_wiring_fits(const struct pin_wiring *wiring, const struct board *board, struct error *error);

#endif
