/* Writes text and buttons into an area, line by line. Lines that do not fit are left out. */
#ifndef FRONTEND_WINDOW_PANELS_PEN_H
#define FRONTEND_WINDOW_PANELS_PEN_H

#include "frontend/window/panels/scene.h"

struct pen {
    struct scene *scene;
    struct area area;
    struct point at;
    int line_height; /* of the present line, which a button makes taller */
};

struct pen pen_in(struct scene *scene, struct area area);

/* For a single line, half way up a bar. */
struct pen pen_along(struct scene *scene, struct area bar);

/* Starts `*scroll` lines above the area. pen_end_scroll then keeps that within the content, and adds a scroll bar. */
struct pen pen_scrolled(struct scene *scene, struct area area, int *scroll);
void pen_end_scroll(struct pen *pen, int *scroll);

void pen_write(struct pen *pen, uint32_t color, const char *format, ...) PRINTF_LIKE(3);
void pen_write_bold(struct pen *pen, uint32_t color, const char *format, ...) PRINTF_LIKE(3);
void pen_write_small(struct pen *pen, uint32_t color, const char *text);

/* Breaks the text between words, each line starting where the first did, and ends the line. */
void pen_wrap(struct pen *pen, uint32_t color, const char *text);

/* A dim label, after which the pen stands at that column. */
void pen_label(struct pen *pen, const char *label, int column);

/* Goes to a new line first if the button would not fit. */
void pen_button(struct pen *pen, const char *label, bool is_chosen, struct action action);
int button_width(const struct scene *scene, const char *label);

void pen_dot(struct pen *pen, uint32_t color);
void pen_to_column(struct pen *pen, int column);
void pen_new_line(struct pen *pen);

/* Half a line of space. */
void pen_gap(struct pen *pen);

/* Reserves a full-width strip of that height. It is empty if any of it would be out of view. */
struct area pen_take(struct pen *pen, int height);

/* The part in view of the lines written since `top`. */
struct area pen_lines_since(const struct pen *pen, int top);

/* Makes those lines go to a time when clicked, or to the end of the transfer then under way. */
void pen_link_since(struct pen *pen, int top, sim_time time);

/* The area below what has been written. */
struct area pen_rest(const struct pen *pen);

#endif
