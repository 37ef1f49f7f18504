#include "frontend/live/exec/timekeeper.h"

#include "frontend/live/exec/processes.h"

/* Computing takes no virtual time. But a program that does nothing else for this long is paced by the wall clock. */
#define GRACE (2 * SECOND)
#define GRACE_AT_LIMIT (10 * SECOND)

#define SHORTEST_PAUSE (20 * MICROSECOND)
#define LONGEST_PAUSE (2 * MILLISECOND)
#define QUIET_PAUSE (100 * MILLISECOND)

struct timekeeper timekeeper_start(struct shared_state *state)
{
    const sim_time wall = wall_clock();
    return (struct timekeeper){.state = state, .started = wall, .last_step = wall, .pause = SHORTEST_PAUSE};
}

static void wake(struct waiter *waiter, uint32_t ticket)
{
    uint32_t woken = ticket | TICKET_IDLE;
    if (!is_waiting(ticket) || !atomic_compare_exchange_strong(&waiter->ticket, &ticket, woken)) {
        return;
    }
    announce_change(&waiter->ticket);
    /* It may look idle until its slice ends. If it does not give up its place by then, it was killed. */
    const sim_time end = wall_clock() + 4 * LONGEST_SLICE;
    for (sim_time wall; waiter->ticket == woken && (wall = wall_clock()) < end;) {
        (void)await_change(&waiter->ticket, woken, end - wall);
    }
    atomic_compare_exchange_strong(&waiter->ticket, &woken, 0);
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
    wake(first, ticket);
    keeper->since_wake = 0;
    keeper->pause = SHORTEST_PAUSE;
    return keeper->pause;
}

/* A program that waits for ever, or spins without a look at the time, has to end too. */
static bool has_stalled_to_limit(const struct timekeeper *keeper)
{
    return keeper->stalled_for >= later(time_left(keeper, keeper->state->limit), GRACE) &&
           (keeper->stalled_for >= GRACE_AT_LIMIT || descendants_are_idle());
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
    struct waiter *first = first_waiter(state);
    if (first) {
        return look_for_turn(keeper, seen, first);
    }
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
    announce_change(&keeper->state->has_ended);
    for (size_t i = 0; i < MAX_WAITERS; i++) {
        announce_change(&keeper->state->waiters[i].ticket);
    }
}
