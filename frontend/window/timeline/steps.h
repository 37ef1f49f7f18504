/* The moments that the viewer can step between. */
#ifndef FRONTEND_WINDOW_TIMELINE_STEPS_H
#define FRONTEND_WINDOW_TIMELINE_STEPS_H

#include "frontend/window/timeline/overview.h"

enum direction { BACKWARD = -1, FORWARD = 1 };

/* Each gives the nearest such moment strictly beyond `now`, or TIME_NEVER. */

/* The end of a transfer. */
sim_time step_by_transfer(struct playhead *playhead, sim_time now, enum direction direction);

/* The start of one of a chip's scan slots. */
sim_time step_by_slot(struct playhead *playhead, size_t chip, sim_time now, enum direction direction);

/* A settled picture that differs from the present one, or after the input's end an effect's next step. A long search
 * gives up, at the moment that it had reached. */
sim_time step_by_picture(struct playhead *playhead, sim_time now, enum direction direction);

/* A mark or a finding. */
sim_time step_by_landmark(const struct overview *overview, sim_time now, enum direction direction);

#endif
