#include "traces/logs/ftrace_event.h"

#include "sim/event.h"
#include "traces/logs/radix.h"

#include <stdio.h>
#include <string.h>

#define BLANKS " \t"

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

bool ftrace_has_event(const char *line)
{
    struct ftrace_event event;
    const char *fields = NULL;
    return find_event(line, &event, &fields) != NULL;
}

bool ftrace_tells_of_loss(const char *line)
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

bool ftrace_parse(const char *line, struct ftrace_event *event, struct error *error)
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
