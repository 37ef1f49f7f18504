/* A Go program, which makes its own system calls. */
#include "tests/support/shell.h"

static const char *const launches[] = {GO_DRIVER, "sh -c '" GO_DRIVER "; true'"};

START_TEST(a_go_program_reaches_the_bus_in_real_time)
{
    const struct outcome outcome =
        assert_status(shell("is31sim exec --bus 700 --chip 3731 --save run.trace -- %s", launches[_i]), 0);
    ck_assert_str_eq(outcome.out, "[/dev/i2c-700] [255 255]\n");
    assert_contains(outcome.err, "--time real");
    assert_contains(shell("is31sim frame run.trace").out, "2 of 144 LEDs lit");
    assert_lacks(shell("is31sim frame run.trace --at 49ms").out, "2 of 144 LEDs lit");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, a_go_program_reaches_the_bus_in_real_time, launches);
}
