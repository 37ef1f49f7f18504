/* The mouse, against the scene that is on show. */
#ifndef FRONTEND_WINDOW_PANELS_POINTER_H
#define FRONTEND_WINDOW_PANELS_POINTER_H

#include "frontend/window/panels/scene.h"

/* What the button went down on. All zero while it is up. */
struct drag {
    struct zone axis;         /* a time axis, if its span is not 0 */
    struct action on_release; /* for a key */
};

/* Each returns what to do, at the scene's pointer. */
struct action pointer_press(const struct scene *scene, struct drag *drag, enum gesture gesture);
struct action pointer_release(struct drag *drag);
struct action pointer_move(const struct scene *scene, const struct drag *drag);
struct action pointer_wheel(const struct scene *scene, bool is_up);

#endif
