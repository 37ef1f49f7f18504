/* Virtual time for several threads and processes. Once none of them can run, the one with the earliest deadline is
 * woken, and moves the clock to it. So they take turns, in the same order on every run. */
#ifndef FRONTEND_LIVE_EXEC_TIMEKEEPER_H
#define FRONTEND_LIVE_EXEC_TIMEKEEPER_H

#include "frontend/live/exec/shared_state.h"

/* Its times are real, but for `last_now`. */
struct timekeeper {
    struct shared_state *state;
    sim_time started;
    sim_time last_step;
    sim_time last_now;
    sim_time stalled_for; /* how long the virtual clock has shown `last_now` */
    sim_time since_wake;  /* how long the next waiter has been kept waiting */
    sim_time since_idle;  /* how long waiters have been kept waiting since all was last idle */
    bool is_delaying;     /* whether the last step kept a waiter waiting */
    bool has_explained;   /* that computing takes no time */
    sim_time pause;       /* between looks at the processes */
};

struct timekeeper timekeeper_start(struct shared_state *state);

/* Wakes a waiter if it is its turn. Returns how long to wait for an event before the next call. */
sim_time timekeeper_step(struct timekeeper *keeper);

/* Whether the run has lasted to the clock's limit, in virtual or real time. */
bool timekeeper_is_at_limit(const struct timekeeper *keeper);

/* From now on transfers fail, and sleeps take real time. */
void timekeeper_end(struct timekeeper *keeper);

#endif
