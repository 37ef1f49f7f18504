/* Real time, in the simulation's unit. */
#ifndef TRACES_IO_WALL_CLOCK_H
#define TRACES_IO_WALL_CLOCK_H

#include "sim/clock.h"
#include "traces/io/system.h"

static inline struct timespec timespec_of(sim_time time)
{
    return (struct timespec){(time_t)(time / SECOND), (long)(time % SECOND)};
}

static inline sim_time wall_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (sim_time)now.tv_sec * SECOND + (sim_time)now.tv_nsec;
}

#ifndef _WIN32
/* A signal ends it early. */
static inline void wall_sleep(sim_time duration)
{
    const struct timespec span = timespec_of(duration);
    (void)nanosleep(&span, NULL);
}

static inline void wall_sleep_until(sim_time time)
{
    wall_sleep(time - earlier(wall_clock(), time));
}
#endif

#endif
