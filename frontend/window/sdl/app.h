/* The window's loop: events in, frames out. */
#ifndef FRONTEND_WINDOW_SDL_APP_H
#define FRONTEND_WINDOW_SDL_APP_H

#include "frontend/window/panels/pointer.h"
#include "frontend/window/sdl/screen.h"
#include "traces/io/wall_clock.h"

struct frame_stats {
    uint64_t count;
    uint64_t late; /* those that took longer than a 60th of a second */
    sim_time total;
    sim_time longest;
};

struct app {
    struct screen screen;
    struct viewer *viewer;
    struct scene scene;
    struct drag drag;
    float wheel;       /* the part of a notch that a touchpad has sent */
    bool needs_layout; /* the scene no longer matches the viewer */
    bool needs_painting;
    bool wants_screenshot;
    bool is_done;
    struct frame_stats stats;
};

/* Wakes the loop from another thread. It has no effect while waking is not allowed. */
void app_wake(void);
void app_allow_waking(bool is_on);

/* Until the user quits, or a signal asks it to. */
bool app_run(struct app *app, struct error *error);

#endif
