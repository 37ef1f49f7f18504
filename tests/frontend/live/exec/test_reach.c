/* Which programs reach the simulated bus, with and without a trap, and that none reaches another. */
#include "tests/support/shell.h"

#include <stdio.h>

#define EXEC "is31sim exec --bus 700 --chip 3731 --save run.trace "
#define SANDBOXED_EXEC LAUNCHER " --refuse-seccomp " EXEC
#define PYTHON "/usr/bin/python3"

/* Its calls come from a handle of the C library itself, as .NET's do, and so pass the shim by. */
#define CTYPES_START                                \
    "import ctypes, os, threading, time\n"          \
    "libc = ctypes.CDLL('libc.so.6')\n"             \
    "bus = libc.open(b'/dev/i2c-700', os.O_RDWR)\n" \
    "assert libc.ioctl(bus, 0x0703, 0x74) == 0\n"   \
    "def put(value): assert libc.write(bus, bytes([0x24, value]), 2) == 2\n"

static const struct {
    const char *words;
    const char *notice;
} static_runs[] = {
    {STATIC_DRIVER, "is statically linked, so it runs in real time"},
    {"./script", "is statically linked, so it runs in real time"},
    {"sh -c '" STATIC_DRIVER "; true'", "cannot be given virtual time, so time is real until it exits"},
    {PYTHON " -c 'import subprocess; subprocess.run(\"" STATIC_DRIVER "\", env={}, timeout=100, check=True)'",
     "time is real until it exits"},
};

START_TEST(a_static_program_reaches_the_bus_and_its_sleep_shows)
{
    write_file("script", "#! " STATIC_DRIVER " -x\n");
    assert_contains(assert_status(shell("chmod +x script && " EXEC "%s", static_runs[_i].words), 0).err,
                    static_runs[_i].notice);
    assert_contains(shell("is31sim frame run.trace").out, "2 of 144 LEDs lit");
    assert_status(shell("sed -En 's/^@([0-9.]+)(.?)s W 74 (FD 00|25).*/\\1 \\2/p' run.trace | awk '"
                        "{ t[NR] = $1 * ($2 == \"m\" ? 1e-3 : $2 == \"u\" ? 1e-6 : $2 == \"n\" ? 1e-9 : 1) }"
                        "END { exit !(NR == 2 && t[2] - t[1] >= 0.05) }'"),
                  0);
}
END_TEST

START_TEST(time_is_virtual_again_after_a_static_child)
{
    assert_contains(assert_status(shell(EXEC "sh -c '" STATIC_DRIVER "; sleep 31d; date -u +%%F'"), 0).out,
                    "2025-02-01");
}
END_TEST

START_TEST(a_call_that_passes_the_shim_by_keeps_virtual_time)
{
    write_file("driver.py", CTYPES_START "def later(): time.sleep(300); put(2)\n"
                                         "threading.Thread(target=later).start()\n"
                                         "for value in 1, 3: time.sleep(200); put(value)\n");
    assert_lacks(assert_status(shell(EXEC PYTHON " driver.py"), 0).err, "real");
    ck_assert_str_eq(shell("sed -En 's/^@([0-9]+)[.0-9]*s W/\\1 W/p' run.trace").out,
                     "200 W 74 24 01\n300 W 74 24 02\n400 W 74 24 03\n");
}
END_TEST

START_TEST(such_a_program_stops_at_the_limit)
{
    /* A write of two bytes is 29 bits, or 72.5 us. So 14 begin within 1 ms, whatever Python's start-up has taken. */
    write_file("driver.py", CTYPES_START "time.sleep(101 - time.monotonic())\nwhile True: put(1)\n");
    assert_status(shell(EXEC "--for 1001ms " PYTHON " driver.py"), 0);
    ck_assert_str_eq(shell("grep -c 'W 74' run.trace").out, "14\n");
}
END_TEST

START_TEST(signals_do_not_interrupt_what_the_kernel_would_not)
{
    write_file("driver.py",
               "import os, signal, smbus\n"
               "bus = smbus.SMBus(700)\n"
               "signal.signal(signal.SIGALRM, lambda *_: None)\n"
               "signal.setitimer(signal.ITIMER_REAL, 2e-4, 2e-4)\n"
               "for _ in range(1000): os.stat('.'); assert os.access('.', os.R_OK); bus.write_quick(0x74)\n"
               "signal.setitimer(signal.ITIMER_REAL, 0)\n");
    assert_status(shell(EXEC PYTHON " driver.py"), 0);
    ck_assert_str_eq(shell("grep -c 'W 74' run.trace").out, "1000\n");
}
END_TEST

/* Pretend buses: plain files in a /dev of the test's own, which would keep whatever reached them. */
#define WITH_OWN_DEV "unshare -rm sh -ec 'mount -t tmpfs none /dev; : >/dev/i2c-700; : >/dev/i2c-701; "

static const char *const ways_to_701[] = {
    "libc.open(b'/dev/i2c-701', 1)",
    "libc.open(b'/dev/../dev//./i2c-701', 1)",
    "libc.openat(os.open('/dev', 0), b'i2c-701', 1)",
    "os.chdir('/dev') or libc.creat(b'i2c-701', 0o600)",
    "os.chdir('/dev') or libc.open(b'/proc/self/cwd/i2c-701', 1)",
    "os.symlink('/dev', 'a') or os.symlink('a/i2c-701', 'b') or os.symlink('b', 'c') or libc.open(b'c', 1)",
};

START_TEST(a_pretend_bus_is_never_reached)
{
    if (shell(WITH_OWN_DEV "'").status != 0) {
        puts("left out: the pretend bus needs a mount namespace");
        return;
    }
    char script[1024] = "";
    text_append(script, sizeof script, CTYPES_START "put(7)\nprint(libc.write(%s, b'x', 1))\n", ways_to_701[_i]);
    write_file("driver.py", script);
    const struct outcome outcome =
        assert_status(shell(WITH_OWN_DEV EXEC PYTHON " driver.py; cat /dev/i2c-700 /dev/i2c-701'"), 0);
    ck_assert_str_eq(outcome.out, "-1\n");
    assert_contains(outcome.err, "give --bus 701");
    assert_contains(read_file("run.trace", NULL), "W 74 24 07");
}
END_TEST

START_TEST(a_device_node_is_known_by_its_number)
{
    if (shell("mknod ours c 89 700 && mknod other c 89 701").status != 0) {
        puts("left out: a device node needs root");
        return;
    }
    write_file("driver.py", "import fcntl, os\n"
                            "bus = os.open('ours', os.O_RDWR)\n"
                            "fcntl.ioctl(bus, 0x0703, 0x74)\n"
                            "os.write(bus, b'\\x24\\x07')\n"
                            "os.open('other', os.O_RDWR)\n");
    const struct outcome outcome = assert_status(shell(EXEC PYTHON " driver.py"), 1);
    assert_contains(outcome.err, "give --bus 701");
    assert_contains(outcome.err, "FileNotFoundError");
    assert_contains(read_file("run.trace", NULL), "W 74 24 07");
}
END_TEST

START_TEST(without_a_trap_the_shim_works_and_says_what_it_misses)
{
    const char *notice = assert_status(shell(SANDBOXED_EXEC "sh -c 'sleep 1h; i2cset -y 700 0x74 0x24 7'"), 0).err;
    assert_contains(notice, "seccomp cannot be used here (Operation not permitted)");
    assert_contains(notice, "would reach a real I2C bus");
    assert_contains(read_file("run.trace", NULL), "@3600s W 74 24 07");
}
END_TEST

static const struct {
    const char *words;
    int status;
    const char *message;
} runs_without_trap[] = {
    {STATIC_DRIVER, 2, "is statically linked, so it cannot be intercepted"},
    {"./script", 2, "is statically linked, so it cannot be intercepted"},
    {"./setuid ran", 2, "is setuid"},
    {"sh -c '" STATIC_DRIVER "; exit $?'", 1, "cannot be intercepted: it would reach the real I2C bus"},
};

START_TEST(without_a_trap_a_program_out_of_reach_is_refused_or_announced)
{
    write_file("script", "#! " STATIC_DRIVER " -x\n");
    assert_status(shell("chmod +x script && cp /bin/echo setuid && chmod u+s setuid"), 0);
    const struct outcome outcome = shell(SANDBOXED_EXEC "%s", runs_without_trap[_i].words);
    assert_contains(assert_status(outcome, runs_without_trap[_i].status).err, runs_without_trap[_i].message);
    ck_assert_str_eq(outcome.out, "");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, a_static_program_reaches_the_bus_and_its_sleep_shows, static_runs);
    ADD_ROWS(tests, a_pretend_bus_is_never_reached, ways_to_701);
    ADD_ROWS(tests, without_a_trap_a_program_out_of_reach_is_refused_or_announced, runs_without_trap);
    ADD_TESTS(tests, time_is_virtual_again_after_a_static_child, a_call_that_passes_the_shim_by_keeps_virtual_time,
              such_a_program_stops_at_the_limit, signals_do_not_interrupt_what_the_kernel_would_not,
              a_device_node_is_known_by_its_number, without_a_trap_the_shim_works_and_says_what_it_misses);
}
