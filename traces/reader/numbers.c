#include "traces/reader/numbers.h"

#include <stdio.h>
#include <string.h>
#include <time.h>

#define EXPONENT_LIMIT 1000

/* Returns what follows, or NULL. */
static const char *read_scientific(const char *text, struct decimal_number *number, int *exponent)
{
    *exponent = 0;
    text = decimal_read(text, ".,", number);
    if (!number->has_digits || (*text != 'e' && *text != 'E')) {
        return number->has_digits ? text : NULL;
    }
    uint64_t size = 0;
    const char *rest = read_digits(text + 1 + (text[1] == '-' || text[1] == '+'), 10, EXPONENT_LIMIT, &size);
    *exponent = !rest ? 0 : text[1] == '-' ? -(int)size : (int)size;
    return rest;
}

/* number * 10^exponent * unit, to the nearest whole. */
static bool scale_decimal(struct decimal_number number, int exponent, uint64_t unit, int64_t *value)
{
    const uint64_t limit = TIMESTAMP_LIMIT;
    uint64_t divisor = 1;
    for (; exponent > 0 && unit <= limit / 10; exponent--) {
        unit *= 10;
    }
    for (; exponent < 0 && unit % 10 == 0; exponent++) {
        unit /= 10;
    }
    for (; exponent < 0 && divisor <= limit / 10; exponent++) {
        divisor *= 10;
    }
    if (exponent > 0 || number.whole >= limit / unit) {
        return false;
    }
    const uint64_t scaled = number.whole * unit + scale_nearest(number.fraction, unit, number.fraction_size);
    *value = exponent < 0 ? 0 : (int64_t)(divisor == 1 ? scaled : scale_nearest(scaled, 1, divisor));
    return true;
}

bool parse_scaled(const char *text, uint64_t scale, int64_t *value)
{
    struct decimal_number number;
    int exponent = 0;
    const char *rest = read_scientific(text + (*text == '-' || *text == '+'), &number, &exponent);
    if (!rest || *rest || !scale_decimal(number, exponent, scale, value)) {
        return false;
    }
    *value = *text == '-' ? -*value : *value;
    return true;
}

static bool parse_number(const char *text, sim_time unit, timestamp *time)
{
    struct decimal_number number;
    int exponent = 0;
    text = read_scientific(text, &number, &exponent);
    if (text && *text) {
        char one[16];
        struct error unused;
        (void)snprintf(one, sizeof one, "1 %s", text);
        if (strlen(text) > 8 || !quantity_parse(QUANTITY_TIME, one, &unit, &unused)) {
            return false;
        }
    }
    return text && scale_decimal(number, exponent, unit, time);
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
    struct decimal_number seconds;
    text = decimal_read(text, ".,", &seconds);
    if (!seconds.has_digits || !scale_decimal(seconds, 0, SECOND, time) || *time > 61 * (timestamp)SECOND) {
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
    const char *after_digits = number;
    while (*after_digits >= '0' && *after_digits <= '9') {
        after_digits++;
    }
    if (*after_digits == '-') {
        return number == text && parse_date(text, time);
    }
    if (*after_digits == ':') {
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
