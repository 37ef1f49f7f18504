/* `exec` itself: statuses, virtual time across threads and processes, and endings. */
#include "tests/support/shell.h"

#define EXEC "is31sim exec --bus 700 --chip 3731 --save run.trace "
#define PYTHON "/usr/bin/python3"
#define DRIVER_START "import smbus, threading, time\nbus = smbus.SMBus(700)\n"

static const struct {
    const char *words;
    int status;
    const char *message;
} runs[] = {
    {"--chip 3737 -- i2cset -y 700 0x50 0xFD 1", 0, "us: warning: 0x50 IS31FL3737: "},
    {"--chip 3737 --strict -- i2cset -y 700 0x50 0xFD 1", 1, "[page-locked]"},
    {"--chip 3737 --strict -- sh -c 'exit 7'", 7, "[no-traffic]"},
    {"--chip 3737 -- sh -c 'kill -KILL $$'", 137, ""},
    {"--chip 3737 -- no-such-program", 127, "cannot run no-such-program"},
    {"--chip 3737 -- /", 126, "cannot run /"},
    {"--chip 3737 -- i2cget -y 701 0x50", 1, "give --bus 701"},
    {"--chip 3737 -- sleep 36500d", 0, "give --for"},
    {"--chip 3737 --save /dev/full -- true", 2, "No space left"},
    {"--chip 3737 --save no/run.trace -- echo ran", 2, "cannot write"},
    {"--chip 9999 -- echo ran", 2, "9999"},
    {"--chip 3737 --for 0s -- echo ran", 2, "--for"},
    {"--chip 3737 --bus one -- echo ran", 2, "--bus"},
    {"--chip 3737 --date then -- echo ran", 2, "--date"},
    {"--chip 3737 --view -- echo ran", 2, "display"},
    {"-- echo ran", 2, "--chip or --board"},
    {"--chip 3737 --clock 0Hz -- echo ran", 2, "--clock"},
    {"--chip 3737 --clock 2MHz -- i2cset -y 700 0x50 0xFE 0xC5", 0, "[bus-speed]"},
};

START_TEST(each_run_has_its_status_and_leaves_nothing)
{
    assert_status(shell("mkdir tmp"), 0);
    const struct outcome outcome =
        shell("env -u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER DBUS_SESSION_BUS_ADDRESS=disabled: "
              "TMPDIR=$PWD/tmp is31sim exec --bus 700 %s",
              runs[_i].words);
    assert_contains(assert_status(outcome, runs[_i].status).err, runs[_i].message);
    ck_assert_str_eq(outcome.out, "");
    assert_status(shell("rmdir tmp"), 0);
}
END_TEST

static const struct {
    const char *temporary;
    const char *parent;
} folders[] = {{"plain", "/work/plain/is31sim-"}, {"a b", ":/tmp/is31sim-"}, {"a,b", ":/tmp/is31sim-"}};

START_TEST(the_runs_folder_is_in_tmpdir_if_its_path_needs_no_quoting)
{
    const char *temporary = folders[_i].temporary;
    const struct outcome outcome = shell("mkdir '%s' && TMPDIR='%s' " EXEC
                                         "printenv IS31SIM_EXEC >run && cat run && ! test -e \"$(cut -d: -f2 run)\"",
                                         temporary, temporary);
    assert_contains(assert_status(outcome, 0).out, folders[_i].parent);
}
END_TEST

START_TEST(a_program_that_cannot_start_spares_the_saved_trace)
{
    write_file("run.trace", "W 50\n");
    assert_lacks(assert_status(shell("is31sim exec --chip 3737 --save run.trace ./missing"), 127).err, "no-traffic");
    assert_status(shell("is31sim exec --chip 3737 --save run.trace ./run.trace"), 126);
    ck_assert_str_eq(read_file("run.trace", NULL), "W 50\n");
}
END_TEST

START_TEST(the_bus_is_number_one_unless_another_is_given)
{
    assert_status(shell("is31sim exec --chip 3731 test -c /dev/i2c-1"), 0);
    assert_status(shell(EXEC "test -c /dev/i2c-1"), 1);
}
END_TEST

START_TEST(the_clock_option_sets_the_time_of_a_transfer)
{
    /* START, three bytes and STOP are 29 bits. */
    assert_status(shell(EXEC "--clock 100kHz sh -c 'i2cset -y 700 0x74 0x24 1; i2cset -y 700 0x74 0x24 2'"), 0);
    assert_contains(read_file("run.trace", NULL), "@290us W 74 24 02");
}
END_TEST

START_TEST(children_keep_the_bus_whatever_their_environment)
{
    write_file("driver.py", "import fcntl, os, subprocess\n"
                            "words = ['/usr/sbin/i2cset', '-y', '700', '0x74', '0x24']\n"
                            "subprocess.run(words + ['1'], env={}, check=True, timeout=60)\n"
                            "os.waitpid(os.posix_spawn(words[0], words + ['2'], {'LD_PRELOAD': 'libm.so.6'}), 0)\n"
                            "os.system('env -i ' + ' '.join(words + ['3']))\n"
                            "bus = os.open('/dev/i2c-700', os.O_RDWR)\n"
                            "fcntl.ioctl(bus, 0x0703, 0x74)\n"
                            "subprocess.run(['dd', 'status=none'], input=b'\\x24\\x04', stdout=bus)\n");
    assert_status(shell(EXEC PYTHON " driver.py"), 0);
    ck_assert_str_eq(shell("grep -o 'W.*' run.trace").out, "W 74 24 01\nW 74 24 02\nW 74 24 03\nW 74 24 04\n");
}
END_TEST

START_TEST(more_processes_than_the_server_takes_wait_their_turn)
{
    write_file("driver.py", DRIVER_START "import os\n"
                                         "for child in range(70):\n"
                                         "    if os.fork() == 0:\n"
                                         "        bus.write_quick(0x74)\n"
                                         "        time.sleep(0.1)\n"
                                         "        os._exit(0)\n"
                                         "for child in range(70): os.wait()\n");
    assert_status(shell(EXEC PYTHON " driver.py"), 0);
    ck_assert_str_eq(shell("grep -c 'W 74' run.trace").out, "70\n");
}
END_TEST

START_TEST(the_calendar_follows_the_sleeps)
{
    ck_assert_str_eq(assert_status(shell(EXEC "sh -c 'sleep 31d; date -u +%%FT%%T'"), 0).out, "2025-02-01T00:00:00\n");
    assert_status(shell("before=$(date +%%s); [ $(" EXEC "--date now date +%%s) -ge $before ]"), 0);
    assert_status(shell("before=$(date +%%s); [ $(" EXEC "--time real date +%%s) -ge $before ]"), 0);
}
END_TEST

START_TEST(a_program_gives_the_same_trace_twice)
{
    write_file("driver.py", DRIVER_START "while True:\n"
                                         "    bus.write_byte_data(0x74, 0x24, time.time_ns() // 1000 % 256)\n"
                                         "    until = time.monotonic() + 0.001\n"
                                         "    while time.monotonic() < until: pass\n"
                                         "    time.sleep(60)\n");
    assert_status(shell("for run in a b; do " EXEC "--for 1h " PYTHON " driver.py && mv run.trace $run; done; cmp a b"),
                  0);
    ck_assert_str_eq(shell("grep -c 'W 74' a; tail -n 1 a").out, "60\n@3600s wait 0s\n");
}
END_TEST

START_TEST(a_saved_run_keeps_its_power_on_fill)
{
    /* The driver only wakes the chip, so all 144 LEDs show what power-on left. */
    assert_status(shell(EXEC "--power-on ones sh -c 'i2cset -y 700 0x74 0xFD 0x0B; i2cset -y 700 0x74 0x0A 1'"), 0);
    assert_contains(assert_status(shell("is31sim frame run.trace"), 0).out, "144 of 144 LEDs lit");
    assert_contains(assert_status(shell("is31sim convert run.trace --format json | is31sim frame -"), 0).out,
                    "144 of 144 LEDs lit");
    assert_contains(assert_status(shell("echo 'power cycle noise' | is31sim convert -"), 2).err, ":1: 'noise' is not");
}
END_TEST

static const char *const concurrent_drivers[] = {
    DRIVER_START "def tick(stop):\n"
                 "    while not stop.wait(200): bus.write_byte_data(0x74, 0x24, 2)\n"
                 "stop = threading.Event()\n"
                 "threading.Thread(target=tick, args=[stop]).start()\n"
                 "for pause in 300, 200: time.sleep(pause); bus.write_byte_data(0x74, 0x24, 3)\n"
                 "stop.set()\n",
    DRIVER_START "import asyncio\n"
                 "async def tick(value, pauses):\n"
                 "    for pause in pauses: await asyncio.sleep(pause); bus.write_byte_data(0x74, 0x24, value)\n"
                 "async def both(): await asyncio.gather(tick(2, [200, 200]), tick(3, [300, 200]))\n"
                 "asyncio.run(both())\n",
    DRIVER_START
    "import os\n"
    "os.system('put() { sleep $1; i2cset -y 700 0x74 0x24 $2; }; (put 200 2; put 200 2) & put 300 3; put 200 3')\n",
};

START_TEST(sleepers_wake_in_the_order_of_their_deadlines)
{
    write_file("driver.py", concurrent_drivers[_i]);
    assert_status(shell(EXEC PYTHON " driver.py"), 0);
    ck_assert_str_eq(shell("sed -En 's/^@([0-9]+)[.0-9]*s W/\\1 W/p' run.trace").out,
                     "200 W 74 24 02\n300 W 74 24 03\n400 W 74 24 02\n500 W 74 24 03\n");
}
END_TEST

/* Each waits for 30 ms on the kernel's clock. */
static const char *const real_waits[] = {
    "signal.setitimer(signal.ITIMER_REAL, 0.03); time.sleep(3600)",
    "ctypes.CDLL('libc.so.6').usleep(30000)",
    "timer = libc.timerfd_create(time.CLOCK_MONOTONIC, 0)\n"
    "    libc.timerfd_settime(timer, 1, struct.pack('4l', 0, 0, *divmod(time.monotonic_ns() + 30000000, 10**9)), "
    "None)\n"
    "    os.read(timer, 8)",
};

START_TEST(a_wait_on_the_real_clock_is_announced_and_moves_the_virtual_one)
{
    char script[1024] = "";
    text_append(script, sizeof script,
                "import ctypes, os, signal, struct, time\n"
                "libc = ctypes.CDLL(None)\n"
                "signal.signal(signal.SIGALRM, signal.default_int_handler)\n"
                "start = time.monotonic()\n"
                "try:\n    %s\nexcept KeyboardInterrupt: pass\n"
                "assert 0.03 <= time.monotonic() - start < 3600\n",
                real_waits[_i]);
    write_file("driver.py", script);
    assert_contains(assert_status(shell(EXEC PYTHON " driver.py"), 0).err, "--time real");
}
END_TEST

START_TEST(a_watchdog_leaves_time_virtual)
{
    assert_contains(assert_status(shell(EXEC "timeout 100 sleep 1h"), 0).err, "--time real");
}
END_TEST

static const char *const endless_programs[] = {
    "--for 5s sh -c 'while sleep 1; do :; done'",
    "--for 5s " PYTHON " -c 'import time\nwhile True: time.time(); time.sleep(1)'",
    "--for 5ms " PYTHON " -c 'import time\nwhile True: time.time()'",
    "--for 5ms " PYTHON " -c 'import smbus\nbus = smbus.SMBus(700)\nwhile True: bus.write_quick(0x74)'",
    "--for 5ms sh -c 'trap \"\" TERM; mkfifo gate; read never <gate'",
    "--for 5ms --time real sleep 1h",
};

START_TEST(an_endless_program_is_ended)
{
    /* The pipe stays open as long as any of the program's processes lives. */
    assert_lacks(assert_status(shell("(" EXEC "%s || echo failed) | (! grep .)", endless_programs[_i]), 0).err,
                 "Traceback");
    assert_status(shell("is31sim frame run.trace --format json | grep -E '\"time_ns\":[0-9]{7}'"), 0);
}
END_TEST

/* The program stands in for the user: it signals its own process group, as Ctrl-C does, or `exec` alone. */
static const char *const interruptions[] = {"os.killpg(0, signal.SIGINT)", "os.kill(os.getppid(), signal.SIGINT)"};

START_TEST(what_a_program_sends_after_ctrl_c_is_saved)
{
    char script[1024] = "";
    text_append(script, sizeof script,
                DRIVER_START "import os, signal\n"
                             "signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])\n"
                             "bus.write_byte_data(0x74, 0x24, 0xFF)\n"
                             "%s\n"
                             "signal.sigwait([signal.SIGINT])\n"
                             "bus.write_byte_data(0x74, 0x24, 0)\n"
                             "signal.signal(signal.SIGINT, signal.SIG_DFL)\n"
                             "signal.raise_signal(signal.SIGINT)\n"
                             "signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])\n",
                interruptions[_i]);
    write_file("driver.py", script);
    assert_status(shell("env --default-signal=INT setsid -w " EXEC PYTHON " driver.py"), 130);
    ck_assert_str_eq(shell("grep -o 'chip.*\\|W.*' run.trace").out, "chip 3731\nW 74 24 FF\nW 74 24 00\n");
}
END_TEST

START_TEST(a_child_that_outlives_the_run_finds_no_bus_and_does_not_hang)
{
    write_file("script", "(read go <gate; sleep 0.01; i2cget -y 700 0x74 2>&1) &\n");
    assert_contains(shell("mkfifo gate; (" EXEC "sh script; echo >gate) | cat").out, "No such device");
}
END_TEST

START_TEST(the_window_takes_the_options_and_ends_with_the_run)
{
    const struct outcome outcome = shell("DBUS_SESSION_BUS_ADDRESS=disabled: SDL_VIDEODRIVER=dummy " EXEC
                                         "--view --time virtual --nack transfer=1 --for 5s "
                                         "sh -c 'i2cset -y 700 0x74 0x24; sleep 10'");
    assert_contains(assert_status(outcome, 0).err, "\nsh: warning: 0x74 IS31FL3731: never addressed");
    ck_assert_str_eq(shell("grep -v wait run.trace").out, "chip 3731\n@0s W 74 NACK\n");
}
END_TEST

START_TEST(an_installed_tree_works_from_a_path_with_a_space)
{
    assert_status(shell("bin='my root" BINDIR "' lib='my root" LIBDIR "/is31sim'; mkdir -p \"$bin\" \"$lib\" &&"
                        "cp \"$BUILD_DIR/is31sim\" \"$bin\" && cp \"$BUILD_DIR/is31sim-shim.so\" \"$lib\" &&"
                        "\"$bin/is31sim\" exec --bus 700 --chip 3731 env -i /usr/sbin/i2cset -y 700 0x74 0x24 0"),
                  0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, the_runs_folder_is_in_tmpdir_if_its_path_needs_no_quoting, folders);
    ADD_ROWS(tests, each_run_has_its_status_and_leaves_nothing, runs);
    ADD_ROWS(tests, sleepers_wake_in_the_order_of_their_deadlines, concurrent_drivers);
    ADD_ROWS(tests, a_wait_on_the_real_clock_is_announced_and_moves_the_virtual_one, real_waits);
    ADD_ROWS(tests, an_endless_program_is_ended, endless_programs);
    ADD_ROWS(tests, what_a_program_sends_after_ctrl_c_is_saved, interruptions);
    ADD_TESTS(tests, a_program_that_cannot_start_spares_the_saved_trace, the_bus_is_number_one_unless_another_is_given,
              the_clock_option_sets_the_time_of_a_transfer, children_keep_the_bus_whatever_their_environment,
              more_processes_than_the_server_takes_wait_their_turn, the_calendar_follows_the_sleeps,
              a_watchdog_leaves_time_virtual, a_program_gives_the_same_trace_twice, a_saved_run_keeps_its_power_on_fill,
              a_child_that_outlives_the_run_finds_no_bus_and_does_not_hang,
              the_window_takes_the_options_and_ends_with_the_run, an_installed_tree_works_from_a_path_with_a_space);
}
