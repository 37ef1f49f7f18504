/* How to write programs for one family of chips: ones that light LEDs and set effects going, as noise would not. */
#ifndef TESTS_REFERENCE_RECIPE_H
#define TESTS_REFERENCE_RECIPE_H

#include "tests/reference/program.h"

struct author {
    struct program *program;
    uint64_t random;
    uint32_t clock_hz;
    unsigned chip; /* the one being spoken to */
    unsigned sync_master;
};

struct recipe {
    uint8_t addresses[MOST_CHIPS];
    bool has_resistor;
    bool has_audio;
    /* From power-on to light. */
    void (*set_up)(struct author *author);
    void (*act)(struct author *author);
};

extern const struct recipe recipe_3730, recipe_3731, recipe_373x, recipe_3741, recipe_3743a, recipe_3751;

unsigned roll(struct author *author, unsigned sides);
/* `value` once in so many times, and else 0. */
unsigned one_in(struct author *author, unsigned times, unsigned value);
/* Mostly 0 or 1, but any number below `limit` now and then. */
unsigned mostly_small(struct author *author, unsigned limit);

void put(struct author *author, unsigned reg, unsigned value);
/* Random bytes, rich in the extremes, with only the bits of `mask`. */
void put_noise(struct author *author, unsigned reg, unsigned count, unsigned mask);
/* The same, in some part of a range. */
void put_noise_within(struct author *author, unsigned first, unsigned last);
void get(struct author *author, unsigned reg, unsigned count);
/* Reads about when a counter next rolls over. */
void get_at_change(struct author *author, unsigned reg, unsigned count);
/* A write or read at any address, on whatever page is selected. */
void stray(struct author *author);
void break_leds(struct author *author);
void idle(struct author *author, uint64_t time);

#endif
