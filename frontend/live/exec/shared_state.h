/* What `exec` and the shim in each of its programs share: a folder, and a mapped file there with the clock. */
#ifndef FRONTEND_LIVE_EXEC_SHARED_STATE_H
#define FRONTEND_LIVE_EXEC_SHARED_STATE_H

#include "traces/io/wall_clock.h"

#include <linux/futex.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/syscall.h>
#include <unistd.h>

/* Its value is "BUS:FOLDER". */
#define RUN_VARIABLE "IS31SIM_EXEC"
#define RUN_FOLDER_SIZE 96
#define SOCKET_NAME "bus"
#define STATE_NAME "state"

#define MAX_WAITERS 256

/* A thread that waits for something else as well looks at its ticket at least this often, in real time. */
#define LONGEST_SLICE (4 * MILLISECOND)

/* Set in a ticket that is not waiting: it has been woken, or is still being filled in. */
#define TICKET_IDLE UINT32_C(0x80000000)

struct shared_state {
    bool is_virtual; /* if not, only `has_ended` is used */
    sim_time date;   /* at time 0, since 1970 */
    sim_time limit;  /* the run ends when `now` gets there */
    pid_t keeper;    /* the process of `exec` */
    pid_t program;   /* the one that it started */

    _Atomic sim_time now;
    _Atomic uint32_t events; /* counts what the keeper must look at, and numbers the tickets */
    _Atomic uint32_t has_ended;
    struct waiter {
        _Atomic uint32_t ticket; /* 0 if the place is free */
        _Atomic sim_time deadline;
    } waiters[MAX_WAITERS];
};

/* Sleeps while the word holds `value`, for at most `timeout` of real time. Sets errno as futex(2) does. */
static inline long await_change(_Atomic uint32_t *word, uint32_t value, sim_time timeout)
{
    const struct timespec length = timespec_of(timeout);
    return syscall(SYS_futex, word, FUTEX_WAIT, value, &length, NULL, 0);
}

static inline void announce_change(_Atomic uint32_t *word)
{
    (void)syscall(SYS_futex, word, FUTEX_WAKE, INT32_MAX, NULL, NULL, 0);
}

static inline void notify_keeper(struct shared_state *state)
{
    state->events++;
    announce_change(&state->events);
}

static inline bool is_waiting(uint32_t ticket)
{
    return ticket != 0 && !(ticket & TICKET_IDLE);
}

/* The one whose turn is next, or NULL: by deadline, and then in order of arrival. */
static inline struct waiter *first_waiter(struct shared_state *state)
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

#endif
