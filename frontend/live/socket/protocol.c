#include "frontend/live/socket/protocol.h"

#include "frontend/live/socket/link.h"
#include "sim/units.h"
#include "traces/io/safe_text.h"
#include "traces/native/trace_transfer.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* An exposure costs work for each step of an effect in it, and the other clients wait meanwhile. */
#define LONGEST_EXPOSURE SECOND

#define WORD_SIZE 64

/* One line, on its way to an answer. A reply is added only once nothing more can fail, and without its line end. */
struct request {
    struct protocol *protocol;
    struct live_bus *bus;
    const char *text; /* what is left of the line */
    size_t length;
    bool has_time;
    sim_time time; /* 0 if it has none */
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

/* The prefix is in lower case. */
static bool starts_with(const struct request *request, const char *prefix)
{
    size_t i = 0;
    while (prefix[i] && i < request->length && (char)tolower((unsigned char)request->text[i]) == prefix[i]) {
        i++;
    }
    return !prefix[i];
}

static bool is_at_end(const struct request *request)
{
    return request->length == 0 || request->text[0] == '#';
}

static bool take_keyword(struct request *request, const char *keyword)
{
    if (!starts_with(request, keyword)) {
        return false;
    }
    const size_t length = strlen(keyword);
    if (request->length > length && !isblank((unsigned char)request->text[length])) {
        return false;
    }
    skip(request, length);
    skip_blanks(request);
    return true;
}

/* It is empty at the end of the line. What does not fit stays in the line. */
static void take_word(struct request *request, char word[WORD_SIZE])
{
    const size_t most = is_at_end(request) ? 0 : earlier(request->length, WORD_SIZE - 1);
    size_t length = 0;
    for (; length < most && request->text[length] > ' ' && request->text[length] <= '~'; length++) {
        word[length] = request->text[length];
    }
    word[length] = '\0';
    skip(request, length);
    skip_blanks(request);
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

static bool reply_ok(struct request *request)
{
    queue_add(request->replies, "ok");
    return true;
}

static bool reply_with_result(struct request *request, const struct live_result *result)
{
    if (result->refused >= 0) {
        queue_print(request->replies, "nack %" PRId32, result->refused);
        return true;
    }
    reply_ok(request);
    for (uint32_t i = 0; i < result->read_count; i++) {
        char text[3];
        queue_add_bytes(request->replies, text, (size_t)(spell_hex_byte(text, result->read_bytes[i]) - text));
    }
    return true;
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
    return query_check(&query, request->error) && run_to_its_time(request) && reply_ok(request) &&
           query_answer(&query, request->error);
}

static bool answer_get(struct request *request)
{
    char name[WORD_SIZE];
    char number[WORD_SIZE];
    take_word(request, name);
    take_word(request, number);
    return answer_query(request, is_at_end(request) ? name : "", number);
}

static bool has_no_more(const struct request *request, const char *keyword)
{
    return is_at_end(request) || fail(request->error, "nothing follows '%s'", keyword);
}

static bool answer_finish(struct request *request)
{
    if (!has_no_more(request, "finish") || !run_to_its_time(request)) {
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
    struct key_change change = {.is_down = take_keyword(request, "down")};
    const bool has_direction = change.is_down || take_keyword(request, "up");
    char name[WORD_SIZE];
    take_word(request, name);
    if (!has_direction || !*name || !is_at_end(request)) {
        return fail(request->error, "key takes down or up, and an LED's name or number");
    }
    if (!find_led(request->bus->board, name, &change.led, request->error) || !run_to_its_time(request)) {
        return false;
    }
    key_queue_add(&request->protocol->keys, change);
    return reply_ok(request);
}

/* ---- The bus a byte at a time ---- */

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
    return reply_with_result(request, &result);
}

static bool answer_start(struct request *request)
{
    return has_no_more(request, "start") && take_steps(request, (struct bus_step){.kind = BUS_STEP_START}, 1, NULL);
}

static bool answer_stop(struct request *request)
{
    return has_no_more(request, "stop") && take_steps(request, (struct bus_step){.kind = BUS_STEP_STOP}, 1, NULL);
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

static bool answer_address(struct request *request)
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

static bool answer_write(struct request *request)
{
    const struct message *message = parse_message(request, "W 00 ", true, "write takes bytes, as in 'write FE C5'");
    return message && take_steps(request, (struct bus_step){.kind = BUS_STEP_WRITE}, message->length, message);
}

static bool answer_read(struct request *request)
{
    char digits[WORD_SIZE] = "1";
    if (request->length > 0 && isdigit((unsigned char)request->text[0])) {
        take_word(request, digits);
    }
    char *end = NULL;
    const uint64_t count = strtoull(digits, &end, 10);
    const struct bus_step step = {.kind = BUS_STEP_READ, .is_nacked = take_keyword(request, "nack")};
    if (*end || count < 1 || count > TRANSFER_MAX_BYTES || !is_at_end(request)) {
        return fail(request->error, "read takes a count from 1 to %d, and nack to refuse the last byte",
                    TRANSFER_MAX_BYTES);
    }
    return take_steps(request, step, (uint32_t)count, NULL);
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
    return reply_with_result(request, &result);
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
    if (event->kind == EVENT_CHIP || event->kind == EVENT_BOARD) {
        return add_setup_item(protocol, event, request->error) && reply_ok(request);
    }
    if (!live_bus_start(request->bus, request->error)) {
        return false;
    }
    if (is_put_off(request)) {
        return true;
    }
    if (protocol->is_real_time && event->kind == EVENT_WAIT) {
        request->answer.due = sim_now(request->bus->sim) + event->duration;
        return reply_ok(request);
    }
    return is_counted ? apply_counted(request, event) : apply(request, event);
}

static bool answer_parsed(struct request *request, bool is_counted)
{
    struct event event;
    const enum line_status status =
        trace_parse_line(request->protocol->parser, request->text, request->length, &event, request->error);
    if (status == LINE_BLANK) {
        return is_counted ? fail(request->error, "a transfer must follow 'counted'") : reply_ok(request);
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
    return run_to_its_time(request) && reply_ok(request);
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
        if (take_keyword(request, keywords[i].keyword)) {
            return keywords[i].answer;
        }
    }
    return NULL;
}

static bool answer_untimed(struct request *request)
{
    const struct request whole = *request;
    char time[WORD_SIZE] = "";
    if (starts_with(request, "@")) {
        take_word(request, time);
    }
    handler *answer = *time && is_at_end(request) ? answer_time : take_own_keyword(request);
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
    skip_blanks(request);
    const bool is_timed = take_keyword(request, "timed");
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
