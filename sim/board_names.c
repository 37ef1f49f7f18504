/* The names of a board's LEDs and pins, as users write them. */
#include "sim/board.h"

#include <stdlib.h>
#include <string.h>

#define POSITION_SLACK 0.001F

int board_channel_named(const struct chip_setup *chip, const char *name)
{
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (text_equal_nocase(name, chip->channels[channel].name)) {
            return channel;
        }
    }
    return -1;
}

const char *board_led_name(const struct board *board, size_t led)
{
    return board->chips[board->leds[led].chip].channels[board->leds[led].channels[0]].name;
}

struct led_label board_channel_label(const struct board *board, size_t chip, uint16_t channel)
{
    struct led_label label = {""};
    if (board->chip_count > 1) {
        text_append(label.text, sizeof label.text, "%02X:", board->chips[chip].address);
    }
    text_append(label.text, sizeof label.text, "%s", board->chips[chip].channels[channel].name);
    return label;
}

struct led_label board_led_label(const struct board *board, size_t led)
{
    return board_channel_label(board, board->leds[led].chip, board->leds[led].channels[0]);
}

/* Takes "50:" off the front of the name. `chips` gets a bit for that chip, or for all if there is no such prefix. */
static bool take_address(const struct board *board, const char **name, uint32_t *chips, struct error *error)
{
    const char *colon = strchr(*name, ':');
    *chips = (uint32_t)((UINT64_C(1) << board->chip_count) - 1);
    if (!colon) {
        return true;
    }
    char *end = NULL;
    const unsigned long address = strtoul(*name, &end, 16);
    const int chip = end == colon && end != *name && address < 0x80 ? board_chip_at(board, (uint8_t)address) : -1;
    if (chip < 0) {
        return fail(error, "'%.40s' does not start with the address of a chip on this bus", *name);
    }
    *chips = UINT32_C(1) << chip;
    *name = colon + 1;
    return true;
}

/* Not strtof, which follows the locale. Returns what comes after the number, or NULL. */
static const char *read_coordinate(const char *text, float *value)
{
    char *end = NULL;
    const long whole = strtol(text, &end, 10);
    if (end == text) {
        return NULL;
    }
    float place = *text == '-' ? -1.0F : 1.0F;
    *value = (float)whole;
    if (*end == '.') {
        for (end++; *end >= '0' && *end <= '9'; end++) {
            place /= 10;
            *value += place * (float)(*end - '0');
        }
    }
    return end;
}

static bool is_near(float a, float b)
{
    return a - b < POSITION_SLACK && b - a < POSITION_SLACK;
}

static bool select_position(const struct board *board, const char *name, struct selection *selection,
                            struct error *error)
{
    float x = 0;
    float y = 0;
    const char *rest = read_coordinate(name, &x);
    rest = rest && *rest == ',' ? read_coordinate(rest + 1, &y) : NULL;
    if (!rest || (*rest && *rest != ':')) {
        return fail(error, "'%.40s' is not a position: write it like 3,4 or 3,4:red", name);
    }
    for (size_t i = 0; i < board->led_count && selection->count < SELECTION_MAX; i++) {
        const struct board_led *led = &board->leds[i];
        if (is_near(led->x, x) && is_near(led->y, y) && (!*rest || text_equal_nocase(rest + 1, led->color.name))) {
            selection->items[selection->count++] = (struct selected){led->chip, led->channels[0], (int16_t)i};
        }
    }
    return selection->count > 0 || fail(error, "the board has no LED at %.40s", name);
}

static bool refuse_led_name(const struct board *board, uint32_t chips, const char *name, struct error *error)
{
    error_set(error, "there is no LED '%.40s'", name);
    for (size_t i = 0; i < board->chip_count; i++) {
        const struct chip_setup *chip = &board->chips[i];
        if (chips >> i & 1U) {
            text_append(error->text, sizeof error->text, "; the %s at 0x%02X has %s to %s", chip->type->title,
                        chip->address, chip->channels[0].name, chip->channels[chip->type->channel_count - 1].name);
        }
    }
    return false;
}

bool board_select(const struct board *board, const char *name, struct selection *selection, struct error *error)
{
    selection->count = 0;
    if (strchr(name, ',')) {
        return select_position(board, name, selection, error);
    }
    uint32_t chips = 0;
    if (!take_address(board, &name, &chips, error)) {
        return false;
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        const int channel = chips >> i & 1U ? board_channel_named(&board->chips[i], name) : -1;
        if (channel >= 0 && selection->count > 0) {
            return fail(error, "several chips have an LED %s: put the address in front, as in %s", name,
                        board_channel_label(board, i, (uint16_t)channel).text);
        }
        if (channel >= 0) {
            selection->items[selection->count++] =
                (struct selected){(uint8_t)i, (uint16_t)channel, board->chips[i].led_of[channel]};
        }
    }
    return selection->count > 0 || refuse_led_name(board, chips, name, error);
}

bool board_select_pin(const struct board *board, const char *name, enum control_pin *pin, uint32_t *chips,
                      struct error *error)
{
    if (!take_address(board, &name, chips, error)) {
        return false;
    }
    *pin = control_pin_named(name);
    if (*pin == CONTROL_PIN_COUNT) {
        return fail(error, "there is no pin '%.40s': the inputs are SDB and IICRST, and the output is INTB", name);
    }
    for (size_t i = 0; i < board->chip_count; i++) {
        if (!chip_has_pin(board->chips[i].type, *pin)) {
            *chips &= ~(UINT32_C(1) << i);
        }
    }
    return *chips != 0 || fail(error, "no such chip has the pin %s", control_pin_name(*pin));
}
