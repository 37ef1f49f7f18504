/* The pictures of one run, whether from an input or from a golden. */
#ifndef FRONTEND_GOLDEN_FRAME_SET_H
#define FRONTEND_GOLDEN_FRAME_SET_H

#include "frontend/picture/reel.h"
#include "traces/replay/replay.h"

#define MARK_LIMIT 100000
#define MARK_NAME_SIZE 128
#define SAMPLE_LIMIT 1000000

enum sampling {
    SAMPLING_SETTLED, /* each picture after which the bus is idle for `time`, each mark's, and the last */
    SAMPLING_EVERY,   /* one each `time` */
};

struct mode {
    enum sampling sampling;
    sim_time time;
    sim_time at_least; /* --until: samples by time go on this long, even if the input ends sooner */
};

struct frame_mark {
    size_t frame;
    uint32_t line; /* 0 in a golden */
    char name[MARK_NAME_SIZE];
};

/* It starts as all zero. */
struct frame_set {
    const char *name;   /* of the file, for messages */
    struct setup setup; /* its board files are relative to the current directory */
    bool setup_is_from_options;
    struct mode mode;
    struct led_label *leds; /* "50:SW1.CS1", in the order of the reel's levels */
    struct reel reel;       /* a picture is kept only if it differs from the one before */
    sim_time until;         /* of the last sample by time */
    size_t mark_count;
    struct frame_mark *marks;
};

struct led_label full_label(const struct board *board, size_t led);

/* Gives the frame set the board's LEDs. */
bool frame_set_take_leds(struct frame_set *frames, const struct board *board, struct error *error);

/* Sets `places[i]` to the index on the board of the frame set's LED i. False unless both have the same LEDs. */
bool frame_set_find_leds(const struct frame_set *frames, const struct board *board, uint16_t *places,
                         struct error *error);

/* Names the latest picture. */
bool frame_set_add_mark(struct frame_set *frames, const char *name, uint32_t line, struct error *error);

void frame_set_release(struct frame_set *frames);

/* Reads a frame set's pictures in the order of a board's LEDs. */
struct frame_cursor {
    struct frame_set *frames;
    size_t next; /* the index of the picture after that in `nanoamps`, which are 0 before the first */
    uint16_t places[BOARD_MAX_LEDS];
    uint32_t nanoamps[BOARD_MAX_LEDS];
};

bool frame_cursor_step(struct frame_cursor *cursor, struct error *error);
/* Moves on to the picture that was shown at `time`. */
bool frame_cursor_run_to(struct frame_cursor *cursor, sim_time time, struct error *error);

#endif
