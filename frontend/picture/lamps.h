/* A board as the eye sees it. A lamp is all the dies at one position, so an RGB LED is one lamp. */
#ifndef FRONTEND_PICTURE_LAMPS_H
#define FRONTEND_PICTURE_LAMPS_H

#include "sim/board.h"

/* Linear light: red, green and blue, each from 0 to 1. */
struct light {
    float rgb[3];
};

struct lamp {
    float x; /* in LED pitches, as on the board */
    float y;
    enum shape shape;
    float width; /* of the room that it has: a key's size, or for a dot the distance to its nearest neighbour */
    float height;
    size_t die_count;
    const uint16_t *dies; /* indexes among the board's LEDs, in its order */
};

struct lamps {
    const struct board *board;
    size_t count;
    struct lamp *items; /* row by row from the top, each from the left */
    float left;         /* the box around the lamps' centres, taking a large key as several of one pitch */
    float top;
    float right;
    float bottom;
    float spacing; /* the usual distance between neighbours, from 0.25 to 1 pitch */
    bool has_keys;
    uint64_t full_na; /* full brightness: the level of the board's brightest LED when it is fully lit */
    uint16_t *dies;
    struct light *colors; /* of each of the board's LEDs */
};

/* The board must outlive them. NULL without memory. */
struct lamps *lamps_create(const struct board *board);
void lamps_destroy(struct lamps *lamps);

/* The lamp's dies mixed, with `full_na / gain` as 1. Light beyond that is cut without changing its hue. */
struct light lamp_light(const struct lamps *lamps, const struct lamp *lamp, const uint32_t *nanoamps, float gain);

/* The same light at the die, where it is concentrated. This keeps a dim LED apart from a dark one. */
struct light light_at_die(struct light light);

float light_peak(struct light light);
uint8_t srgb_encode(float linear);
float srgb_decode(uint8_t value);

#endif
