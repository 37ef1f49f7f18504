/* The window's widgets, and what they share. Each adds itself to the scene, inside the area that it is given. */
#ifndef FRONTEND_WINDOW_PANELS_WIDGETS_H
#define FRONTEND_WINDOW_PANELS_WIDGETS_H

#include "frontend/window/panels/pen.h"
#include "sim/units.h"

struct drawing {
    struct scene *scene;
    struct viewer *viewer;
    struct run *run;
    const struct sim *present;
    /* The channels of the register byte under the pointer, which the stage points out. */
    size_t pointed_count;
    uint16_t pointed_channels[REGISTER_MAX_CHANNELS];
};

/* The height that the stage needs to show the board at that width. */
int stage_height_for(const struct drawing *drawing, int width);

/* The stage places the picture and finds the lamp under the pointer. Its marks go on last, over the other parts. */
void add_stage(struct drawing *drawing, struct area area);
void add_stage_marks(struct drawing *drawing, struct area area);
void add_timeline(struct drawing *drawing, struct area area);
void add_transport(struct drawing *drawing, struct area area);
void add_inspector(struct drawing *drawing, struct area area);
void add_registers(struct drawing *drawing, struct area area);
void add_log(struct drawing *drawing, struct area area);
void add_findings(struct drawing *drawing, struct area area);
void add_scope(struct drawing *drawing, struct area area);
void add_help(struct scene *scene, int *scroll);

/* Names the key of the button under the pointer. */
void add_key_hint(struct scene *scene);

/* A line on a card of its own, above the anchor or else below it, and inside the window. */
void add_bubble(struct scene *scene, struct area anchor, const char *text, const char *accented);

/* The chosen chip's name, after buttons to choose another if there are several. */
void add_chip_choice(struct drawing *drawing, struct pen *pen);

/* Takes that many lines off the bottom of a panel, under a rule. */
struct area cut_footer(struct scene *scene, struct area *area, int lines);

/* Ticks and their times, along the top of an area as wide as the axis. */
void add_time_scale(struct scene *scene, const struct zone *axis, int y);

uint32_t severity_color(enum severity severity);
uint32_t die_color(const struct board_led *led);

/* "1:02:03.456 789" or "3.456 789": the same width from one frame to the next. */
struct quantity_text clock_text(sim_time time);

/* "1.25ms", or after a minute as the clock has it. */
struct quantity_text time_text(sim_time time);

/* "line 14, 1.25ms", or the time alone, or "whole run" for no time. */
struct stamp_text {
    char text[64];
};
struct stamp_text stamp_text(struct stamp stamp);

#endif
