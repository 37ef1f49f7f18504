/* Plays an input, and picks the pictures that count. */
#ifndef FRONTEND_GOLDEN_FRAME_PICKER_H
#define FRONTEND_GOLDEN_FRAME_PICKER_H

#include "frontend/golden/frame_set.h"
#include "frontend/picture/sampler.h"

/* Why settled pictures may not be the whole story. */
enum blind_spot { BLIND_SPOT_NONE, BLIND_SPOT_EFFECT, BLIND_SPOT_BUSY_BUS };

/* Set `frames` (with its mode), and any of the next five. Zero the rest. */
struct frame_picker {
    struct frame_set *frames;
    sim_time at_least_until; /* the other side's last sample by time, which this side must reach */
    bool ignores_marks;
    struct finding_sink findings;
    /* Both get the context of `watcher`, which sees each settled picture that is kept, or every sample by time. */
    bool (*begin)(void *context, const struct board *board, struct error *error);
    struct frame_sink watcher;

    struct replay replay;
    enum blind_spot blind_spot;
    bool has_ignored_marks;

    struct sampler sampler;
    struct observer settling;
    sim_time next_glance;
    bool has_failed;
    struct error error;
    uint32_t nanoamps[BOARD_MAX_LEDS];
    uint32_t kept[BOARD_MAX_LEDS];        /* the latest picture in the frame set */
    uint32_t glanced[BOARD_MAX_LEDS];     /* the levels at the latest look at a busy bus */
    uint8_t busy_changes[BOARD_MAX_LEDS]; /* how often those changed since the bus was idle */
};

/* Call frame_picker_release afterwards, whatever it returns. */
bool frame_picker_run(struct frame_picker *picker, const char *path, const struct replay_options *options,
                      struct error *error);
void frame_picker_release(struct frame_picker *picker);

/* A sentence that suggests --every, or NULL. */
const char *blind_spot_advice(enum blind_spot blind_spot);

#endif
