#include "traces/logs/radix.h"

#include "traces/reader/numbers.h"

#include <string.h>

static const char *read_byte(const char *text, unsigned base, uint8_t *value)
{
    uint64_t number = 0;
    text = text ? read_digits(text, base, UINT8_MAX, &number) : NULL;
    *value = (uint8_t)number;
    return text;
}

static bool is_just(const char *rest, const char *ending)
{
    return rest && strcmp(rest, ending) == 0;
}

static bool parse_hex(const char *text, uint8_t *value)
{
    const char *bracket = strrchr(text, '(');
    return bracket ? is_just(read_byte(text_after_nocase(bracket, "(0x"), 16, value), ")")
                   : is_just(read_byte(text_after_nocase(text, "0x"), 16, value), "");
}

/* Logic 1 puts spaces between the nibbles. */
static bool parse_binary(const char *text, uint8_t *value)
{
    unsigned count = 0;
    *value = 0;
    for (text = text_after_nocase(text, "0b"); text && *text; text++) {
        if (*text == '0' || *text == '1') {
            *value = (uint8_t)(*value << 1 | (*text == '1'));
            count++;
        } else if (*text != ' ') {
            return false;
        }
    }
    return count >= 1 && count <= 8;
}

static bool parse_ascii(const char *text, uint8_t *value)
{
    static const struct {
        const char *name;
        uint8_t value;
    } names[] = {{"' '", ' '},  {"COMMA", ','}, {"\\0", 0},    {"\\a", '\a'}, {"\\b", '\b'}, {"\\t", '\t'},
                 {"\\n", '\n'}, {"\\v", '\v'},  {"\\f", '\f'}, {"\\r", '\r'}, {"\\\\", '\\'}};
    if (text[0] >= ' ' && text[0] <= '~' && !text[1]) {
        *value = (uint8_t)text[0];
        return true;
    }
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(text, names[i].name) == 0) {
            *value = names[i].value;
            return true;
        }
    }
    /* A spreadsheet swallows the opening quote. */
    return is_just(read_byte(text + (*text == '\''), 10, value), "'") ||
           is_just(read_byte(text_after_nocase(text, "\\x"), 16, value), "");
}

bool radix_parse(enum radix radix, const char *text, uint8_t *value)
{
    switch (radix) {
    case RADIX_HEX:
        return parse_hex(text, value);
    case RADIX_BINARY:
        return parse_binary(text, value);
    case RADIX_ASCII:
        return parse_ascii(text, value);
    case RADIX_BARE_HEX:
        return strlen(text) <= 2 && is_just(read_byte(text, 16, value), "");
    default: /* with a zero in front it is hex that lost its 0x */
        return !(text[0] == '0' && text[1]) && is_just(read_byte(text, 10, value), "");
    }
}

const char *radix_name(enum radix radix)
{
    static const char *const names[RADIX_COUNT] = {"decimal", "hex", "binary", "ASCII", "hex"};
    return names[radix];
}
