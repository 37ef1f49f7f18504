/* The options of `view`, checked. */
#ifndef FRONTEND_WINDOW_STATE_VIEW_OPTIONS_H
#define FRONTEND_WINDOW_STATE_VIEW_OPTIONS_H

#include "frontend/cli/command.h"
#include "frontend/window/state/viewer.h"

#define SMALLEST_WINDOW ((struct size){480, 320})
#define SMALLEST_SCALE 0.75
#define LARGEST_SCALE 4

struct view_options {
    struct viewer_options viewer;
    bool has_moment;
    struct moment moment;
    struct size size; /* 0 if not given, as is the scale */
    double scale;
    const char *font; /* or NULL */
    bool is_live;
    bool prints_stats;
};

bool view_options_read(struct view_options *options, const struct arguments *arguments, struct error *error);

#endif
