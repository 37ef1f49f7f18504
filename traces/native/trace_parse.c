#include "traces/native/trace_line.h"

#include "sim/power_on.h"
#include "sim/units.h"
#include "traces/native/trace_transfer.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define WORD_SIZE 64

struct trace_parser {
    struct transfer_store store;
    char text[TRACE_TEXT_LIMIT + 1];
    const char *at;
    const char *end;
    struct error *error;
};

struct word {
    char text[WORD_SIZE];
};

struct trace_parser *trace_parser_create(void)
{
    return malloc(sizeof(struct trace_parser));
}

void trace_parser_destroy(struct trace_parser *parser)
{
    free(parser);
}

static bool is_blank(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\r';
}

/* Skips blanks. */
static bool is_at_end(struct trace_parser *parser)
{
    while (parser->at < parser->end && is_blank(*parser->at)) {
        parser->at++;
    }
    return parser->at == parser->end || *parser->at == '#';
}

/* Empty at the end. One that does not fit ends in "...", so that it cannot pass for another. */
static struct word next_word(struct trace_parser *parser)
{
    struct word word = {""};
    (void)is_at_end(parser);
    for (size_t length = 0; parser->at < parser->end && !is_blank(*parser->at) && *parser->at != '#'; parser->at++) {
        if (length + 1 < WORD_SIZE) {
            word.text[length++] = *parser->at;
        } else {
            memset(word.text + WORD_SIZE - 4, '.', 3);
        }
    }
    return word;
}

/* Takes the next word too if it is this number's unit, as in "10 ms". */
static bool parse_quantity(struct trace_parser *parser, enum quantity quantity, const char *text, uint64_t *value)
{
    const size_t length = strlen(text);
    if (length && isdigit((uint8_t)text[length - 1]) && !is_at_end(parser)) {
        const char *before = parser->at;
        char joined[2 * WORD_SIZE] = "";
        text_append(joined, sizeof joined, "%s %s", text, next_word(parser).text);
        if (quantity_parse(quantity, joined, value, parser->error)) {
            return true;
        }
        parser->at = before;
    }
    return quantity_parse(quantity, text, value, parser->error);
}

static bool next_quantity(struct trace_parser *parser, enum quantity quantity, uint64_t *value)
{
    const struct word word = next_word(parser);
    return parse_quantity(parser, quantity, word.text, value);
}

/* After a backslash: \" or \\ or \xNN. Any other backslash is itself, as in a Windows path. */
static char unescape(struct trace_parser *parser)
{
    const char *at = parser->at;
    if (at < parser->end && (*at == '"' || *at == '\\')) {
        return *parser->at++;
    }
    if (parser->end - at < 3 || at[0] != 'x' || !isxdigit((uint8_t)at[1]) || !isxdigit((uint8_t)at[2])) {
        return '\\';
    }
    parser->at += 3;
    return (char)strtol((const char[]){at[1], at[2], '\0'}, NULL, 16);
}

enum text_extent { ONE_WORD, REST_OF_LINE };

static bool next_text(struct trace_parser *parser, enum text_extent extent, struct event *event)
{
    const bool is_quoted = !is_at_end(parser) && *parser->at == '"';
    size_t length = 0;
    for (parser->at += is_quoted; parser->at < parser->end;) {
        char letter = *parser->at;
        if (is_quoted ? letter == '"' : letter == '#' || (extent == ONE_WORD && is_blank(letter))) {
            break;
        }
        parser->at++;
        letter = is_quoted && letter == '\\' ? unescape(parser) : letter;
        if (!letter || length == TRACE_TEXT_LIMIT) {
            return fail(parser->error, "a name may have at most %d bytes, and no NUL", TRACE_TEXT_LIMIT);
        }
        parser->text[length++] = letter;
    }
    if (is_quoted && parser->at == parser->end) {
        return fail(parser->error, "the closing quote is missing");
    }
    parser->at += is_quoted;
    while (!is_quoted && length && is_blank(parser->text[length - 1])) {
        length--;
    }
    parser->text[length] = '\0';
    event->text = parser->text;
    return length ? true : fail(parser->error, "the name is empty");
}

/* `choices` ends in NULL. */
static bool next_choice(struct trace_parser *parser, const char *const *choices, const char *wanted, size_t *index)
{
    const struct word word = next_word(parser);
    for (*index = 0; choices[*index]; ++*index) {
        if (text_equal_nocase(word.text, choices[*index])) {
            return true;
        }
    }
    return *word.text ? fail(parser->error, "'%s' is not %s", word.text, wanted)
                      : fail(parser->error, "the line must end with %s", wanted);
}

static bool parse_name(struct trace_parser *parser, struct event *event)
{
    return next_text(parser, REST_OF_LINE, event);
}

static bool parse_clock(struct trace_parser *parser, struct event *event)
{
    uint64_t hertz = 0;
    if (!next_quantity(parser, QUANTITY_FREQUENCY, &hertz)) {
        return false;
    }
    if (hertz == 0 || hertz > CLOCK_LIMIT_HZ) {
        return fail(parser->error, "the clock must be from 1Hz to %s",
                    quantity_exact(QUANTITY_FREQUENCY, CLOCK_LIMIT_HZ).text);
    }
    event->clock_hz = (uint32_t)hertz;
    return true;
}

static bool parse_wait(struct trace_parser *parser, struct event *event)
{
    return next_quantity(parser, QUANTITY_TIME, &event->duration);
}

static bool parse_pin(struct trace_parser *parser, struct event *event)
{
    size_t level = 0;
    const bool is_good = next_text(parser, ONE_WORD, event) &&
                         next_choice(parser, (const char *const[]){"0", "1", NULL}, "a level, 0 or 1", &level);
    event->pin_high = level == 1;
    return is_good;
}

static bool parse_power(struct trace_parser *parser, struct event *event)
{
    size_t is_dip = 0;
    struct power_on fill;
    if (!next_choice(parser, (const char *const[]){"cycle", "dip", NULL}, "'cycle' or 'dip'", &is_dip)) {
        return false;
    }
    event->kind = is_dip ? EVENT_POWER_DIP : EVENT_POWER_CYCLE;
    return is_dip || is_at_end(parser) ||
           (next_text(parser, ONE_WORD, event) && power_on_parse(event->text, &fill, parser->error));
}

static bool parse_rext(struct trace_parser *parser, struct event *event)
{
    struct word word = next_word(parser);
    char *value = strchr(word.text, ':');
    if (value) {
        *value++ = '\0';
        const char *digits = word.text + (text_after_nocase(word.text, "0x") ? 2 : 0);
        if (!*digits || strlen(digits) > 2 || digits[strspn(digits, "0123456789ABCDEFabcdef")]) {
            return fail(parser->error, "'%s' is not an address: write it in hex, as in 'rext 74:33k'", word.text);
        }
        text_copy(parser->text, sizeof parser->text, digits);
        event->text = parser->text;
        if (!*value) {
            word = next_word(parser);
            value = word.text;
        }
    }
    uint64_t ohms = 0;
    if (!parse_quantity(parser, QUANTITY_RESISTANCE, value ? value : word.text, &ohms)) {
        return false;
    }
    event->rext_ohms = (uint32_t)ohms;
    return rext_check(ohms, parser->error);
}

static bool parse_fault(struct trace_parser *parser, struct event *event)
{
    size_t fault = 0;
    if (!next_text(parser, ONE_WORD, event) || !next_choice(parser, LED_FAULT_NAMES, "open, short or none", &fault)) {
        return false;
    }
    event->fault = (enum led_fault)fault;
    return true;
}

static bool parse_audio(struct trace_parser *parser, struct event *event)
{
    const bool is_quoted = *parser->at == '"';
    if (!parse_name(parser, event)) {
        return false;
    }
    const char *unit = event->text + strspn(event->text, "+-0123456789., ");
    const bool is_tone = !is_quoted && unit > event->text && !strpbrk(unit, "./") && strlen(unit) <= strlen("mVpp") &&
                         (unit[-1] != '.' || !*unit);
    if (!is_tone) {
        return true;
    }
    uint64_t millivolts = 0;
    if (!quantity_parse(QUANTITY_VOLTAGE, event->text, &millivolts, parser->error) || millivolts > UINT16_MAX) {
        return fail(parser->error, "'%.40s' is not a tone's size: write it like 1.25Vpp, up to 65Vpp", event->text);
    }
    event->text = NULL;
    event->tone_mv = (uint32_t)millivolts;
    return true;
}

static bool parse_tolerance(struct trace_parser *parser, const char *text, struct expectation *expect)
{
    uint64_t share = 0;
    if (!(*text ? parse_quantity(parser, QUANTITY_SHARE, text, &share)
                : next_quantity(parser, QUANTITY_SHARE, &share))) {
        return false;
    }
    expect->tolerance_ppm = (uint32_t)share;
    return share <= 1000000 ? true : fail(parser->error, "a tolerance may be at most 100%%");
}

static bool parse_exposure(struct trace_parser *parser, struct expectation *expect)
{
    if (!next_quantity(parser, QUANTITY_TIME, &expect->exposure)) {
        return false;
    }
    const bool fits = expect->exposure > 0 && expect->exposure <= EXPOSURE_LIMIT;
    return fits ? true : fail(parser->error, "an exposure must be from 1ns to 1h");
}

/* A tolerance and an exposure, in either order. Anything else is left for the caller to refuse. */
static bool parse_conditions(struct trace_parser *parser, struct expectation *expect)
{
    static const char *const signs[] = {"+-", "+/-", "\xC2\xB1"};
    bool takes_tolerance = expect->kind == EXPECT_CURRENT;
    for (bool is_good = true; is_good;) {
        const char *before = parser->at;
        const struct word word = next_word(parser);
        const char *share = NULL;
        for (size_t i = 0; i < COUNT_OF(signs) && !share; i++) {
            share = text_after_nocase(word.text, signs[i]);
        }
        if (share && takes_tolerance) {
            takes_tolerance = false;
            is_good = parse_tolerance(parser, share, expect);
        } else if (text_equal_nocase(word.text, "over") && !expect->exposure) {
            is_good = parse_exposure(parser, expect);
        } else {
            parser->at = before;
            return true;
        }
    }
    return false;
}

static bool parse_expect(struct trace_parser *parser, struct event *event)
{
    struct expectation *expect = &event->expect;
    *expect = (struct expectation){.tolerance_ppm = DEFAULT_TOLERANCE_PPM};
    if (!next_text(parser, ONE_WORD, event)) {
        return false;
    }
    const struct word value = next_word(parser);
    if (text_equal_nocase(event->text, "lit")) {
        const size_t length = strspn(value.text, "0123456789");
        expect->kind = EXPECT_LIT_COUNT;
        expect->value = strtoull(value.text, NULL, 10);
        const bool is_count = length && length <= 9 && !value.text[length];
        return is_count ? true : fail(parser->error, "'%s' is not a number of LEDs, as in 'expect lit 12'", value.text);
    }
    if ((text_equal_nocase(value.text, "0") || text_equal_nocase(value.text, "1")) && is_at_end(parser)) {
        expect->kind = EXPECT_PIN;
        expect->value = value.text[0] == '1';
        return true;
    }
    if (text_equal_nocase(value.text, "on") || text_equal_nocase(value.text, "off")) {
        expect->kind = text_equal_nocase(value.text, "on") ? EXPECT_ON : EXPECT_OFF;
    } else if (!*value.text) {
        return fail(parser->error, "the value is missing: a current such as 2.32mA, on, off, or a pin's 0 or 1");
    } else if (!parse_quantity(parser, QUANTITY_CURRENT, value.text, &expect->value)) {
        return false;
    }
    return parse_conditions(parser, expect);
}

static const struct item_syntax {
    const char *keyword;
    enum event_kind kind;
    bool (*parse)(struct trace_parser *parser, struct event *event);
    const char *example;
} items[] = {
    {"wait", EVENT_WAIT, parse_wait, "10ms"},
    {"expect", EVENT_EXPECT, parse_expect, "SW1.CS1 2.32mA"},
    {"chip", EVENT_CHIP, parse_name, "is31fl3737@0x50"},
    {"board", EVENT_BOARD, parse_name, "FILE.json"},
    {"clock", EVENT_CLOCK, parse_clock, "400kHz"},
    {"pin", EVENT_PIN, parse_pin, "SDB 1"},
    {"power", EVENT_POWER_CYCLE, parse_power, "cycle"},
    {"rext", EVENT_REXT, parse_rext, "33k"},
    {"fault", EVENT_FAULT, parse_fault, "SW1.CS2 open"},
    {"audio", EVENT_AUDIO, parse_audio, "1.25Vpp"},
    {"mark", EVENT_MARK, parse_name, "booted"},
    {"truncated", EVENT_TRUNCATED, parse_name, "3 bytes were lost"},
};

static bool parse_item(struct trace_parser *parser, struct event *event)
{
    const struct word keyword = next_word(parser);
    for (const struct item_syntax *item = items; item < items + COUNT_OF(items); item++) {
        if (!text_equal_nocase(keyword.text, item->keyword)) {
            continue;
        }
        event->kind = item->kind;
        if (is_at_end(parser)) {
            return fail(parser->error, "%s needs more, as in '%s %s'", item->keyword, item->keyword, item->example);
        }
        if (!item->parse(parser, event)) {
            return false;
        }
        return is_at_end(parser) ? true : fail(parser->error, "unexpected '%s'", next_word(parser).text);
    }
    error_set(parser->error, "'%s' is not an item of a trace: a line starts with W, R", keyword.text);
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        text_append(parser->error->text, sizeof parser->error->text, ", %s", items[i].keyword);
    }
    text_append(parser->error->text, sizeof parser->error->text, " or @TIME");
    return false;
}

static bool parse_event(struct trace_parser *parser, struct event *event)
{
    if (*parser->at == '@') {
        parser->at++;
        event->has_time = true;
        if (!next_quantity(parser, QUANTITY_TIME, &event->time)) {
            return false;
        }
        if (is_at_end(parser)) {
            return fail(parser->error, "a time needs an item after it, as in '@1.5s W 50 FE C5'");
        }
    }
    if (is_transfer_text(parser->at, parser->end)) {
        event->kind = EVENT_TRANSFER;
        return transfer_parse(&parser->store, parser->at, parser->end, &event->transfer, parser->error);
    }
    return parse_item(parser, event);
}

enum line_status trace_parse_line(struct trace_parser *parser, const char *text, size_t length, struct event *event,
                                  struct error *error)
{
    parser->at = text;
    parser->end = text + length;
    parser->error = error;
    memset(event, 0, sizeof *event);
    if (length > TRACE_LINE_LIMIT) {
        error_set(error, "the line is too long: the limit is %d bytes", TRACE_LINE_LIMIT);
        return LINE_BAD;
    }
    const enum line_status status = is_at_end(parser) ? LINE_BLANK : parse_event(parser, event) ? LINE_EVENT : LINE_BAD;
    if (memchr(text, '\0', length)) {
        error_set(error, "the line holds a NUL byte");
        return LINE_BAD;
    }
    return status;
}

bool trace_line_is_meant(const char *text, size_t length)
{
    const char *end = text + length;
    while (text < end && is_blank(*text)) {
        text++;
    }
    for (size_t i = 0; i < COUNT_OF(items); i++) {
        const size_t size = strlen(items[i].keyword);
        if ((size_t)(end - text) >= size && text_after_nocase(text, items[i].keyword) &&
            (text + size == end || is_blank(text[size]))) {
            return true;
        }
    }
    return text < end && (*text == '@' || is_transfer_text(text, end));
}
