/* Building a board. */
#include "sim/board.h"

#include "sim/units.h"

#include <stdlib.h>

#define POSITION_LIMIT 10000.0F
#define LED_GROWTH 256

struct board *board_create(const struct catalogue *catalogue)
{
    struct board *board = calloc(1, sizeof *board);
    if (board) {
        board->catalogue = catalogue;
        board->ambient_celsius = 25;
        board->filter_nanofarads = 100;
    }
    return board;
}

void board_destroy(struct board *board)
{
    if (board) {
        free(board->chips);
        free(board->leds);
        free(board);
    }
}

int board_chip_at(const struct board *board, uint8_t address)
{
    for (size_t i = 0; i < board->chip_count; i++) {
        if (board->chips[i].address == address) {
            return (int)i;
        }
    }
    return -1;
}

static bool check_address(const struct board *board, const struct chip_type *type, uint8_t address, struct error *error)
{
    if (!chip_takes_address(type, address)) {
        error_set(error, "no strap gives an %s the address 0x%02X: it can have", type->title, address);
        for (size_t i = 0; i < type->address_count; i++) {
            text_append(error->text, sizeof error->text, "%s 0x%02X", i ? "," : "", type->addresses[i]);
        }
        if (chip_takes_address(type, address >> 1)) {
            text_append(error->text, sizeof error->text, " (0x%02X is the 8-bit form of 0x%02X)", address,
                        address >> 1);
        }
        return false;
    }
    if (board_chip_at(board, address) >= 0) {
        return fail(error, "two chips have the address 0x%02X: give one another with @ADDRESS", address);
    }
    return true;
}

static bool check_components(const struct chip_type *type, uint32_t rext_ohms, uint32_t rate, struct error *error)
{
    if (rext_ohms && !type->electrical.default_rext_ohms) {
        return fail(error, "an %s has no external resistor: a register sets its current", type->title);
    }
    if (rext_ohms && !rext_check(rext_ohms, error)) {
        return false;
    }
    if (rate < RATE_TYPICAL / 2 || rate > RATE_TYPICAL + RATE_TYPICAL / 2) {
        return fail(error, "the oscillator must be within 50%% of its typical frequency");
    }
    return true;
}

bool board_add_chip(struct board *board, const struct chip_type *type, uint8_t address, uint32_t rext_ohms,
                    uint32_t rate, struct error *error)
{
    if (!check_address(board, type, address, error) || !check_components(type, rext_ohms, rate, error)) {
        return false;
    }
    if (board->chip_count == BOARD_MAX_CHIPS) {
        return fail(error, "a bus can have at most %d chips", BOARD_MAX_CHIPS);
    }
    struct chip_setup *chips = realloc(board->chips, (board->chip_count + 1) * sizeof *chips);
    if (!chips) {
        return fail(error, "out of memory");
    }
    board->chips = chips;
    struct chip_setup *chip = &chips[board->chip_count++];
    *chip = (struct chip_setup){.type = type,
                                .address = address,
                                .rext_ohms = rext_ohms ? rext_ohms : type->electrical.default_rext_ohms,
                                .rate = rate};
    for (uint16_t channel = 0; channel < CHIP_MAX_CHANNELS; channel++) {
        chip->led_of[channel] = NOT_FITTED;
        if (channel < type->channel_count) {
            chip->channels[channel] = type->channel(type, channel);
        }
    }
    return true;
}

static bool is_position(float value)
{
    return value >= -POSITION_LIMIT && value <= POSITION_LIMIT;
}

static bool check_led(const struct board *board, const struct board_led *led, struct error *error)
{
    const struct chip_setup *chip = &board->chips[led->chip];
    if (board->led_count == BOARD_MAX_LEDS) {
        return fail(error, "a board can have at most %d LEDs", BOARD_MAX_LEDS);
    }
    if (!is_position(led->x) || !is_position(led->y)) {
        return fail(error, "a position must be within %.0f of the origin", (double)POSITION_LIMIT);
    }
    for (size_t i = 0; i < led->channel_count; i++) {
        bool is_taken = chip->led_of[led->channels[i]] != NOT_FITTED;
        for (size_t j = 0; j < i; j++) {
            is_taken |= led->channels[j] == led->channels[i];
        }
        if (is_taken) {
            return fail(error, "%s is used twice", board_channel_label(board, led->chip, led->channels[i]).text);
        }
    }
    return true;
}

bool board_add_led(struct board *board, const struct board_led *led, struct error *error)
{
    if (!check_led(board, led, error)) {
        return false;
    }
    if (board->led_count % LED_GROWTH == 0) {
        struct board_led *leds = realloc(board->leds, (board->led_count + LED_GROWTH) * sizeof *leds);
        if (!leds) {
            return fail(error, "out of memory");
        }
        board->leds = leds;
    }
    for (size_t i = 0; i < led->channel_count; i++) {
        board->chips[led->chip].led_of[led->channels[i]] = (int16_t)board->led_count;
    }
    board->leds[board->led_count++] = *led;
    return true;
}

float board_next_column(const struct board *board)
{
    float column = 0;
    for (size_t i = 0; i < board->led_count; i++) {
        const float after = (float)((int)(board->leds[i].x + board->leds[i].outline.width / 2) + 2);
        column = after > column ? after : column;
    }
    return column;
}

bool board_fit_all(struct board *board, size_t chip, enum bare_layout layout, const struct led_color *colors,
                   struct error *error)
{
    const float left = board_next_column(board);
    const unsigned across = layout == LAYOUT_RGB_COLUMNS ? 3 : 1;
    const unsigned down = layout == LAYOUT_RGB_ROWS ? 3 : 1;
    for (uint16_t channel = 0; channel < board->chips[chip].type->channel_count; channel++) {
        const struct channel_info *info = &board->chips[chip].channels[channel];
        const unsigned column = info->x / across;
        const unsigned row = info->y / down;
        const struct board_led led = {.chip = (uint8_t)chip,
                                      .channel_count = 1,
                                      .channels = {channel},
                                      .x = left + (float)column,
                                      .y = (float)row,
                                      .color = colors[info->x % across + info->y % down]};
        if (!board_add_led(board, &led, error)) {
            return false;
        }
    }
    return true;
}
