#include "frontend/live/socket/byte_requests.h"

#include <ctype.h>

#include "sim/units.h"

/* Takes `count` steps of one kind, or those up to a NACK. Only a write has a message. */
static bool take_steps(struct request *request, struct bus_step step, uint32_t count, const struct message *written)
{
    struct live_bus *bus = request->bus;
    const bool refuses_last = step.is_nacked;
    step.time = request->time;
    if (!open_transfer_admits(&bus->open, &step, count, request->error)) {
        return false;
    }
    struct live_result result = {.refused = -1, .read_bytes = bus->read_bytes};
    for (uint32_t i = 0; i < count && result.refused < 0; i++) {
        step.byte = written ? written->bytes[i] : step.byte;
        step.is_nacked = written ? written->marks && written->marks[i] == BYTE_NACKED : refuses_last && i + 1 == count;
        if (!open_transfer_step(&bus->open, &step, request->error)) {
            return false;
        }
        if (step.kind == BUS_STEP_READ) {
            result.read_bytes[result.read_count++] = step.byte;
        } else if (step.is_nacked) {
            result.refused = (int32_t)i;
        }
    }
    /* In real time only the STOP waits for the wall clock. A sleep for each byte would slow the bus several times. */
    request->answer.due = step.kind == BUS_STEP_STOP ? sim_now(bus->sim) : 0;
    return request_reply_with_result(request, &result);
}

bool answer_start(struct request *request)
{
    return request_has_no_more(request, "start") &&
           take_steps(request, (struct bus_step){.kind = BUS_STEP_START}, 1, NULL);
}

bool answer_stop(struct request *request)
{
    return request_has_no_more(request, "stop") &&
           take_steps(request, (struct bus_step){.kind = BUS_STEP_STOP}, 1, NULL);
}

/* The one message that `prefix` and the rest of the line make, as a trace spells it; or NULL. */
static const struct message *parse_message(struct request *request, const char *prefix, bool has_bytes,
                                           const char *usage)
{
    struct byte_queue line = {0};
    queue_add(&line, prefix);
    queue_add_bytes(&line, request->text, request->length);
    struct event event;
    enum line_status status = LINE_BAD;
    if (line.lacks_memory) {
        error_set(request->error, "out of memory");
    } else {
        status = trace_parse_line(request->protocol->parser, line.bytes, queue_length(&line), &event, request->error);
    }
    queue_release(&line);
    if (status == LINE_EVENT && event.kind == EVENT_TRANSFER && !event.has_time && event.transfer.message_count == 1) {
        const struct message *message = event.transfer.messages;
        if (has_bytes ? message->length > 0 && !message->address_nacked : message->length == 0) {
            return message;
        }
    }
    if (status != LINE_BAD || !has_bytes) {
        error_set(request->error, "%s", usage);
    }
    return NULL;
}

bool answer_address(struct request *request)
{
    const struct message *message =
        parse_message(request, "", false, "address takes W or R and a 7-bit address, as in 'address W 50'");
    if (!message) {
        return false;
    }
    const uint8_t byte = (uint8_t)(message->address << 1 | message->is_read);
    const struct bus_step step = {.kind = BUS_STEP_ADDRESS, .byte = byte, .is_nacked = message->address_nacked};
    return take_steps(request, step, 1, NULL);
}

bool answer_write(struct request *request)
{
    const struct message *message = parse_message(request, "W 00 ", true, "write takes bytes, as in 'write FE C5'");
    return message && take_steps(request, (struct bus_step){.kind = BUS_STEP_WRITE}, message->length, message);
}

bool answer_read(struct request *request)
{
    char digits[REQUEST_WORD_SIZE] = "1";
    if (request->length > 0 && isdigit((unsigned char)request->text[0])) {
        request_take_word(request, digits);
    }
    uint64_t count = 0;
    const struct bus_step step = {.kind = BUS_STEP_READ, .is_nacked = request_take_keyword(request, "nack")};
    if (!parse_whole(digits, TRANSFER_MAX_BYTES, &count) || count < 1 || !request_is_at_end(request)) {
        return fail(request->error, "read takes a count from 1 to %d, and nack to refuse the last byte",
                    TRANSFER_MAX_BYTES);
    }
    return take_steps(request, step, (uint32_t)count, NULL);
}
