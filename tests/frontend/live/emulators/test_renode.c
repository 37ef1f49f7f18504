/* The Renode peripheral and its example. Renode takes seconds to start, so one run holds several boards. */
#include "tests/frontend/live/emulators/panel_checks.h"

#define RENODE_DIR "\"$SOURCE_DIR\"/frontend/live/emulators/renode"

/* What activating a conda environment does for its Renode. Any other Renode needs only the PATH. */
#define WITH_RENODE                                                                                \
    "export HOME=\"$PWD\" PATH=\"$PATH:" RENODE_PREFIX "/bin\" CONDA_PREFIX='" RENODE_PREFIX "'; " \
    "[ ! -d \"$CONDA_PREFIX/lib/dotnet\" ] || export DOTNET_ROOT=\"$CONDA_PREFIX/lib/dotnet\"; "

#define STM32_PINS "    INTB -> gpioPortA@0\ngpioPortB:\n    0 -> leds@0\n"

static const struct board_row {
    const char *name;
    const char *build;    /* arguments of the compiler */
    const char *platform; /* one of Renode's */
    const char *wiring;
    const char *uart;
    const char *flash;
    const char *serve; /* options of the server */
    const char *report;
} boards[] = {
    /* Its controller never sets NACKF, so the driver times out on the absent address. */
    {"f072", "$example/stm32f072.c", "stm32f072", "    controller: i2c1\n" STM32_PINS, "usart1", "0x08000000", "",
     "read 20 40 60 80\nabsent 03\ninterrupt 11\n"},
    {"f4", "$tests/stm32f4.c -DREAD_BACK_COUNT=1", "stm32f4", "    controller: i2c1\n" STM32_PINS, "usart1",
     "0x08000000", "", "read 20\nabsent 01\ninterrupt 11\n"},
    {"nrf", "$tests/nrf52840.c -Wl,--defsym=flash_start=0", "nrf52840",
     "    controller: twi0\n    clock: 100000\n    INTB -> gpio0@3\ngpio0:\n    4 -> leds@0x74\n", "uart0", "0", "",
     "read 20 40 60 80\nabsent 01\ninterrupt 11\n"},
    /* The firmware cannot see the refusal of its second page select, so frame 2's picture lands in frame 1. */
    {"refused", "$example/stm32f072.c", "stm32f072", "    controller: i2c1\n" STM32_PINS, "usart1", "0x08000000",
     "--nack transfer=3", "read 20 40 60 80\nabsent 03\ninterrupt 11\n"},
};

static void add_board(const struct board_row *board)
{
    assert_status(shell("example=" EXAMPLE_FIRMWARE_DIR " tests=" FIRMWARE_DIR "; arm-none-eabi-gcc -mcpu=cortex-m0 "
                        "-mthumb -Os -Wall -Wextra -Werror -ffreestanding -nostdlib -I$example $tests/panel.c "
                        "$example/cortex_m.c %s -T $example/cortex_m.ld -lgcc -o %s.elf",
                        board->build, board->name),
                  0);
    /* Some of Renode's platform files fetch the names of registers from the web. */
    assert_status(shell("sed -i /ApplySVD/d cpus/%s.repl", board->platform), 0);
    assert_status(shell("name=%s; cat >$name.repl <<END\n"
                        "using \"./cpus/%s.repl\"\ncpu:\n    PerformanceInMips: 8\n"
                        "leds: I2C.IS31Sim @ sysbus\n    server: \"unix:$name.socket\"\n%sEND\n"
                        "cat >>run.resc <<END\n"
                        "mach create \"$name\"\nmachine LoadPlatformDescription @$PWD/$name.repl\n"
                        "sysbus LoadELF @$PWD/$name.elf\ncpu VectorTableOffset %s\n"
                        "%s CreateFileBackend @$PWD/$name.serial true\nEND\n"
                        "cat >>servers.sh <<END\n"
                        "mkfifo $name.ready\n"
                        "is31sim serve --chip 3731 --listen unix:$name.socket --save $name.trace %s >$name.ready &\n"
                        "servers=\"\\$servers \\$!\"; read _ <$name.ready\nEND\n",
                        board->name, board->platform, board->wiring, board->flash, board->uart, board->serve),
                  0);
}

static const char *file_of(const struct board_row *board, const char *extension)
{
    return shell("printf %s.%s", board->name, extension).out;
}

START_TEST(each_controller_lights_reads_back_and_takes_an_interrupt)
{
    assert_status(shell("echo \"include @\"" RENODE_DIR "/IS31Sim.cs >run.resc"), 0);
    assert_status(
        shell("cp -r '" RENODE_PREFIX "/share/renode-cli/platforms/cpus' . || cp -r /opt/renode/platforms/cpus ."), 0);
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        add_board(&boards[i]);
    }
    /* At 100 kHz the two bursts hold the nRF's processor for 33 ms, so it has lit nothing after 30. */
    assert_status(shell("cat >>run.resc <<END\nemulation RunFor \"0.03\"\n"
                        "mach set \"nrf\"\nleds Ask \"expect lit 0\"\nemulation RunFor \"0.12\"\n"
                        "mach set \"f072\"\nleds Check\nmach set \"f4\"\nleds Check\nmach set \"nrf\"\nleds Check\n"
                        "leds Ask \"get C1-4\"\nlog \"three passed\"\n"
                        "mach set \"refused\"\nleds Check\nlog \"four passed\"\nEND\n"),
                  0);
    const char *log = shell(WITH_RENODE ". ./servers.sh; renode --disable-gui --console --plain -e "
                                        "\"include @$PWD/run.resc; quit\" 2>&1; kill $servers; wait")
                          .out;
    assert_contains(log, "Script: three passed");
    assert_contains(log, "1609.");
    assert_contains(log, "'address W 74' was not acknowledged");
    assert_contains(log, "is31sim: warning: 0x74 IS31FL3731: 00h (on/off)");
    assert_lacks(log, "Script: four passed");
    assert_lacks(log, "clock runs ahead");
    assert_lacks(log, "[ERROR]");

    for (const struct board_row *board = boards; board < boards + COUNT_OF(boards); board++) {
        const char *trace = file_of(board, "trace");
        ck_assert_str_eq(read_file(file_of(board, "serial"), NULL), board->report);
        if (*board->serve) {
            assert_contains(read_file(trace, NULL), "W 74 NACK");
            continue;
        }
        assert_panel_is_lit(trace);
        assert_contains(read_file(trace, NULL), "SDB 1");
        /* The driver's own instructions add under a millisecond. */
        const double bit = strstr(board->wiring, "clock: 100000") ? 10 : 2.5;
        ck_assert_double_ge(burst_microseconds(trace), BURST_BITS * bit);
        ck_assert_double_le(burst_microseconds(trace), BURST_BITS * bit + 1000);
        ck_assert_double_eq_tol(movie_microseconds(trace), 55000 + 28 * bit + 100, 150);
    }
    assert_contains(read_file("f072.trace", NULL), "W 74 24 R 74 20 40 60 80\n");
    assert_contains(read_file("nrf.trace", NULL), "W 74 24 R 74 20 40 60 80\n");
}
END_TEST

START_TEST(the_example_lights_its_border)
{
    assert_contains(assert_status(shell(WITH_RENODE RENODE_DIR "/example/run.sh"), 0).out, "example passed");
}
END_TEST

START_TEST(the_example_fails_on_a_finding)
{
    const struct outcome run = assert_status(shell(WITH_RENODE RENODE_DIR "/example/run.sh -DFORGET_TO_WAKE"), 1);
    assert_contains(run.out, "[never-lit]");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_set_timeout(tests, 280);
    ADD_TESTS(tests, each_controller_lights_reads_back_and_takes_an_interrupt, the_example_lights_its_border,
              the_example_fails_on_a_finding);
}
