#include "sim/units.h"

#include <inttypes.h>
#include <string.h>

#define NO_DIGIT 16
#define MAX_UNITS 10
#define VALUE_LIMIT UINT64_C(1000000000000)

struct unit {
    const char *name;
    uint64_t size;
};

struct scale {
    const char *noun;
    const char *example;
    size_t printed_count; /* the first units, in rising order, are those that we write */
    struct unit units[MAX_UNITS];
};

static const struct scale scales[] = {
    [QUANTITY_TIME] = {"time",
                       "10ms (ns, us, ms, s, min or h)",
                       4,
                       {{"ns", 1},
                        {"us", MICROSECOND},
                        {"ms", MILLISECOND},
                        {"s", SECOND},
                        {"min", 60 * SECOND},
                        {"h", HOUR},
                        {"\xC2\xB5s", MICROSECOND},
                        {"\xCE\xBCs", MICROSECOND}}},
    [QUANTITY_CURRENT] =
        {"current",
         "2.32mA (uA or mA)",
         4,
         {{"nA", 1}, {"uA", 1000}, {"mA", 1000000}, {"A", 1000000000}, {"\xC2\xB5\x41", 1000}, {"\xCE\xBC\x41", 1000}}},
    [QUANTITY_FREQUENCY] = {"frequency",
                            "400kHz (Hz, kHz or MHz)",
                            4,
                            {{"Hz", 1},
                             {"kHz", 1000},
                             {"MHz", 1000000},
                             {"GHz", 1000000000},
                             {"k", 1000},
                             {"M", 1000000},
                             {"G", 1000000000},
                             {"", 1}}},
    [QUANTITY_RESISTANCE] = {"resistance", "20k", 2, {{"Ohm", 1}, {"k", 1000}, {"kOhm", 1000}, {"", 1}}},
    [QUANTITY_VOLTAGE] = {"voltage", "3.3V", 2, {{"mV", 1}, {"V", 1000}, {"mVpp", 1}, {"Vpp", 1000}, {"", 1000}}},
    [QUANTITY_CAPACITY] = {"capacitance", "0.1uF", 2, {{"nF", 1}, {"uF", 1000}, {"\xC2\xB5\x46", 1000}}},
    [QUANTITY_SHARE] = {"percentage", "5%", 1, {{"%", 10000}}},
};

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
    uint64_t number = 0;
    for (unsigned digit; (digit = digit_value(*text)) < base; text++) {
        if (number > UINT64_MAX / NO_DIGIT && number > (UINT64_MAX - digit) / base) {
            return NULL;
        }
        number = number * base + digit;
    }
    *value = number;
    return text > start && number <= limit ? text : NULL;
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

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

const char *decimal_read(const char *text, const char *points, struct decimal_number *number)
{
    *number = (struct decimal_number){.fraction_size = 1};
    for (; is_digit(*text); text++) {
        const bool overflows = number->whole > (UINT64_MAX - 9) / 10;
        number->whole = overflows ? UINT64_MAX : number->whole * 10 + (uint64_t)(*text - '0');
        number->has_digits = true;
    }
    if (!*text || !strchr(points, *text)) {
        return text;
    }
    for (text++; is_digit(*text); text++) {
        if (number->fraction_size < SECOND * SECOND) {
            number->fraction = number->fraction * 10 + (uint64_t)(*text - '0');
            number->fraction_size *= 10;
        }
        number->has_digits = true;
    }
    return text;
}

static const struct unit *find_unit(const struct scale *scale, const char *name)
{
    for (size_t i = 0; i < MAX_UNITS && scale->units[i].name; i++) {
        if (text_equal_nocase(name, scale->units[i].name)) {
            return &scale->units[i];
        }
    }
    return NULL;
}

bool quantity_parse(enum quantity quantity, const char *text, uint64_t *value, struct error *error)
{
    const struct scale *scale = &scales[quantity];
    struct decimal_number number;
    const char *rest = decimal_read(text, ".", &number);
    const struct unit *unit = find_unit(scale, rest + strspn(rest, " "));
    if (number.has_digits && !*rest && !number.whole && !number.fraction) {
        unit = &scale->units[0]; /* zero needs no unit */
    }
    if (!number.has_digits || !unit) {
        return fail(error, "'%.40s' is not a %s: write it like %s", text, scale->noun, scale->example);
    }
    const uint64_t limit = quantity == QUANTITY_TIME ? TIME_LIMIT : VALUE_LIMIT;
    const uint64_t fraction = scale_nearest(number.fraction, unit->size, number.fraction_size);
    if (number.whole > limit / unit->size || number.whole * unit->size + fraction > limit) {
        return fail(error, "'%.40s' is too large a %s: the limit is %s", text, scale->noun,
                    quantity == QUANTITY_TIME ? "100 years" : quantity_exact(quantity, limit).text);
    }
    *value = number.whole * unit->size + fraction;
    return true;
}

bool time_check(sim_time time, struct error *error)
{
    return time <= TIME_LIMIT || fail(error, "this goes past the limit of 100 years of simulated time");
}

bool rext_check(uint64_t ohms, struct error *error)
{
    return (ohms >= 1000 && ohms <= 10000000) ||
           fail(error, "a resistor of %s is out of range: it must be from 1k to 10000k",
                quantity_exact(QUANTITY_RESISTANCE, ohms).text);
}

struct quantity_text quantity_exact(enum quantity quantity, uint64_t value)
{
    const struct scale *scale = &scales[quantity];
    size_t index = 0;
    while (value > 0 && index + 1 < scale->printed_count && value >= scale->units[index + 1].size) {
        index++;
    }
    if (value == 0 && scale->printed_count > 1) {
        index = quantity == QUANTITY_TIME ? 3 : quantity == QUANTITY_CURRENT ? 2 : 1;
    }
    const struct unit *unit = &scale->units[index];
    struct quantity_text result = {""};
    uint64_t rest = value % unit->size;
    text_append(result.text, sizeof result.text, "%" PRIu64 "%s", value / unit->size, rest ? "." : "");
    size_t length = strlen(result.text);
    for (uint64_t place = unit->size / 10; rest && place; place /= 10) {
        result.text[length++] = (char)('0' + rest / place);
        rest %= place;
    }
    text_copy(result.text + length, sizeof result.text - length, unit->name);
    return result;
}

struct quantity_text quantity_rounded(enum quantity quantity, uint64_t value)
{
    uint64_t place = 1;
    while (value / place >= 10000) {
        place *= 10;
    }
    return quantity_exact(quantity, scale_nearest(value, 1, place) * place);
}
