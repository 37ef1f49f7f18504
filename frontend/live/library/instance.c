/* A simulation's life, its setting up, and time. */
#include "frontend/live/library/instance.h"

#include "traces/boards/board_spec.h"

#include <stdlib.h>
#include <unistd.h>

static void take_finding(void *context, const struct finding *finding)
{
    struct is31sim *sim = context;
    if (sim->findings.severities[finding->rule] == SEVERITY_OFF) {
        return;
    }
    sim->rule_counts[finding->rule]++;
    finding_log_add(&sim->findings, finding);
    if (finding->rule == RULE_READ_MISMATCH) {
        error_set(&sim->mismatch, "%s", finding->message);
    }
}

struct is31sim *is31sim_create(void)
{
    struct is31sim *sim = calloc(1, sizeof *sim);
    if (!sim) {
        return NULL;
    }
    sim->bus.recording.stream = open_memstream(&sim->trace, &sim->trace_size);
    if (!sim->bus.recording.stream) {
        free(sim);
        return NULL;
    }
    finding_log_init(&sim->findings);
    sim->bus.hooks.findings = (struct finding_sink){take_finding, sim};
    return sim;
}

void is31sim_destroy(struct is31sim *sim)
{
    if (!sim) {
        return;
    }
    if (sim->is_connected) {
        (void)transfer_end_held_write(sim);
        (void)close(sim->link.descriptor);
    }
    if (sim->bus.recording.stream) {
        (void)fclose(sim->bus.recording.stream);
    }
    live_bus_release(&sim->bus);
    free(sim->trace);
    free(sim->text);
    free(sim);
}

const char *is31sim_error(const struct is31sim *sim)
{
    return sim->error.text;
}

bool instance_start(struct is31sim *sim)
{
    if (sim->is_connected || sim->bus.sim) {
        return true;
    }
    if (!live_bus_start(&sim->bus, &sim->error)) {
        return false;
    }
    pins_attach_port(sim);
    return true;
}

bool instance_settle(struct is31sim *sim)
{
    return instance_start(sim) && transfer_end_held_write(sim);
}

bool instance_settle_locally(struct is31sim *sim, const char *what)
{
    return sim->is_connected ? fail(&sim->error, "%s cannot be had over a connection: the server has the chips", what)
                             : instance_settle(sim);
}

bool instance_apply(struct is31sim *sim, const struct event *event)
{
    const bool is_part = event->kind == EVENT_CHIP || event->kind == EVENT_BOARD;
    if (is_part && !sim->is_connected) {
        return live_bus_add(&sim->bus, event->kind, event->text, &sim->error);
    }
    if (!instance_settle(sim)) {
        return false;
    }
    if (sim->is_connected) {
        return connection_apply(sim, event);
    }
    /* Each line of the trace has its time, so waits need none: a bit-banged byte has dozens. */
    if (event->kind == EVENT_WAIT) {
        return sim_apply(sim->bus.sim, event, &sim->error);
    }
    struct live_result unused;
    const bool is_applied = live_bus_apply(&sim->bus, event, &unused, &sim->error);
    trace_keep_within_limit(sim);
    return is_applied;
}

enum is31sim_status is31sim_add_chip(struct is31sim *sim, const char *chip)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_CHIP, .text = or_empty(chip)}));
}

enum is31sim_status is31sim_add_board(struct is31sim *sim, const char *board)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_BOARD, .text = or_empty(board)}));
}

enum is31sim_status is31sim_set_power_on(struct is31sim *sim, const char *fill)
{
    if (sim->is_connected || sim->bus.sim) {
        error_set(&sim->error, "%s",
                  sim->is_connected ? "the server has the chips: give it --power-on"
                                    : "the run has started: what memory holds at power-on is set before any traffic");
        return IS31SIM_ERROR;
    }
    return status_of(power_on_parse(or_empty(fill), &sim->bus.setup.power_on, &sim->error));
}

enum is31sim_status is31sim_wait(struct is31sim *sim, uint64_t duration)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_WAIT, .duration = duration}));
}

int64_t is31sim_now(struct is31sim *sim)
{
    if (!transfer_end_held_write(sim)) {
        return -1;
    }
    if (sim->is_connected) {
        return connection_get(sim, "time");
    }
    return sim->bus.sim ? (int64_t)sim_now(sim->bus.sim) : 0;
}
