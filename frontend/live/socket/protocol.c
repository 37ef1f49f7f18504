#include "frontend/live/socket/protocol.h"

#include "frontend/live/socket/link.h"
#include "frontend/picture/frame_data.h"
#include "traces/io/safe_text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* An exposure costs work for each step of an effect in it, and the other clients wait meanwhile. */
#define LONGEST_EXPOSURE SECOND

struct request {
    struct protocol *protocol;
    const char *text; /* what is left of the line */
    size_t length;
    struct byte_queue *replies;
    struct answer answer;
    struct error *error;
};

static void skip(struct request *request, size_t count)
{
    request->text += count;
    request->length -= count;
}

static void skip_blanks(struct request *request)
{
    while (request->length > 0 && isblank((unsigned char)request->text[0])) {
        skip(request, 1);
    }
}

static bool starts_with(const struct request *request, const char *prefix)
{
    return request->length >= strlen(prefix) && strncasecmp(request->text, prefix, strlen(prefix)) == 0;
}

static bool take_keyword(struct request *request, const char *keyword, size_t length)
{
    if (request->length < length || strncasecmp(request->text, keyword, length) != 0 ||
        (request->length > length && !isblank((unsigned char)request->text[length]))) {
        return false;
    }
    skip(request, length);
    skip_blanks(request);
    return true;
}

/* A web page can make a browser send one of these to a local port, with lines of its choice after it. */
static bool is_http(const struct request *request)
{
    size_t method = 0;
    while (method < request->length && isupper((unsigned char)request->text[method])) {
        method++;
    }
    const bool has_target =
        method >= 3 && request->length >= method + 2 && memcmp(request->text + method, " /", 2) == 0;
    return has_target || starts_with(request, "host:") || memmem(request->text, request->length, " HTTP/", 6);
}

static bool reply_with(struct request *request, const char *value)
{
    queue_add(request->replies, "ok ");
    queue_add(request->replies, value);
    queue_add(request->replies, "\n");
    return true;
}

static bool reply_with_frame(struct request *request, const struct sim *sim)
{
    uint32_t nanoamps[BOARD_MAX_LEDS];
    sim_levels(sim, nanoamps);
    char *json = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&json, &size);
    if (!stream) {
        return fail(request->error, "out of memory");
    }
    frame_write_json(&(struct frame){sim_board(sim), nanoamps, sim_now(sim), 0}, true, stream);
    const bool is_whole = fclose(stream) == 0;
    if (is_whole) {
        queue_add(request->replies, "ok ");
        queue_add(request->replies, json);
    }
    free(json);
    return is_whole || fail(request->error, "out of memory");
}

static bool answer_get(struct request *request)
{
    char name[64];
    size_t length = 0;
    for (; length < request->length && length + 1 < sizeof name && isgraph((unsigned char)request->text[length]);
         length++) {
        name[length] = request->text[length];
    }
    name[length] = '\0';
    skip(request, length);
    skip_blanks(request);
    if (length == 0 || (request->length > 0 && request->text[0] != '#')) {
        return fail(request->error, "get takes one of time, frame, a pin or an LED");
    }

    struct live_bus *bus = request->protocol->bus;
    char value[32] = "";
    if (text_equal_nocase(name, "time")) {
        text_append(value, sizeof value, "%" PRIu64, bus->sim ? sim_now(bus->sim) : 0);
        return reply_with(request, value);
    }
    if (!live_bus_start(bus, request->error)) {
        return false;
    }
    if (text_equal_nocase(name, "frame")) {
        return reply_with_frame(request, bus->sim);
    }
    if (is_pin_name(name)) {
        bool is_high = false;
        return live_bus_pin(bus, name, &is_high, request->error) && reply_with(request, is_high ? "1" : "0");
    }
    uint64_t nanoamps = 0;
    if (!live_bus_level(bus, name, &nanoamps, request->error)) {
        return false;
    }
    text_append(value, sizeof value, "%" PRIu64 ".%03" PRIu64, nanoamps / 1000, nanoamps % 1000);
    return reply_with(request, value);
}

static bool add_part(struct protocol *protocol, const struct event *event, struct error *error)
{
    if (event->kind == EVENT_BOARD && !is_builtin_board(event->text)) {
        return fail(error, "not a built-in board, and no request names a file: give it to the server with --board");
    }
    /* A client that is run again says the same again. */
    const struct setup *setup = &protocol->bus->setup;
    for (size_t i = 0; i < setup->count; i++) {
        if (setup->items[i].kind == event->kind && text_equal_nocase(setup->items[i].spec, event->text)) {
            return true;
        }
    }
    return protocol->has_given_chips || live_bus_add(protocol->bus, event->kind, event->text, error);
}

static void reply_with_result(struct byte_queue *replies, const struct live_result *result)
{
    static const char digits[] = "0123456789ABCDEF";
    if (result->refused >= 0) {
        char text[32] = "";
        text_append(text, sizeof text, "nack %" PRId32 "\n", result->refused);
        queue_add(replies, text);
        return;
    }
    queue_add(replies, "ok");
    for (uint32_t i = 0; i < result->read_count; i++) {
        const uint8_t byte = result->read_bytes[i];
        queue_add(replies, (const char[]){' ', digits[byte >> 4], digits[byte & 15], '\0'});
    }
    queue_add(replies, "\n");
}

static bool apply(struct request *request, const struct event *event)
{
    struct live_bus *bus = request->protocol->bus;
    struct live_result result;
    if (!live_bus_apply(bus, event, &result, request->error)) {
        return false;
    }
    reply_with_result(request->replies, &result);
    request->answer.due = sim_now(bus->sim);
    return true;
}

/* An SMBus block read. A count outside 1 to 32 ends the read at once. */
static bool apply_counted(struct request *request, const struct event *event)
{
    enum { MOST_FIXED_BYTES = 256 };
    static const uint8_t zeros[MOST_FIXED_BYTES + COUNTED_MAX_BYTES];
    uint8_t marks[sizeof zeros];
    memset(marks, BYTE_UNKNOWN, sizeof marks);

    struct message messages[TRANSFER_MAX_MESSAGES];
    struct message *last = &messages[event->transfer.message_count - 1];
    size_t total = 0;
    for (uint32_t i = 0; i < event->transfer.message_count; i++) {
        messages[i] = event->transfer.messages[i];
        total += messages[i].length;
    }
    const uint32_t fixed_length = last->length;
    if (!last->is_read || fixed_length < 1 || fixed_length > MOST_FIXED_BYTES ||
        total + COUNTED_MAX_BYTES > TRANSFER_MAX_BYTES) {
        return fail(request->error, "a counted transfer ends with a read of 1 to %d bytes, and has room for %d more",
                    MOST_FIXED_BYTES, COUNTED_MAX_BYTES);
    }
    last->bytes = zeros;
    last->marks = marks;
    last->length = 1;
    struct event counted = *event;
    counted.transfer.messages = messages;
    uint8_t count = 0;
    if (live_bus_foresee_read(request->protocol->bus, &counted, &count) && count >= 1 && count <= COUNTED_MAX_BYTES) {
        last->length = fixed_length + count;
    }
    return apply(request, &counted);
}

static bool reply_ok(struct request *request)
{
    queue_add(request->replies, "ok\n");
    return true;
}

static bool answer_event(struct request *request, const struct event *event, bool is_counted)
{
    struct protocol *protocol = request->protocol;
    if (is_counted && event->kind != EVENT_TRANSFER) {
        return fail(request->error, "only a transfer can be counted");
    }
    if (event->kind == EVENT_EXPECT && event->expect.exposure > LONGEST_EXPOSURE) {
        return fail(request->error, "on the socket an exposure lasts at most 1s: save the run, and measure its trace");
    }
    if (event->kind == EVENT_CHIP || event->kind == EVENT_BOARD) {
        return add_part(protocol, event, request->error) && reply_ok(request);
    }
    if (!live_bus_start(protocol->bus, request->error)) {
        return false;
    }
    if (protocol->is_real_time && event->has_time && event->time > protocol->present) {
        request->answer = (struct answer){ANSWER_NOT_YET, event->time};
        return true;
    }
    if (protocol->is_real_time && event->kind == EVENT_WAIT) {
        request->answer.due = sim_now(protocol->bus->sim) + event->duration;
        return reply_ok(request);
    }
    return is_counted ? apply_counted(request, event) : apply(request, event);
}

static bool answer_line(struct request *request)
{
    if (request->length > TRACE_LINE_LIMIT) {
        return fail(request->error, "the line is longer than the limit of %d bytes", TRACE_LINE_LIMIT);
    }
    skip_blanks(request);
    if (take_keyword(request, "get", strlen("get"))) {
        return answer_get(request);
    }
    const bool is_counted = take_keyword(request, COUNTED_PREFIX, strlen(COUNTED_PREFIX) - 1);
    struct event event;
    const enum line_status status =
        trace_parse_line(request->protocol->parser, request->text, request->length, &event, request->error);
    if (status == LINE_BLANK) {
        return is_counted ? fail(request->error, "a transfer must follow 'counted'") : reply_ok(request);
    }
    return status == LINE_EVENT && answer_event(request, &event, is_counted);
}

struct answer protocol_answer(struct protocol *protocol, const char *line, size_t length, struct byte_queue *replies)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    struct error error;
    struct request request = {protocol, line, length, replies, {ANSWER_GIVEN, 0}, &error};
    if (length > 0 && length <= TRACE_LINE_LIMIT + 1 && line[length - 1] == '\r') {
        request.length--;
    }
    if (length <= TRACE_LINE_LIMIT && starts_with(&request, byte_order_mark)) {
        skip(&request, strlen(byte_order_mark));
    }
    const struct request whole = request;
    if (answer_line(&request)) {
        return request.answer;
    }
    if (is_http(&whole)) {
        return (struct answer){ANSWER_HANG_UP, 0};
    }
    char reason[sizeof error.text];
    copy_printable_text(reason, sizeof reason, error.text);
    queue_add(replies, "error ");
    queue_add(replies, reason);
    queue_add(replies, "\n");
    return request.answer;
}
