#include "frontend/live/emulators/avr/ports.h"

#include <ctype.h>
#include <string.h>

static bool find_pin(struct port_pin *pin, const avr_t *avr, struct error *error)
{
    const char *name = pin->wire->firmware;
    name += strlen(name) == 3 && toupper((unsigned char)name[0]) == 'P'; /* QMK writes D4 for PD4 */
    char letters[32] = "";
    for (avr_io_t *module = mcu_module(avr, "port", NULL); module; module = mcu_module(avr, "port", module)) {
        avr_ioport_t *port = (avr_ioport_t *)module;
        if (strlen(name) == 2 && toupper((unsigned char)name[0]) == port->name && name[1] >= '0' && name[1] <= '7') {
            pin->port = port;
            pin->bit = (uint8_t)(name[1] - '0');
            return true;
        }
        memmove(letters + 1, letters, sizeof letters - 2); /* simavr lists them backwards */
        letters[0] = port->name;
    }
    return fail(error, "--pins: the %s has no pin '%s': give a port (one of %s) and a bit, as in PB4", avr->mmcu,
                pin->wire->firmware, letters);
}

bool ports_find(struct ports *ports, const avr_t *avr, const struct pin_wiring *wiring, struct error *error)
{
    *ports = (struct ports){.count = wiring->count};
    for (size_t i = 0; i < wiring->count; i++) {
        ports->pins[i] = (struct port_pin){.wire = &wiring->wires[i], .driven = -1};
        ports->has_intb |= wiring->wires[i].role == WIRE_TO_OUTPUT;
        if (!find_pin(&ports->pins[i], avr, error)) {
            return false;
        }
    }
    return true;
}

/* As an external pull, so that it prevails over the pin's own pull-up. */
static void show_level(const struct port_pin *pin, bool is_high)
{
    const uint8_t mask = (uint8_t)(1U << pin->bit);
    avr_ioport_t *port = pin->port;
    port->external.pull_mask |= mask;
    port->external.pull_value = (uint8_t)((port->external.pull_value & ~mask) | (is_high ? mask : 0));
    avr_raise_irq(port->io.irq + pin->bit, is_high);
}

static avr_cycle_count_t refresh_when_due(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr;
    (void)when;
    ports_refresh(context);
    return 0;
}

void ports_refresh(struct ports *ports)
{
    avr_t *avr = ports->module.avr;
    if (ports->has_intb) {
        (void)is31sim_run_to(ports->bus->sim, mcu_now(avr));
        const int64_t change = is31sim_next_change(ports->bus->sim);
        if (change >= 0 && change != INT64_MAX) {
            mcu_call_at(avr, (sim_time)change, refresh_when_due, ports);
        }
    }
    for (const struct port_pin *pin = ports->pins; pin < ports->pins + ports->count; pin++) {
        if (pin->wire->role == WIRE_TO_SCL) { /* no chip stretches the clock */
            show_level(pin, pin->driven);
        } else if (pin->wire->role != WIRE_TO_INPUT) {
            show_level(pin, is31sim_pin(ports->bus->sim, pin->wire->chip) != 0);
        }
    }
}

/* The board pulls SCL and SDA high. It pulls SDB and IICRST low, more weakly than a pin's own pull-up. */
static bool drive(struct ports *ports, struct port_pin *pin, uint8_t port_bits, uint8_t direction_bits)
{
    const bool is_set = port_bits >> pin->bit & 1;
    const bool is_output = direction_bits >> pin->bit & 1;
    const bool is_high = is_set || (!is_output && pin->wire->role != WIRE_TO_INPUT);
    if (pin->wire->role == WIRE_TO_OUTPUT || pin->driven == is_high) {
        return false;
    }
    pin->driven = is_high;
    (void)is31sim_run_to(ports->bus->sim, mcu_now(ports->module.avr));
    (void)avr_bus_check(ports->bus, is31sim_set_pin(ports->bus->sim, pin->wire->chip, is_high));
    return true;
}

/* simavr signals a write to DDR before it stores it. */
static void follow_port(avr_irq_t *irq, uint32_t value, void *context)
{
    struct ports *ports = context;
    const uint8_t *data = ports->module.avr->data;
    bool has_changed = false;
    for (struct port_pin *pin = ports->pins; pin < ports->pins + ports->count; pin++) {
        const bool is_new_ddr = irq == pin->port->io.irq + IOPORT_IRQ_DIRECTION_ALL;
        has_changed |= drive(ports, pin, data[pin->port->r_port], is_new_ddr ? (uint8_t)value : data[pin->port->r_ddr]);
    }
    if (has_changed) {
        ports_refresh(ports);
    }
}

/* simavr passes on only a signal that changes, and at a reset clears the registers but not the signals. */
static void reset_ports(avr_io_t *module)
{
    struct ports *ports = (struct ports *)module;
    for (struct port_pin *pin = ports->pins; pin < ports->pins + ports->count; pin++) {
        pin->port->io.irq[pin->bit].flags |= IRQ_FLAG_INIT;
        pin->port->io.irq[IOPORT_IRQ_REG_PORT].flags |= IRQ_FLAG_INIT;
        pin->port->io.irq[IOPORT_IRQ_DIRECTION_ALL].flags |= IRQ_FLAG_INIT;
        (void)drive(ports, pin, 0, 0);
    }
    ports_refresh(ports);
}

void ports_attach(struct ports *ports, avr_t *avr, struct avr_bus *bus)
{
    ports->bus = bus;
    ports->module = (avr_io_t){.kind = "is31sim-ports", .reset = reset_ports};
    avr_register_io(avr, &ports->module);
    for (const struct port_pin *pin = ports->pins; pin < ports->pins + ports->count; pin++) {
        avr_irq_register_notify(pin->port->io.irq + IOPORT_IRQ_REG_PORT, follow_port, ports);
        avr_irq_register_notify(pin->port->io.irq + IOPORT_IRQ_DIRECTION_ALL, follow_port, ports);
    }
    reset_ports(&ports->module);
}
