/* The processor's I2C controller: it takes a job through the bus one step at a time, so that it can be cut at any byte
 * and can run behind the firmware's back. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_CONTROLLER_H
#define FRONTEND_LIVE_PLATFORMS_CORE_CONTROLLER_H

#include "sim/clock.h"

#include <is31sim_platform.h>

/* In the order in which a job takes them. */
enum i2c_step { STEP_ADDRESS, STEP_HEAD, STEP_READ_ADDRESS, STEP_BYTES, STEP_STOP };

struct controller {
    uint32_t hertz; /* 0 until it is set */
    bool is_busy;
    bool holds_bus; /* after a START, until the STOP */
    struct is31sim_i2c_job job;
    enum i2c_step step;
    size_t head_done_count;
    enum is31sim_i2c_result result;
};

/* 0 leaves the clock as it is. */
void controller_set_clock(struct controller *controller, struct is31sim *sim, uint32_t hertz);
void controller_begin(struct controller *controller, struct is31sim *sim, const struct is31sim_i2c_job *job);

/* How long the next step takes. The clock must have been set. */
sim_time controller_step_time(const struct controller *controller);
void controller_step(struct controller *controller, struct is31sim *sim);

/* Does all the steps of a job that has just begun as one transfer, if it is a plain one and ends by `deadline`, which
 * is in the simulation's time. That is faster, and findings can then tell what a refused transfer was meant to do. */
void controller_try_whole(struct controller *controller, struct is31sim *sim, sim_time deadline);

/* Makes a STOP the next step. */
void controller_fail(struct controller *controller, enum is31sim_i2c_result result);

#endif
