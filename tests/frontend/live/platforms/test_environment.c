/* Firmware as a program of its own: set up by environment variables, and ended in each way that it can be. */
#include "tests/frontend/live/library/fixture.h"

#include <signal.h>

START_TEST(a_sketch_runs_for_ten_seconds)
{
    const struct outcome run = assert_status(shell("IS31SIM_CHIP=is31fl3730 " SKETCH), 0);
    ck_assert_str_eq(run.out, "found\r\n1 2 3 4 5 6 7 8 9 10 ");
    ck_assert_str_eq(run.err, "");
}
END_TEST

START_TEST(a_run_ends_on_time_and_saves_the_same_trace_twice)
{
    for (int i = 0; i < 2; i++) {
        assert_status(
            shell("IS31SIM_CHIP=is31fl3730 IS31SIM_PINS=4=SDB IS31SIM_FOR=2.5s IS31SIM_SAVE=%d.trace " SKETCH, i), 0);
    }
    assert_status(shell("cmp 0.trace 1.trace"), 0);
    assert_contains(read_file("0.trace", NULL), "pin SDB 1");
    assert_contains(shell("is31sim frame 0.trace --format json").out, "2500000000");
    assert_status(shell("echo 'expect lit 3' | cat 0.trace - | is31sim check --strict -"), 0);
}
END_TEST

START_TEST(findings_go_to_standard_error)
{
    const struct outcome run = assert_status(
        shell("IS31SIM_CHIP='is31fl3730; is31fl3737' IS31SIM_BOARD=adafruit-16x9 IS31SIM_PINS=5=60:SDB " SKETCH), 0);
    assert_contains(run.err, "0x50 IS31FL3737: never addressed");
    assert_contains(run.err, "0x74 IS31FL3731: never addressed");
    assert_contains(run.err, "[never-lit]");
}
END_TEST

START_TEST(nacks_are_injected)
{
    assert_contains(shell("IS31SIM_CHIP=is31fl3730 IS31SIM_NACK=transfer=1 " SKETCH).out, "missing");
}
END_TEST

START_TEST(a_sketch_sends_to_a_server)
{
    start_server("--save served.trace");
    const struct outcome run =
        shell("IS31SIM_CONNECT=" SERVER_ADDRESS " IS31SIM_CHIP=is31fl3730 IS31SIM_FOR=1.5s " SKETCH);
    ck_assert_str_eq(assert_status(run, 0).out, "found\r\n1 2 ");
    stop_server();
    assert_status(shell("echo 'expect lit 2' | cat served.trace - | is31sim check --strict -"), 0);
}
END_TEST

/* Its variable APP_ENDS says what the program does after it has lit the panel. The second chip draws a warning. */
#define RUN_APP "IS31SIM_CHIP='is31fl3737;is31fl3731' IS31SIM_SAVE=run.trace "

static void assert_run_was_kept(struct outcome run)
{
    assert_contains(run.err, "0x74 IS31FL3731: never addressed");
    assert_status(shell("echo 'expect lit 144' | cat run.trace - | is31sim check -"), 0);
}

START_TEST(a_program_that_spins_ends_with_its_findings_and_its_trace)
{
    const struct outcome run = assert_status(shell(RUN_APP "APP_ENDS=spinning IS31SIM_FOR=7s " APP), 0);
    assert_contains(run.err, "spins");
    assert_run_was_kept(run);
    assert_contains(shell("is31sim frame run.trace --format json").out, "7000000000");
}
END_TEST

START_TEST(a_long_computation_is_no_spin)
{
    const struct outcome run = assert_status(shell(RUN_APP "APP_ENDS=computing " APP), 0);
    assert_contains(run.out, "computed");
    assert_lacks(run.err, "spins");
}
END_TEST

static const struct {
    const char *ends;
    int signal_number;
} stops[] = {{"delaying", SIGINT}, {"delaying", SIGTERM}, {"reading", SIGINT}, {"spinning", SIGTERM}};

/* The program raises the signal itself, so that it comes at a known place. */
START_TEST(a_signal_ends_a_program_with_its_findings_and_its_trace)
{
    const struct outcome run = shell(
        "mkfifo input; " RUN_APP "APP_ENDS=%s APP_SIGNAL=%d IS31SIM_FOR=9000h env --default-signal " APP " 0<>input",
        stops[_i].ends, stops[_i].signal_number);
    assert_run_was_kept(assert_status(run, 128 + stops[_i].signal_number));
}
END_TEST

START_TEST(strict_fails_on_a_finding_or_a_cut_transfer)
{
    assert_status(shell("IS31SIM_STRICT=1 IS31SIM_CHIP=is31fl3737 " APP), 0);
    assert_status(shell("IS31SIM_STRICT=0 " RUN_APP APP), 0);
    assert_run_was_kept(assert_status(shell("IS31SIM_STRICT=1 " RUN_APP APP), 1));
    assert_contains(assert_status(shell("IS31SIM_STRICT=1 IS31SIM_CHIP=is31fl3737 APP_ENDS=late " APP), 1).err,
                    "is31sim: warning: a transfer with 0x50 was cut");
}
END_TEST

START_TEST(strict_counts_a_servers_findings)
{
    start_server("--chip is31fl3737 --chip is31fl3731");
    assert_status(shell("IS31SIM_STRICT=1 IS31SIM_CONNECT=" SERVER_ADDRESS " " APP), 1);
    stop_server();
    start_server("--chip is31fl3737");
    assert_status(shell("IS31SIM_STRICT=1 IS31SIM_CONNECT=" SERVER_ADDRESS " " APP), 0);
}
END_TEST

START_TEST(the_trace_does_not_replace_the_board)
{
    assert_status(
        shell("cp \"$(find \"$SOURCE_DIR/traces\" -name adafruit-16x9.json)\" board.json && cp board.json copy"), 0);
    assert_contains(assert_status(shell("IS31SIM_BOARD=board.json IS31SIM_SAVE=./board.json " SKETCH), 2).err,
                    "IS31SIM_SAVE: ");
    assert_status(shell("cmp board.json copy"), 0);
}
END_TEST

START_TEST(tasks_outlive_app_main)
{
    const struct outcome run = shell("IS31SIM_CHIP=is31fl3737 APP_ENDS=blinking IS31SIM_FOR=2.5s " APP);
    ck_assert_str_eq(assert_status(run, 0).out, "I (10) app: on\nI (1010) app: on\nI (2010) app: on\n");
}
END_TEST

START_TEST(a_failed_check_ends_the_program_with_its_findings)
{
    const struct outcome run = assert_status(shell("IS31SIM_CHIP=is31fl3731 " APP), 1);
    assert_contains(run.err, "ESP_ERROR_CHECK failed with ESP_FAIL");
    assert_contains(run.err, "never addressed");
}
END_TEST

static const struct {
    const char *variables;
    const char *message;
} mistakes[] = {
    {"", "set IS31SIM_CHIP"},
    {"IS31SIM_CHIP=is31fl9999", "IS31SIM_CHIP: "},
    {"IS31SIM_BOARD=absent.json", "IS31SIM_BOARD: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_FOR=soon", "IS31SIM_FOR: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_NACK=often", "IS31SIM_NACK: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_STRICT=yes", "IS31SIM_STRICT: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_PINS=SDB", "IS31SIM_PINS: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_POWER_ON=twos", "IS31SIM_POWER_ON: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_SAVE=absent/run.trace", "IS31SIM_SAVE: absent/run.trace: cannot write"},
    {"IS31SIM_CONNECT=" SERVER_ADDRESS, "IS31SIM_CONNECT: cannot connect"},
    {"IS31SIM_CONNECT=" SERVER_ADDRESS " IS31SIM_SAVE=run.trace", "give it --save"},
};

START_TEST(a_wrong_variable_is_named)
{
    assert_contains(assert_status(shell("%s " SKETCH, mistakes[_i].variables), 2).err, mistakes[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, a_sketch_runs_for_ten_seconds, a_run_ends_on_time_and_saves_the_same_trace_twice,
              findings_go_to_standard_error, nacks_are_injected, a_sketch_sends_to_a_server,
              a_program_that_spins_ends_with_its_findings_and_its_trace, a_long_computation_is_no_spin,
              strict_fails_on_a_finding_or_a_cut_transfer, strict_counts_a_servers_findings,
              the_trace_does_not_replace_the_board, tasks_outlive_app_main,
              a_failed_check_ends_the_program_with_its_findings);
    ADD_ROWS(tests, a_signal_ends_a_program_with_its_findings_and_its_trace, stops);
    ADD_ROWS(tests, a_wrong_variable_is_named, mistakes);
}
