#include "frontend/live/exec/timekeeper.h"

#include "frontend/live/exec/processes.h"

#include <errno.h>
#include <signal.h>

/* Computing takes no virtual time. But a program that does nothing else for this long is paced by the wall clock. */
#define GRACE (2 * SECOND)
#define LONG_COMPUTING (10 * SECOND)

#define SHORTEST_PAUSE (20 * MICROSECOND)
#define LONGEST_PAUSE (2 * MILLISECOND)
#define PACED_PAUSE (10 * MILLISECOND)
#define QUIET_PAUSE (100 * MILLISECOND)

struct timekeeper timekeeper_start(struct shared_state *state)
{
    const sim_time wall = wall_clock();
    return (struct timekeeper){.state = state, .started = wall, .last_step = wall, .pause = SHORTEST_PAUSE};
}

static void count_real_time(struct timekeeper *keeper, sim_time wall)
{
    /* A long gap means that the whole run was stopped, as by Ctrl-Z. */
    const sim_time passed = earlier(wall - keeper->last_step, 2 * QUIET_PAUSE);
    const sim_time now = keeper->state->now;
    keeper->stalled_for = now == keeper->last_now ? keeper->stalled_for + passed : 0;
    keeper->last_now = now;
    keeper->last_step = wall;
    if (keeper->is_delaying) {
        keeper->since_wake += passed;
        keeper->since_idle += passed;
    }
    keeper->is_delaying = false;
}

static sim_time time_left(const struct timekeeper *keeper, sim_time deadline)
{
    return later(deadline, keeper->last_now) - keeper->last_now;
}

static sim_time look_for_turn(struct timekeeper *keeper, uint32_t seen, struct waiter *first)
{
    const uint32_t ticket = first->ticket;
    if (descendants_are_idle() && keeper->state->events == seen) {
        keeper->since_idle = 0;
    } else if (keeper->since_idle < GRACE || keeper->since_wake < time_left(keeper, first->deadline)) {
        keeper->is_delaying = true;
        keeper->pause = earlier(2 * keeper->pause, LONGEST_PAUSE);
        return keeper->pause;
    }
    wake_waiter(first, ticket);
    keeper->since_wake = 0;
    keeper->pause = SHORTEST_PAUSE;
    return keeper->pause;
}

/* A program that waits for ever, or spins without a look at the time, has to end too. */
static bool has_stalled_to_limit(const struct timekeeper *keeper)
{
    return keeper->stalled_for >= later(time_left(keeper, keeper->state->limit), GRACE) &&
           (keeper->stalled_for >= LONG_COMPUTING || descendants_are_idle());
}

/* The clock moves by itself, so a waiter is woken when its time has come. */
static sim_time keep_pace(struct timekeeper *keeper)
{
    struct shared_state *state = keeper->state;
    const sim_time now = clock_now(state);
    pid_t process = state->paced_for;
    if (kill(process, 0) != 0 && errno == ESRCH) {
        atomic_compare_exchange_strong(&state->paced_for, &process, 0);
        return 0;
    }
    struct waiter *first = first_waiter(state);
    const uint32_t ticket = first ? first->ticket : 0;
    const sim_time due = first ? first->deadline : state->limit;
    if (first && due <= now) {
        wake_waiter(first, ticket);
    }
    return earlier(later(due, now) - now, PACED_PAUSE);
}

/* A loop that does more and more work until the clock has moved, as a calibration does, would never end. */
static void explain_long_computing(struct timekeeper *keeper)
{
    if (keeper->stalled_for >= LONG_COMPUTING && !keeper->has_explained && !descendants_are_idle()) {
        say("the program has computed for 10 s, which takes no virtual time: give --time real if it measures itself");
        keeper->has_explained = true;
    }
}

sim_time timekeeper_step(struct timekeeper *keeper)
{
    struct shared_state *state = keeper->state;
    const sim_time wall = wall_clock();
    if (!state->is_virtual) {
        return earlier(later(keeper->started + state->limit, wall) - wall, QUIET_PAUSE);
    }
    const uint32_t seen = state->events;
    count_real_time(keeper, wall);
    if (state->paced_for) {
        return keep_pace(keeper);
    }
    struct waiter *first = first_waiter(state);
    if (first) {
        return look_for_turn(keeper, seen, first);
    }
    explain_long_computing(keeper);
    sim_time unchanged = keeper->last_now;
    return has_stalled_to_limit(keeper) && atomic_compare_exchange_strong(&state->now, &unchanged, state->limit)
               ? 0
               : QUIET_PAUSE;
}

bool timekeeper_is_at_limit(const struct timekeeper *keeper)
{
    const struct shared_state *state = keeper->state;
    return (state->is_virtual ? state->now : wall_clock() - keeper->started) >= state->limit;
}

void timekeeper_end(struct timekeeper *keeper)
{
    keeper->state->has_ended = true;
    keeper->state->paced_for = 0;
    announce_change(&keeper->state->has_ended);
    for (size_t i = 0; i < MAX_WAITERS; i++) {
        announce_change(&keeper->state->waiters[i].ticket);
    }
}
