/* A simulation's life, its setting up and its time, on its own bus or a server's. */
#include "frontend/live/library/instance.h"

#include "traces/boards/board_spec.h"

#include <inttypes.h>
#include <stdlib.h>

static void count_finding(void *context, const struct finding *finding)
{
    struct is31sim *sim = context;
    if (sim->bus.findings.severities[finding->rule] == SEVERITY_OFF || finding->is_revision) {
        return;
    }
    sim->rule_counts[finding->rule]++;
    if (finding->rule == RULE_READ_MISMATCH) {
        error_set(&sim->mismatch, "%s", finding->message);
    }
}

void instance_drop_trace(struct is31sim *sim)
{
    memory_stream_close(&sim->trace);
    sim->bus.recording.stream = NULL;
}

static void limit_trace(void *context, struct sim *unused, const struct event *event)
{
    (void)unused;
    (void)event;
    struct is31sim *sim = context;
    if (sim->trace.stream && ftell(sim->trace.stream) > (long)TRACE_LIMIT_MIB << 20) {
        instance_drop_trace(sim);
    }
}

struct is31sim *is31sim_create(void)
{
    struct is31sim *sim = calloc(1, sizeof *sim);
    if (!sim) {
        return NULL;
    }
    live_bus_init(&sim->bus,
                  (struct live_hooks){.context = sim, .findings = {count_finding, sim}, .applied = limit_trace});
    sim->bus.recording.stream = memory_stream_start(&sim->trace);
    if (!sim->trace.stream) {
        free(sim);
        return NULL;
    }
    return sim;
}

void is31sim_destroy(struct is31sim *sim)
{
    if (!sim) {
        return;
    }
    if (sim->is_connected) {
        (void)is31sim_now(sim); /* ends a held write, and waits until the server has taken all that was sent */
        connection_close(&sim->link);
    }
    instance_drop_trace(sim);
    live_bus_release(&sim->bus);
    memory_stream_close(&sim->request);
    memory_stream_close(&sim->lent);
    free(sim);
}

const char *is31sim_error(const struct is31sim *sim)
{
    return sim->error.text;
}

enum is31sim_status is31sim_fail(struct is31sim *sim, const char *cause)
{
    struct error copy; /* the cause may be the present text */
    text_copy(copy.text, sizeof copy.text, or_empty(cause));
    sim->error = copy;
    return IS31SIM_ERROR;
}

enum is31sim_status is31sim_connect(struct is31sim *sim, const char *address)
{
    if (sim->is_connected || sim->bus.board) {
        error_set(&sim->error, "a connection is made once, before any chip or board is added");
        return IS31SIM_ERROR;
    }
    sim->is_connected = connection_open(&sim->link, or_empty(address), &sim->error);
    return status_of(sim->is_connected);
}

bool is31sim_is_connected(const struct is31sim *sim)
{
    return sim->is_connected;
}

bool instance_step(struct is31sim *sim, struct bus_step *step)
{
    sim->is_holding = false;
    if (!sim->is_connected) {
        return live_bus_start(&sim->bus, &sim->error) && open_transfer_step(&sim->bus.open, step, &sim->error);
    }
    if (step->kind == BUS_STEP_ADDRESS || step->kind == BUS_STEP_WRITE) {
        step->is_nacked = nack_plan_step(&sim->bus.nacks, !sim->has_sent_address);
    }
    if (step->kind == BUS_STEP_ADDRESS || step->kind == BUS_STEP_STOP) {
        sim->has_sent_address = step->kind == BUS_STEP_ADDRESS;
    }
    return connection_step(&sim->link, step, &sim->error);
}

bool instance_ready(struct is31sim *sim)
{
    if (sim->is_holding) {
        return instance_step(sim, &(struct bus_step){.kind = BUS_STEP_STOP});
    }
    return sim->is_connected || live_bus_start(&sim->bus, &sim->error);
}

bool instance_ready_locally(struct is31sim *sim, const char *what)
{
    return sim->is_connected ? fail(&sim->error, "%s cannot be had over a connection: the server has the chips", what)
                             : instance_ready(sim);
}

bool instance_apply(struct is31sim *sim, const struct event *event)
{
    if (is_setup_event(event) && !sim->is_connected) {
        return live_bus_add(&sim->bus, event->kind, event->text, &sim->error);
    }
    if (!instance_ready(sim)) {
        return false;
    }
    if (sim->is_connected) {
        return connection_apply(&sim->link, &sim->request, event, &sim->error);
    }
    /* Each line of the trace has its time, so waits need none: a bit-banged byte has dozens. */
    if (event->kind == EVENT_WAIT) {
        return sim_apply(sim->bus.sim, event, &sim->error);
    }
    struct live_result unused;
    return live_bus_apply(&sim->bus, event, &unused, &sim->error);
}

bool instance_transfer(struct is31sim *sim, const struct event *event, struct live_result *result)
{
    struct live_bus *bus = &sim->bus;
    if (!instance_ready(sim)) {
        return false;
    }
    if (!sim->is_connected) {
        return live_bus_apply(bus, event, result, &sim->error);
    }
    struct event sent = *event;
    sent.transfer = transfer_refuse(&bus->room, &event->transfer, nack_plan_choose(&bus->nacks, &event->transfer));
    *result = (struct live_result){.read_bytes = bus->read_bytes};
    if (!connection_transfer(&sim->link, &sim->request, &sent, result, &sim->error)) {
        return false;
    }
    nack_plan_count(&bus->nacks, &event->transfer, result->refused);
    return true;
}

enum is31sim_status instance_refusal(struct is31sim *sim, const struct transfer *transfer, int32_t refused)
{
    if (refused < 0) {
        return IS31SIM_OK;
    }
    const struct byte_place at = transfer_locate(transfer, (uint32_t)refused);
    if (at.place == 0) {
        error_set(&sim->error, "the address 0x%02X was not acknowledged", at.message->address);
        return IS31SIM_ADDRESS_NACK;
    }
    error_set(&sim->error, "data byte %" PRIu32 " for 0x%02X was not acknowledged", at.place, at.message->address);
    return IS31SIM_DATA_NACK;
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
    if (sim->is_holding && !instance_ready(sim)) {
        return -1;
    }
    return sim->is_connected ? connection_number(&sim->link, "time", &sim->error) : (int64_t)live_bus_now(&sim->bus);
}

int64_t is31sim_run_to(struct is31sim *sim, uint64_t time)
{
    if (!instance_ready(sim)) {
        return -1;
    }
    if (sim->is_connected) {
        return connection_run_to(&sim->link, time, &sim->error);
    }
    const sim_time lateness = later(sim_now(sim->bus.sim), time) - time;
    return live_bus_run_to(&sim->bus, time, &sim->error) ? (int64_t)lateness : -1;
}

int64_t is31sim_next_change(struct is31sim *sim)
{
    if (!instance_ready(sim)) {
        return -1;
    }
    return sim->is_connected ? connection_number(&sim->link, "next", &sim->error)
                             : (int64_t)earlier(sim_next_change(sim->bus.sim), INT64_MAX);
}

bool is31sim_get_chip(struct is31sim *sim, size_t index, struct is31sim_chip *chip)
{
    if (sim->is_connected) {
        return connection_chip(&sim->link, index, chip, &sim->error);
    }
    const struct board *board = sim->bus.board;
    if (!board || index >= board->chip_count) {
        return false;
    }
    *chip = (struct is31sim_chip){board->chips[index].type->name, board->chips[index].address};
    return true;
}
