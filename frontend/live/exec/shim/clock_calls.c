/* The C library's clocks and sleeps. A call that is not valid goes to the library, which refuses it. */
#include "frontend/live/exec/shim/interpose.h"
#include "frontend/live/exec/shim/virtual_time.h"
#include "traces/io/wall_clock.h"

#include <stddef.h>
#include <sys/time.h>
#include <unistd.h>

static bool read_clock(clockid_t clock, struct timespec *time)
{
    sim_time origin = 0;
    if (!time || !virtual_clock_origin(clock, &origin)) {
        return false;
    }
    *time = timespec_of(origin + virtual_read());
    return true;
}

INTERPOSE(int, clock_gettime, (clockid_t clock, struct timespec *time))
{
    return read_clock(clock, time) ? 0 : NEXT(clock_gettime)(clock, time);
}

INTERPOSE(int, timespec_get, (struct timespec * time, int base))
{
    return base == TIME_UTC && read_clock(CLOCK_REALTIME, time) ? base : NEXT(timespec_get)(time, base);
}

INTERPOSE(int, gettimeofday, (struct timeval * time, void *zone))
{
    struct timespec now;
    const int result = NEXT(gettimeofday)(time, zone);
    if (result == 0 && time && read_clock(CLOCK_REALTIME, &now)) {
        *time = (struct timeval){now.tv_sec, now.tv_nsec / (long)MICROSECOND};
    }
    return result;
}

INTERPOSE(time_t, time, (time_t * seconds))
{
    struct timespec now;
    if (!read_clock(CLOCK_REALTIME, &now)) {
        return NEXT(time)(seconds);
    }
    if (seconds) {
        *seconds = now.tv_sec;
    }
    return now.tv_sec;
}

/* Returns 0 or EINTR. */
static int sleep_for(sim_time duration, struct timespec *left)
{
    const sim_time deadline = virtual_now() + duration;
    if (virtual_sleep(deadline)) {
        return 0;
    }
    if (left) {
        *left = timespec_of(deadline - earlier(virtual_now(), deadline));
    }
    return EINTR;
}

INTERPOSE(int, clock_nanosleep, (clockid_t clock, int flags, const struct timespec *time, struct timespec *left))
{
    sim_time deadline = 0;
    sim_time duration = 0;
    if (!virtual_deadline(clock, time, &deadline) || !duration_of(time, &duration)) {
        return NEXT(clock_nanosleep)(clock, flags, time, left);
    }
    if (flags & TIMER_ABSTIME) {
        return virtual_sleep(deadline) ? 0 : EINTR;
    }
    return sleep_for(duration, left);
}

INTERPOSE(int, nanosleep, (const struct timespec *time, struct timespec *left))
{
    return (int)with_errno(-shim_clock_nanosleep(CLOCK_REALTIME, 0, time, left));
}

INTERPOSE(int, thrd_sleep, (const struct timespec *time, struct timespec *left))
{
    const int cause = shim_clock_nanosleep(CLOCK_REALTIME, 0, time, left);
    return cause == EINTR ? -1 : -2 * (cause != 0);
}

INTERPOSE(int, usleep, (useconds_t microseconds))
{
    return is_time_virtual() ? (int)with_errno(-sleep_for(microseconds * MICROSECOND, NULL))
                             : NEXT(usleep)(microseconds);
}

INTERPOSE(unsigned, sleep, (unsigned seconds))
{
    if (!is_time_virtual()) {
        return NEXT(sleep)(seconds);
    }
    struct timespec left = {0};
    (void)with_errno(-sleep_for(seconds * SECOND, &left));
    return (unsigned)left.tv_sec;
}
