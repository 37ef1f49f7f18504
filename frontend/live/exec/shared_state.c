#include "frontend/live/exec/shared_state.h"

#include "traces/io/safe_text.h"

#include <errno.h>
#include <linux/futex.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

void say(const char *format, ...)
{
    char message[640];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);

    char line[sizeof message] = "is31sim: ";
    copy_printable_text(line + strlen(line), sizeof line - strlen(line) - 1, message);
    text_append(line, sizeof line, "\n");
    (void)syscall(SYS_write, STDERR_FILENO, line, strlen(line));
}

sim_time kernel_time(clockid_t clock)
{
    struct timespec now = {0};
    (void)syscall(SYS_clock_gettime, clock, &now);
    return (sim_time)now.tv_sec * SECOND + (sim_time)now.tv_nsec;
}

long await_change(_Atomic uint32_t *word, uint32_t value, sim_time timeout)
{
    const struct timespec length = timespec_of(timeout);
    return syscall(SYS_futex, word, FUTEX_WAIT, value, &length, NULL, 0);
}

void announce_change(_Atomic uint32_t *word)
{
    (void)syscall(SYS_futex, word, FUTEX_WAKE, INT32_MAX, NULL, NULL, 0);
}

void notify_keeper(struct shared_state *state)
{
    state->events++;
    announce_change(&state->events);
}

bool has_run_ended(struct shared_state *state)
{
    if (!state->has_ended && kill(state->keeper, 0) != 0 && errno == ESRCH) {
        state->has_ended = true;
    }
    return state->has_ended;
}

void stop_at_limit(struct shared_state *state)
{
    while (state->now >= state->limit && !has_run_ended(state)) {
        notify_keeper(state);
        (void)await_change(&state->has_ended, false, SECOND);
    }
}

/* Returns how much that added. */
static sim_time raise_to(_Atomic sim_time *value, sim_time time)
{
    sim_time before = *value;
    while (before < time && !atomic_compare_exchange_weak(value, &before, time)) {
    }
    return time - earlier(before, time);
}

void advance_clock(struct shared_state *state, sim_time time)
{
    (void)raise_to(&state->now, time);
}

void start_pacing(struct shared_state *state, pid_t process, const char *cause)
{
    if (state->paced_for || state->has_ended) {
        return;
    }
    if (!atomic_exchange(&state->has_told_of_pacing, true)) {
        say("%s, so time is real until it exits: --time real makes it so from the start", cause);
    }
    state->paced_until = kernel_time(CLOCK_MONOTONIC);
    state->paced_for = process;
    notify_keeper(state);
}

sim_time clock_now(struct shared_state *state)
{
    if (state->paced_for) {
        state->now += raise_to(&state->paced_until, kernel_time(CLOCK_MONOTONIC));
    }
    return state->now;
}

struct waiter *first_waiter(struct shared_state *state)
{
    struct waiter *first = NULL;
    for (struct waiter *waiter = state->waiters; waiter < state->waiters + MAX_WAITERS; waiter++) {
        if (is_waiting(waiter->ticket) && (!first || waiter->deadline < first->deadline ||
                                           (waiter->deadline == first->deadline && waiter->ticket < first->ticket))) {
            first = waiter;
        }
    }
    return first;
}

void wake_waiter(struct waiter *waiter, uint32_t ticket)
{
    uint32_t woken = ticket | TICKET_IDLE;
    if (!is_waiting(ticket) || !atomic_compare_exchange_strong(&waiter->ticket, &ticket, woken)) {
        return;
    }
    announce_change(&waiter->ticket);
    /* It may look idle until its slice ends. If it does not give up its place by then, it was killed. */
    const sim_time end = kernel_time(CLOCK_MONOTONIC) + 4 * LONGEST_SLICE;
    for (sim_time wall; waiter->ticket == woken && (wall = kernel_time(CLOCK_MONOTONIC)) < end;) {
        (void)await_change(&waiter->ticket, woken, end - wall);
    }
    atomic_compare_exchange_strong(&waiter->ticket, &woken, 0);
}
