/* What `exec` and the shim in each of its programs share: a mapped file with the run's settings and its clock.
 * Nothing here allocates, since the shim may run in a signal handler. */
#ifndef FRONTEND_LIVE_EXEC_SHARED_STATE_H
#define FRONTEND_LIVE_EXEC_SHARED_STATE_H

#include "frontend/cli/private_folder.h"
#include "sim/error.h"
#include "traces/io/wall_clock.h"

#include <stdatomic.h>
#include <sys/types.h>

/* Its value is "BUS:FOLDER", and the file is STATE_NAME in that folder. */
#define RUN_VARIABLE "IS31SIM_EXEC"

#define STATE_NAME "state"

#define MAX_WAITERS 256

/* A thread that waits for something else as well looks at its ticket at least this often, in real time. */
#define LONGEST_SLICE (4 * MILLISECOND)

/* Set in a ticket that is not waiting: it has been woken, or is still being filled in. */
#define TICKET_IDLE UINT32_C(0x80000000)

struct shared_state {
    char address[PRIVATE_FOLDER_SIZE + 16]; /* of the bus host's socket */
    unsigned long bus;                      /* the N of /dev/i2c-N */
    bool has_trap;                          /* `exec` answers the system calls that pass the shim by */
    bool is_virtual;                        /* if not, only `has_ended` is used of what follows */
    sim_time date;                          /* at time 0, since 1970 */
    sim_time limit;                         /* the run ends when `now` gets there */
    pid_t keeper;                           /* the process of `exec` */
    pid_t program;                          /* the one that it started */

    _Atomic sim_time now;
    _Atomic uint32_t events; /* counts what the keeper must look at, and numbers the tickets */
    _Atomic uint32_t has_ended;
    _Atomic pid_t paced_for;      /* or 0. While this process lives, the clock moves with the wall clock */
    _Atomic sim_time paced_until; /* the real time up to which it has */
    _Atomic bool has_told_of_pacing;
    _Atomic bool has_told_of_timeout;
    struct waiter {
        _Atomic uint32_t ticket; /* 0 if the place is free */
        _Atomic sim_time deadline;
    } waiters[MAX_WAITERS];
};

/* Prints "is31sim: ..." on standard error, safely. */
void say(const char *format, ...) PRINTF_LIKE(1);

/* The kernel's own clock, which the shim does not replace. */
sim_time kernel_time(clockid_t clock);

/* Sleeps while the word holds `value`, for at most `timeout` of real time. Sets errno as futex(2) does. */
long await_change(_Atomic uint32_t *word, uint32_t value, sim_time timeout);
void announce_change(_Atomic uint32_t *word);

void notify_keeper(struct shared_state *state);
bool has_run_ended(struct shared_state *state);

/* Nothing more may happen at the limit, so that the trace does not depend on how soon the program is ended. */
void stop_at_limit(struct shared_state *state);

/* Moves the clock to `time`, if that is later. */
void advance_clock(struct shared_state *state, sim_time time);

/* For a process that waits in real time, as `cause` says: no sleep is skipped until it has exited. */
void start_pacing(struct shared_state *state, pid_t process, const char *cause);

/* The clock's time. If it is paced, the real time that has passed is added first. */
sim_time clock_now(struct shared_state *state);

static inline bool is_waiting(uint32_t ticket)
{
    return ticket != 0 && !(ticket & TICKET_IDLE);
}

/* The one whose turn is next, or NULL: by deadline, and then in order of arrival. */
struct waiter *first_waiter(struct shared_state *state);

/* Lets it go on, unless its ticket has changed, and returns once it has. */
void wake_waiter(struct waiter *waiter, uint32_t ticket);

#endif
