/* A chip's own time, which breath, blink, auto play and detection count. It follows the oscillator, and
 * (assumed: pause-in-shutdown) stands still while the chip does not run. */
#ifndef CHIPS_CORE_RUN_CLOCK_H
#define CHIPS_CORE_RUN_CLOCK_H

#include "sim/clock.h"

#include <stdbool.h>

/* Nanoseconds at the typical oscillator frequency. */
typedef uint64_t run_time;

struct run_clock {
    bool is_running;
    uint32_t rate;
    sim_time origin;
    run_time at_origin;
};

static inline run_time run_clock_read(const struct run_clock *clock, sim_time now)
{
    return clock->at_origin + (clock->is_running ? scale_down(now - clock->origin, clock->rate, RATE_TYPICAL) : 0);
}

/* When the clock first reads `reading` or more. TIME_NEVER is taken and given for "never". */
static inline sim_time run_clock_when(const struct run_clock *clock, run_time reading)
{
    if (reading <= clock->at_origin) {
        return clock->origin;
    }
    if (!clock->is_running || reading == TIME_NEVER) {
        return TIME_NEVER;
    }
    return clock->origin + scale_up(reading - clock->at_origin, RATE_TYPICAL, clock->rate);
}

static inline void run_clock_set(struct run_clock *clock, sim_time now, bool is_running, uint32_t rate)
{
    if (is_running != clock->is_running || rate != clock->rate) {
        *clock = (struct run_clock){is_running, rate, now, run_clock_read(clock, now)};
    }
}

/* How long one of the chip's fixed delays really lasts. These do not pause. */
static inline sim_time run_clock_span(const struct run_clock *clock, run_time typical)
{
    return scale_up(typical, RATE_TYPICAL, clock->rate);
}

#endif
