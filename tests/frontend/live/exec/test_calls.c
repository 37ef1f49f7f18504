/* The shim as a C program meets it. This suite runs under `is31sim exec --bus 700 --chip 3731`. */
#include "frontend/live/exec/shared_state.h"
#include "sim/text.h"
#include "tests/support/runner.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>

#define CHIP 0x74
#define MEMORY 0x24 /* the first frame's PWM registers */

#define assert_refused(call, number) ck_assert_int_eq((call) == -1 ? errno : 0, number)

static int bus;

static void open_bus(void)
{
    ck_assert_msg(getenv(RUN_VARIABLE), "this suite must run under is31sim exec");
    bus = open("/dev/i2c-700", O_RDWR);
    ck_assert_int_eq(ioctl(bus, I2C_SLAVE, CHIP), 0);
}

static int transfer(struct i2c_msg *messages, uint32_t count)
{
    return ioctl(bus, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){messages, count});
}

static int command(uint8_t direction, uint32_t size, union i2c_smbus_data *data)
{
    return ioctl(bus, I2C_SMBUS, &(struct i2c_smbus_ioctl_data){direction, MEMORY, size, data});
}

static int peek(uint8_t place)
{
    uint8_t value = 0;
    return transfer((struct i2c_msg[]){{CHIP, 0, 1, &place}, {CHIP, I2C_M_RD, 1, &value}}, 2) == 2 ? value : -1;
}

START_TEST(plain_reads_and_writes_go_to_the_chosen_address)
{
    static uint8_t bytes[9000];
    ck_assert_int_eq(write(bus, (uint8_t[]){MEMORY, 1, 2}, 3), 3);
    ck_assert_int_eq(writev(bus, (struct iovec[]){{(uint8_t[]){MEMORY + 2, 3}, 2}, {(uint8_t[]){MEMORY}, 1}}, 2), 3);
    ck_assert_int_eq(read(bus, bytes, 3), 3);
    ck_assert_mem_eq(bytes, "\1\2\3", 3);
    ck_assert_int_eq(read(bus, bytes, sizeof bytes), 8192);
    ck_assert_int_eq(write(bus, bytes, 0), 0);
    assert_refused(lseek(bus, 0, SEEK_SET), ESPIPE);

    const int fresh = open("/dev/i2c/700", O_WRONLY | O_CLOEXEC);
    ck_assert_int_eq(fresh, bus + 1);
    ck_assert(fcntl(fresh, F_GETFD) == FD_CLOEXEC && fcntl(bus, F_GETFD) == 0);
    assert_refused(write(fresh, bytes, 0), ENXIO);
    assert_refused(read(fresh, bytes, 1), EBADF);
}
END_TEST

START_TEST(ioctls_have_the_kernels_limits)
{
    unsigned long functions = ~0UL;
    ck_assert_int_eq(ioctl(bus, I2C_FUNCS, &functions), 0);
    ck_assert_uint_eq(functions, 0x0FFF8009);
    ck_assert_int_eq(ioctl(bus, I2C_TIMEOUT, 10) + ioctl(bus, I2C_RETRIES, 2), 0);
    assert_refused(ioctl(bus, I2C_TIMEOUT, 0x80000000UL), EINVAL);
    assert_refused(ioctl(bus, 0x07FF, 0), ENOTTY);
    assert_refused(ioctl(bus, I2C_SLAVE, 0x80), EINVAL);
    ck_assert_int_eq(ioctl(bus, I2C_TENBIT, 1) + ioctl(bus, I2C_SLAVE_FORCE, 0x3FF), 0);
    assert_refused(ioctl(bus, I2C_SLAVE, 0x400), EINVAL);
    assert_refused(write(bus, "", 0), EAFNOSUPPORT);
}
END_TEST

START_TEST(combined_transfers_have_the_kernels_limits)
{
    static uint8_t bytes[8193];
    struct i2c_msg messages[43];
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        messages[i] = (struct i2c_msg){CHIP, 0, 0, NULL};
    }
    ck_assert_int_eq(transfer(messages, 42), 42);
    assert_refused(transfer(messages, 43), EINVAL);
    assert_refused(transfer(messages, 0), EINVAL);
    ck_assert_int_eq(transfer(&(struct i2c_msg){CHIP, I2C_M_RD, 8192, bytes}, 1), 1);
    assert_refused(transfer(&(struct i2c_msg){CHIP, I2C_M_RD, 8193, bytes}, 1), EINVAL);
    assert_refused(transfer(&(struct i2c_msg){CHIP, I2C_M_NOSTART, 1, bytes}, 1), EOPNOTSUPP);
    bytes[0] = 1;
    assert_refused(transfer(&(struct i2c_msg){CHIP, I2C_M_RD | I2C_M_RECV_LEN, 32, bytes}, 1), EINVAL);
    assert_refused(transfer(&(struct i2c_msg){CHIP, I2C_M_RECV_LEN, 33, bytes}, 1), EINVAL);
    for (size_t i = 0; i < COUNT_OF(messages); i++) {
        messages[i] = (struct i2c_msg){CHIP, I2C_M_RD, 8192, bytes};
    }
    ck_assert_int_eq(transfer(messages, 8), 8);
    assert_refused(transfer(messages, 9), EOPNOTSUPP);
}
END_TEST

START_TEST(smbus_commands_have_the_kernels_limits)
{
    union i2c_smbus_data data = {.block = {33}};
    assert_refused(command(I2C_SMBUS_WRITE, 9, &data), EINVAL);
    assert_refused(command(2, I2C_SMBUS_QUICK, NULL), EINVAL);
    assert_refused(command(I2C_SMBUS_READ, I2C_SMBUS_BYTE, NULL), EINVAL);
    assert_refused(command(I2C_SMBUS_WRITE, I2C_SMBUS_BLOCK_DATA, &data), EINVAL);
    assert_refused(command(I2C_SMBUS_READ, I2C_SMBUS_I2C_BLOCK_DATA, &data), EINVAL);
    ck_assert_int_eq(command(I2C_SMBUS_READ, I2C_SMBUS_QUICK, NULL), 0);

    memset(data.block, 32, sizeof data.block);
    ck_assert_int_eq(command(I2C_SMBUS_WRITE, I2C_SMBUS_BLOCK_DATA, &data), 0);
    memset(data.block, 0xEE, sizeof data.block);
    ck_assert_int_eq(command(I2C_SMBUS_READ, I2C_SMBUS_BYTE_DATA, &data), 0);
    ck_assert(data.block[0] == 32 && data.block[1] == 0xEE);
    ck_assert_int_eq(command(I2C_SMBUS_READ, I2C_SMBUS_BLOCK_DATA, &data), 0);
    ck_assert(data.block[0] == 32 && data.block[32] == 32);
    memset(data.block, 1, sizeof data.block);
    ck_assert_int_eq(command(I2C_SMBUS_READ, I2C_SMBUS_I2C_BLOCK_BROKEN, &data), 0);
    ck_assert(data.block[0] == 32 && data.block[32] == 32);
}
END_TEST

START_TEST(a_bad_pointer_is_an_error_and_no_crash)
{
    void *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_refused(write(bus, forbidden, 1), EFAULT);
    assert_refused(ioctl(bus, I2C_FUNCS, NULL), EFAULT);
    assert_refused(ioctl(bus, I2C_RDWR, forbidden), EFAULT);
    assert_refused(transfer(&(struct i2c_msg){CHIP, I2C_M_RD, 1, forbidden}, 1), EFAULT);
    assert_refused(command(I2C_SMBUS_READ, I2C_SMBUS_BYTE, forbidden), EFAULT);
}
END_TEST

START_TEST(copies_of_a_descriptor_share_its_address)
{
    const int copy = dup(bus);
    if (fork() == 0) {
        _exit(ioctl(copy, I2C_SLAVE, CHIP + 1));
    }
    ck_assert_int_gt(wait(NULL), 0);
    assert_refused(write(bus, "", 0), ENXIO);

    /* Neither a number that is used again nor the loss of the shim's own descriptor misleads it. */
    ck_assert_int_eq(dup2(open("/dev/null", O_WRONLY), copy), copy);
    ck_assert_int_eq(write(copy, "x", 1), 1);
    closefrom(copy + 1);
    ck_assert_int_ge(peek(MEMORY), 0);
}
END_TEST

START_TEST(streams_and_lookups_find_the_bus)
{
    struct stat status;
    ck_assert(stat("/dev/i2c-700", &status) == 0 && S_ISCHR(status.st_mode));
    ck_assert_int_eq(access("/dev/i2c-700", R_OK | W_OK), 0);
    assert_refused(access("/dev/i2c-701", F_OK), ENOENT);

    FILE *stream = fopen("/dev/i2c-700", "r+");
    ck_assert_int_eq(ioctl(fileno(stream), I2C_SLAVE, CHIP), 0);
    ck_assert_uint_eq(fwrite((uint8_t[]){MEMORY, 0x77}, 1, 2, stream), 2);
    ck_assert_int_eq(fclose(stream), 0);
    ck_assert_int_eq(peek(MEMORY), 0x77);
}
END_TEST

/* Returns NULL if every value came back. */
static void *use_own_register(void *place)
{
    for (int value = 0; value < 100; value++) {
        if (write(bus, (uint8_t[]){*(uint8_t *)place, (uint8_t)value}, 2) != 2 || peek(*(uint8_t *)place) != value) {
            return place;
        }
    }
    return NULL;
}

START_TEST(threads_and_children_get_their_own_replies)
{
    uint8_t places[] = {MEMORY, MEMORY + 1, MEMORY + 2, MEMORY + 3};
    pthread_t threads[3];
    ck_assert_int_ge(peek(MEMORY), 0);
    if (fork() == 0) {
        _exit(use_own_register(&places[3]) != NULL);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, use_own_register, &places[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *failure = NULL;
        ck_assert(pthread_join(threads[i], &failure) == 0 && !failure);
    }
    int status = 0;
    ck_assert(wait(&status) > 0 && status == 0);
}
END_TEST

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

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_bus, NULL);
    tcase_add_loop_test(tests, every_wait_moves_the_clocks, 0, WAYS_TO_WAIT);
    ADD_TESTS(tests, plain_reads_and_writes_go_to_the_chosen_address, ioctls_have_the_kernels_limits,
              combined_transfers_have_the_kernels_limits, smbus_commands_have_the_kernels_limits,
              a_bad_pointer_is_an_error_and_no_crash, copies_of_a_descriptor_share_its_address,
              streams_and_lookups_find_the_bus, threads_and_children_get_their_own_replies,
              transfers_and_busy_waits_take_time, a_wait_ends_early_for_what_it_waits_for);
}
