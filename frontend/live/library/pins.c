/* The chips' pins: the control pins, SCL and SDA, the current-setting resistor and the supply. */
#include "frontend/live/bus/pin_wiring.h"
#include "frontend/live/library/instance.h"

enum is31sim_status is31sim_set_pin(struct is31sim *sim, const char *pin, bool is_high)
{
    const struct event event = {.kind = EVENT_PIN, .text = or_empty(pin), .pin_high = is_high};
    return status_of(instance_apply(sim, &event));
}

int is31sim_pin(struct is31sim *sim, const char *pin)
{
    pin = or_empty(pin);
    if (!instance_ready(sim)) {
        return -1;
    }
    if (!sim->is_connected) {
        bool is_high = false;
        return live_bus_pin(&sim->bus, pin, &is_high, &sim->error) ? is_high : -1;
    }
    if (!is_pin_name(pin)) {
        error_set(&sim->error, "'%.40s' is not a pin", pin);
        return -1;
    }
    return (int)connection_number(&sim->link, pin, &sim->error);
}

enum is31sim_status is31sim_set_rext(struct is31sim *sim, uint8_t address, uint32_t ohms)
{
    char chip[4] = "";
    text_append(chip, sizeof chip, "%02X", address);
    const struct event event = {.kind = EVENT_REXT, .text = address ? chip : NULL, .rext_ohms = ohms};
    return status_of(instance_apply(sim, &event));
}

enum is31sim_status is31sim_power_dip(struct is31sim *sim)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_POWER_DIP}));
}
