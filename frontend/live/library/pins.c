/* The chips' control pins, and SCL and SDA for a master that makes its own edges. */
#include "frontend/live/library/instance.h"

/* 0 for any other pin. */
static unsigned line_named(const char *pin)
{
    if (text_equal_nocase(pin, "SCL")) {
        return LINE_SCL;
    }
    return text_equal_nocase(pin, "SDA") ? LINE_SDA : 0;
}

static void record_from_wires(void *context, const struct event *event)
{
    struct is31sim *sim = context;
    if (event->kind == EVENT_CLOCK) {
        sim->wire_clock_hz = event->clock_hz;
        return;
    }
    recording_set_clock(&sim->bus.recording, sim->wire_clock_hz);
    recording_add(&sim->bus.recording, event, sim_now(sim->bus.sim));
    trace_keep_within_limit(sim);
}

static bool plan_refuses(void *context, uint32_t index)
{
    struct is31sim *sim = context;
    return nack_plan_step(&sim->bus.nacks, index == 0);
}

void pins_attach_port(struct is31sim *sim)
{
    wire_port_init(
        &sim->port, sim->bus.sim,
        (struct wire_port_hooks){
            .context = sim, .finished = record_from_wires, .record = &sim->wire_record, .refuses = plan_refuses});
}

enum is31sim_status is31sim_set_pin(struct is31sim *sim, const char *pin, bool is_high)
{
    pin = or_empty(pin);
    const unsigned line = line_named(pin);
    if (!line) {
        return status_of(instance_apply(sim, &(struct event){.kind = EVENT_PIN, .text = pin, .pin_high = is_high}));
    }
    if (!instance_settle_locally(sim, "SCL and SDA")) {
        return IS31SIM_ERROR;
    }
    const unsigned lines = is_high ? sim->port.master_lines | line : sim->port.master_lines & ~line;
    wire_port_drive(&sim->port, lines & LINE_SCL, lines & LINE_SDA);
    return IS31SIM_OK;
}

int is31sim_pin(struct is31sim *sim, const char *pin)
{
    pin = or_empty(pin);
    const unsigned line = line_named(pin);
    if (!(line ? instance_settle_locally(sim, "SCL and SDA") : instance_settle(sim))) {
        return -1;
    }
    if (line) {
        return line == LINE_SDA ? wire_port_sda(&sim->port) : (sim->port.master_lines & LINE_SCL) != 0;
    }
    if (!sim->is_connected) {
        bool is_high = false;
        return live_bus_pin(&sim->bus, pin, &is_high, &sim->error) ? is_high : -1;
    }
    if (!is_pin_name(pin)) {
        error_set(&sim->error, "'%.40s' is not a pin", pin);
        return -1;
    }
    return (int)connection_get(sim, pin);
}
