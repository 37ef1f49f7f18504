#include "frontend/live/bus/live_bus.h"

#include "chips/catalogue.h"
#include "frontend/live/bus/pin_wiring.h"
#include "frontend/report/findings.h"

#include <string.h>

void live_bus_init(struct live_bus *bus, struct live_hooks hooks)
{
    memset(bus, 0, offsetof(struct live_bus, findings));
    bus->hooks = hooks;
    finding_log_init(&bus->findings, NULL);
}

static void stop(struct live_bus *bus)
{
    if (bus->sim) {
        open_transfer_release(&bus->open);
    }
    sim_destroy(bus->sim);
    sim_destroy(bus->trial);
    bus->sim = bus->trial = NULL;
}

void live_bus_release(struct live_bus *bus)
{
    stop(bus);
    board_destroy(bus->board);
    bus->board = NULL;
}

bool live_bus_add(struct live_bus *bus, enum event_kind kind, const char *spec, struct error *error)
{
    if (bus->sim) {
        return fail(error, "the run has started: chips and boards come before any traffic");
    }
    if (!setup_add(&bus->setup, kind, spec, error)) {
        return false;
    }
    /* From scratch, since a part that is refused may have been added by half. */
    struct board *board = setup_build_board(&bus->setup, &chip_catalogue, NULL, error);
    if (!board) {
        bus->setup.count--;
        return false;
    }
    live_bus_release(bus);
    bus->board = board;
    return true;
}

static void take_finding(void *context, const struct finding *finding)
{
    struct live_bus *bus = context;
    const struct logged_finding *entry = finding_log_add(&bus->findings, finding);
    if (entry && bus->name) {
        print_finding(stderr, entry, bus->name);
    }
    if (bus->hooks.findings.take) {
        bus->hooks.findings.take(bus->hooks.findings.context, finding);
    }
}

static void publish(void *context, const struct event *event)
{
    struct live_bus *bus = context;
    recording_add(&bus->recording, event, sim_now(bus->sim));
    if (bus->hooks.applied) {
        bus->hooks.applied(bus->hooks.context, bus->sim, event);
    }
}

bool live_bus_start(struct live_bus *bus, struct error *error)
{
    if (bus->sim) {
        return true;
    }
    if (!bus->board) {
        return fail(error, "there is no chip on the bus: name a chip or a board first");
    }
    bus->sim = sim_create(bus->board, bus->setup.power_on, (struct finding_sink){take_finding, bus});
    open_transfer_init(&bus->open, bus->sim, &bus->nacks, publish, bus);
    bus->trial = sim_create(bus->board, bus->setup.power_on, (struct finding_sink){0});
    if (!bus->sim || !bus->trial) {
        stop(bus);
        return fail(error, "out of memory");
    }
    if (bus->hooks.begin && !bus->hooks.begin(bus->hooks.context, bus->sim, error)) {
        stop(bus);
        return false;
    }
    recording_begin(&bus->recording, &bus->setup);
    return true;
}

/* Leaves in `event` the transfer as it happened. */
static bool apply_transfer(struct live_bus *bus, struct event *event, struct live_result *result, struct error *error)
{
    if (!open_transfer_is_absent(&bus->open, error)) {
        return false;
    }
    const struct transfer asked = event->transfer;
    event->transfer = transfer_refuse(&bus->room, &asked, nack_plan_choose(&bus->nacks, &asked));
    if (!sim_transfer_live(bus->sim, event, result, error)) {
        return false;
    }
    nack_plan_count(&bus->nacks, &asked, result->refused);
    event->transfer = transfer_cut(&bus->room, &asked, result->refused, result->read_bytes);
    return true;
}

static bool apply_expect(struct live_bus *bus, const struct event *event, struct error *error)
{
    if (event->expect.exposure > 0 || event->time > sim_now(bus->sim)) {
        sim_copy(bus->trial, bus->sim);
        if (sim_expect(bus->trial, event, error) != VERDICT_HOLDS) {
            return false;
        }
    }
    return sim_expect(bus->sim, event, error) == VERDICT_HOLDS;
}

static bool apply_event(struct live_bus *bus, struct event *event, struct live_result *result, struct error *error)
{
    if (event->kind == EVENT_TRANSFER) {
        return apply_transfer(bus, event, result, error);
    }
    if (event->kind == EVENT_EXPECT) {
        return apply_expect(bus, event, error);
    }
    if (event->kind == EVENT_AUDIO && event->text && !event->clip) {
        return fail(error, "a live run cannot play a sound file: give a level, such as 1.25Vpp");
    }
    return sim_apply(bus->sim, event, error);
}

bool live_bus_apply(struct live_bus *bus, const struct event *event, struct live_result *result, struct error *error)
{
    struct event happened = *event;
    happened.time = sim_event_start(bus->sim, event);
    happened.has_time = true;
    *result = (struct live_result){.refused = -1, .read_bytes = bus->read_bytes};
    if (event->kind == EVENT_PIN && bus_line_named(event->text)) {
        return open_transfer_drive(&bus->open, happened.time, bus_line_named(event->text), event->pin_high, error);
    }
    return open_transfer_has_room(&bus->open, error) && apply_event(bus, &happened, result, error) &&
           open_transfer_publish(&bus->open, &happened, error);
}

/* Each event that is published has its time, so idling needs none of its own. */
bool live_bus_run_to(struct live_bus *bus, sim_time time, struct error *error)
{
    return sim_apply(bus->sim, &(struct event){.kind = EVENT_WAIT, .has_time = true, .time = time}, error);
}

void live_bus_finish(struct live_bus *bus)
{
    open_transfer_end(&bus->open);
    sim_finish(bus->sim);
}

bool live_bus_foresee_read(struct live_bus *bus, const struct event *event, uint8_t *byte)
{
    struct error ignored;
    struct live_result result = {.read_bytes = bus->read_bytes};
    sim_copy(bus->trial, bus->sim);
    if (!sim_transfer_live(bus->trial, event, &result, &ignored) || result.refused >= 0 || result.read_count == 0) {
        return false;
    }
    *byte = result.read_bytes[result.read_count - 1];
    return true;
}

bool live_bus_level(const struct live_bus *bus, const char *name, uint64_t *nanoamps, struct error *error)
{
    struct selection selection;
    if (!board_select(bus->board, name, &selection, error)) {
        return false;
    }
    *nanoamps = sim_selection_level(bus->sim, &selection);
    return true;
}

bool live_bus_pin(struct live_bus *bus, const char *name, bool *is_high, struct error *error)
{
    if (bus_line_named(name)) {
        *is_high = open_transfer_line(&bus->open, bus_line_named(name));
        return true;
    }
    enum control_pin pin = PIN_INTB;
    uint32_t chips = 0;
    if (!board_select_pin(bus->board, name, &pin, &chips, error)) {
        return false;
    }
    *is_high = sim_pin_is_high(bus->sim, pin, chips);
    return true;
}
