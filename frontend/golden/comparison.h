/* Holds a run's pictures against a frame set as they come, and keeps the first difference with its causes. */
#ifndef FRONTEND_GOLDEN_COMPARISON_H
#define FRONTEND_GOLDEN_COMPARISON_H

#include "frontend/golden/frame_picker.h"

#define LISTED_LED_LIMIT 8

/* A level is right if it is within either. */
struct tolerance {
    uint64_t nanoamps;
    uint64_t ppm; /* of the expected level */
};

enum difference_kind { DIFFERENCE_NONE, DIFFERENCE_LEDS, DIFFERENCE_LEVELS, DIFFERENCE_EXTRA, DIFFERENCE_MISSING };

struct difference {
    enum difference_kind kind;
    struct error cause; /* for DIFFERENCE_LEDS: the two boards are not alike */
    size_t frame;       /* the index of the expected picture */
    sim_time time;      /* TIME_NEVER if it is not known */
    size_t led_count;
    struct listed_led {
        uint16_t led;
        struct why_chain chain; /* empty if the pictures come from a golden */
        int suspect;            /* the link most likely to blame, or -1 */
    } listed[LISTED_LED_LIMIT];
    uint32_t expected[BOARD_MAX_LEDS];
    uint32_t actual[BOARD_MAX_LEDS];
};

struct comparison {
    struct frame_set *expected;
    struct tolerance tolerance;
    struct frame_set actual;
    const struct board *board;
    size_t compared_count;
    size_t differing_count;
    struct difference first;

    struct frame_cursor cursor;
    struct frame_picker picker;
    struct board *golden_board;
};

/* `expected` must outlive it. NULL without memory. */
struct comparison *comparison_create(struct frame_set *expected, struct tolerance tolerance);
void comparison_destroy(struct comparison *comparison);

/* Call one of these, once. False means that the comparison could not be made. */
bool compare_input(struct comparison *comparison, const char *path, const struct replay_options *options,
                   struct finding_sink findings, struct error *error);
/* It takes over the golden, which must have the same mode. */
bool compare_golden(struct comparison *comparison, struct frame_set *golden, struct error *error);

bool levels_agree(uint32_t expected, uint32_t actual, struct tolerance tolerance);

/* The index of the first mark that differs in name or frame, or is missing on one side; SIZE_MAX if none does. */
size_t first_differing_mark(const struct comparison *comparison);

bool comparison_passed(const struct comparison *comparison);

#endif
