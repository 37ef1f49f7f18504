/* A sketch as a program of its own, set up by environment variables. */
#include "tests/frontend/live/library/fixture.h"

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

static const struct {
    const char *variables;
    const char *message;
} mistakes[] = {
    {"", "set IS31SIM_CHIP"},
    {"IS31SIM_CHIP=is31fl9999", "IS31SIM_CHIP: "},
    {"IS31SIM_BOARD=absent.json", "IS31SIM_BOARD: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_FOR=soon", "IS31SIM_FOR: "},
    {"IS31SIM_CHIP=is31fl3730 IS31SIM_NACK=often", "IS31SIM_NACK: "},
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
              findings_go_to_standard_error, nacks_are_injected, a_sketch_sends_to_a_server);
    ADD_ROWS(tests, a_wrong_variable_is_named, mistakes);
}
