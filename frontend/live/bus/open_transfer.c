#include "frontend/live/bus/open_transfer.h"

#include <string.h>

#include "sim/units.h"

#define WAITING_LIMIT_BYTES 1048576

/* ---- Publishing ---- */

static void publish_at(struct open_transfer *open, struct event event, sim_time time)
{
    event.has_time = true;
    event.time = later(time, open->published_until);
    open->publish(open->context, &event);
    if (event.kind == EVENT_CLOCK) {
        open->published_clock_hz = event.clock_hz;
    }
    /* A clock may be published late, just before the transfer that it is for. */
    open->published_until = event.kind == EVENT_CLOCK ? event.time : sim_now(open->sim);
}

static void publish_transfer(struct open_transfer *open, const struct event *event, uint32_t clock_hz)
{
    if (clock_hz != open->published_clock_hz) {
        publish_at(open, (struct event){.kind = EVENT_CLOCK, .clock_hz = clock_hz}, event->time);
    }
    publish_at(open, *event, event->time);
}

/* Call it once the record has been published. */
static void publish_waiting(struct open_transfer *open)
{
    wire_record_clear(&open->record);
    for (const struct queued_event *entry = open->waiting.first; entry; entry = entry->next) {
        publish_at(open, entry->event, sim_now(open->sim));
    }
    event_queue_clear(&open->waiting);
}

bool open_transfer_has_room(const struct open_transfer *open, struct error *error)
{
    return open->waiting.size < WAITING_LIMIT_BYTES ||
           fail(error, "too much has happened inside one transfer: end it with a STOP first");
}

bool open_transfer_publish(struct open_transfer *open, const struct event *event, struct error *error)
{
    if (event->kind == EVENT_TRANSFER) {
        publish_transfer(open, event, sim_clock_hz(open->sim));
    } else if (open->record.message_count == 0) {
        publish_at(open, *event, event->time);
    } else if (event->kind != EVENT_WAIT && event->kind != EVENT_CLOCK && event->kind != EVENT_EXPECT) {
        /* Those three are left out. Each transfer states its time and clock, and a late `expect` might fail. */
        return event_queue_add(&open->waiting, event, error);
    }
    return true;
}

sim_time open_transfer_published_time(const struct open_transfer *open)
{
    if (open->record.message_count == 0) {
        return sim_now(open->sim);
    }
    return later(open->phase == STEPS_IDLE ? open->port.started : open->started, open->published_until);
}

/* ---- Edges ---- */

static void take_from_wires(void *context, const struct event *event)
{
    struct open_transfer *open = context;
    if (event->kind == EVENT_CLOCK) {
        open->wire_clock_hz = event->clock_hz;
    } else if (event->kind == EVENT_TRANSFER) {
        publish_transfer(open, event, open->wire_clock_hz);
        publish_waiting(open);
    } else {
        publish_at(open, *event, sim_now(open->sim));
    }
}

static bool plan_refuses(void *context, uint32_t index)
{
    const struct open_transfer *open = context;
    return nack_plan_step(open->nacks, index == 0);
}

static void release_lines(struct open_transfer *open)
{
    const struct wire_port_hooks hooks = {
        .context = open, .finished = take_from_wires, .record = &open->record, .refuses = plan_refuses};
    wire_port_init(&open->port, open->sim, hooks);
}

static bool has_no_steps(const struct open_transfer *open, struct error *error)
{
    return open->phase == STEPS_IDLE ||
           fail(error, "a transfer of single bytes is under way: end it with a STOP first");
}

static bool has_no_edges(const struct open_transfer *open, struct error *error)
{
    return !wire_port_is_busy(&open->port) ||
           fail(error, "a transfer on SCL and SDA is under way: end it with a STOP first");
}

bool open_transfer_drive(struct open_transfer *open, sim_time time, enum bus_line line, bool is_high,
                         struct error *error)
{
    if (!has_no_steps(open, error) || !time_check(time, error)) {
        return false;
    }
    sim_run_to(open->sim, time);
    const unsigned lines = is_high ? open->port.master_lines | line : open->port.master_lines & ~(unsigned)line;
    wire_port_drive(&open->port, lines & LINE_SCL, lines & LINE_SDA);
    return true;
}

bool open_transfer_line(struct open_transfer *open, enum bus_line line)
{
    return line == LINE_SDA ? wire_port_sda(&open->port) : (open->port.master_lines & LINE_SCL) != 0;
}

/* ---- Steps ---- */

static void pass_bits(struct open_transfer *open, uint64_t bits)
{
    const sim_time now = sim_now(open->sim);
    const uint32_t clock_hz = sim_clock_hz(open->sim);
    if (now != open->run.end || clock_hz != open->run.clock_hz) {
        open->run.origin = now;
        open->run.bits = 0;
        open->run.clock_hz = clock_hz;
    }
    open->run.bits += bits;
    open->run.end = open->run.origin + scale_down(open->run.bits, SECOND, clock_hz);
    open->fastest_clock_hz = (uint32_t)later(open->fastest_clock_hz, clock_hz);
    sim_run_to(open->sim, open->run.end);
}

static void publish_steps(struct open_transfer *open)
{
    const struct wire_record *record = &open->record;
    if (record->message_count > 0) {
        const struct event event = {
            .kind = EVENT_TRANSFER, .time = open->started, .transfer = {record->messages, record->message_count, NULL}};
        publish_transfer(open, &event, open->fastest_clock_hz);
    }
    publish_waiting(open);
}

/* A repeated START is published as a STOP and a START where one transfer would not repeat the run: after an event that
 * the next message must see, after a pause that shows in the picture, and when the record is nearly full. */
static bool needs_new_record(const struct open_transfer *open)
{
    const struct wire_record *record = &open->record;
    return open->waiting.first || record->message_count == TRANSFER_MAX_MESSAGES ||
           record->byte_count > TRANSFER_MAX_BYTES / 2 || sim_now(open->sim) - open->run.end >= SETTLE_TIME;
}

static void end_message(struct open_transfer *open)
{
    if (open->phase == STEPS_WRITING) {
        wire_record_end_message(&open->record, open->sim);
    }
}

static void step_start(struct open_transfer *open)
{
    const bool splits = needs_new_record(open);
    if (open->phase == STEPS_IDLE) {
        open->has_address = false;
        open->fastest_clock_hz = 0;
        open->run.end = TIME_NEVER;
    }
    if (open->record.message_count == 0) {
        open->started = sim_now(open->sim);
    }
    end_message(open);
    sim_bus_start(open->sim);
    pass_bits(open, 1);
    if (splits) {
        publish_steps(open);
    }
    open->phase = STEPS_STARTED;
}

static void step_address(struct open_transfer *open, struct bus_step *step)
{
    const bool is_read = step->byte & 1U;
    const sim_time now = sim_now(open->sim);
    if (open->record.message_count == 0 && now != open->run.end) {
        open->started = now - earlier(now, SECOND / sim_clock_hz(open->sim)); /* the record starts after the pause */
    }
    step->is_nacked |= nack_plan_step(open->nacks, !open->has_address);
    pass_bits(open, BITS_PER_BYTE);
    if (step->is_nacked) {
        sim_bus_refuse_address(open->sim, step->byte >> 1);
    } else {
        step->is_nacked = !sim_bus_address(open->sim, step->byte >> 1, is_read);
    }
    wire_record_address(&open->record, step->byte, !step->is_nacked, sim_now(open->sim));
    open->has_address = true;
    open->phase = is_read ? STEPS_READING : STEPS_WRITING;
}

static void step_write(struct open_transfer *open, struct bus_step *step)
{
    step->is_nacked |= nack_plan_step(open->nacks, false);
    pass_bits(open, BITS_PER_BYTE);
    step->is_nacked |= !sim_bus_is_selected(open->sim);
    if (!step->is_nacked) {
        sim_bus_write(open->sim, step->byte);
    }
    wire_record_byte(&open->record, step->byte, step->is_nacked ? BYTE_NACKED : BYTE_PLAIN, sim_now(open->sim));
}

/* After the master's NACK the chip lets go of SDA, so further bytes read FFh. */
static void step_read(struct open_transfer *open, struct bus_step *step)
{
    const bool is_sent = open->phase == STEPS_READING && sim_bus_is_selected(open->sim);
    step->byte = is_sent ? sim_bus_read(open->sim).value : 0xFF;
    pass_bits(open, BITS_PER_BYTE);
    if (is_sent) {
        wire_record_byte(&open->record, step->byte, BYTE_PLAIN, sim_now(open->sim));
    }
    if (step->is_nacked) {
        open->phase = STEPS_READ_ENDED;
    }
}

static void step_stop(struct open_transfer *open)
{
    if (open->phase != STEPS_IDLE) {
        end_message(open);
        pass_bits(open, 1);
        sim_bus_stop(open->sim, NULL, open->fastest_clock_hz);
        publish_steps(open);
        open->phase = STEPS_IDLE;
    }
}

static bool is_in_order(enum step_phase phase, enum bus_step_kind kind, struct error *error)
{
    if (kind == BUS_STEP_START || kind == BUS_STEP_STOP) {
        return true;
    }
    if (phase == STEPS_IDLE) {
        return fail(error, "no transfer is under way: send a START first");
    }
    if (kind == BUS_STEP_ADDRESS) {
        return phase == STEPS_STARTED || fail(error, "an address comes straight after a START");
    }
    if (kind == BUS_STEP_WRITE) {
        return phase == STEPS_WRITING || fail(error, "a byte is written after an address for writing");
    }
    return phase == STEPS_READING || phase == STEPS_READ_ENDED ||
           fail(error, "a byte is read after an address for reading");
}

bool open_transfer_admits(const struct open_transfer *open, const struct bus_step *step, uint32_t count,
                          struct error *error)
{
    if (!has_no_edges(open, error) || !is_in_order(open->phase, step->kind, error)) {
        return false;
    }
    if ((step->kind == BUS_STEP_WRITE || step->kind == BUS_STEP_READ) &&
        count > TRANSFER_MAX_BYTES - open->record.byte_count) {
        return fail(error, "a transfer has at most %d bytes", TRANSFER_MAX_BYTES);
    }
    /* The room for one more byte is for the STOP, which must always fit. */
    const uint64_t bits = step->kind == BUS_STEP_STOP ? 0 : BITS_PER_BYTE * ((uint64_t)count + 1);
    return time_check(step->time, error) &&
           time_check(later(step->time, sim_now(open->sim)) + bits * SECOND / sim_clock_hz(open->sim), error);
}

bool open_transfer_step(struct open_transfer *open, struct bus_step *step, struct error *error)
{
    if (!open_transfer_admits(open, step, 1, error)) {
        return false;
    }
    sim_run_to(open->sim, step->time);
    switch (step->kind) {
    case BUS_STEP_START:
        step_start(open);
        break;
    case BUS_STEP_ADDRESS:
        step_address(open, step);
        break;
    case BUS_STEP_WRITE:
        step_write(open, step);
        break;
    case BUS_STEP_READ:
        step_read(open, step);
        break;
    case BUS_STEP_STOP:
        step_stop(open);
        break;
    }
    return true;
}

/* ---- Either kind ---- */

void open_transfer_init(struct open_transfer *open, struct sim *sim, struct nack_plan *nacks,
                        void (*publish)(void *context, const struct event *event), void *context)
{
    memset(open, 0, offsetof(struct open_transfer, record));
    open->sim = sim;
    open->nacks = nacks;
    open->publish = publish;
    open->context = context;
    open->published_clock_hz = DEFAULT_CLOCK_HZ;
    wire_record_clear(&open->record);
    release_lines(open);
}

void open_transfer_release(struct open_transfer *open)
{
    event_queue_clear(&open->waiting);
}

bool open_transfer_is_under_way(const struct open_transfer *open)
{
    return open->phase != STEPS_IDLE || wire_port_is_busy(&open->port);
}

bool open_transfer_is_absent(const struct open_transfer *open, struct error *error)
{
    return has_no_steps(open, error) && has_no_edges(open, error);
}

void open_transfer_end(struct open_transfer *open)
{
    step_stop(open);
    wire_port_finish(&open->port);
}

void open_transfer_abandon(struct open_transfer *open)
{
    open_transfer_end(open);
    release_lines(open);
}
