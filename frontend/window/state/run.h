/* A run whose chips are known, and the viewer's place in its time. */
#ifndef FRONTEND_WINDOW_STATE_RUN_H
#define FRONTEND_WINDOW_STATE_RUN_H

#include "frontend/window/feeds/feed.h"
#include "frontend/window/timeline/steps.h"

/* Each part of the window has a playhead of its own, so that none of them has to seek backwards. */
enum reader { READS_PRESENT, READS_LIGHT, READS_PLOT, READS_SCOPE, READS_LOG, READER_COUNT };

enum step_kind { STEP_TRANSFER, STEP_SLOT, STEP_PICTURE, STEP_LANDMARK };

/* At this speed and below, the window shows the scan and not the levels. */
#define SCAN_SPEED 0.01

struct run {
    struct feed *feed;
    const struct board *board;
    struct history *history;
    struct overview *overview;
    struct playhead heads[READER_COUNT];
    bool is_complete; /* the feed has ended, and the overview has been through it */
    sim_time input_end;
    sim_time length; /* the timeline's, which goes past the input's end while an effect runs */
    sim_time now;
    double speed;
    double owed_ns; /* what playing has not yet added to `now` */
    bool is_playing;
    bool is_following; /* it stays at the present of a live run */
    bool loops;
    bool was_stepped_by_slot;
};

/* The feed must outlive the run. NULL without memory. */
struct run *run_create(struct feed *feed, const enum severity *severities);
void run_destroy(struct run *run);

/* Takes in a slice of what the feed has added. False once there is no more. */
bool run_catch_up(struct run *run);

/* Plays for that much real time. */
void run_play(struct run *run, sim_time elapsed);

/* Whether `now` moves by itself, rather than only with a feed's news. */
bool run_is_moving(const struct run *run);

void run_toggle_playing(struct run *run);
void run_go_to(struct run *run, sim_time time);
void run_change_speed(struct run *run, enum direction direction);

/* Pauses, and steps. False if there is no such moment. */
bool run_step(struct run *run, enum step_kind kind, size_t chip, enum direction direction);

/* Applies an event of the user's now; in a live run, at its present. */
bool run_edit(struct run *run, const struct event *event, struct error *error);

/* The simulation at `now`. It holds until the run is next stepped, edited or asked for this. */
const struct sim *run_present(struct run *run);

bool run_shows_scan(const struct run *run);

#endif
