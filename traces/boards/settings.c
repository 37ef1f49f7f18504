#include "traces/boards/settings.h"

#include "sim/units.h"

#include <stdlib.h>
#include <string.h>

#define HEX_DIGITS "0123456789abcdefABCDEF"
#define VOLTAGE_LIMIT_MV 10000
#define COLDEST_CELSIUS (-55)
#define HOTTEST_CELSIUS 150
#define FILTER_LIMIT_NF 100000

static const char *const primaries[PRIMARY_COUNT] = {"red", "green", "blue"};

bool address_parse(const char *text, uint8_t *address, struct error *error)
{
    const char *after_prefix = text_after_nocase(text, "0x");
    const char *digits = after_prefix ? after_prefix : text;
    const size_t length = strspn(digits, HEX_DIGITS);
    if (length < 1 || length > 2 || digits[length]) {
        return fail(error, "'%.40s' is not an address: write 7 bits in hex, like 0x74", text);
    }
    *address = (uint8_t)strtoul(digits, NULL, 16);
    return true;
}

const struct chip_type *chip_type_parse(const struct catalogue *catalogue, const char *name, struct error *error)
{
    const struct chip_type *type = catalogue_find(catalogue, name);
    if (!type) {
        error_set(error, "there is no chip '%.40s': the chips are", name);
        for (size_t i = 0; i < catalogue->count; i++) {
            text_append(error->text, sizeof error->text, "%s %s", i ? "," : "", catalogue->types[i]->name);
        }
    }
    return type;
}

static bool parse_above_zero(enum quantity quantity, const char *text, uint32_t most, uint32_t *value,
                             struct error *error)
{
    uint64_t wide;
    if (!quantity_parse(quantity, text, &wide, error)) {
        return false;
    }
    if (wide == 0 || wide > most) {
        return fail(error, "'%.40s' is out of range: it must be above zero and at most %s", text,
                    quantity_exact(quantity, most).text);
    }
    *value = (uint32_t)wide;
    return true;
}

static bool parse_voltage(const char *text, uint16_t *millivolts, struct error *error)
{
    uint32_t value = 0;
    const bool is_good = parse_above_zero(QUANTITY_VOLTAGE, text, VOLTAGE_LIMIT_MV, &value, error);
    *millivolts = (uint16_t)value;
    return is_good;
}

static bool parse_address(struct settings *settings, const char *value, struct error *error)
{
    return address_parse(value, &settings->address, error);
}

static bool parse_rext(struct settings *settings, const char *value, struct error *error)
{
    return parse_above_zero(QUANTITY_RESISTANCE, value, 1000000000, &settings->rext_ohms, error);
}

static bool parse_osc(struct settings *settings, const char *value, struct error *error)
{
    uint64_t deviation;
    if (!quantity_parse(QUANTITY_SHARE, value + (*value == '+' || *value == '-'), &deviation, error) ||
        deviation >= RATE_TYPICAL) {
        return fail(error, "'%.40s' is not an oscillator's deviation: write it like +3%% or -1.5%%", value);
    }
    settings->rate = (uint32_t)(*value == '-' ? RATE_TYPICAL - deviation : RATE_TYPICAL + deviation);
    return true;
}

static bool parse_color(struct settings *settings, const char *value, struct error *error)
{
    char with_hash[8] = ""; /* which a trace line cannot hold, as it starts a comment there */
    if (strlen(value) == 6 && strspn(value, HEX_DIGITS) == 6) {
        text_append(with_hash, sizeof with_hash, "#%s", value);
    }
    return led_color_parse(*with_hash ? with_hash : value, &settings->color, error);
}

static bool parse_rgb(struct settings *settings, const char *value, struct error *error)
{
    settings->layout = text_equal_nocase(value, "cs") ? LAYOUT_RGB_COLUMNS : LAYOUT_RGB_ROWS;
    return text_equal_nocase(value, "cs") || text_equal_nocase(value, "sw") ||
           fail(error, "write cs for three CS lines to a pixel, or sw for three SW lines, not '%.40s'", value);
}

static bool parse_order(struct settings *settings, const char *value, struct error *error)
{
    for (size_t i = 0; i < PRIMARY_COUNT; i++) {
        const char initials[] = {primaries[i][0], (char)(primaries[i][0] - 'a' + 'A'), '\0'};
        const size_t place = strcspn(value, initials);
        if (strlen(value) != PRIMARY_COUNT || place == PRIMARY_COUNT) {
            return fail(error, "'%.40s' is not an order of r, g and b, such as grb", value);
        }
        if (!led_color_parse(primaries[i], &settings->order[place], error)) {
            return false;
        }
    }
    return true;
}

static bool parse_vcc(struct settings *settings, const char *value, struct error *error)
{
    return parse_voltage(value, &settings->supply_mv, error);
}

static bool parse_vf(struct settings *settings, const char *value, struct error *error)
{
    settings->forward_mv = 0;
    if (!strchr(value, '/')) {
        return parse_voltage(value, &settings->forward_mv, error);
    }
    for (size_t i = 0; i < PRIMARY_COUNT; i++) {
        char part[32];
        const size_t length = strcspn(value, "/");
        if (length >= sizeof part || (value[length] == '/') != (i + 1 < PRIMARY_COUNT)) {
            return fail(error, "give one voltage, or those of red, green and blue like 2V/3V/3.1V");
        }
        text_copy(part, length + 1, value);
        if (!parse_voltage(part, &settings->primary_forward_mv[i], error)) {
            return false;
        }
        value += length + 1;
    }
    return true;
}

static bool parse_ambient(struct settings *settings, const char *value, struct error *error)
{
    char *unit;
    const long celsius = strtol(value, &unit, 10);
    if (unit == value || (*unit && !text_equal_nocase(unit, "C")) || celsius < COLDEST_CELSIUS ||
        celsius > HOTTEST_CELSIUS) {
        return fail(error, "'%.40s' is not a whole number of degrees Celsius from %d to %d", value, COLDEST_CELSIUS,
                    HOTTEST_CELSIUS);
    }
    settings->ambient_celsius = (int16_t)celsius;
    return true;
}

static bool parse_c_filt(struct settings *settings, const char *value, struct error *error)
{
    return parse_above_zero(QUANTITY_CAPACITY, value, FILTER_LIMIT_NF, &settings->filter_nanofarads, error);
}

#define FIELDS(first, last)           \
    offsetof(struct settings, first), \
        offsetof(struct settings, last) + sizeof((struct settings){0}.last) - offsetof(struct settings, first)

static const struct setting_info {
    const char *name;
    bool (*parse)(struct settings *settings, const char *value, struct error *error);
    size_t offset;
    size_t size;
} table[SETTING_COUNT] = {
    [SETTING_ADDRESS] = {"address", parse_address, FIELDS(address, address)},
    [SETTING_REXT] = {"rext", parse_rext, FIELDS(rext_ohms, rext_ohms)},
    [SETTING_OSC] = {"osc", parse_osc, FIELDS(rate, rate)},
    [SETTING_COLOR] = {"color", parse_color, FIELDS(color, color)},
    [SETTING_RGB] = {"rgb", parse_rgb, FIELDS(layout, layout)},
    [SETTING_ORDER] = {"order", parse_order, FIELDS(order, order)},
    [SETTING_VCC] = {"vcc", parse_vcc, FIELDS(supply_mv, supply_mv)},
    [SETTING_VF] = {"vf", parse_vf, FIELDS(forward_mv, primary_forward_mv)},
    [SETTING_AMBIENT] = {"ambient", parse_ambient, FIELDS(ambient_celsius, ambient_celsius)},
    [SETTING_C_FILT] = {"c_filt", parse_c_filt, FIELDS(filter_nanofarads, filter_nanofarads)},
};

struct settings settings_default(void)
{
    struct settings settings = {.rate = RATE_TYPICAL, .layout = LAYOUT_SINGLE};
    struct error none;
    (void)parse_color(&settings, "white", &none);
    (void)parse_order(&settings, "rgb", &none);
    return settings;
}

enum setting setting_named(const char *name, unsigned allowed)
{
    enum setting setting = 0;
    while (setting < SETTING_COUNT &&
           !((allowed & SETTING_BIT(setting)) && text_equal_nocase(name, table[setting].name))) {
        setting++;
    }
    return setting;
}

void setting_append_names(unsigned allowed, char *text, size_t size)
{
    const char *separator = "";
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        if (allowed & SETTING_BIT(setting)) {
            text_append(text, size, "%s%s", separator, table[setting].name);
            separator = ", ";
        }
    }
}

bool setting_parse(struct settings *settings, enum setting setting, const char *value, struct error *error)
{
    if (!table[setting].parse(settings, value, error)) {
        error_prefix(error, "%s: ", table[setting].name);
        return false;
    }
    settings->given |= SETTING_BIT(setting);
    return true;
}

struct settings settings_overlay(const struct settings *base, const struct settings *top)
{
    struct settings result = *base;
    for (enum setting setting = 0; setting < SETTING_COUNT; setting++) {
        const struct setting_info *info = &table[setting];
        if (settings_give(top, setting)) {
            memcpy((char *)&result + info->offset, (const char *)top + info->offset, info->size);
        }
    }
    result.given |= top->given;
    return result;
}

uint16_t settings_forward_mv(const struct settings *settings, const struct led_color *color)
{
    for (size_t i = 0; i < PRIMARY_COUNT && !settings->forward_mv; i++) {
        if (text_equal_nocase(color->name, primaries[i])) {
            return settings->primary_forward_mv[i];
        }
    }
    return settings->forward_mv;
}

bool settings_apply_to_board(const struct settings *settings, struct board *board, struct error *error)
{
    if (settings_give(settings, SETTING_VCC)) {
        if (board->supply_mv && board->supply_mv != settings->supply_mv) {
            return fail(error, "vcc: all chips share one supply, which is already %s",
                        quantity_exact(QUANTITY_VOLTAGE, board->supply_mv).text);
        }
        board->supply_mv = settings->supply_mv;
    }
    if (settings_give(settings, SETTING_AMBIENT)) {
        board->ambient_celsius = settings->ambient_celsius;
    }
    if (settings_give(settings, SETTING_C_FILT)) {
        board->filter_nanofarads = settings->filter_nanofarads;
    }
    return true;
}

bool settings_add_chip(const struct settings *settings, const struct chip_type *type, struct board *board,
                       struct error *error)
{
    const uint8_t address = settings_give(settings, SETTING_ADDRESS) ? settings->address : type->addresses[0];
    return board_add_chip(board, type, address, settings->rext_ohms, settings->rate, error);
}

bool settings_fit_all(const struct settings *settings, struct board *board, size_t chip, struct error *error)
{
    const size_t first = board->led_count;
    const struct led_color *colors = settings->layout == LAYOUT_SINGLE ? &settings->color : settings->order;
    if (!board_fit_all(board, chip, settings->layout, colors, error)) {
        return false;
    }
    for (size_t i = first; i < board->led_count; i++) {
        board->leds[i].forward_mv = settings_forward_mv(settings, &board->leds[i].color);
    }
    return true;
}
