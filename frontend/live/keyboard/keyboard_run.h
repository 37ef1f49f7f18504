/* Running a keyboard's built program, one half at a time, on the board that its tables describe. */
#ifndef FRONTEND_LIVE_KEYBOARD_KEYBOARD_RUN_H
#define FRONTEND_LIVE_KEYBOARD_KEYBOARD_RUN_H

#include "frontend/live/keyboard/build.h"
#include "frontend/live/keyboard/walk.h"
#include "frontend/live/socket/bus_host.h"

/* One use of the command. About 250 KB: keep it off the stack. */
struct keyboard_run {
    const struct arguments *arguments;
    struct bus_host host;
    struct setup setup;
    struct keyboard *keyboard;
    struct build build;
    struct lighting lighting;
    struct layout layout;
    struct keyboard_report report;
    struct walk walk;
    char effect[64]; /* in lower case */
    int mode;        /* QMK's number for the effect to play; 0 to check instead */
    bool is_half_given;
    enum half half; /* the one that is played, or saved */

    struct tree_path saved_board; /* empty if no board file outlasts the run */
};

/* A saved trace names its board file, so without --save-board, run.trace gets run.board.json beside it. */
bool keyboard_run_save_board(struct keyboard_run *run, struct error *error);

/* An effect that is watched, paced or long runs on a live bus, which reports its own findings. */
bool keyboard_run_is_live(const struct keyboard_run *run);

/* Checks it, or plays the effect. Returns the exit status. */
int keyboard_run_half(struct keyboard_run *run, enum half half);

#endif
