/* Transfers, whole or a byte at a time, and the NACKs injected into them. */
#include "frontend/live/library/instance.h"

#include <string.h>

static bool is_address(struct is31sim *sim, uint8_t address)
{
    return address < ADDRESS_COUNT ||
           fail(&sim->error, "0x%02X is not a 7-bit address: as an 8-bit one it means 0x%02X", address, address >> 1);
}

enum is31sim_status is31sim_bus_start(struct is31sim *sim, uint64_t time)
{
    return status_of(instance_step(sim, &(struct bus_step){.kind = BUS_STEP_START, .time = time}));
}

enum is31sim_status is31sim_bus_address(struct is31sim *sim, uint64_t time, uint8_t address, bool is_read)
{
    struct bus_step step = {.kind = BUS_STEP_ADDRESS, .time = time, .byte = (uint8_t)(address << 1 | is_read)};
    if (!is_address(sim, address) || !instance_step(sim, &step)) {
        return IS31SIM_ERROR;
    }
    return instance_refusal(sim, &(struct transfer){&(struct message){.address = address}, 1, NULL},
                            step.is_nacked ? 0 : -1);
}

enum is31sim_status is31sim_bus_write(struct is31sim *sim, uint64_t time, uint8_t byte)
{
    struct bus_step step = {.kind = BUS_STEP_WRITE, .time = time, .byte = byte};
    if (!instance_step(sim, &step)) {
        return IS31SIM_ERROR;
    }
    if (step.is_nacked) {
        error_set(&sim->error, "the data byte %02Xh was not acknowledged", byte);
    }
    return step.is_nacked ? IS31SIM_DATA_NACK : IS31SIM_OK;
}

int is31sim_bus_read(struct is31sim *sim, uint64_t time, bool acknowledges)
{
    struct bus_step step = {.kind = BUS_STEP_READ, .time = time, .is_nacked = !acknowledges};
    return instance_step(sim, &step) ? step.byte : -1;
}

enum is31sim_status is31sim_bus_stop(struct is31sim *sim, uint64_t time)
{
    return status_of(instance_step(sim, &(struct bus_step){.kind = BUS_STEP_STOP, .time = time}));
}

/* Sends one message a byte at a time, up to a NACK. `index` counts the bytes on the wire that went through. */
static enum is31sim_status step_through(struct is31sim *sim, const struct message *message, struct live_result *result,
                                        int32_t *index)
{
    enum is31sim_status status = is31sim_bus_start(sim, 0);
    status = status == IS31SIM_OK ? is31sim_bus_address(sim, 0, message->address, message->is_read) : status;
    for (uint32_t i = 0; status == IS31SIM_OK && i < message->length; i++) {
        ++*index;
        if (message->is_read) {
            const int byte = is31sim_bus_read(sim, 0, i + 1 < message->length);
            result->read_bytes[result->read_count++] = (uint8_t)byte;
            status = status_of(byte >= 0);
        } else {
            status = is31sim_bus_write(sim, 0, message->bytes[i]);
        }
    }
    *index += status == IS31SIM_OK;
    return status;
}

/* For the parts of a transfer that has a write without a STOP. */
static bool send_by_steps(struct is31sim *sim, const struct transfer *transfer, bool stops, struct live_result *result)
{
    *result = (struct live_result){.read_bytes = sim->bus.read_bytes};
    enum is31sim_status status = IS31SIM_OK;
    int32_t index = 0;
    for (uint32_t i = 0; status == IS31SIM_OK && i < transfer->message_count; i++) {
        status = step_through(sim, &transfer->messages[i], result, &index);
    }
    result->refused = status == IS31SIM_OK ? -1 : index;
    sim->is_holding = status == IS31SIM_OK && !stops;
    return status != IS31SIM_ERROR && (sim->is_holding || is31sim_bus_stop(sim, 0) == IS31SIM_OK);
}

static bool check_messages(struct is31sim *sim, const struct is31sim_message *messages, size_t count)
{
    if (!messages || count == 0 || count > TRANSFER_MAX_MESSAGES) {
        return fail(&sim->error, "a transfer has 1 to %d messages", TRANSFER_MAX_MESSAGES);
    }
    size_t room = TRANSFER_MAX_BYTES;
    for (const struct is31sim_message *message = messages; message < messages + count; message++) {
        if (!is_address(sim, message->address)) {
            return false;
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

static enum is31sim_status send_messages(struct is31sim *sim, const struct is31sim_message *messages, size_t count,
                                         bool stops)
{
    if (!check_messages(sim, messages, count)) {
        return IS31SIM_ERROR;
    }
    struct message all[TRANSFER_MAX_MESSAGES];
    for (size_t i = 0; i < count; i++) {
        all[i] = message_of(sim, &messages[i]);
    }
    const struct event event = {.kind = EVENT_TRANSFER, .transfer = {all, (uint32_t)count, NULL}};
    struct live_result result;
    const bool is_whole = stops && !sim->is_holding;
    if (!(is_whole ? instance_transfer(sim, &event, &result) : send_by_steps(sim, &event.transfer, stops, &result))) {
        return IS31SIM_ERROR;
    }
    for (size_t i = 0, from = 0; i < count && result.refused < 0; i++) {
        if (messages[i].is_read && messages[i].count > 0) {
            memcpy(messages[i].bytes, result.read_bytes + from, messages[i].count);
            from += messages[i].count;
        }
    }
    return instance_refusal(sim, &event.transfer, result.refused);
}

enum is31sim_status is31sim_transfer(struct is31sim *sim, const struct is31sim_message *messages, size_t count)
{
    return send_messages(sim, messages, count, true);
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

enum is31sim_status is31sim_write_no_stop(struct is31sim *sim, uint8_t address, const uint8_t *bytes, size_t count)
{
    const struct is31sim_message message = write_of(address, bytes, count);
    return send_messages(sim, &message, 1, false);
}

enum is31sim_status is31sim_set_clock(struct is31sim *sim, uint32_t hertz)
{
    return status_of(instance_apply(sim, &(struct event){.kind = EVENT_CLOCK, .clock_hz = hertz}));
}

enum is31sim_status is31sim_inject_nacks(struct is31sim *sim, const char *plan)
{
    struct nack_plan parsed = {0};
    if ((plan && *plan && !nack_plan_add(&parsed, plan, &sim->error)) || (sim->is_holding && !instance_ready(sim))) {
        return IS31SIM_ERROR;
    }
    sim->bus.nacks = parsed;
    return IS31SIM_OK;
}
