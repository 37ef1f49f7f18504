/* The C library's waits with a timeout. In virtual time each is a row of short real waits, until what it waits for
 * happens or its turn comes. */
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/interpose.h"
#include "frontend/live/exec/shim/virtual_time.h"
#include "traces/io/wall_clock.h"

#include <linux/futex.h>
#include <mqueue.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/sem.h>
#include <sys/syscall.h>
#include <threads.h>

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

/* Stands in for a call with a `timeout` from now. The remaining arguments are the library's. */
#define TIMEOUT_WAIT(name, parameters, has_timed_out, ...)         \
    INTERPOSE(int, name, parameters)                               \
    {                                                              \
        struct wait wait = {0};                                    \
        if (!deadline_after(timeout, &wait.deadline)) {            \
            return NEXT(name)(__VA_ARGS__);                        \
        }                                                          \
        int result = 0;                                            \
        do {                                                       \
            const struct timespec slice = timespec_of(wait.slice); \
            timeout = &slice;                                      \
            result = NEXT(name)(__VA_ARGS__);                      \
        } while (next_slice(&wait, has_timed_out));                \
        return result;                                             \
    }

/* The same for a call that waits until `clock` shows `time`. */
#define DEADLINE_WAIT(type, name, parameters, clock, has_timed_out, ...) \
    INTERPOSE(type, name, parameters)                                    \
    {                                                                    \
        struct wait wait = {0};                                          \
        if (!virtual_deadline(clock, time, &wait.deadline)) {            \
            return NEXT(name)(__VA_ARGS__);                              \
        }                                                                \
        type result = 0;                                                 \
        do {                                                             \
            const struct timespec end = slice_end(&wait, clock);         \
            time = &end;                                                 \
            result = NEXT(name)(__VA_ARGS__);                            \
        } while (next_slice(&wait, has_timed_out));                      \
        return result;                                                   \
    }

#define FAILED_WITH(number) (result < 0 && errno == (number))

/* A pair of calls: one on the calendar, and one on a clock of the program's choice. */
#define LOCK_WAITS(timed_name, clock_name, lock_type, has_timed_out)                                                   \
    DEADLINE_WAIT(int, timed_name, (lock_type lock, const struct timespec *time), CLOCK_REALTIME, has_timed_out, lock, \
                  time)                                                                                                \
    DEADLINE_WAIT(int, clock_name, (lock_type lock, clockid_t clock, const struct timespec *time), clock,              \
                  has_timed_out, lock, clock, time)

/* clang-format off */
LOCK_WAITS(sem_timedwait, sem_clockwait, sem_t *, FAILED_WITH(ETIMEDOUT))
LOCK_WAITS(pthread_mutex_timedlock, pthread_mutex_clocklock, pthread_mutex_t *, result == ETIMEDOUT)
LOCK_WAITS(pthread_rwlock_timedrdlock, pthread_rwlock_clockrdlock, pthread_rwlock_t *, result == ETIMEDOUT)
LOCK_WAITS(pthread_rwlock_timedwrlock, pthread_rwlock_clockwrlock, pthread_rwlock_t *, result == ETIMEDOUT)
DEADLINE_WAIT(int, mtx_timedlock, (mtx_t *lock, const struct timespec *time),
              CLOCK_REALTIME, result == thrd_timedout, lock, time)
DEADLINE_WAIT(int, pthread_timedjoin_np, (pthread_t thread, void **value, const struct timespec *time),
              CLOCK_REALTIME, result == ETIMEDOUT, thread, value, time)
DEADLINE_WAIT(int, pthread_clockjoin_np, (pthread_t thread, void **value, clockid_t clock, const struct timespec *time),
              clock, result == ETIMEDOUT, thread, value, clock, time)
DEADLINE_WAIT(int, mq_timedsend,
              (mqd_t queue, const char *bytes, size_t size, unsigned priority, const struct timespec *time),
              CLOCK_REALTIME, FAILED_WITH(ETIMEDOUT), queue, bytes, size, priority, time)
DEADLINE_WAIT(ssize_t, mq_timedreceive,
              (mqd_t queue, char *bytes, size_t size, unsigned *priority, const struct timespec *time),
              CLOCK_REALTIME, FAILED_WITH(ETIMEDOUT), queue, bytes, size, priority, time)

TIMEOUT_WAIT(sigtimedwait, (const sigset_t *signals, siginfo_t *details, const struct timespec *timeout),
             FAILED_WITH(EAGAIN), signals, details, timeout)
TIMEOUT_WAIT(semtimedop, (int set, struct sembuf *operations, size_t count, const struct timespec *timeout),
             FAILED_WITH(EAGAIN) && !(operations[0].sem_flg & IPC_NOWAIT), set, operations, count, timeout)
TIMEOUT_WAIT(epoll_pwait2,
             (int set, struct epoll_event *events, int room, const struct timespec *timeout, const sigset_t *mask),
             result == 0, set, events, room, timeout, mask)
TIMEOUT_WAIT(ppoll, (struct pollfd *entries, nfds_t count, const struct timespec *timeout, const sigset_t *mask),
             result == 0, entries, count, timeout, mask)
TIMEOUT_WAIT(__ppoll_chk,
             (struct pollfd *entries, nfds_t count, const struct timespec *timeout, const sigset_t *mask, size_t room),
             result == 0, entries, count, timeout, mask, room)
/* clang-format on */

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

/* A signal that falls between two slices wakes no one, so signals are counted too. Two conditions or futexes that share
 * a count cause no more than a spurious wake-up. */
static _Atomic uint32_t *signal_count(const void *condition)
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
    sim_time deadline = 0;
    const clockid_t clock = clock_of_time(time);
    return virtual_deadline(clock, time, &deadline) ? shim_pthread_cond_clockwait(condition, mutex, clock, time)
                                                    : NEXT(pthread_cond_timedwait)(condition, mutex, time);
}

/* C11's conditions and mutexes are those of POSIX, but the library calls those by names of its own. */
INTERPOSE(int, cnd_signal, (cnd_t * condition))
{
    ++*signal_count(condition);
    return NEXT(cnd_signal)(condition);
}

INTERPOSE(int, cnd_broadcast, (cnd_t * condition))
{
    ++*signal_count(condition);
    return NEXT(cnd_broadcast)(condition);
}

INTERPOSE(int, cnd_timedwait, (cnd_t * condition, mtx_t *mutex, const struct timespec *time))
{
    const int result =
        shim_pthread_cond_clockwait((pthread_cond_t *)condition, (pthread_mutex_t *)mutex, CLOCK_REALTIME, time);
    if (result == ETIMEDOUT) {
        return thrd_timedout;
    }
    return result == 0 ? thrd_success : thrd_error;
}

/* Whether a futex call waits for a time that is virtual. The shim's own waits, on the shared state, do not. */
static bool futex_deadline(const void *word, int operation, const struct timespec *time, sim_time *deadline)
{
    const int command = operation & FUTEX_CMD_MASK;
    if ((command != FUTEX_WAIT && command != FUTEX_WAIT_BITSET) || !time ||
        (uintptr_t)word - (uintptr_t)attachment()->state < sizeof(struct shared_state)) {
        return false;
    }
    return command == FUTEX_WAIT
               ? deadline_after(time, deadline)
               : virtual_deadline(operation & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC, time, deadline);
}

/* The C library has no function for a futex, so C++'s std::future and Rust's locks come this way. */
INTERPOSE(long, syscall,
          (long number, void *word, long operation, long value, const struct timespec *time, long fifth, long sixth))
{
    struct wait wait = {0};
    const long command = operation & FUTEX_CMD_MASK;
    if (number == SYS_futex && ((int)command == FUTEX_WAKE || (int)command == FUTEX_WAKE_BITSET)) {
        ++*signal_count(word);
    }
    if (number != SYS_futex || !futex_deadline(word, (int)operation, time, &wait.deadline)) {
        return NEXT(syscall)(number, word, operation, value, time, fifth, sixth);
    }
    const clockid_t clock = operation & FUTEX_CLOCK_REALTIME ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    const uint32_t signals = *signal_count(word);
    long result = 0;
    do {
        const struct timespec slice = (int)command == FUTEX_WAIT ? timespec_of(wait.slice) : slice_end(&wait, clock);
        result = NEXT(syscall)(number, word, operation, value, &slice, fifth, sixth);
        result = FAILED_WITH(ETIMEDOUT) && *signal_count(word) != signals ? 0 : result;
    } while (next_slice(&wait, FAILED_WITH(ETIMEDOUT)));
    return result;
}
