/* /dev/i2c-700 as a C program meets it. This suite runs under `is31sim exec --bus 700 --chip 3731`: with the shim and
 * the trap, and with each alone. */
#include "sim/text.h"
#include "tests/support/runner.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <pthread.h>
#include <stdio.h>
#include <stdio_ext.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define CHIP 0x74
#define MEMORY 0x24 /* the first frame's PWM registers */

#define assert_refused(call, number) ck_assert_int_eq((call) == -1 ? errno : 0, number)

static int bus;

static void open_bus(void)
{
    bus = open("/dev/i2c-700", O_RDWR);
    ck_assert_msg(ioctl(bus, I2C_SLAVE, CHIP) == 0, "this suite must run under is31sim exec");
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
    const size_t page = (size_t)getpagesize();
    char *pages = mmap(NULL, 2 * page, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    ck_assert_int_eq(mprotect(pages + page, page, PROT_NONE), 0);
    ck_assert_int_eq(write(bus, pages + page - 1, 1), 1);
    assert_refused(write(bus, pages + page - 1, 2), EFAULT);
    assert_refused(read(bus, pages, 1), EFAULT);
    assert_refused(writev(bus, &(struct iovec){forbidden, 1}, 1), EFAULT);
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

START_TEST(vector_calls_ignore_their_offset)
{
    uint8_t bytes[2] = {0};
    ck_assert_int_eq(pwritev(bus, (struct iovec[]){{(uint8_t[]){MEMORY, 8, 9}, 3}, {(uint8_t[]){MEMORY}, 1}}, 2, 0), 4);
    ck_assert_int_eq(preadv(bus, (struct iovec[]){{bytes, 1}, {bytes + 1, 1}}, 2, 100), 2);
    ck_assert_mem_eq(bytes, "\10\11", 2);
}
END_TEST

/* ---- These need the trap ---- */

static void assert_is_bus(const struct stat *status)
{
    ck_assert(S_ISCHR(status->st_mode) && status->st_rdev == makedev(89, 700) && status->st_size == 0);
}

START_TEST(the_descriptor_is_a_character_device)
{
    struct stat by_descriptor;
    struct stat by_path;
    struct statx extended;
    ck_assert(fstat(dup(bus), &by_descriptor) == 0 && stat("/dev/i2c-700", &by_path) == 0);
    assert_is_bus(&by_descriptor);
    assert_is_bus(&by_path);
    ck_assert(by_descriptor.st_ino == by_path.st_ino && !isatty(bus));
    ck_assert_int_eq(statx(bus, "", AT_EMPTY_PATH, STATX_BASIC_STATS, &extended), 0);
    ck_assert(S_ISCHR(extended.stx_mode) && extended.stx_rdev_major == 89 && extended.stx_rdev_minor == 700);

    const int reader = open("/dev/i2c-700", O_RDONLY | O_NONBLOCK);
    ck_assert_int_eq(fcntl(reader, F_GETFL) & (O_ACCMODE | O_NONBLOCK), O_RDONLY | O_NONBLOCK);
    ck_assert_int_eq(fcntl(reader, F_SETFL, 0), 0);
    ck_assert_int_eq(fcntl(fcntl(reader, F_DUPFD, 50), F_GETFL) & (O_ACCMODE | O_NONBLOCK), O_RDONLY);
}
END_TEST

START_TEST(every_kind_of_stream_works)
{
    ck_assert_int_eq(dprintf(bus, "%c%s", MEMORY, "abcde"), 6);
    ck_assert_int_eq(pwritev2(bus, &(struct iovec){(uint8_t[]){MEMORY}, 1}, 1, -1, 0), 1);
    FILE *stream = freopen("/dev/i2c-700", "r+", fopen("/dev/null", "r"));
    ck_assert(stream && ioctl(fileno(stream), I2C_SLAVE, CHIP) == 0 && setvbuf(stream, NULL, _IONBF, 0) == 0);
    char text[6] = "";
    ck_assert(fread(text, 1, 4, stream) == 4 && read(bus, text + 4, 1) == 1);
    ck_assert_str_eq(text, "abcde");

    stream = fdopen(dup(bus), "r");
    ck_assert(fgetc(stream) != EOF && __fbufsize(stream) == 4096);
}
END_TEST

static void assert_opens_bus(long descriptor)
{
    static uint8_t value;
    ck_assert_int_eq(syscall(SYS_ioctl, descriptor, I2C_SLAVE, CHIP), 0);
    ck_assert_int_eq(syscall(SYS_write, descriptor, (uint8_t[]){MEMORY, ++value}, 2), 2);
    ck_assert_int_eq(peek(MEMORY), value);
}

START_TEST(every_path_to_the_bus_finds_it)
{
    char folder[] = "/tmp/is31sim-links-XXXXXX";
    ck_assert(mkdtemp(folder) && chdir(folder) == 0);
    ck_assert(symlink("/dev/i2c-700", "first") == 0 && symlink("first", "second") == 0);
    assert_opens_bus(open("second", O_RDWR));
    assert_refused(open("second", O_RDWR | O_NOFOLLOW), ELOOP);
    char path[PATH_MAX];
    ck_assert_pstr_eq(realpath("second", path), "/dev/i2c-700");
    struct stat status;
    ck_assert(lstat("first", &status) == 0 && S_ISLNK(status.st_mode));
    ck_assert(unlink("first") == 0 && unlink("second") == 0 && rmdir(folder) == 0 && chdir("/dev") == 0);

    assert_opens_bus(open("/dev//i2c-700", O_RDWR));
    assert_opens_bus(open("./i2c/700", O_RDWR));
    assert_opens_bus(openat(open("/", O_RDONLY), "dev/i2c-700", O_RDWR));
    assert_opens_bus(syscall(SYS_openat, AT_FDCWD, "i2c-700", O_RDWR));
    assert_opens_bus(syscall(SYS_openat2, AT_FDCWD, "i2c-700", (uint64_t[]){O_RDWR, 0, 0}, 3 * sizeof(uint64_t)));
    assert_refused(open("/i2c-700", O_RDWR), ENOENT);

    glob_t found;
    ck_assert(glob("/dev/i2c-70?", 0, NULL, &found) == 0 && found.gl_pathc == 1);
    globfree(&found);
    ck_assert(glob("/dev/nul?", 0, NULL, &found) == 0 && found.gl_pathc == 1);
    globfree(&found);
}
END_TEST

/* ---- And this is what happens without it ---- */

START_TEST(freopen_of_a_bus_is_refused)
{
    ck_assert_ptr_null(freopen("/dev/i2c-700", "r+", stdin));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, open_bus, NULL);
    ADD_TESTS(tests, plain_reads_and_writes_go_to_the_chosen_address, ioctls_have_the_kernels_limits,
              combined_transfers_have_the_kernels_limits, smbus_commands_have_the_kernels_limits,
              a_bad_pointer_is_an_error_and_no_crash, copies_of_a_descriptor_share_its_address,
              streams_and_lookups_find_the_bus, threads_and_children_get_their_own_replies,
              vector_calls_ignore_their_offset);
    if (getenv("WITHOUT_TRAP")) {
        ADD_TESTS(tests, freopen_of_a_bus_is_refused);
    } else {
        ADD_TESTS(tests, the_descriptor_is_a_character_device, every_kind_of_stream_works,
                  every_path_to_the_bus_finds_it);
    }
}
