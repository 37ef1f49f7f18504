/* Waits in virtual time. This suite runs under `is31sim exec --bus 700 --chip 3731`. */
#include "tests/support/runner.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/futex.h>
#include <linux/i2c-dev.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <threads.h>
#include <unistd.h>

#define assert_refused(call, number) ck_assert_int_eq((call) == -1 ? errno : 0, number)

static struct timespec in_half_an_hour(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    time.tv_sec += 1800;
    return time;
}

static bool wait_on_condition(clockid_t clock)
{
    pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
    pthread_cond_t condition;
    pthread_condattr_t attributes;
    pthread_condattr_init(&attributes);
    pthread_condattr_setclock(&attributes, clock);
    pthread_cond_init(&condition, &attributes);
    pthread_mutex_lock(&mutex);
    const struct timespec until = in_half_an_hour(clock);
    return pthread_cond_timedwait(&condition, &mutex, &until) == ETIMEDOUT;
}

enum { WAYS_TO_WAIT = 10 };

static bool wait_half_an_hour(int way)
{
    const struct timespec until = in_half_an_hour(CLOCK_REALTIME);
    struct timeval timeout = {1800, 0};
    sem_t semaphore;
    switch (way) {
    case 0:
        return sleep(1800) == 0;
    case 1:
        return usleep(1800000000U) == 0;
    case 2:
        return nanosleep(&(struct timespec){1800, 0}, NULL) == 0;
    case 3:
        return clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &until, NULL) == 0;
    case 4:
        return poll(NULL, 0, 1800000) == 0;
    case 5:
        return select(0, NULL, NULL, NULL, &timeout) == 0 && timeout.tv_sec == 0;
    case 6:
        return epoll_wait(epoll_create1(0), &(struct epoll_event){0}, 1, 1800000) == 0;
    case 7:
        return sem_init(&semaphore, 0, 0) == 0 && sem_timedwait(&semaphore, &until) == -1 && errno == ETIMEDOUT;
    default:
        return wait_on_condition(way == 8 ? CLOCK_REALTIME : CLOCK_MONOTONIC);
    }
}

static void assert_elapsed(sim_time start, sim_time duration)
{
    const sim_time elapsed = wall_clock() - start;
    ck_assert_msg(elapsed >= duration && elapsed < duration + 100 * MICROSECOND, "%llu", (unsigned long long)elapsed);
}

START_TEST(every_wait_moves_the_clocks)
{
    const time_t date = time(NULL);
    const sim_time start = wall_clock();
    ck_assert(wait_half_an_hour(_i));
    assert_elapsed(start, HOUR / 2);
    struct timeval now;
    gettimeofday(&now, NULL);
    ck_assert(now.tv_sec - date == 1800 || now.tv_sec - date == 1801);
}
END_TEST

START_TEST(transfers_and_busy_waits_take_time)
{
    const int bus = open("/dev/i2c-700", O_RDWR);
    ck_assert_int_eq(ioctl(bus, I2C_SLAVE, 0x74), 0);
    const sim_time start = wall_clock();
    uint8_t bytes[99];
    ck_assert_int_eq(read(bus, bytes, sizeof bytes), sizeof bytes);
    assert_elapsed(start, (9 * 100 + 2) * UINT64_C(2500));
    while (wall_clock() < start + 100 * MILLISECOND) {
    }
    assert_refused(nanosleep(&(struct timespec){0, 1000000000}, NULL), EINVAL);
}
END_TEST

static struct {
    pthread_mutex_t mutex;
    pthread_cond_t condition;
    int pipe[2];
    pthread_t main;
} meeting = {.mutex = PTHREAD_MUTEX_INITIALIZER, .condition = PTHREAD_COND_INITIALIZER};

static void *wake_each_minute(void *unused)
{
    sleep(60);
    pthread_mutex_lock(&meeting.mutex);
    pthread_cond_signal(&meeting.condition);
    pthread_mutex_unlock(&meeting.mutex);
    sleep(60);
    ck_assert_int_eq(write(meeting.pipe[1], "x", 1), 1);
    sleep(60);
    pthread_kill(meeting.main, SIGUSR1);
    while (sleep(60) == 0) {
    }
    return unused;
}

static void do_nothing(int number)
{
    (void)number;
}

START_TEST(a_wait_ends_early_for_what_it_waits_for)
{
    pthread_t thread;
    meeting.main = pthread_self();
    ck_assert(pipe(meeting.pipe) == 0 && signal(SIGUSR1, do_nothing) != SIG_ERR);
    const sim_time start = wall_clock();
    const struct timespec until = in_half_an_hour(CLOCK_REALTIME);
    pthread_mutex_lock(&meeting.mutex);
    ck_assert_int_eq(pthread_create(&thread, NULL, wake_each_minute, NULL), 0);
    ck_assert_int_eq(pthread_cond_timedwait(&meeting.condition, &meeting.mutex, &until), 0);
    assert_elapsed(start, 60 * SECOND);

    fd_set readable;
    FD_ZERO(&readable);
    FD_SET(meeting.pipe[0], &readable);
    ck_assert_int_eq(select(meeting.pipe[0] + 1, &readable, NULL, NULL, &(struct timeval){1800, 0}), 1);
    assert_elapsed(start, 120 * SECOND);

    struct timespec left;
    assert_refused(nanosleep(&(struct timespec){100, 500000000}, &left), EINTR);
    ck_assert_int_eq(left.tv_sec, 40);
    ck_assert(pthread_cancel(thread) == 0 && pthread_join(thread, NULL) == 0);
}
END_TEST

/* Another thread holds all of these for 2000 s. */
static struct {
    pthread_t holder;
    pthread_mutex_t mutex;
    pthread_rwlock_t rwlock;
    mtx_t c11_mutex;
    mtx_t condition_mutex;
    cnd_t condition;
    uint32_t futex;
    pthread_t main;
} held = {.mutex = PTHREAD_MUTEX_INITIALIZER, .rwlock = PTHREAD_RWLOCK_INITIALIZER};

static void *hold_everything(void *unused)
{
    pthread_mutex_lock(&held.mutex);
    pthread_rwlock_wrlock(&held.rwlock);
    mtx_lock(&held.c11_mutex);
    sleep(2000);
    pthread_mutex_unlock(&held.mutex);
    pthread_rwlock_unlock(&held.rwlock);
    mtx_unlock(&held.c11_mutex);
    cnd_signal(&held.condition);
    syscall(SYS_futex, &held.futex, FUTEX_WAKE_PRIVATE, 1);
    pthread_kill(held.main, SIGUSR1);
    return unused;
}

enum { WAYS_TO_WAIT_FOR_HOLDER = 13 };

/* Returns 0, or ETIMEDOUT after half an hour. */
static int wait_for_holder(int way, const sigset_t *signals)
{
    const struct timespec date = in_half_an_hour(CLOCK_REALTIME);
    const struct timespec uptime = in_half_an_hour(CLOCK_MONOTONIC);
    const struct timespec timeout = {1800, 0};
    switch (way) {
    case 0:
        return pthread_mutex_timedlock(&held.mutex, &date);
    case 1:
        return pthread_mutex_clocklock(&held.mutex, CLOCK_MONOTONIC, &uptime);
    case 2:
        return pthread_rwlock_timedrdlock(&held.rwlock, &date);
    case 3:
        return pthread_rwlock_timedwrlock(&held.rwlock, &date);
    case 4:
        return pthread_rwlock_clockrdlock(&held.rwlock, CLOCK_MONOTONIC, &uptime);
    case 5:
        return pthread_timedjoin_np(held.holder, NULL, &date);
    case 6:
        return pthread_clockjoin_np(held.holder, NULL, CLOCK_MONOTONIC, &uptime);
    case 7:
        return mtx_timedlock(&held.c11_mutex, &date) == thrd_success ? 0 : ETIMEDOUT;
    case 8:
        return cnd_timedwait(&held.condition, &held.condition_mutex, &date) == thrd_success ? 0 : ETIMEDOUT;
    case 9:
        return syscall(SYS_futex, &held.futex, FUTEX_WAIT_PRIVATE, 0, &timeout) == 0 ? 0 : errno;
    case 10:
        return syscall(SYS_futex, &held.futex, FUTEX_WAIT_BITSET_PRIVATE, 0, &uptime, NULL, ~0U) == 0 ? 0 : errno;
    case 11:
        return syscall(SYS_futex, &held.futex, FUTEX_WAIT_BITSET_PRIVATE | FUTEX_CLOCK_REALTIME, 0, &date, NULL, ~0U) ==
                       0
                   ? 0
                   : errno;
    default:
        return sigtimedwait(signals, NULL, &timeout) == SIGUSR1 ? 0 : ETIMEDOUT;
    }
}

START_TEST(a_wait_for_another_thread_times_out_and_then_succeeds)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGUSR1);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    held.main = pthread_self();
    ck_assert(mtx_init(&held.c11_mutex, mtx_timed) == thrd_success && cnd_init(&held.condition) == thrd_success);
    ck_assert(mtx_init(&held.condition_mutex, mtx_plain) == thrd_success &&
              mtx_lock(&held.condition_mutex) == thrd_success);

    const sim_time start = wall_clock();
    ck_assert_int_eq(pthread_create(&held.holder, NULL, hold_everything, NULL), 0);
    sleep(60);
    ck_assert_int_eq(wait_for_holder(_i, &signals), ETIMEDOUT);
    assert_elapsed(start, 1860 * SECOND);
    ck_assert_int_eq(wait_for_holder(_i, &signals), 0);
    assert_elapsed(start, 2000 * SECOND);
}
END_TEST

/* .NET starts by repeating a measurement until it is over 1 us. */
START_TEST(two_readings_of_a_clock_are_over_a_microsecond_apart)
{
    const sim_time first = wall_clock();
    ck_assert_uint_gt(wall_clock() - first, MICROSECOND);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_wait_moves_the_clocks, 0, WAYS_TO_WAIT);
    tcase_add_loop_test(tests, a_wait_for_another_thread_times_out_and_then_succeeds, 0, WAYS_TO_WAIT_FOR_HOLDER);
    ADD_TESTS(tests, transfers_and_busy_waits_take_time, a_wait_ends_early_for_what_it_waits_for,
              two_readings_of_a_clock_are_over_a_microsecond_apart);
}
