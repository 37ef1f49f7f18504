/* Where a keyboard's LEDs are in a picture, and the board file that says so. */
#ifndef FRONTEND_LIVE_KEYBOARD_LAYOUT_H
#define FRONTEND_LIVE_KEYBOARD_LAYOUT_H

#include "frontend/live/keyboard/lighting.h"
#include "sim/board.h"

/* A centre, in key pitches. */
struct spot {
    float x;
    float y;
    struct outline outline;
};

struct layout {
    const struct lighting *lighting;
    struct spot spots[QMK_MAX_LEDS];
    const struct qmk_key *keys[QMK_MAX_LEDS]; /* the one that is drawn for each LED, or NULL */
};

void layout_arrange(struct layout *layout, const struct lighting *lighting);

/* The board's LEDs are the colours that the half's LEDs own, in their order. */
void layout_write_board(const struct layout *layout, enum half half, FILE *file);

/* The place of a key's cap in one of the settings' `layouts`. False if that has no such key. */
bool find_keycap(const cJSON *variant, const struct qmk_key *key, struct spot *cap);

/* The gap between the edges of two caps, in pitches. Negative if they overlap. */
float keycap_gap(const struct spot *a, const struct spot *b);

#endif
