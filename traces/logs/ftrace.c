/* Linux's i2c and smbus trace events: "1744.416824: i2c_write: i2c-1 #0 a=019 f=0000 l=2 [75-01]". The kernel logs a
 * transaction's messages, then the replies to its reads, then its result. */
#include "traces/logs/log.h"

#include <stdio.h>
#include <string.h>

#define FLAG_TEN_BIT 0x0010
#define FLAG_NO_START 0x4000
#define FLAG_STOP 0x8000

/* The kernel prints 64. trace-cmd and patched kernels may print more. */
#define FTRACE_MAX_BYTES 1024

struct pending_message {
    uint32_t index;
    uint16_t address;
    uint16_t flags;
    bool is_read;
    uint32_t length;
    uint32_t known; /* of the bytes */
    uint32_t line;
    uint8_t bytes[FTRACE_MAX_BYTES + 1];
};

struct state {
    bool is_smbus;    /* the messages are made up from an smbus event */
    bool is_emulated; /* the smbus call under way was carried out by i2c events */
    timestamp time;
    uint32_t count;
    struct pending_message messages[TRANSFER_MAX_MESSAGES];
};

enum ftrace_kind { FTRACE_WRITE, FTRACE_READ, FTRACE_REPLY, FTRACE_RESULT };

enum smbus_protocol {
    SMBUS_QUICK,
    SMBUS_BYTE,
    SMBUS_BYTE_DATA,
    SMBUS_WORD_DATA,
    SMBUS_CALL,
    SMBUS_BLOCK,
    SMBUS_BLOCK_CALL,
    SMBUS_I2C_BLOCK,
};

struct ftrace_event {
    bool is_smbus;
    enum ftrace_kind kind;
    timestamp time;
    char bus[16];
    uint32_t index; /* below TRANSFER_MAX_MESSAGES */
    uint16_t address;
    uint16_t flags;
    uint8_t command;
    enum smbus_protocol protocol;
    int32_t result;
    uint32_t length;
    uint32_t known; /* of the bytes */
    uint8_t bytes[FTRACE_MAX_BYTES];
};

/* Returns where the event's name starts, and sets `fields` to what follows it. */
static const char *find_event(const char *line, struct ftrace_event *event, const char **fields)
{
    static const char *const kinds[] = {"_write:", "_read:", "_reply:", "_result:"};
    for (const char *at = strchr(line, '_'); at; at = strchr(at + 1, '_')) {
        event->is_smbus = at - line >= 5 && text_after_nocase(at - 5, "smbus");
        const bool is_i2c = at - line >= 3 && text_after_nocase(at - 3, "i2c");
        const char *name = event->is_smbus ? at - 5 : is_i2c ? at - 3 : NULL;
        for (size_t i = 0; name && (name == line || strchr(" \t:", name[-1])) && i < COUNT_OF(kinds); i++) {
            const char *rest = text_after_nocase(at, kinds[i]);
            if (rest) {
                *fields = rest;
                event->kind = (enum ftrace_kind)i;
                return name;
            }
        }
    }
    return NULL;
}

static bool ftrace_has_event(const char *line)
{
    struct ftrace_event event;
    const char *fields = NULL;
    return find_event(line, &event, &fields) != NULL;
}

static bool ftrace_tells_of_loss(const char *line)
{
    const char *counts = text_after_nocase(line, "# entries-in-buffer/entries-written: ");
    uint64_t kept = 0;
    uint64_t written = 0;
    counts = counts ? read_digits(counts, 10, UINT64_MAX, &kept) : NULL;
    if (counts && *counts == '/' && read_digits(counts + 1, 10, UINT64_MAX, &written)) {
        return kept < written;
    }
    return text_after_nocase(line, "CPU:") && (strstr(line, "LOST") || strstr(line, "DROPPED"));
}

/* The last number with a fraction before the name. Whatever else is there varies with the tool and its options. */
static timestamp find_time(const char *line, const char *name)
{
    const char *point = memrchr(line, '.', (size_t)(name - line));
    const char *start = point;
    while (start && start > line && start[-1] >= '0' && start[-1] <= '9') {
        start--;
    }
    timestamp time = NO_TIMESTAMP;
    const size_t length = start == point ? 0 : strspn(start, "0123456789.");
    char text[32] = "";
    if (length && length < sizeof text && start + length > point + 1 && strchr(":]", start[length])) {
        memcpy(text, start, length);
    }
    return timestamp_parse(text, SECOND, &time) ? time : NO_TIMESTAMP;
}

/* Reads the next field, which must be `name` and a number. */
static bool take_field(const char **at, const char *name, unsigned base, uint64_t limit, uint64_t *value,
                       struct error *error)
{
    *at += strspn(*at, BLANKS);
    const char *digits = text_after_nocase(*at, name);
    const char *rest = digits ? read_digits(digits, base, limit, value) : NULL;
    if (!rest || (*rest && !strchr(BLANKS, *rest))) {
        return fail(error, "expected %s and a number at '%.20s'", name, *at);
    }
    *at = rest + strspn(rest, BLANKS);
    return true;
}

static bool take_protocol(const char **at, struct ftrace_event *event, struct error *error)
{
    static const char *const names[] = {"QUICK",     "BYTE",       "BYTE_DATA",       "WORD_DATA",
                                        "PROC_CALL", "BLOCK_DATA", "BLOCK_PROC_CALL", "I2C_BLOCK_DATA"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *rest = text_after_nocase(*at, names[i]);
        if (rest && (!*rest || strchr(BLANKS, *rest))) {
            event->protocol = (enum smbus_protocol)i;
            *at = rest;
            return true;
        }
    }
    return fail(error, "'%.20s' is not an SMBus protocol", *at);
}

static bool take_bytes(const char *at, struct ftrace_event *event, struct error *error)
{
    if (*at != '[') {
        return fail(error, "the bytes are missing");
    }
    for (at++; *at != ']'; at += strspn(at, "-: ")) {
        uint8_t value = 0;
        const char *rest = read_hex_byte(at, &value);
        if (!rest) {
            return *at ? fail(error, "the data at '%.20s' is not bytes in hex", at)
                       : fail(error, "the line ends in the middle of its bytes");
        }
        if (event->known == event->length) {
            return fail(error, "there are more bytes than l=%u says", event->length);
        }
        if (event->known < FTRACE_MAX_BYTES) {
            event->bytes[event->known++] = value;
        }
        at = rest;
    }
    return true;
}

static bool take_result(const char *at, struct ftrace_event *event, struct error *error)
{
    const char *field = strcasestr(at, event->is_smbus ? "res=" : "ret=");
    const bool is_negative = field && field[4] == '-';
    uint64_t size = 0;
    if (!field || !read_digits(field + 4 + is_negative, 10, INT32_MAX, &size)) {
        return fail(error, "the result is missing");
    }
    event->result = is_negative ? -(int32_t)size : (int32_t)size;
    return true;
}

static bool ftrace_parse(const char *line, struct ftrace_event *event, struct error *error)
{
    const char *at = "";
    memset(event, 0, offsetof(struct ftrace_event, bytes));
    const char *name = find_event(line, event, &at);
    event->time = name ? find_time(line, name) : NO_TIMESTAMP;
    uint64_t bus = 0;
    if (!take_field(&at, "i2c-", 10, INT32_MAX, &bus, error)) {
        return false;
    }
    (void)snprintf(event->bus, sizeof event->bus, "i2c-%u", (unsigned)bus);
    if (event->kind == FTRACE_RESULT) {
        return take_result(at, event, error);
    }
    uint64_t index = 0;
    uint64_t address = 0;
    uint64_t flags = 0;
    uint64_t command = 0;
    uint64_t length = 0;
    const bool has_length = !event->is_smbus || event->kind != FTRACE_READ;
    /* People cut the index and the flags out. */
    if ((*at == '#' && !take_field(&at, "#", 10, TRANSFER_MAX_MESSAGES - 1, &index, error)) ||
        !take_field(&at, "a=", 16, 0x3FF, &address, error) ||
        (text_after_nocase(at, "f=") && !take_field(&at, "f=", 16, UINT16_MAX, &flags, error)) ||
        (event->is_smbus && !(take_field(&at, "c=", 16, 0xFF, &command, error) && take_protocol(&at, event, error))) ||
        (has_length && !take_field(&at, "l=", 10, UINT16_MAX, &length, error))) {
        return false;
    }
    event->index = (uint32_t)index;
    event->address = (uint16_t)address;
    event->flags = (uint16_t)flags;
    event->command = (uint8_t)command;
    event->length = (uint32_t)length;
    return event->kind == FTRACE_READ || take_bytes(at, event, error);
}

static bool play_message(struct log *log, const struct pending_message *message, timestamp time, bool is_acked)
{
    if (message->flags & FLAG_TEN_BIT) {
        return log_pass_over(log);
    }
    const bool is_joined = (message->flags & FLAG_NO_START) && log->in_message && is_acked;
    bool goes_on = is_joined || (log_start(log, time) &&
                                 log_address(log, (uint8_t)message->address, message->is_read, is_acked, NO_TIMESTAMP));
    if (!is_acked) {
        return goes_on;
    }
    for (uint32_t i = 0; goes_on && i < (message->is_read ? message->length : message->known); i++) {
        const bool is_known = i < message->known;
        goes_on = log_byte(log, is_known ? message->bytes[i] : 0, is_known ? BYTE_PLAIN : BYTE_UNKNOWN, NO_TIMESTAMP);
    }
    if (goes_on && message->known < message->length && (message->known || !message->is_read)) {
        goes_on = log_truncated(log, "the kernel printed only %u of the %u bytes %s %02Xh", message->known,
                                message->length, message->is_read ? "read from" : "written to", message->address);
    }
    return goes_on && (!(message->flags & FLAG_STOP) || log_stop(log));
}

/* The kernel does not say which byte failed, so the message after those that succeeded has its address refused. */
static bool play(struct log *log, struct state *state, uint32_t succeeded)
{
    const uint32_t line = log->reading->line;
    const uint32_t count = state->count;
    state->count = 0;
    state->is_smbus = false;
    for (uint32_t i = 0; i < count && i <= succeeded; i++) {
        log->reading->line = state->messages[i].line;
        if (!play_message(log, &state->messages[i], state->time, i < succeeded)) {
            return false;
        }
    }
    const bool goes_on = log_stop(log);
    log->reading->line = goes_on ? line : log->reading->line;
    return goes_on;
}

static bool finish(struct log *log, void *state)
{
    return play(log, state, UINT32_MAX);
}

static struct pending_message *add_message(struct log *log, struct state *state, const struct ftrace_event *event,
                                           bool is_read)
{
    state->time = state->count ? state->time : event->time;
    struct pending_message *message = &state->messages[state->count++];
    *message = (struct pending_message){.index = event->index,
                                        .address = event->address,
                                        .flags = event->flags,
                                        .is_read = is_read,
                                        .line = log->reading->line};
    return message;
}

static void add_bytes(struct pending_message *message, const struct ftrace_event *event, uint32_t skipped)
{
    const uint32_t known = event->known > skipped ? event->known - skipped : 0;
    memcpy(message->bytes + message->known, event->bytes + skipped, known);
    message->length = message->known + (event->length > skipped ? event->length - skipped : 0);
    message->known += known;
}

static bool take_i2c_message(struct log *log, struct state *state, const struct ftrace_event *event)
{
    if (state->is_smbus && state->messages[0].address == event->address) {
        state->count = 0;
        state->is_smbus = false;
    }
    state->is_emulated = true;
    for (uint32_t i = 0; event->kind == FTRACE_REPLY && !state->is_smbus && i < state->count; i++) {
        struct pending_message *message = &state->messages[i];
        if (message->index == event->index && message->is_read && !message->known) {
            add_bytes(message, event, 0);
            return true;
        }
    }
    /* Results may have been filtered out. */
    const bool is_new = !state->count || state->is_smbus || event->index <= state->messages[state->count - 1].index;
    if (is_new && !finish(log, state)) {
        return false;
    }
    if (is_new && event->index && !log_truncated(log, "the log lacks the first message of this transaction")) {
        return false;
    }
    add_bytes(add_message(log, state, event, event->kind != FTRACE_WRITE), event, 0);
    return true;
}

/* The count that opens an I2C block is not on the wire. */
static uint32_t bytes_off_the_wire(const struct ftrace_event *event)
{
    return event->protocol == SMBUS_I2C_BLOCK;
}

static void add_smbus_request(struct log *log, struct state *state, const struct ftrace_event *event)
{
    const enum smbus_protocol protocol = event->protocol;
    const bool is_write = event->kind == FTRACE_WRITE;
    state->is_smbus = true;
    state->is_emulated = false;
    if (is_write || (protocol != SMBUS_QUICK && protocol != SMBUS_BYTE)) {
        struct pending_message *message = add_message(log, state, event, false);
        message->bytes[0] = event->command;
        message->length = message->known = protocol != SMBUS_QUICK;
        if (is_write) {
            add_bytes(message, event, bytes_off_the_wire(event));
        }
    }
    if (!is_write || protocol == SMBUS_CALL || protocol == SMBUS_BLOCK_CALL) {
        const bool is_word = protocol == SMBUS_WORD_DATA || protocol == SMBUS_CALL;
        add_message(log, state, event, true)->length = protocol == SMBUS_QUICK ? 0 : is_word ? 2 : 1;
    }
}

static bool take_smbus_event(struct log *log, struct state *state, const struct ftrace_event *event)
{
    if (event->kind == FTRACE_RESULT) {
        state->is_emulated = false;
        return play(log, state, event->result < 0 ? 0 : UINT32_MAX);
    }
    const bool is_reply = event->kind == FTRACE_REPLY;
    if (is_reply && state->is_emulated && !state->is_smbus) {
        return true;
    }
    const struct pending_message *last = state->is_smbus ? &state->messages[state->count - 1] : NULL;
    if (!is_reply || !last || !last->is_read || last->known) {
        if (!finish(log, state)) {
            return false;
        }
        add_smbus_request(log, state, event);
    }
    if (is_reply) {
        add_bytes(&state->messages[state->count - 1], event, bytes_off_the_wire(event));
    }
    return true;
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    struct ftrace_event event;
    if (ftrace_tells_of_loss(line)) {
        return finish(log, state) && log_truncated(log, "the kernel's trace buffer lost events: make it larger");
    }
    if (*line == '#') {
        return true;
    }
    if (!ftrace_has_event(line)) {
        return log_pass_over(log);
    }
    if (!ftrace_parse(line, &event, log->error)) {
        return false;
    }
    if (!log_on_bus(log, event.bus)) {
        return true;
    }
    if (log->is_survey) { /* the buses interleave, so only their addresses are gathered */
        return event.kind == FTRACE_RESULT || log_address(log, event.address & 0x7F, false, true, NO_TIMESTAMP);
    }
    if (event.kind != FTRACE_RESULT && event.address > 0x7F && !(event.flags & FLAG_TEN_BIT)) {
        return fail(log->error, "address %03Xh is not 7-bit: the driver may have included the read/write bit",
                    event.address);
    }
    if (event.is_smbus) {
        return take_smbus_event(log, state, &event);
    }
    if (event.kind != FTRACE_RESULT) {
        return take_i2c_message(log, state, &event);
    }
    /* Some adapters return 0 for success. */
    return state->is_smbus || play(log, state,
                                   event.result < 0 ? 0
                                   : event.result   ? (uint32_t)event.result
                                                    : UINT32_MAX);
}

static enum match detect_line(char *line)
{
    return ftrace_has_event(line) && strstr(line, "i2c-") ? MATCH_CERTAIN : MATCH_NONE;
}

static enum match detect(const struct head *head)
{
    return text_after_nocase(head->text, "# tracer:") ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {KNOWN_7_BIT, sizeof(struct state), take_line, finish};
    return log_read(reading, &dialect);
}

const struct input_format ftrace_format = {
    .name = "ftrace",
    .summary = "Linux's i2c and smbus trace events, from ftrace, trace-cmd or perf",
    .detect = detect,
    .detect_line = detect_line,
    .read = read_log,
};
