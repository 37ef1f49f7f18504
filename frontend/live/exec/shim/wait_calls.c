/* The C library's waits with a timeout: for descriptors, semaphores and condition variables. In virtual time each is
 * a row of short real waits, until what it waits for happens or its turn comes. */
#include "frontend/live/exec/shim/interpose.h"
#include "frontend/live/exec/shim/virtual_time.h"
#include "sim/text.h"
#include "traces/io/wall_clock.h"

#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>

/* False if the call is the library's own: in real time, and with no timeout or one of zero. */
static bool deadline_after(const struct timespec *timeout, sim_time *deadline)
{
    sim_time duration = 0;
    if (!is_time_virtual() || !duration_of(timeout, &duration) || duration == 0) {
        return false;
    }
    *deadline = virtual_now() + duration;
    return true;
}

static struct timespec of_milliseconds(int milliseconds)
{
    return timespec_of(milliseconds > 0 ? (sim_time)milliseconds * MILLISECOND : 0);
}

INTERPOSE(int, ppoll, (struct pollfd * entries, nfds_t count, const struct timespec *timeout, const sigset_t *mask))
{
    struct wait wait = {0};
    if (!deadline_after(timeout, &wait.deadline)) {
        return NEXT(ppoll)(entries, count, timeout, mask);
    }
    int result = 0;
    do {
        const struct timespec slice = timespec_of(wait.slice);
        result = NEXT(ppoll)(entries, count, &slice, mask);
    } while (next_slice(&wait, result == 0));
    return result;
}

INTERPOSE(int, poll, (struct pollfd * entries, nfds_t count, int milliseconds))
{
    const struct timespec timeout = of_milliseconds(milliseconds);
    return milliseconds > 0 ? shim_ppoll(entries, count, &timeout, NULL) : NEXT(poll)(entries, count, milliseconds);
}

INTERPOSE(int, __poll_chk, (struct pollfd * entries, nfds_t count, int milliseconds, size_t room))
{
    return room / sizeof *entries < count ? NEXT(__poll_chk)(entries, count, milliseconds, room)
                                          : shim_poll(entries, count, milliseconds);
}

INTERPOSE(int, epoll_pwait, (int set, struct epoll_event *events, int room, int milliseconds, const sigset_t *mask))
{
    struct wait wait = {0};
    const struct timespec timeout = of_milliseconds(milliseconds);
    if (!deadline_after(&timeout, &wait.deadline)) {
        return NEXT(epoll_pwait)(set, events, room, milliseconds, mask);
    }
    int result = 0;
    do { /* epoll's own timeout is too coarse for a slice */
        const struct timespec slice = timespec_of(wait.slice);
        result = NEXT(ppoll)(&(struct pollfd){set, POLLIN, 0}, 1, &slice, mask);
        result = result < 0 ? result : NEXT(epoll_pwait)(set, events, room, 0, mask);
    } while (next_slice(&wait, result == 0));
    return result;
}

INTERPOSE(int, epoll_wait, (int set, struct epoll_event *events, int room, int milliseconds))
{
    return shim_epoll_pwait(set, events, room, milliseconds, NULL);
}

/* A program may pass only as much of a set as `count` needs. */
static void copy_set(int count, fd_set *to, const fd_set *from)
{
    if (to && from) {
        memcpy(to, from, (size_t)(count + NFDBITS - 1) / NFDBITS * sizeof(fd_mask));
    }
}

INTERPOSE(int, pselect,
          (int count, fd_set *in, fd_set *out, fd_set *urgent, const struct timespec *timeout, const sigset_t *mask))
{
    struct wait wait = {0};
    if (count < 0 || count > FD_SETSIZE || !deadline_after(timeout, &wait.deadline)) {
        return NEXT(pselect)(count, in, out, urgent, timeout, mask);
    }
    fd_set *const sets[] = {in, out, urgent};
    fd_set wanted[COUNT_OF(sets)]; /* since each slice clears the sets */
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        copy_set(count, &wanted[i], sets[i]);
    }
    int result = 0;
    do {
        for (size_t i = 0; i < COUNT_OF(sets); i++) {
            copy_set(count, sets[i], &wanted[i]);
        }
        const struct timespec slice = timespec_of(wait.slice);
        result = NEXT(pselect)(count, in, out, urgent, &slice, mask);
    } while (next_slice(&wait, result == 0));
    return result;
}

INTERPOSE(int, select, (int count, fd_set *in, fd_set *out, fd_set *urgent, struct timeval *timeout))
{
    const long million = (long)(SECOND / MICROSECOND);
    struct timespec exact = {0};
    if (timeout && timeout->tv_sec < INT32_MAX) {
        exact.tv_sec = timeout->tv_sec + timeout->tv_usec / million;
        exact.tv_nsec = timeout->tv_usec % million * (long)MICROSECOND;
    }
    sim_time deadline = 0;
    if (!timeout || !deadline_after(&exact, &deadline)) {
        return NEXT(select)(count, in, out, urgent, timeout);
    }
    const int result = shim_pselect(count, in, out, urgent, &exact, NULL);
    const struct timespec left = timespec_of(deadline - earlier(virtual_now(), deadline));
    *timeout = (struct timeval){left.tv_sec, left.tv_nsec / (long)MICROSECOND};
    return result;
}

INTERPOSE(int, sem_clockwait, (sem_t * semaphore, clockid_t clock, const struct timespec *time))
{
    struct wait wait = {0};
    if (!virtual_deadline(clock, time, &wait.deadline)) {
        return NEXT(sem_clockwait)(semaphore, clock, time);
    }
    int result = 0;
    do {
        const struct timespec end = slice_end(&wait, clock);
        result = NEXT(sem_clockwait)(semaphore, clock, &end);
    } while (next_slice(&wait, result != 0 && errno == ETIMEDOUT));
    return result;
}

INTERPOSE(int, sem_timedwait, (sem_t * semaphore, const struct timespec *time))
{
    return shim_sem_clockwait(semaphore, CLOCK_REALTIME, time);
}

/* A signal that falls between two slices wakes no one, so signals are counted too. Two conditions that share a count
 * cause no more than a spurious wake-up. */
static _Atomic uint32_t *signal_count(const pthread_cond_t *condition)
{
    static _Atomic uint32_t counts[4093];
    return &counts[(uintptr_t)condition % COUNT_OF(counts)];
}

INTERPOSE(int, pthread_cond_signal, (pthread_cond_t * condition))
{
    ++*signal_count(condition);
    return NEXT(pthread_cond_signal)(condition);
}

INTERPOSE(int, pthread_cond_broadcast, (pthread_cond_t * condition))
{
    ++*signal_count(condition);
    return NEXT(pthread_cond_broadcast)(condition);
}

INTERPOSE(int, pthread_cond_clockwait,
          (pthread_cond_t * condition, pthread_mutex_t *mutex, clockid_t clock, const struct timespec *time))
{
    struct wait wait = {0};
    if (!virtual_deadline(clock, time, &wait.deadline)) {
        return NEXT(pthread_cond_clockwait)(condition, mutex, clock, time);
    }
    const uint32_t signals = *signal_count(condition);
    int result = 0;
    do {
        const struct timespec end = slice_end(&wait, clock);
        result = NEXT(pthread_cond_clockwait)(condition, mutex, clock, &end);
        result = result == ETIMEDOUT && *signal_count(condition) != signals ? 0 : result;
    } while (next_slice(&wait, result == ETIMEDOUT));
    return result;
}

INTERPOSE(int, pthread_cond_timedwait,
          (pthread_cond_t * condition, pthread_mutex_t *mutex, const struct timespec *time))
{
    sim_time date = 0;
    sim_time value = 0;
    if (!virtual_clock_origin(CLOCK_REALTIME, &date) || !duration_of(time, &value)) {
        return NEXT(pthread_cond_timedwait)(condition, mutex, time);
    }
    /* A condition does not tell which clock it uses. The two are decades apart, so the time does. */
    const bool is_calendar = value > virtual_now() + date / 2;
    return shim_pthread_cond_clockwait(condition, mutex, is_calendar ? CLOCK_REALTIME : CLOCK_MONOTONIC, time);
}
