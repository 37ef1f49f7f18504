/* A command's bus is the same for a driver in its own process and for one in another. */
#include "tests/support/shell.h"

static const char *const drivers[] = {"", "-- " HOST " driver"};

static struct outcome host(int row, const char *options)
{
    return shell("mkdir -p tmp && TMPDIR=tmp " HOST " %s %s", options, drivers[row]);
}

START_TEST(the_options_give_the_trace_the_findings_and_the_status)
{
    const struct outcome outcome = assert_status(host(_i, "--chip 3737 --for 3ms --nack byte=5 --save run.trace"), 0);
    ck_assert_str_eq(read_file("run.trace", NULL),
                     "chip 3737\n@0s W 50 FD 01\n@1ms W 50 FD NACK\n@2ms W 50 FD 01\n@2.0725ms wait 927.5us\n");
    assert_contains(outcome.err, "driver:25us: warning: 0x50 IS31FL3737: ");
    assert_contains(outcome.err, "\ndriver: 1 warning");
    assert_status(host(_i, "--chip 3737 --for 1ms --strict"), 1);
    assert_status(host(_i, "--chip 3737 --for 1ms --strict --rule page-locked=note"), 0);
    ck_assert_str_eq(shell("ls -A tmp").out, "");
}
END_TEST

START_TEST(bad_usage_is_explained_and_leaves_nothing)
{
    assert_contains(assert_status(host(_i, "--for 1ms --save run.trace"), 2).err, "--chip or --board");
    assert_contains(assert_status(host(_i, "--chip 9999 --for 1ms --save run.trace"), 2).err, "9999");
    assert_contains(assert_status(host(_i, "--chip 3737 --for 0s"), 2).err, "--for");
    assert_contains(assert_status(host(_i, "--chip 3737 --for 1ms --save no/run.trace"), 2).err, "cannot write");
    assert_contains(assert_status(host(_i, "--chip 3737 --for 1ms --save /dev/full"), 2).err, "No space");
    ck_assert_str_eq(shell("ls -A . tmp").out, ".:\ntmp\n\ntmp:\n");
}
END_TEST

START_TEST(a_stop_signal_ends_the_run_with_its_trace)
{
    assert_status(shell(HOST " --chip 3737 --time real --save run.trace %s 2>findings & "
                             "until grep -qs page-locked findings; do sleep 0.01; done; kill $! && wait $!",
                        drivers[_i]),
                  0);
    assert_contains(read_file("run.trace", NULL), " W 50 FD 01\n");
}
END_TEST

START_TEST(a_program_that_fails_gives_its_status)
{
    assert_status(shell(HOST " --chip 3737 -- sh -c 'exit 7'"), 7);
    assert_contains(assert_status(shell(HOST " --chip 3737 -- ./absent"), 2).err, "cannot run ./absent");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, the_options_give_the_trace_the_findings_and_the_status, drivers);
    ADD_ROWS(tests, bad_usage_is_explained_and_leaves_nothing, drivers);
    ADD_ROWS(tests, a_stop_signal_ends_the_run_with_its_trace, drivers);
    ADD_TESTS(tests, a_program_that_fails_gives_its_status);
}
