#include "frontend/live/exec/shim/virtual_time.h"

#include "frontend/live/exec/shim/attachment.h"

#include <errno.h>
#include <pthread.h>
#include <sys/single_threaded.h>
#include <sys/wait.h>
#include <unistd.h>

/* Over a microsecond, since .NET starts by repeating a measurement until it has lasted longer than one. */
#define READING_TIME UINT64_C(1024)
#define SHORTEST_SLICE (100 * MICROSECOND)

/* Not 0, since programs take that for "long ago". */
#define FIRST_UPTIME (100 * SECOND)

static struct shared_state *shared(void)
{
    return attachment()->state;
}

bool is_time_virtual(void)
{
    return shared() && shared()->is_virtual;
}

sim_time virtual_now(void)
{
    return clock_now(shared());
}

/* The usual case, which needs no keeper. */
static bool is_alone(void)
{
    siginfo_t child;
    return __libc_single_threaded && getpid() == shared()->program && !shared()->paced_for && !first_waiter(shared()) &&
           waitid(P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT) != 0;
}

/* With every place taken, the wait is over at once. */
static struct wait begin_wait(sim_time deadline)
{
    struct shared_state *state = shared();
    struct wait wait = {.deadline = state->has_ended ? deadline : earlier(deadline, state->limit)};
    if (state->has_ended || is_alone()) {
        return wait;
    }
    for (struct waiter *waiter = state->waiters; waiter < state->waiters + MAX_WAITERS && !wait.waiter; waiter++) {
        uint32_t vacant = 0;
        if (atomic_compare_exchange_strong(&waiter->ticket, &vacant, TICKET_IDLE)) {
            wait.waiter = waiter;
            wait.ticket = state->events++ % (TICKET_IDLE - 1) + 1;
            waiter->deadline = wait.deadline;
            waiter->ticket = wait.ticket;
            notify_keeper(state);
        }
    }
    return wait;
}

/* How much real time to wait before asking again; 0 once the deadline has come. */
static sim_time time_to_wait(struct wait *wait)
{
    if (wait->waiter ? !has_run_ended(shared()) : !shared()->has_ended) {
        return wait->waiter && wait->waiter->ticket == wait->ticket ? SECOND : 0;
    }
    const sim_time wall = kernel_time(CLOCK_MONOTONIC);
    if (!wait->real_deadline) {
        const sim_time now = virtual_now();
        wait->real_deadline = wall + (later(wait->deadline, now) - now);
    }
    return later(wait->real_deadline, wall) - wall;
}

static void end_wait(const struct wait *wait, bool has_timed_out)
{
    if (has_timed_out) {
        advance_clock(shared(), wait->deadline);
    }
    uint32_t waiting = wait->ticket;
    uint32_t woken = wait->ticket | TICKET_IDLE;
    if (wait->waiter && !atomic_compare_exchange_strong(&wait->waiter->ticket, &waiting, 0) &&
        atomic_compare_exchange_strong(&wait->waiter->ticket, &woken, 0)) {
        announce_change(&wait->waiter->ticket);
    }
    stop_at_limit(shared());
}

static bool sleep_until(sim_time deadline)
{
    const int before = errno;
    struct wait wait = begin_wait(deadline);
    bool is_interrupted = false;
    for (sim_time time; !is_interrupted && (time = time_to_wait(&wait));) {
        const long result = wait.real_deadline ? await_change(&shared()->has_ended, true, time)
                                               : await_change(&wait.waiter->ticket, wait.ticket, time);
        is_interrupted = result != 0 && errno == EINTR;
    }
    end_wait(&wait, !is_interrupted);
    errno = before;
    return !is_interrupted;
}

bool virtual_sleep(sim_time deadline)
{
    pthread_testcancel();
    const bool is_whole = sleep_until(deadline);
    pthread_testcancel();
    return is_whole;
}

bool next_slice(struct wait *wait, bool has_timed_out)
{
    const int cause = errno;
    const bool has_begun = wait->slice > 0;
    if (!has_begun && has_timed_out) {
        *wait = begin_wait(wait->deadline);
    }
    const bool goes_on = has_timed_out && time_to_wait(wait) > 0;
    if (goes_on) {
        wait->slice = has_begun ? earlier(2 * wait->slice, LONGEST_SLICE) : SHORTEST_SLICE;
    } else if (has_begun || has_timed_out) {
        end_wait(wait, has_timed_out);
    }
    errno = cause;
    return goes_on;
}

struct timespec slice_end(const struct wait *wait, clockid_t clock)
{
    return timespec_of(wait->slice ? kernel_time(clock) + wait->slice : 0);
}

void await_turn(void)
{
    if (is_time_virtual() && !shared()->has_ended) {
        const int before = errno;
        const struct waiter *first = first_waiter(shared());
        if (first && first->deadline <= virtual_now()) {
            (void)sleep_until(virtual_now());
        }
        stop_at_limit(shared());
        errno = before;
    }
}

sim_time virtual_read(void)
{
    if (virtual_now() % MILLISECOND < READING_TIME) {
        await_turn();
    }
    return atomic_fetch_add(&shared()->now, READING_TIME) + READING_TIME;
}

bool virtual_clock_origin(clockid_t clock, sim_time *origin)
{
    if (!is_time_virtual()) {
        return false;
    }
    const bool is_calendar = clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
    *origin = is_calendar ? shared()->date : FIRST_UPTIME;
    return is_calendar || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW || clock == CLOCK_MONOTONIC_COARSE ||
           clock == CLOCK_BOOTTIME;
}

bool duration_of(const struct timespec *time, sim_time *duration)
{
    if (!time || time->tv_sec < 0 || time->tv_nsec < 0 || time->tv_nsec >= (long)SECOND) {
        return false;
    }
    *duration = earlier((sim_time)time->tv_sec, 2 * TIME_LIMIT / SECOND) * SECOND + (sim_time)time->tv_nsec;
    return true;
}

bool virtual_deadline(clockid_t clock, const struct timespec *time, sim_time *deadline)
{
    sim_time origin = 0;
    if (!virtual_clock_origin(clock, &origin) || !duration_of(time, deadline)) {
        return false;
    }
    *deadline = later(*deadline, origin) - origin;
    return true;
}

clockid_t clock_of_time(const struct timespec *time)
{
    sim_time value = 0;
    const bool is_calendar =
        is_time_virtual() && duration_of(time, &value) && value > virtual_now() + shared()->date / 2;
    return is_calendar ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}
