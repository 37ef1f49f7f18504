/* `check`: its status, findings, summary, budgets and JSON. */
#include "tests/support/shell.h"
#include "traces/io/json_file.h"

/* At 100 kHz a transfer of n bytes takes 9 n + 2 bit times of 10 us. The 3730 gets four of three bytes, 290 us each,
 * in a run of 20 ms. They change its picture twice; of three stored bytes, one repeats what is there. */
static void write_traces(void)
{
    write_file("good.trace", "chip 3730,vcc=5V,vf=2V\nclock 100kHz\n"
                             "W 60 01 01\nW 60 0C 00\nW 60 01 01\n@10ms W 60 19 40\nW 3C 00\n@20ms wait 0\n");
    write_file("warned.trace", "chip 3737\nW 50 FD 01\nW 50 FD 01\nW 50 FD 01\n");
    write_file("failed.trace", "chip 3730\nW 60\nexpect lit 1\n");
    write_file("broken.trace", "chip 3730\nW 60 XY\n");
}

static const struct {
    const char *words;
    int status;
} runs[] = {
    {"good.trace --strict", 0},
    {"warned.trace", 0},
    {"warned.trace --strict", 1},
    {"warned.trace --strict --rule page-locked=note", 0},
    {"warned.trace --rule page-locked=error", 1},
    {"failed.trace", 1},
    {"failed.trace --rule expect=off", 0},
    {"failed.trace good.trace", 1},
    {"broken.trace failed.trace", 2},
    {"- <failed.trace", 1},
    {"good.trace --format xml", 2},
    {"good.trace -o good.trace", 2},
};

START_TEST(the_status_is_the_worst_of_the_inputs)
{
    assert_status(shell("is31sim check %s", runs[_i].words), runs[_i].status);
}
END_TEST

START_TEST(a_finding_is_printed_once_with_its_count)
{
    const char *out = shell("is31sim check -q warned.trace").out;
    ck_assert_ptr_nonnull(text_after_nocase(out, "warned.trace:2: warning: 0x50 IS31FL3737: "));
    assert_contains(out, " (3 times) [page-locked]\nwarned.trace: note: ");
    assert_contains(shell("is31sim check warned.trace").out, "\nwarned.trace: 1 warning, 1 note\n");
}
END_TEST

START_TEST(a_broken_input_does_not_stop_the_others)
{
    const struct outcome outcome = shell("is31sim check broken.trace good.trace");
    assert_contains(outcome.err, "broken.trace:2: ");
    assert_lacks(outcome.out, "broken.trace");
    assert_contains(outcome.out, "good.trace: no findings");
}
END_TEST

START_TEST(the_summary_has_each_figure)
{
    const char *out = shell("is31sim check good.trace | tr -s ' '").out;
    assert_contains(out, "good.trace: summary of 20ms, without 1 transfer that reached no chip\n"
                         " 0x60 IS31FL3730\n transfers 4\n bytes 12\n bus load 5.8%\n longest busy stretch 870us\n"
                         " picture updates 2\n update rate 100/s\n transfers per update 2\n unchanged writes 33.33%\n"
                         " supply current ");
    assert_contains(out, " dissipation ");
    assert_contains(out, " bus clock 100kHz\n LEDs ever lit 1 of 164\n");
    assert_lacks(shell("is31sim check warned.trace").out, "dissipation");
}
END_TEST

START_TEST(the_summary_names_only_the_assumptions_used)
{
    assert_lacks(shell("is31sim check warned.trace").out, "reserved-page");
    assert_contains(shell("printf 'W 50 FE C5\nW 50 FD 07\nW 50 00 00\n' | is31sim check --chip 3737 -").out,
                    "reserved-page");
}
END_TEST

static const struct {
    const char *budget;
    int status;
    const char *message;
} budgets[] = {
    {"transfers=4", 0, ""},
    {"transfers=3", 1, "good.trace: error: 0x60 IS31FL3730: transfers is 4, over its budget of 3 [budget]"},
    {"bus-load=5.8%", 0, ""},
    {"bus-load=5.79%", 1, "5.8%, over"},
    {"busy-stretch=870us..870us", 0, ""},
    {"busy-stretch=..0.8ms", 1, "870us, over its budget of 800us"},
    {"update-rate=100..", 0, ""},
    {"update-rate=100.5/s..200Hz", 1, "100/s, under its budget of 100.5/s"},
    {"peak-supply=40mA", 1, "peak-supply is 4"}, /* one LED's 40 mA, and the chip's own */
    {"dissipation=0.1W", 0, ""},
    {"dissipation=10mW", 1, "over its budget of 10mW"}, /* 3 V x 4.85 mA in the LED's path alone */
    {"dissipation=1W --chip 3730", 1, "vcc="},
    {"60:bytes=11", 1, "bytes is 12"},
    {"61:bytes=99", 1, "no chip there"},
    {"bytes=11 --rule budget=warning", 0, "warning: "},
    {"bus-clock=100kHz", 0, ""},
    {"bus-clock=400k..", 1, "bus-clock is 100kHz, under its budget of 400kHz"},
    {"lit=1", 0, ""},
    {"lit=2", 1, "lit is 1 of 164, under its budget of 2"},
    {"lit=all", 1, "lit is 1 of 164, under its budget of 100%"},
    {"lit=0.6%..", 0, ""},
    {"lit=0.61%..all", 1, "under its budget of 0.61%"},
    {"lit=1..50%", 2, "percentage"},
    {"speed=1", 2, "the figures are transfers, "},
    {"bytes", 2, "not a budget"},
    {"bytes=..", 2, "not a budget"},
    {"bytes=nan", 2, "not a number"},
    {"bytes=9..1", 2, "wrong way round"},
    {"bus-load=40", 2, "percentage"},
};

START_TEST(a_budget_fails_a_run_just_past_its_limit)
{
    const struct outcome outcome = shell("is31sim check -q good.trace --budget %s 2>&1", budgets[_i].budget);
    assert_contains(assert_status(outcome, budgets[_i].status).out, budgets[_i].message);
}
END_TEST

/* The boot lights all 64 LEDs at 400 kHz, and breaks a rule. Then come two transfers of 290 us, in 10 ms. */
START_TEST(from_leaves_the_boot_out_of_the_figures_but_not_of_the_findings)
{
    write_file("boot.trace", "chip 3730\nW 60 01 FF*8 00*3 00\nW 60 20 00\nW 3C 00\nW 60 01 00*11 00\nclock 100kHz\n"
                             "@5ms mark Main loop\nW 60 01 03\nW 60 0C 00\n@15ms mark main loop\n");
    assert_contains(shell("is31sim check boot.trace").out, " 64 of 164");
    static const char *const starts[] = {"5ms", "'main loop'"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const char *out = shell("is31sim check boot.trace --from %s | tr -s ' '", starts[i]).out;
        assert_contains(out, "[unmapped-write]");
        assert_contains(out, "summary of 10ms from 5ms on\n 0x60 IS31FL3730\n transfers 2\n bytes 6\n bus load 5.8%\n");
        assert_contains(out, " peak supply current 87mA\n bus clock 100kHz\n LEDs ever lit 2 of 164\n");
    }
    assert_status(shell("is31sim check boot.trace --budget transfers=2"), 1);
    assert_status(shell("is31sim check boot.trace --budget transfers=2 --from 5ms"), 0);
    assert_contains(assert_status(shell("is31sim check boot.trace --from 15ms"), 2).err, "the input ends at 15ms");
    assert_contains(assert_status(shell("is31sim check boot.trace --from booted"), 2).err, "neither a mark");
}
END_TEST

static const cJSON *first_of(const cJSON *object, const char *key)
{
    return cJSON_GetArrayItem(cJSON_GetObjectItem(object, key), 0);
}

#define assert_text(object, key, text) ck_assert_pstr_eq(cJSON_GetStringValue(cJSON_GetObjectItem(object, key)), text)
#define assert_number(object, key, number) \
    ck_assert_double_eq(cJSON_GetNumberValue(cJSON_GetObjectItem(object, key)), number)

START_TEST(the_json_report_has_findings_figures_and_errors)
{
    assert_status(shell("is31sim check good.trace warned.trace \"$(printf 'x\"\\377')\" --strict -o report.json"), 2);
    struct error error;
    struct json_document *document = json_load("report.json", &error);
    ck_assert_msg(document && json_check_version(document, 1, &error), "%s", error.text);
    assert_text(json_root(document), "result", "error");

    const cJSON *good = first_of(json_root(document), "inputs");
    assert_text(good, "result", "pass");
    assert_number(good, "duration_ns", 20e6);
    assert_text(first_of(good, "chips"), "chip", "0x60");
    assert_number(first_of(good, "chips"), "bus_load_percent", 5.8);
    assert_number(first_of(good, "chips"), "lit_leds", 1);
    assert_number(first_of(good, "chips"), "fitted_leds", 164);
    assert_number(first_of(good, "chips"), "busy_stretch_ns", 870e3);

    const cJSON *warned = good->next;
    assert_text(warned, "result", "fail");
    assert_text(first_of(warned, "findings"), "rule", "page-locked");
    assert_text(first_of(warned, "findings"), "register", "0xFD");
    assert_number(first_of(warned, "findings"), "line", 2);
    assert_number(first_of(warned, "findings"), "count", 3);
    ck_assert(cJSON_IsNull(cJSON_GetObjectItem(first_of(warned, "chips"), "dissipation_mw")));

    assert_text(warned->next, "input", "x\"\\xFF");
    assert_text(warned->next, "result", "error");
    json_destroy(document);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, write_traces, NULL);
    ADD_ROWS(tests, the_status_is_the_worst_of_the_inputs, runs);
    ADD_ROWS(tests, a_budget_fails_a_run_just_past_its_limit, budgets);
    ADD_TESTS(tests, a_finding_is_printed_once_with_its_count, a_broken_input_does_not_stop_the_others,
              the_summary_has_each_figure, the_summary_names_only_the_assumptions_used,
              from_leaves_the_boot_out_of_the_figures_but_not_of_the_findings,
              the_json_report_has_findings_figures_and_errors);
}
