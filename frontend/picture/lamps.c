#include "frontend/picture/lamps.h"

#include <math.h>
#include <stdlib.h>

#define CLOSEST_SPACING 0.25F
#define DOT_AMONG_KEYS 0.4F /* the most room that it takes there */
#define DIE_CONCENTRATION 8.0F
#define FAINTEST_DIE 0.02F

uint8_t srgb_encode(float linear)
{
    const float encoded = linear <= 0.0031308F ? 12.92F * linear : 1.055F * powf(linear, 1 / 2.4F) - 0.055F;
    return (uint8_t)lroundf(255 * fminf(encoded, 1));
}

float srgb_decode(uint8_t value)
{
    const float encoded = (float)value / 255;
    return encoded <= 0.04045F ? encoded / 12.92F : powf((encoded + 0.055F) / 1.055F, 2.4F);
}

float light_peak(struct light light)
{
    return fmaxf(light.rgb[0], fmaxf(light.rgb[1], light.rgb[2]));
}

static struct light light_scaled(struct light light, float factor)
{
    return (struct light){{light.rgb[0] * factor, light.rgb[1] * factor, light.rgb[2] * factor}};
}

struct light light_at_die(struct light light)
{
    const float peak = light_peak(light);
    if (peak <= 0) {
        return light;
    }
    const float concentrated = DIE_CONCENTRATION * peak / (1 + (DIE_CONCENTRATION - 1) * peak);
    return light_scaled(light, (FAINTEST_DIE + (1 - FAINTEST_DIE) * concentrated) / peak);
}

struct light lamp_light(const struct lamps *lamps, const struct lamp *lamp, const uint32_t *nanoamps, float gain)
{
    struct light sum = {{0}};
    for (size_t i = 0; i < lamp->die_count; i++) {
        const uint16_t led = lamp->dies[i];
        const float share = (float)nanoamps[led] * gain / (float)lamps->full_na;
        for (int c = 0; c < 3; c++) {
            sum.rgb[c] += share * lamps->colors[led].rgb[c];
        }
    }
    const float peak = light_peak(sum);
    return peak > 1 ? light_scaled(sum, 1 / peak) : sum;
}

static int compare_positions(const void *first, const void *second)
{
    const struct lamp *a = first;
    const struct lamp *b = second;
    if (a->y != b->y) {
        return a->y < b->y ? -1 : 1;
    }
    if (a->x != b->x) {
        return a->x < b->x ? -1 : 1;
    }
    return a->die_count < b->die_count ? -1 : 1;
}

/* Sorts one lamp for each die, with the die's index in `die_count`, then merges those that coincide. */
static void group_dies(struct lamps *lamps)
{
    const struct board *board = lamps->board;
    for (size_t led = 0; led < board->led_count; led++) {
        lamps->items[led] = (struct lamp){.x = board->leds[led].x, .y = board->leds[led].y, .die_count = led};
    }
    qsort(lamps->items, board->led_count, sizeof *lamps->items, compare_positions);
    struct lamp *last = NULL;
    for (size_t i = 0; i < board->led_count; i++) {
        const struct lamp die = lamps->items[i];
        lamps->dies[i] = (uint16_t)die.die_count;
        if (!last || last->x != die.x || last->y != die.y) {
            last = &lamps->items[lamps->count++];
            const struct outline outline = board->leds[die.die_count].outline;
            const bool is_key = outline.shape == SHAPE_KEY;
            *last = (struct lamp){
                die.x, die.y,          outline.shape, is_key ? outline.width : 1, is_key ? outline.height : 1,
                0,     &lamps->dies[i]};
            lamps->has_keys |= is_key;
        }
        last->die_count++;
    }
}

static void shrink_dot(struct lamp *lamp, float room)
{
    if (lamp->shape == SHAPE_DOT) {
        lamp->width = lamp->height = fminf(lamp->width, fmaxf(room, CLOSEST_SPACING));
    }
}

/* Each dot makes way for its own neighbours only, so that one close pair leaves the rest at full size. */
static void size_dots(struct lamps *lamps)
{
    for (size_t i = 0; i < lamps->count; i++) {
        struct lamp *lamp = &lamps->items[i];
        shrink_dot(lamp, lamps->has_keys ? DOT_AMONG_KEYS : 1);
        for (size_t j = i + 1; j < lamps->count && lamps->items[j].y - lamp->y < 1; j++) {
            struct lamp *other = &lamps->items[j];
            if (fabsf(other->x - lamp->x) < 1) {
                const float distance = hypotf(other->x - lamp->x, other->y - lamp->y);
                shrink_dot(lamp, distance);
                shrink_dot(other, distance);
            }
        }
    }
}

/* The widest spacing that half of the lamps have room for. */
static float usual_spacing(const struct lamps *lamps)
{
    float spacing = CLOSEST_SPACING;
    for (size_t i = 0; i < lamps->count && spacing < 1; i++) {
        const float width = fminf(lamps->items[i].width, 1);
        size_t roomy = 0;
        for (size_t j = 0; width > spacing && j < lamps->count; j++) {
            roomy += lamps->items[j].width >= width;
        }
        spacing = 2 * roomy >= lamps->count ? width : spacing;
    }
    return spacing;
}

static void find_bounds(struct lamps *lamps)
{
    for (size_t i = 0; i < lamps->count; i++) {
        const struct lamp *lamp = &lamps->items[i];
        const float across = fmaxf(lamp->width - 1, 0) / 2;
        const float down = fmaxf(lamp->height - 1, 0) / 2;
        lamps->left = fminf(i ? lamps->left : INFINITY, lamp->x - across);
        lamps->top = fminf(i ? lamps->top : INFINITY, lamp->y - down);
        lamps->right = fmaxf(i ? lamps->right : -INFINITY, lamp->x + across);
        lamps->bottom = fmaxf(i ? lamps->bottom : -INFINITY, lamp->y + down);
    }
}

static void take_colors_and_scale(struct lamps *lamps)
{
    const struct board *board = lamps->board;
    uint32_t chip_levels[BOARD_MAX_CHIPS] = {0};
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        chip_levels[chip] = chip_full_level(&board->chips[chip]);
    }
    lamps->full_na = 1;
    for (size_t i = 0; i < board->led_count; i++) {
        const struct board_led *led = &board->leds[i];
        const uint64_t full_na = (uint64_t)chip_levels[led->chip] * led->channel_count;
        lamps->full_na = full_na > lamps->full_na ? full_na : lamps->full_na;
        for (int c = 0; c < 3; c++) {
            lamps->colors[i].rgb[c] = srgb_decode(led->color.srgb[c]);
        }
    }
}

struct lamps *lamps_create(const struct board *board)
{
    struct lamps *lamps = calloc(1, sizeof *lamps);
    if (!lamps) {
        return NULL;
    }
    lamps->board = board;
    lamps->items = calloc(board->led_count + 1, sizeof *lamps->items);
    lamps->dies = calloc(board->led_count + 1, sizeof *lamps->dies);
    lamps->colors = calloc(board->led_count + 1, sizeof *lamps->colors);
    if (!lamps->items || !lamps->dies || !lamps->colors) {
        lamps_destroy(lamps);
        return NULL;
    }
    group_dies(lamps);
    size_dots(lamps);
    find_bounds(lamps);
    lamps->spacing = usual_spacing(lamps);
    take_colors_and_scale(lamps);
    return lamps;
}

void lamps_destroy(struct lamps *lamps)
{
    if (lamps) {
        free(lamps->items);
        free(lamps->dies);
        free(lamps->colors);
        free(lamps);
    }
}
