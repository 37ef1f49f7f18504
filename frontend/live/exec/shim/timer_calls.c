/* The C library's timers, which the kernel runs on its own clock. While a program depends on one, time is real. */
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/interpose.h"
#include "frontend/live/exec/shim/virtual_time.h"

#include <sys/socket.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <unistd.h>

/* A timer that rings once, after this long or more, is taken to guard against a hang, as a test runner's does. */
#define SHORTEST_WATCHDOG (10 * SECOND)

static void note_timer(const char *call, sim_time delay, bool may_be_watchdog)
{
    struct shared_state *state = attachment()->state;
    if (delay == 0 || !is_time_virtual()) {
        return;
    }
    const int before = errno;
    char cause[128] = "";
    text_append(cause, sizeof cause, "%.40s calls %s, which is on the real clock", program_invocation_short_name, call);
    if (!may_be_watchdog || delay < SHORTEST_WATCHDOG) {
        start_pacing(state, getpid(), cause);
    } else if (!atomic_exchange(&state->has_told_of_timeout, true)) {
        say("%s, while sleeps are skipped: give --time real if it is meant to expire", cause);
    }
    errno = before;
}

static sim_time duration_of_timeval(const struct timeval *time)
{
    sim_time duration = 0;
    return duration_of(&(struct timespec){time->tv_sec, 0}, &duration)
               ? duration + (sim_time)time->tv_usec * MICROSECOND
               : 0;
}

INTERPOSE(unsigned, alarm, (unsigned seconds))
{
    note_timer("alarm", seconds * SECOND, true);
    return NEXT(alarm)(seconds);
}

INTERPOSE(useconds_t, ualarm, (useconds_t delay, useconds_t interval))
{
    note_timer("ualarm", delay * MICROSECOND, interval == 0);
    return NEXT(ualarm)(delay, interval);
}

INTERPOSE(int, setitimer, (int which, const struct itimerval *setting, struct itimerval *old))
{
    if (which == ITIMER_REAL && setting) {
        note_timer("setitimer", duration_of_timeval(&setting->it_value), !duration_of_timeval(&setting->it_interval));
    }
    return NEXT(setitimer)(which, setting, old);
}

/* Makes a setting relative, since a time on the program's clock means nothing on the kernel's. */
static const struct itimerspec *relative_setting(int *flags, const struct itimerspec *setting, struct itimerspec *copy,
                                                 sim_time *delay)
{
    sim_time deadline = 0;
    if (!setting || !duration_of(&setting->it_value, delay) || *delay == 0 || !(*flags & TIMER_ABSTIME) ||
        !virtual_deadline(clock_of_time(&setting->it_value), &setting->it_value, &deadline)) {
        return setting;
    }
    const sim_time now = virtual_now();
    *delay = later(deadline, now + 1) - now;
    *flags = 0;
    *copy = (struct itimerspec){setting->it_interval, timespec_of(*delay)};
    return copy;
}

INTERPOSE(int, timer_settime, (timer_t timer, int flags, const struct itimerspec *setting, struct itimerspec *old))
{
    struct itimerspec copy;
    sim_time delay = 0;
    setting = relative_setting(&flags, setting, &copy, &delay);
    note_timer("timer_settime", delay, setting && !setting->it_interval.tv_sec && !setting->it_interval.tv_nsec);
    return NEXT(timer_settime)(timer, flags, setting, old);
}

INTERPOSE(int, timerfd_settime, (int timer, int flags, const struct itimerspec *setting, struct itimerspec *old))
{
    _Static_assert(TFD_TIMER_ABSTIME == TIMER_ABSTIME, "both calls have the same flag");
    struct itimerspec copy;
    sim_time delay = 0;
    setting = relative_setting(&flags, setting, &copy, &delay);
    note_timer("timerfd_settime", delay, false);
    return NEXT(timerfd_settime)(timer, flags, setting, old);
}

INTERPOSE(int, setsockopt, (int socket, int level, int option, const void *value, socklen_t size))
{
    const int result = NEXT(setsockopt)(socket, level, option, value, size);
    if (result == 0 && level == SOL_SOCKET && (option == SO_RCVTIMEO || option == SO_SNDTIMEO)) {
        note_timer("setsockopt for a timeout", duration_of_timeval(value), true);
    }
    return result;
}
