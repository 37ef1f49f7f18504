/* The shim's side of the shared clock. A thread moves it by using the bus, by reading it, and by waiting its turn. */
#ifndef FRONTEND_LIVE_EXEC_SHIM_VIRTUAL_TIME_H
#define FRONTEND_LIVE_EXEC_SHIM_VIRTUAL_TIME_H

#include "sim/clock.h"

#include <stdbool.h>
#include <time.h>

bool is_time_virtual(void);

/* Before a transfer: lets threads go first whose sleep is over. */
void await_turn(void);

/* The rest need virtual time. */

sim_time virtual_now(void);

/* The time for the program. Each look takes a little, so that a busy-wait ends. */
sim_time virtual_read(void);

/* What a clock of the program's shows at time 0. False for one that stays real, as all do in real time. */
bool virtual_clock_origin(clockid_t clock, sim_time *origin);

/* False if it is not a valid time. One too large for the simulation becomes a time that never comes. */
bool duration_of(const struct timespec *time, sim_time *duration);

/* The virtual time at which that clock shows `time`. False if the clock is real, or the time not valid. */
bool virtual_deadline(clockid_t clock, const struct timespec *time, sim_time *deadline);

/* A condition or a timer does not tell which clock it uses. The two are decades apart, so its time does. */
clockid_t clock_of_time(const struct timespec *time);

/* False if a signal handler ran first. */
bool virtual_sleep(sim_time deadline);

/* A wait for something that may happen before a virtual deadline. It is made of slices, which are short real waits.
 * Set only `deadline`: the first slice has no length. */
struct wait {
    sim_time deadline;
    sim_time slice;
    struct waiter *waiter; /* NULL if no other thread can be due first */
    uint32_t ticket;
    sim_time real_deadline; /* once the run has ended */
};

/* Call it after each slice. False when the wait is over: it did not time out, or the deadline has come. Keeps errno. */
bool next_slice(struct wait *wait, bool has_timed_out);

/* When the slice ends, on the kernel's own clock. */
struct timespec slice_end(const struct wait *wait, clockid_t clock);

#endif
