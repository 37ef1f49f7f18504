#include "traces/reader/numbers.h"

#include "sim/units.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define EXPONENT_LIMIT 1000
#define NO_DIGIT 16

static unsigned digit_value(char letter)
{
    if (letter >= '0' && letter <= '9') {
        return (unsigned)(letter - '0');
    }
    const int lower = letter | 0x20;
    return lower >= 'a' && lower <= 'f' ? (unsigned)(lower - 'a' + 10) : NO_DIGIT;
}

const char *read_digits(const char *text, unsigned base, uint64_t limit, uint64_t *value)
{
    const char *start = text;
    for (*value = 0; digit_value(*text) < base; text++) {
        if (__builtin_mul_overflow(*value, base, value) || __builtin_add_overflow(*value, digit_value(*text), value)) {
            return NULL;
        }
    }
    return text > start && *value <= limit ? text : NULL;
}

const char *read_hex_byte(const char *text, uint8_t *value)
{
    const char *digits = text_after_nocase(text, "0x");
    digits = digits ? digits : text;
    uint64_t number = 0;
    const char *rest = read_digits(digits, 16, UINT8_MAX, &number);
    *value = (uint8_t)number;
    return rest && rest - digits <= 2 ? rest : NULL;
}

bool parse_whole(const char *text, uint64_t limit, uint64_t *value)
{
    const char *rest = read_digits(text, 10, limit, value);
    return rest && !*rest;
}

/* digits * 10^exponent */
struct decimal {
    uint64_t digits;
    int exponent;
};

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static const char *read_decimal(const char *text, struct decimal *number)
{
    *number = (struct decimal){0};
    bool has_digits = false;
    bool in_fraction = false;
    for (; is_digit(*text) || (!in_fraction && (*text == '.' || *text == ',')); text++) {
        if (!is_digit(*text)) {
            in_fraction = true;
            continue;
        }
        has_digits = true;
        if (number->digits < SECOND * SECOND) {
            number->digits = number->digits * 10 + (uint64_t)(*text - '0');
            number->exponent -= in_fraction;
        } else {
            number->exponent += !in_fraction;
        }
    }
    if (has_digits && (*text == 'e' || *text == 'E')) {
        const bool is_negative = text[1] == '-';
        uint64_t exponent = 0;
        text = read_digits(text + 1 + (is_negative || text[1] == '+'), 10, EXPONENT_LIMIT, &exponent);
        number->exponent += !text ? 0 : is_negative ? -(int)exponent : (int)exponent;
    }
    return has_digits ? text : NULL;
}

static bool to_nanoseconds(struct decimal number, sim_time unit, timestamp *time)
{
    const uint64_t limit = TIMESTAMP_LIMIT;
    for (; unit % 10 == 0; unit /= 10) {
        number.exponent++;
    }
    for (; number.exponent < -18 && number.digits; number.exponent++) {
        number.digits /= 10;
    }
    uint64_t divisor = 1;
    for (; number.exponent < 0 && number.digits; number.exponent++) {
        divisor *= 10;
    }
    for (; number.exponent > 0 && number.digits && number.digits <= limit / 10; number.exponent--) {
        number.digits *= 10;
    }
    if (number.digits && (number.exponent > 0 || number.digits / divisor >= limit / unit)) {
        return false;
    }
    *time = (timestamp)scale_nearest(number.digits, unit, divisor);
    return true;
}

static bool parse_number(const char *text, sim_time unit, timestamp *time)
{
    struct decimal number;
    text = read_decimal(text, &number);
    if (text && *text) {
        char one[16];
        struct error unused;
        (void)snprintf(one, sizeof one, "1 %s", text);
        if (strlen(text) > 8 || !quantity_parse(QUANTITY_TIME, one, &unit, &unused)) {
            return false;
        }
    }
    return text && to_nanoseconds(number, unit, time);
}

static const char *read_clock_time(const char *text, timestamp *time)
{
    timestamp minutes = 0;
    for (int fields = 0; fields < 2 && text[strspn(text, "0123456789")] == ':'; fields++) {
        uint64_t field = 0;
        text = read_digits(text, 10, 99999, &field);
        if (!text) {
            return NULL;
        }
        minutes = minutes * 60 + (timestamp)field;
        text++;
    }
    struct decimal seconds;
    text = read_decimal(text, &seconds);
    if (!text || !to_nanoseconds(seconds, SECOND, time) || *time > 61 * (timestamp)SECOND) {
        return NULL;
    }
    *time += minutes * 60 * (timestamp)SECOND;
    return text;
}

static bool parse_zone(const char *text, timestamp *offset)
{
    *offset = 0;
    if (!*text || text_equal_nocase(text, "Z")) {
        return true;
    }
    struct tm zone = {0};
    const char *rest = *text == '+' || *text == '-' ? strptime(text, "%z", &zone) : NULL;
    *offset = zone.tm_gmtoff * (timestamp)SECOND;
    return rest && !*rest;
}

static bool parse_date(const char *text, timestamp *time)
{
    struct tm date = {0};
    timestamp offset = 0;
    text = strptime(text, "%Y-%m-%d", &date);
    text = text && (*text == 'T' || *text == ' ') ? read_clock_time(text + 1, time) : NULL;
    if (!text || !parse_zone(text, &offset) || date.tm_year < 0 || date.tm_year > 190) {
        return false;
    }
    *time += timegm(&date) * (timestamp)SECOND - offset;
    return true;
}

bool timestamp_parse(const char *text, sim_time unit, timestamp *time)
{
    const bool is_negative = *text == '-';
    const char *number = text + (is_negative || *text == '+');
    const char after_digits = number[strspn(number, "0123456789")];
    if (after_digits == '-') {
        return number == text && parse_date(text, time);
    }
    if (after_digits == ':') {
        const char *rest = read_clock_time(number, time);
        if (!rest || *rest) {
            return false;
        }
    } else if (!parse_number(number, unit, time)) {
        return false;
    }
    *time = is_negative ? -*time : *time;
    return true;
}
