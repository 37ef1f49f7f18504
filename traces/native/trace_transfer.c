#include "traces/native/trace_transfer.h"

#include <string.h>

#define SHOWN_LIMIT 40
#define IS_DIGIT 0x100

/* Each hex digit's value, with IS_DIGIT set. */
static const uint16_t digits[256] = {
    ['0'] = 0x100, ['1'] = 0x101, ['2'] = 0x102, ['3'] = 0x103, ['4'] = 0x104, ['5'] = 0x105,
    ['6'] = 0x106, ['7'] = 0x107, ['8'] = 0x108, ['9'] = 0x109, ['A'] = 0x10A, ['B'] = 0x10B,
    ['C'] = 0x10C, ['D'] = 0x10D, ['E'] = 0x10E, ['F'] = 0x10F, ['a'] = 0x10A, ['b'] = 0x10B,
    ['c'] = 0x10C, ['d'] = 0x10D, ['e'] = 0x10E, ['f'] = 0x10F,
};

struct token {
    const char *text;
    size_t length;
};

struct parse {
    struct transfer_store *store;
    const char *at;
    const char *end;
    uint32_t message_count;
    uint32_t byte_count;
    struct message *message;
    struct error *error;
};

static bool is_separator(char letter)
{
    return letter == ' ' || letter == ',' || letter == '\t' || letter == '\r';
}

/* Empty at the end of the line, or at its comment. */
static struct token next_token(struct parse *parse)
{
    const char *at = parse->at;
    while (at < parse->end && is_separator(*at)) {
        at++;
    }
    const char *start = at;
    while (at < parse->end && !is_separator(*at) && *at != '#') {
        at++;
    }
    parse->at = at;
    return (struct token){start, (size_t)(at - start)};
}

static int shown(struct token token)
{
    return token.length < SHOWN_LIMIT ? (int)token.length : SHOWN_LIMIT;
}

static bool is_direction(struct token token)
{
    return token.length == 1 && ((token.text[0] | 0x20) == 'w' || (token.text[0] | 0x20) == 'r');
}

/* "W " and two more characters, as nearly every line starts. */
static bool opens_plainly(const char *text, const char *end)
{
    return end - text >= 4 && text[1] == ' ' && is_direction((struct token){text, 1});
}

bool is_transfer_text(const char *text, const char *end)
{
    struct parse parse = {.at = text, .end = end};
    return opens_plainly(text, end) || is_direction(next_token(&parse));
}

static bool parse_hex(struct token token, uint8_t *value)
{
    if (token.length > 2 && token.text[0] == '0' && (token.text[1] | 0x20) == 'x') {
        token = (struct token){token.text + 2, token.length - 2};
    }
    if (token.length < 1 || token.length > 2) {
        return false;
    }
    const unsigned high = token.length == 2 ? digits[(uint8_t)token.text[0]] : IS_DIGIT;
    const unsigned low = digits[(uint8_t)token.text[token.length - 1]];
    *value = (uint8_t)(high << 4 | low);
    return high && low;
}

/* Takes " XX" before a space or the end. The three bytes at `at` must exist, and the first must be the space. */
static bool take_plain_byte(const uint8_t *at, const uint8_t *end, uint8_t *byte)
{
    const unsigned value = (unsigned)digits[at[1]] * 16 + digits[at[2]];
    *byte = (uint8_t)value;
    return value >= IS_DIGIT * 17 && (at + 3 == end || at[3] == ' ');
}

static void add_message(struct parse *parse, char direction, uint8_t address)
{
    parse->message = &parse->store->messages[parse->message_count++];
    *parse->message = (struct message){
        .address = address, .is_read = (direction | 0x20) == 'r', .bytes = parse->store->bytes + parse->byte_count};
}

static bool start_message(struct parse *parse, struct token direction)
{
    if (parse->message_count == TRANSFER_MAX_MESSAGES) {
        return fail(parse->error, "too many messages in one transaction: the limit is %d", TRANSFER_MAX_MESSAGES);
    }
    const struct token token = next_token(parse);
    uint8_t address = 0;
    if (!token.length) {
        return fail(parse->error, "%c needs an address, as in 'W 50 FE C5'", direction.text[0]);
    }
    if (!parse_hex(token, &address)) {
        return fail(parse->error, "'%.*s' is not an address: write it in hex, from 00 to 7F", shown(token), token.text);
    }
    if (address > 0x7F) {
        return fail(parse->error, "address %02X is not 7-bit: if it includes the read/write bit, write %02X", address,
                    address >> 1);
    }
    add_message(parse, direction.text[0], address);
    return true;
}

/* Most messages have no marks, so theirs are cleared only when the first one is set. */
static uint8_t *marks_of(struct parse *parse)
{
    uint8_t *marks = parse->store->marks + parse->byte_count - parse->message->length;
    if (!parse->message->marks) {
        memset(marks, BYTE_PLAIN, parse->message->length);
        parse->message->marks = marks;
    }
    return marks;
}

static void refuse_last(struct parse *parse)
{
    struct message *message = parse->message;
    if (message->length == 0) {
        message->address_nacked = true;
    } else if (!message->is_read) { /* a master's NACK only ends its read */
        marks_of(parse)[message->length - 1] = BYTE_NACKED;
    }
}

static bool parse_count(struct token token, uint32_t *count)
{
    *count = 0;
    for (size_t i = 0; i < token.length; i++) {
        if (token.text[i] < '0' || token.text[i] > '9') {
            return false;
        }
        *count = *count > TRANSFER_MAX_BYTES ? *count : *count * 10 + (uint32_t)(token.text[i] - '0');
    }
    return *count > 0;
}

static bool add_bytes(struct parse *parse, struct token token)
{
    const char *star = memchr(token.text, '*', token.length);
    const struct token byte = {token.text, star ? (size_t)(star - token.text) : token.length};
    const bool is_unknown = byte.length == 2 && byte.text[0] == '?' && byte.text[1] == '?';
    uint8_t value = 0;
    uint32_t count = 1;
    if (!is_unknown && !parse_hex(byte, &value)) {
        return fail(parse->error, "'%.*s' is not a byte: write it in hex, from 00 to FF", shown(token), token.text);
    }
    if (is_unknown && !parse->message->is_read) {
        return fail(parse->error, "?? stands only for a byte that is read");
    }
    if (star && !parse_count((struct token){star + 1, token.length - byte.length - 1}, &count)) {
        return fail(parse->error, "'%.*s' needs a decimal count from 1, as in 3F*24", shown(token), token.text);
    }
    if (count > TRANSFER_MAX_BYTES - parse->byte_count) {
        return fail(parse->error, "too many bytes in one transaction: the limit is %d", TRANSFER_MAX_BYTES);
    }
    if (is_unknown || parse->message->marks) {
        memset(marks_of(parse) + parse->message->length, is_unknown ? BYTE_UNKNOWN : BYTE_PLAIN, count);
    }
    memset(parse->store->bytes + parse->byte_count, value, count);
    parse->byte_count += count;
    parse->message->length += count;
    return true;
}

/* Not on Windows, where GCC misaligns the stack for AVX. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define BLOCK_BYTES 32

/* Takes whole blocks of "XX " and returns the count of bytes. A block has no branch or table, so that the compiler
 * makes vector code of it; without AVX2's shuffles that is slower than the table. */
__attribute__((target("avx2"))) static size_t take_blocks_avx2(uint8_t *restrict to, const uint8_t *restrict text,
                                                               size_t most)
{
    size_t count = 0;
    for (; count + BLOCK_BYTES <= most; count += BLOCK_BYTES, text += 3 * BLOCK_BYTES) {
        uint8_t is_bad = 0;
        for (size_t i = 0; i < BLOCK_BYTES; i++) {
            const uint8_t high = text[3 * i];
            const uint8_t low = text[3 * i + 1];
            const uint8_t high_is_letter = (uint8_t)((high | 0x20) - 'a') < 6;
            const uint8_t low_is_letter = (uint8_t)((low | 0x20) - 'a') < 6;
            is_bad |= (uint8_t)((high_is_letter | ((uint8_t)(high - '0') < 10)) ^ 1);
            is_bad |= (uint8_t)((low_is_letter | ((uint8_t)(low - '0') < 10)) ^ 1);
            is_bad |= text[3 * i + 2] ^ ' ';
            to[count + i] = (uint8_t)((high + 9 * high_is_letter) << 4 | ((low + 9 * low_is_letter) & 15));
        }
        if (is_bad) {
            break;
        }
    }
    return count;
}

#define take_blocks(to, text, most) \
    ((most) >= BLOCK_BYTES && __builtin_cpu_supports("avx2") ? take_blocks_avx2(to, text, most) : 0)
#else
#define take_blocks(to, text, most) 0
#endif

/* Nearly all of a long trace is " XX XX XX". This takes such a run without cutting it into words, and leaves whatever
 * else it meets to add_bytes. */
static void add_plain_run(struct parse *parse)
{
    const uint8_t *at = (const uint8_t *)parse->at;
    if (parse->at == parse->end || *at != ' ' || parse->message->marks) {
        return;
    }
    const size_t left = (size_t)(parse->end - parse->at);
    const size_t room = TRANSFER_MAX_BYTES - parse->byte_count;
    const size_t most = left / 3 < room ? left / 3 : room;
    uint8_t *to = parse->store->bytes + parse->byte_count;
    size_t count = take_blocks(to, at + 1, most - (most > 0)); /* a block ends in a space */
    for (at += 3 * count; count < most && take_plain_byte(at, (const uint8_t *)parse->end, &to[count]); count++) {
        at += 3;
    }
    parse->at = (const char *)at;
    parse->byte_count += (uint32_t)count;
    parse->message->length += (uint32_t)count;
}

bool transfer_parse(struct transfer_store *store, const char *text, const char *end, struct transfer *transfer,
                    struct error *error)
{
    struct parse parse = {.store = store, .at = text, .end = end, .error = error};
    uint8_t address = 0;
    bool is_good = true;
    if (opens_plainly(text, end) && take_plain_byte((const uint8_t *)text + 1, (const uint8_t *)end, &address) &&
        address <= 0x7F) {
        add_message(&parse, *text, address);
        parse.at += strlen("W 50");
    } else {
        is_good = start_message(&parse, next_token(&parse));
    }
    while (is_good) {
        add_plain_run(&parse);
        const struct token token = next_token(&parse);
        if (!token.length) {
            break;
        }
        if (is_direction(token)) {
            is_good = start_message(&parse, token);
        } else if (token.length == 4 && text_after_nocase(token.text, "NACK")) {
            refuse_last(&parse);
        } else {
            is_good = add_bytes(&parse, token);
        }
    }
    *transfer = (struct transfer){.messages = store->messages, .message_count = parse.message_count};
    return is_good;
}

static char *spell(char *to, const char *text)
{
    while (*text) {
        *to++ = *text++;
    }
    return to;
}

void transfer_write(const struct transfer *transfer, enum read_spelling reads,
                    void (*put)(void *context, const char *text, size_t length), void *context)
{
    for (uint32_t m = 0; m < transfer->message_count; m++) {
        const struct message *message = &transfer->messages[m];
        const bool hides_bytes = message->is_read && reads == READS_AS_UNKNOWN;
        char text[1024];
        char *at = spell(spell(text, m ? " " : ""), message->is_read ? "R" : "W");
        at = spell(spell_hex_byte(at, message->address), message->address_nacked ? " NACK" : "");
        for (uint32_t i = 0; i < message->length; i++) {
            const uint8_t mark = message->marks ? message->marks[i] : BYTE_PLAIN;
            if ((size_t)(at - text) > sizeof text - sizeof " FF NACK") {
                put(context, text, (size_t)(at - text));
                at = text;
            }
            at = hides_bytes || mark == BYTE_UNKNOWN ? spell(at, " ??") : spell_hex_byte(at, message->bytes[i]);
            if (mark == BYTE_NACKED && !message->is_read) {
                at = spell(at, " NACK");
            }
        }
        put(context, text, (size_t)(at - text));
    }
}
