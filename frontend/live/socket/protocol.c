#include "frontend/live/socket/protocol.h"

#include "frontend/live/socket/byte_requests.h"
#include "frontend/live/socket/link.h"
#include "sim/units.h"
#include "traces/boards/board_spec.h"
#include "traces/io/safe_text.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* An exposure costs work for each step of an effect in it, and the other clients wait meanwhile. */
#define LONGEST_EXPOSURE SECOND

/* A web page can make a browser send one of these to a local port, with lines of its choice after it. */
static bool is_http(const struct request *request)
{
    size_t method = 0;
    while (method < request->length && isupper((unsigned char)request->text[method])) {
        method++;
    }
    const bool has_target =
        method >= 3 && request->length >= method + 2 && memcmp(request->text + method, " /", 2) == 0;
    return has_target || request_starts_with(request, "host:") || memmem(request->text, request->length, " HTTP/", 6);
}

/* Whether the request has to wait, for the wall clock or for another client. The answer then says which. */
static bool is_put_off(struct request *request)
{
    const struct protocol *protocol = request->protocol;
    if (protocol->is_real_time && request->time > protocol->present) {
        request->answer = (struct answer){ANSWER_NOT_YET, request->time};
    } else if (protocol->is_bus_taken) {
        request->answer.kind = ANSWER_BUS_TAKEN;
    }
    return request->answer.kind != ANSWER_GIVEN;
}

static bool run_to_its_time(struct request *request)
{
    return !request->has_time || live_bus_run_to(request->bus, request->time, request->error);
}

/* ---- Requests that a trace does not have ---- */

static bool answer_query(struct request *request, const char *name, const char *number)
{
    const struct query query = {request->bus, &request->protocol->keys, name, number, request->replies};
    return query_check(&query, request->error) && run_to_its_time(request) && request_reply_ok(request) &&
           query_answer(&query, request->error);
}

static bool answer_get(struct request *request)
{
    char name[REQUEST_WORD_SIZE];
    char number[REQUEST_WORD_SIZE];
    request_take_word(request, name);
    request_take_word(request, number);
    return answer_query(request, request_is_at_end(request) ? name : "", number);
}

static bool answer_finish(struct request *request)
{
    if (!request_has_no_more(request, "finish") || !run_to_its_time(request)) {
        return false;
    }
    live_bus_finish(request->bus);
    return answer_query(request, "findings", "");
}

static bool find_led(const struct board *board, const char *name, size_t *led, struct error *error)
{
    struct selection selection;
    if (!name[strspn(name, "0123456789")]) {
        *led = strtoull(name, NULL, 10);
    } else if (board_select(board, name, &selection, error)) {
        *led = (size_t)selection.items[0].led;
    } else {
        return false;
    }
    return *led < board->led_count || fail(error, "the board has no LED %s", name);
}

static bool answer_key(struct request *request)
{
    struct key_change change = {.is_down = request_take_keyword(request, "down")};
    const bool has_direction = change.is_down || request_take_keyword(request, "up");
    char name[REQUEST_WORD_SIZE];
    request_take_word(request, name);
    if (!has_direction || !*name || !request_is_at_end(request)) {
        return fail(request->error, "key takes down or up, and an LED's name or number");
    }
    if (!find_led(request->bus->board, name, &change.led, request->error) || !run_to_its_time(request)) {
        return false;
    }
    key_queue_add(&request->protocol->keys, change);
    return request_reply_ok(request);
}

/* ---- Lines of a trace ---- */

static bool add_setup_item(struct protocol *protocol, const struct event *event, struct error *error)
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

static bool apply(struct request *request, const struct event *event)
{
    struct live_result result;
    if (!live_bus_apply(request->bus, event, &result, request->error)) {
        return false;
    }
    request->answer.due = sim_now(request->bus->sim);
    return request_reply_with_result(request, &result);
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
    if (live_bus_foresee_read(request->bus, &counted, &count) && count >= 1 && count <= COUNTED_MAX_BYTES) {
        last->length = fixed_length + count;
    }
    return apply(request, &counted);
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
    if (is_setup_event(event)) {
        return add_setup_item(protocol, event, request->error) && request_reply_ok(request);
    }
    if (!live_bus_start(request->bus, request->error)) {
        return false;
    }
    if (is_put_off(request)) {
        return true;
    }
    if (protocol->is_real_time && event->kind == EVENT_WAIT) {
        request->answer.due = sim_now(request->bus->sim) + event->duration;
        return request_reply_ok(request);
    }
    return is_counted ? apply_counted(request, event) : apply(request, event);
}

static bool answer_parsed(struct request *request, bool is_counted)
{
    struct event event;
    const enum line_status status =
        trace_parse_line(request->protocol->parser, request->text, request->length, &event, request->error);
    if (status == LINE_BLANK) {
        return is_counted ? fail(request->error, "a transfer must follow 'counted'") : request_reply_ok(request);
    }
    if (status == LINE_BAD) {
        return false;
    }
    if (request->has_time && event.has_time) {
        return fail(request->error, "a request has one time");
    }
    request->time = event.time = event.has_time ? event.time : request->time;
    request->has_time = event.has_time = event.has_time || request->has_time;
    return answer_event(request, &event, is_counted);
}

static bool answer_counted(struct request *request)
{
    return answer_parsed(request, true);
}

/* ---- Any line ---- */

static bool answer_time(struct request *request)
{
    return run_to_its_time(request) && request_reply_ok(request);
}

typedef bool handler(struct request *request);

/* NULL for a line of a trace. */
static handler *take_own_keyword(struct request *request)
{
    static const struct {
        const char *keyword;
        handler *answer;
    } keywords[] = {
        {"get", answer_get},         {"write", answer_write}, {"start", answer_start},
        {"address", answer_address}, {"read", answer_read},   {"counted", answer_counted},
        {"finish", answer_finish},   {"stop", answer_stop},   {"key", answer_key},
    };
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (request_take_keyword(request, keywords[i].keyword)) {
            return keywords[i].answer;
        }
    }
    return NULL;
}

static bool answer_untimed(struct request *request)
{
    const struct request whole = *request;
    char time[REQUEST_WORD_SIZE] = "";
    if (request_starts_with(request, "@")) {
        request_take_word(request, time);
    }
    handler *answer = *time && request_is_at_end(request) ? answer_time : take_own_keyword(request);
    if (!answer) {
        *request = whole; /* the trace parser reads its own times */
        return answer_parsed(request, false);
    }
    request->has_time = *time != '\0';
    if (request->has_time && !quantity_parse(QUANTITY_TIME, time + 1, &request->time, request->error)) {
        return false;
    }
    if (answer == answer_counted || (answer == answer_get && !request->has_time)) {
        return answer(request);
    }
    return live_bus_start(request->bus, request->error) && (is_put_off(request) || answer(request));
}

static bool answer_line(struct request *request)
{
    if (request->length > TRACE_LINE_LIMIT) {
        return fail(request->error, "the line is longer than the limit of %d bytes", TRACE_LINE_LIMIT);
    }
    request_skip_blanks(request);
    const bool is_timed = request_take_keyword(request, "timed");
    const sim_time before = live_bus_now(request->bus);
    if (!answer_untimed(request)) {
        return false;
    }
    if (request->answer.kind == ANSWER_GIVEN && is_timed) {
        queue_print(request->replies, " end=%" PRIu64 " late=%" PRIu64,
                    later(live_bus_now(request->bus), request->answer.due),
                    request->has_time ? later(before, request->time) - request->time : 0);
    }
    if (request->answer.kind == ANSWER_GIVEN) {
        queue_add(request->replies, "\n");
    }
    return true;
}

struct answer protocol_answer(struct protocol *protocol, const char *line, size_t length, struct byte_queue *replies)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    struct error error;
    struct request request = {.protocol = protocol,
                              .bus = protocol->bus,
                              .text = line,
                              .length = length,
                              .replies = replies,
                              .error = &error};
    if (length > 0 && length <= TRACE_LINE_LIMIT + 1 && line[length - 1] == '\r') {
        request.length--;
    }
    if (length <= TRACE_LINE_LIMIT && request_starts_with(&request, byte_order_mark)) {
        request_skip(&request, strlen(byte_order_mark));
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
