/* `test`: what a golden remembers, when it is refused, and what is written beside it. */
#include "tests/support/shell.h"

#include <signal.h>

/* A 3730 in the 5 x 11 mode gives 40 mA x 32 / (33 x 11) = 3526.171 uA. */
#define TRAFFIC "W 60 00 03\nW 60 01 01 02 00*9 00\nmark two \"dots\" \\\nwait 50ms\nW 60 19 40\n"

static void write_trace(void)
{
    write_file("a.trace", "board pimoroni-scroll-phat\n" TRAFFIC);
}

static struct outcome test(const char *options, int status)
{
    return assert_status(shell("is31sim test %s", options), status);
}

/* These two files must open, unchanged, in every later release. */
START_TEST(goldens_of_version_1_still_open)
{
    test("a.trace --golden \"$SOURCE_DIR/tests/frontend/golden/version1/settled.golden.json\"", 0);
    test("a.trace --golden \"$SOURCE_DIR/tests/frontend/golden/version1/timed.golden.json\"", 0);
}
END_TEST

START_TEST(a_golden_has_a_row_of_leds_to_a_line)
{
    assert_contains(test("a.trace --update", 0).out, "wrote a.trace.golden.json: 2 frames");
    const char *golden = read_file("a.trace.golden.json", NULL);
    assert_contains(golden, "\"version\": 1,");
    assert_contains(golden, "\n      \"y=1  |        . 3526.171        .        .");
    assert_contains(golden, "\n      \"y=0  | 1763.085        .");
    assert_contains(test("a.trace", 0).out, "ok   a.trace: 2 frames");
}
END_TEST

START_TEST(a_missing_golden_fails_and_is_not_made)
{
    assert_contains(test("a.trace", 1).out, "--update");
    ck_assert_str_eq(shell("ls").out, "a.trace\n");
}
END_TEST

START_TEST(the_picture_of_a_failure_goes_once_it_is_mended)
{
    test("a.trace --update", 0);
    assert_status(shell("echo W 60 19 41 >>a.trace"), 0);
    assert_contains(test("a.trace", 1).out, "a.trace.diff.png");
    assert_contains(read_file("a.trace.diff.png", NULL), "PNG");
    write_trace();
    test("*", 0);
    ck_assert_str_eq(shell("ls").out, "a.trace\na.trace.golden.json\n");
}
END_TEST

START_TEST(a_golden_remembers_its_options_through_updates)
{
    test("a.trace --update --chip 3730 --chip 3731,rext=40k --every 20ms --power-on random:7", 0);
    assert_contains(test("a.trace", 0).out, "4 samples");
    const char *before = read_file("a.trace.golden.json", NULL);
    assert_contains(before, "random:7");
    test("a.trace --update", 0);
    ck_assert_str_eq(read_file("a.trace.golden.json", NULL), before);
    assert_contains(test("a.trace --every 10ms", 2).err, "made with --every 20ms");
    assert_contains(test("a.trace --chip 3730", 1).out, "other LEDs");
}
END_TEST

/* Samples at 0, 20, ... 220 ms. */
START_TEST(until_samples_past_the_end_and_is_remembered)
{
    assert_contains(test("a.trace --update --every 20ms --until 210ms", 0).out, "12 samples");
    assert_contains(test("a.trace --update", 0).out, "12 samples");
    assert_contains(test("a.trace", 0).out, "12 samples");
    assert_contains(test("a.trace --every 20ms --until 1s", 2).err, "ends at 220ms");
    assert_contains(test("a.trace --update --every 20ms", 0).out, "4 samples");
}
END_TEST

START_TEST(an_inputs_own_chips_count_and_the_goldens_stand_in_for_none)
{
    test("a.trace --update", 0);
    write_file("a.trace", TRAFFIC);
    ck_assert_str_eq(test("a.trace", 0).err, "");
    write_file("a.trace", "chip is31fl3730\n" TRAFFIC);
    test("a.trace", 1);
}
END_TEST

START_TEST(a_board_file_is_found_after_the_project_moves)
{
    assert_status(
        shell("mkdir -p p/boards p/tests && cp \"$SOURCE_DIR/traces/boards/builtin/pimoroni-scroll-phat.json\" "
              "p/boards/b.json"),
        0);
    write_file("p/tests/given.trace", TRAFFIC);
    write_file("p/tests/own.trace", "board ../boards/b.json\n" TRAFFIC);
    test("--update p/tests/given.trace --board \"$PWD/p/boards/b.json,color=red\"", 0);
    test("--update p/tests/own.trace", 0);
    assert_contains(read_file("p/tests/given.trace.golden.json", NULL), "\"board ../boards/b.json,color=red\"");
    assert_contains(read_file("p/tests/own.trace.golden.json", NULL), "\"board ../boards/b.json\"");
    assert_status(shell("mv p q && is31sim test q/tests/* && cd q && is31sim diff tests/*.json"), 0);
}
END_TEST

START_TEST(standard_input_needs_a_named_golden)
{
    assert_contains(test("- <a.trace", 2).err, "--golden");
    test("- --golden g.json --update <a.trace", 0);
    assert_status(shell("cat a.trace | is31sim test - --golden g.json"), 0);
    assert_status(shell("cat a.trace | is31sim diff - g.json"), 0);
}
END_TEST

START_TEST(findings_fail_a_test_as_they_fail_a_check)
{
    test("a.trace --update", 0);
    assert_status(shell("echo W 60 40 00 >>a.trace"), 0);
    test("a.trace", 0);
    assert_contains(test("a.trace --strict", 1).out, "[unmapped-write]");
    assert_status(shell("echo expect lit 9 >>a.trace"), 0);
    assert_contains(test("a.trace", 1).out, "a.trace:8: error:");
}
END_TEST

static const struct {
    const char *before;
    int status;
} mishaps[] = {
    {"echo nonsense >>a.trace", 2},
    {"echo expect lit 9 >>a.trace", 1},
    {"rm a.trace", 2},
    {"trap '' XFSZ; ulimit -f 2", 2},
};

START_TEST(a_failed_update_leaves_the_golden_as_it_was)
{
    test("a.trace --update", 0);
    const char *before = read_file("a.trace.golden.json", NULL);
    assert_status(shell("echo W 60 19 01 >>a.trace; %s; is31sim test a.trace --update", mishaps[_i].before),
                  mishaps[_i].status);
    ck_assert_str_eq(read_file("a.trace.golden.json", NULL), before);
    ck_assert_str_eq(shell("ls -A | grep -vx a.trace").out, "a.trace.golden.json\n");
}
END_TEST

/* The signal is sent while the input is still open. */
START_TEST(ctrl_c_leaves_the_golden_as_it_was)
{
    test("a.trace --update --golden g", 0);
    const char *before = read_file("g", NULL);
    assert_status(shell("mkfifo pipe; exec sh -c '(cat a.trace; echo W 60 19 01; kill -INT $$) >pipe & "
                        "exec env --default-signal=INT is31sim test pipe --update --golden g'"),
                  128 + SIGINT);
    ck_assert_str_eq(read_file("g", NULL), before);
    ck_assert_str_eq(shell("LC_ALL=C ls -A").out, "a.trace\ng\npipe\n");
}
END_TEST

/* The last is a pipe whose reader has gone. */
static const char *const dead_ends[] = {">/dev/full", ">&-", "3<>pipe >pipe 3<&-"};

START_TEST(a_report_that_cannot_be_written_is_trouble_and_the_golden_is_whole)
{
    assert_status(shell("mkfifo pipe"), 0);
    assert_status(shell("is31sim test a.trace --update %s", dead_ends[_i]), 2);
    assert_status(shell("is31sim test a.trace %s", dead_ends[_i]), 2);
    test("a.trace", 0);
}
END_TEST

static const char *const resavings[] = {
    "iconv -f UTF-8 -t UTF-16",
    "sed 's/$/\\r/'",
    "sed '2d; $s/}/, \"format\": \"is31sim-golden\"}/'",
};

START_TEST(a_golden_is_known_by_its_content_however_it_is_saved)
{
    assert_status(shell("is31sim test a.trace --update && %s <a.trace.golden.json >g", resavings[_i]), 0);
    assert_contains(assert_status(shell("is31sim diff g a.trace"), 0).out, "agree in 2 frames");
}
END_TEST

START_TEST(many_inputs_all_run_and_go_into_junit)
{
    assert_status(shell("cp a.trace '<b&>.trace'; is31sim test --update *; echo W 60 19 01 >>'<b&>.trace'"), 0);
    assert_contains(test("gone.trace '<b&>.trace' a.trace --junit r.xml", 2).out,
                    "3 inputs: 1 ok, 1 failed, 1 could not be tested");
    const char *xml = read_file("r.xml", NULL);
    assert_contains(xml, "tests=\"3\" failures=\"1\" errors=\"1\"");
    assert_contains(xml, "name=\"&lt;b&amp;&gt;.trace\">\n      <failure message=\"&lt;b&amp;&gt;.trace differs");
    assert_contains(xml, "<error message=\"gone.trace: No such file");
    assert_contains(xml, "name=\"a.trace\"/>");
    assert_contains(shell("xmllint --xpath 'count(//testcase[@file = @name][@time >= 0])' r.xml").out, "3");
}
END_TEST

static const char *const usage_errors[] = {"--nonsense a.trace", "--every 0s a.trace", "--power-on never a.trace", ""};

START_TEST(a_usage_error_replaces_the_last_passing_report)
{
    test("a.trace --update --junit r.xml", 0);
    assert_status(shell("is31sim test %s --junit r.xml", usage_errors[_i]), 2);
    assert_contains(shell("xmllint --xpath 'count(//testsuite[@errors = 1]/testcase/error)' r.xml").out, "1");
}
END_TEST

static const struct {
    const char *sed;
    const char *cause;
} damage[] = {
    {"s/\"version\": 1/\"version\": 2/", ":3: version 2 needs a newer is31sim"},
    {"2d", ":1: not a golden"},
    {"$d", "ends too early"},
    {"s/\"board /\"plank /", ":4: a setup line"},
    {"s/\"input\"/\"nowhere\"/", ":5: \"setup_from\""},
    {"s/\"zero\"/0/", ":6: \"power_on\""},
    {"s/\"20ms\",$/\"0s\",/", ":7: \"every\" must divide"},
    {"s/\"until\": .*/\"until\": \"8760h\",/", "fewer than 1000000"},
    {"s/\"until\"/\"at_least\": \"1h\", &/", ":8: \"at_least\" must not"},
    {"s/\"at\": \"60ms\"/\"at\": \"0s\"/", "must rise"},
    {"s/60:M1.C1.R1/&&&/", ":10: '60:M1.C1.R160"},
    {"s/3526.171/3526,171/", ":25: '3526,171' is not a level"},
    {"s/3526.171/4294968/", "is not a level"},
    {"s/3526.171//", ":25: this row has 10 levels for 11 LEDs"},
    {"25d", ":24: this frame has 4 rows"},
    {"s/\"frames\"/\"frames\": [], \"x\"/", "one or more objects"},
};

START_TEST(a_damaged_golden_is_refused_with_line_and_cause_and_is_kept)
{
    assert_status(shell("sed '%s' \"$SOURCE_DIR/tests/frontend/golden/version1/timed.golden.json\" >g", damage[_i].sed),
                  0);
    const char *before = read_file("g", NULL);
    assert_contains(test("a.trace --golden g", 2).err, damage[_i].cause);
    assert_contains(test("a.trace --golden g --update", 2).err, "delete the file");
    ck_assert_str_eq(read_file("g", NULL), before);
}
END_TEST

static const struct {
    const char *options;
    const char *cause;
} refusals[] = {
    {"a.trace --every 0s", "above zero"},
    {"a.trace --every 1ms --settle 1ms", "give one"},
    {"a.trace --until 1s", "give --every"},
    {"a.trace --tolerance 5", "such as 2%"},
    {"a.trace --tolerance 101%", "up to 100%"},
    {".", "is a folder"},
    {"--junit a.trace a.trace", "would replace a.trace"},
    {"a.trace.golden.json", "not its golden"},
    {"a.trace a.trace --golden g --update", "one input"},
    {"a.trace --update --every 40ns", "a.trace:5: the run passes the limit of 1000000 samples at 40ms"},
    {"a.trace --update --every 1ms --until 1h", "limit of 1000000 samples at 1000s"},
};

START_TEST(bad_usage_is_refused)
{
    assert_contains(test(refusals[_i].options, 2).err, refusals[_i].cause);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, write_trace, NULL);
    ADD_TESTS(tests, goldens_of_version_1_still_open, a_golden_has_a_row_of_leds_to_a_line,
              a_missing_golden_fails_and_is_not_made, the_picture_of_a_failure_goes_once_it_is_mended,
              a_golden_remembers_its_options_through_updates,
              an_inputs_own_chips_count_and_the_goldens_stand_in_for_none,
              a_board_file_is_found_after_the_project_moves, standard_input_needs_a_named_golden,
              findings_fail_a_test_as_they_fail_a_check, many_inputs_all_run_and_go_into_junit,
              ctrl_c_leaves_the_golden_as_it_was, until_samples_past_the_end_and_is_remembered);
    ADD_ROWS(tests, a_report_that_cannot_be_written_is_trouble_and_the_golden_is_whole, dead_ends);
    ADD_ROWS(tests, a_golden_is_known_by_its_content_however_it_is_saved, resavings);
    ADD_ROWS(tests, a_failed_update_leaves_the_golden_as_it_was, mishaps);
    ADD_ROWS(tests, a_damaged_golden_is_refused_with_line_and_cause_and_is_kept, damage);
    ADD_ROWS(tests, a_usage_error_replaces_the_last_passing_report, usage_errors);
    ADD_ROWS(tests, bad_usage_is_refused, refusals);
}
