#include "traces/boards/led_cell.h"

#include "traces/io/system.h"

#include <string.h>

#define CELL_SIZE (PRIMARY_COUNT * LED_MAX_CHANNELS * LED_LABEL_SIZE)

bool file_chip_at(const struct file_chips *chips, const char *address, int *chip, struct error *error)
{
    uint8_t value;
    if (!address_parse(address, &value, error)) {
        return false;
    }
    for (size_t i = 0; i < chips->count; i++) {
        if (chips->addresses[i] == value) {
            *chip = (int)(chips->first + i);
            return true;
        }
    }
    return fail(error, "\"chips\" has no chip at 0x%02X", value);
}

static bool add_channel(const struct cell_place *place, char *name, struct board_led *led, struct error *error)
{
    int chip = led->channel_count ? led->chip : place->chip;
    char *colon = strchr(name, ':');
    if (colon) {
        *colon = '\0';
        if (!file_chip_at(place->chips, name, &chip, error)) {
            return false;
        }
        name = colon + 1;
    }
    if (chip < 0) {
        return fail(error, "the board has several chips: give this group a \"chip\", or write %02X:%.40s",
                    place->chips->addresses[0], name);
    }
    const struct chip_setup *setup = &place->board->chips[chip];
    const int channel = board_channel_named(setup, name);
    if (channel < 0) {
        return fail(error, "the %s has no LED '%.40s': its LEDs are %s to %s", setup->type->title, name,
                    setup->channels[0].name, setup->channels[setup->type->channel_count - 1].name);
    }
    if (led->channel_count == LED_MAX_CHANNELS || (led->channel_count && chip != led->chip)) {
        return fail(error, "an LED can have up to %d channels in parallel, all of one chip", LED_MAX_CHANNELS);
    }
    led->chip = (uint8_t)chip;
    led->channels[led->channel_count++] = (uint16_t)channel;
    return true;
}

static bool add_die(const struct cell_place *place, char *names, const struct led_color *color, struct error *error)
{
    struct board_led led = {
        .x = place->x,
        .y = place->y,
        .outline = place->outline,
        .color = *color,
        .forward_mv = settings_forward_mv(place->settings, color),
    };
    while (names) {
        if (!add_channel(place, strsep(&names, "+"), &led, error)) {
            return false;
        }
    }
    return board_add_led(place->board, &led, error);
}

int cell_add(const struct cell_place *place, const char *text, size_t length, struct error *error)
{
    if (length == 1 && *text == '.') {
        return 0;
    }
    int count = 1;
    for (size_t i = 0; i < length && count <= PRIMARY_COUNT; i++) {
        count += text[i] == '/';
    }
    char cell[CELL_SIZE];
    if (length >= sizeof cell || (count != 1 && count != PRIMARY_COUNT)) {
        error_set(error, "'%.*s' is neither one LED nor three in the form RED/GREEN/BLUE",
                  length < 40 ? (int)length : 40, text);
        return -1;
    }
    text_copy(cell, length + 1, text);
    char *rest = cell;
    for (int i = 0; i < count; i++) {
        const struct led_color *color = count == 1 ? &place->settings->color : &place->settings->order[i];
        if (!add_die(place, strsep(&rest, "/"), color, error)) {
            return -1;
        }
    }
    return count;
}
