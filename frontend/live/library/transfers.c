/* Transfers given as bytes, and the NACKs injected into them. */
#include "frontend/live/library/instance.h"

#include <inttypes.h>
#include <string.h>

static bool send_transfer(struct is31sim *sim, const struct event *event, struct live_result *result)
{
    if (sim->is_connected) {
        return connection_transfer(sim, event, result);
    }
    if (wire_port_is_busy(&sim->port)) {
        return fail(&sim->error, "a transfer on SCL and SDA is under way: end it with a STOP first");
    }
    const bool is_applied = live_bus_apply(&sim->bus, event, result, &sim->error);
    trace_keep_within_limit(sim);
    return is_applied;
}

enum is31sim_status transfer_apply(struct is31sim *sim, const struct event *event, struct live_result *result)
{
    if (!send_transfer(sim, event, result)) {
        return IS31SIM_ERROR;
    }
    if (result->refused < 0) {
        return IS31SIM_OK;
    }
    const struct message *message = event->transfer.messages;
    uint32_t place = (uint32_t)result->refused;
    while (place > message->length && message + 1 < event->transfer.messages + event->transfer.message_count) {
        place -= message->length + 1;
        message++;
    }
    if (place == 0) {
        error_set(&sim->error, "the address 0x%02X was not acknowledged", message->address);
        return IS31SIM_ADDRESS_NACK;
    }
    error_set(&sim->error, "data byte %" PRIu32 " for 0x%02X was not acknowledged", place, message->address);
    return IS31SIM_DATA_NACK;
}

bool transfer_end_held_write(struct is31sim *sim)
{
    if (!sim->is_holding) {
        return true;
    }
    sim->is_holding = false;
    struct live_result result;
    return send_transfer(sim, &(struct event){.kind = EVENT_TRANSFER, .transfer = {&sim->held, 1, NULL}}, &result);
}

static bool check_messages(struct is31sim *sim, const struct is31sim_message *messages, size_t count)
{
    if (!messages || count == 0 || count > (size_t)TRANSFER_MAX_MESSAGES - sim->is_holding) {
        return fail(&sim->error, "a transfer has 1 to %d messages", TRANSFER_MAX_MESSAGES);
    }
    size_t room = TRANSFER_MAX_BYTES - (sim->is_holding ? sim->held.length : 0);
    for (const struct is31sim_message *message = messages; message < messages + count; message++) {
        if (message->address > 0x7F) {
            return fail(&sim->error, "0x%02X is not a 7-bit address: as an 8-bit one it means 0x%02X", message->address,
                        message->address >> 1);
        }
        if (message->count > room) {
            return fail(&sim->error, "a transfer has at most %d bytes", TRANSFER_MAX_BYTES);
        }
        if (message->count > 0 && !message->bytes) {
            return fail(&sim->error, "a message of %zu bytes has no buffer", message->count);
        }
        room -= message->count;
    }
    return true;
}

/* The marks of a read whose values nobody expects. */
static const uint8_t *unknown_marks(struct is31sim *sim, size_t count)
{
    return memset(sim->unknown_marks, BYTE_UNKNOWN, count);
}

static struct message message_of(struct is31sim *sim, const struct is31sim_message *message)
{
    const uint8_t *marks = message->is_read ? unknown_marks(sim, message->count) : NULL;
    return (struct message){.address = message->address,
                            .is_read = message->is_read,
                            .length = (uint32_t)message->count,
                            .bytes = message->is_read || message->count == 0 ? sim->unknown_marks : message->bytes,
                            .marks = marks};
}

enum is31sim_status is31sim_transfer(struct is31sim *sim, const struct is31sim_message *messages, size_t count)
{
    if (!check_messages(sim, messages, count) || !instance_start(sim)) {
        return IS31SIM_ERROR;
    }
    struct message all[TRANSFER_MAX_MESSAGES];
    struct event event = {.kind = EVENT_TRANSFER, .transfer.messages = all};
    if (sim->is_holding) {
        all[event.transfer.message_count++] = sim->held;
        sim->is_holding = false;
    }
    for (size_t i = 0; i < count; i++) {
        all[event.transfer.message_count++] = message_of(sim, &messages[i]);
    }
    struct live_result result;
    const enum is31sim_status status = transfer_apply(sim, &event, &result);
    for (size_t i = 0, from = 0; i < count && status == IS31SIM_OK; i++) {
        if (messages[i].is_read && messages[i].count > 0) {
            memcpy(messages[i].bytes, result.read_bytes + from, messages[i].count);
            from += messages[i].count;
        }
    }
    return status;
}

/* The bytes of a write are only read, so they may lose their const. */
static struct is31sim_message write_of(uint8_t address, const uint8_t *bytes, size_t count)
{
    return (struct is31sim_message){address, false, (uint8_t *)bytes, count};
}

enum is31sim_status is31sim_write(struct is31sim *sim, uint8_t address, const uint8_t *bytes, size_t count)
{
    const struct is31sim_message message = write_of(address, bytes, count);
    return is31sim_transfer(sim, &message, 1);
}

enum is31sim_status is31sim_read(struct is31sim *sim, uint8_t address, uint8_t *bytes, size_t count)
{
    return is31sim_transfer(sim, &(struct is31sim_message){address, true, bytes, count}, 1);
}

enum is31sim_status is31sim_write_read(struct is31sim *sim, uint8_t address, const uint8_t *written, size_t write_count,
                                       uint8_t *received, size_t read_count)
{
    return is31sim_transfer(
        sim, (struct is31sim_message[]){write_of(address, written, write_count), {address, true, received, read_count}},
        2);
}

/* A server cannot be asked ahead, so its refusal shows only when the transfer is sent. */
static bool would_go_through(const struct is31sim *sim, const struct message *message)
{
    if (nack_plan_choose(&sim->bus.nacks, &(struct transfer){message, 1, NULL}) >= 0) {
        return false;
    }
    return sim->is_connected ||
           (!wire_port_is_busy(&sim->port) && sim_bus_would_acknowledge(sim->bus.sim, message->address, false));
}

enum is31sim_status is31sim_write_no_stop(struct is31sim *sim, uint8_t address, const uint8_t *bytes, size_t count)
{
    const struct is31sim_message asked = write_of(address, bytes, count);
    if (!check_messages(sim, &asked, 1) || !instance_start(sim)) {
        return IS31SIM_ERROR;
    }
    /* A master sends STOP after a NACK, so a write that will be refused is a whole transfer. */
    const struct message message = message_of(sim, &asked);
    if (sim->is_holding || !would_go_through(sim, &message)) {
        return is31sim_transfer(sim, &asked, 1);
    }
    sim->held = message;
    sim->held.bytes = memcpy(sim->held_bytes, message.bytes, count);
    sim->is_holding = true;
    return IS31SIM_OK;
}

enum is31sim_status is31sim_set_clock(struct is31sim *sim, uint32_t hertz)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_CLOCK, .clock_hz = hertz}));
}

enum is31sim_status is31sim_inject_nacks(struct is31sim *sim, const char *plan)
{
    struct nack_plan parsed = {0};
    if ((plan && *plan && !nack_plan_add(&parsed, plan, &sim->error)) || !transfer_end_held_write(sim)) {
        return IS31SIM_ERROR;
    }
    sim->bus.nacks = parsed;
    return IS31SIM_OK;
}
