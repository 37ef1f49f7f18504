#include "frontend/live/exec/shim/virtual_time.h"

#include "frontend/live/exec/shim/attachment.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/single_threaded.h>
#include <sys/wait.h>

#define READING_TIME MICROSECOND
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
    return shared()->now;
}

static sim_time real_time(clockid_t clock)
{
    struct timespec now = {0};
    (void)syscall(SYS_clock_gettime, clock, &now);
    return (sim_time)now.tv_sec * SECOND + (sim_time)now.tv_nsec;
}

void virtual_advance(sim_time time)
{
    sim_time now = shared()->now;
    while (now < time && !atomic_compare_exchange_weak(&shared()->now, &now, time)) {
    }
}

static bool has_run_ended(void)
{
    if (!shared()->has_ended && kill(shared()->keeper, 0) != 0 && errno == ESRCH) {
        shared()->has_ended = true;
    }
    return shared()->has_ended;
}

/* Nothing more may happen at the limit, so that the trace does not depend on how soon the program is ended. */
static void stop_at_limit(void)
{
    while (shared()->now >= shared()->limit && !has_run_ended()) {
        notify_keeper(shared());
        (void)await_change(&shared()->has_ended, false, SECOND);
    }
}

/* The usual case, which needs no keeper. */
static bool is_alone(void)
{
    siginfo_t child;
    return __libc_single_threaded && getpid() == shared()->program && !first_waiter(shared()) &&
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
    if (wait->waiter ? !has_run_ended() : !shared()->has_ended) {
        return wait->waiter && wait->waiter->ticket == wait->ticket ? SECOND : 0;
    }
    const sim_time wall = real_time(CLOCK_MONOTONIC);
    if (!wait->real_deadline) {
        const sim_time now = virtual_now();
        wait->real_deadline = wall + (later(wait->deadline, now) - now);
    }
    return later(wait->real_deadline, wall) - wall;
}

static void end_wait(const struct wait *wait, bool has_timed_out)
{
    if (has_timed_out) {
        virtual_advance(wait->deadline);
    }
    uint32_t waiting = wait->ticket;
    uint32_t woken = wait->ticket | TICKET_IDLE;
    if (wait->waiter && !atomic_compare_exchange_strong(&wait->waiter->ticket, &waiting, 0) &&
        atomic_compare_exchange_strong(&wait->waiter->ticket, &woken, 0)) {
        announce_change(&wait->waiter->ticket);
    }
    stop_at_limit();
}

static bool sleep_until(sim_time deadline)
{
    const int before = errno;
    struct wait wait = begin_wait(deadline);
    _Atomic uint32_t unchanging = wait.ticket;
    bool is_interrupted = false;
    for (sim_time time; !is_interrupted && (time = time_to_wait(&wait));) {
        _Atomic uint32_t *word = wait.real_deadline ? &unchanging : &wait.waiter->ticket;
        is_interrupted = await_change(word, wait.ticket, time) != 0 && errno == EINTR;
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
    return timespec_of(wait->slice ? real_time(clock) + wait->slice : 0);
}

bool await_turn(void)
{
    if (is_time_virtual() && !shared()->has_ended) {
        const int before = errno;
        const struct waiter *first = first_waiter(shared());
        if (first && first->deadline <= virtual_now()) {
            (void)sleep_until(virtual_now());
        }
        stop_at_limit();
        errno = before;
    }
    return shared() && !shared()->has_ended;
}

sim_time virtual_read(void)
{
    if (virtual_now() % MILLISECOND < READING_TIME) {
        (void)await_turn();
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
