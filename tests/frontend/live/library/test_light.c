/* LEDs, pins, faults and findings, through the public header. */
#include "tests/frontend/live/library/fixture.h"

#define SLOT (136 * IS31SIM_US)
#define SCAN_CYCLE (12 * SLOT)

static void light_one_led(void)
{
    start_chip();
    assert_ok(is31sim_play(sim, "W 50 28 80"));
}

START_TEST(an_led_has_a_name_a_place_and_a_level)
{
    light_one_led();
    ck_assert_int_eq(is31sim_level(sim, "SW3.CS7"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "6,2"), HALF_LEVEL);
    assert_refused(is31sim_level(sim, "SW13.CS1"), "SW13.CS1");

    struct is31sim_led led;
    size_t count = 0;
    for (; is31sim_get_led(sim, count, &led); count++) {
        const bool is_the_one = led.x == 6 && led.y == 2;
        ck_assert_int_eq(is31sim_level(sim, led.name), is_the_one ? HALF_LEVEL : 0);
        ck_assert_str_eq(led.color, "white");
    }
    ck_assert_uint_eq(count, 144);
}
END_TEST

START_TEST(an_exposure_averages_the_pulses_while_traffic_goes_on)
{
    light_one_led();
    assert_refused(is31sim_exposure(sim, "SW3.CS7"), "is31sim_begin_exposure");
    assert_refused(is31sim_begin_exposure(sim, 0), "1ns to 1h");
    assert_ok(is31sim_wait(sim, SCAN_CYCLE));
    const int64_t start = is31sim_now(sim);

    assert_ok(is31sim_begin_exposure(sim, 4 * SCAN_CYCLE));
    assert_ok(is31sim_wait(sim, SCAN_CYCLE));
    assert_ok(is31sim_set_pin(sim, "SDB", false));
    ck_assert_int_eq(is31sim_exposure(sim, "SW3.CS7"), HALF_LEVEL / 4);
    ck_assert_int_eq(is31sim_exposure(sim, "SW3.CS8"), 0);
    ck_assert_int_eq(is31sim_now(sim), start + (int64_t)(4 * SCAN_CYCLE));
}
END_TEST

START_TEST(sdb_darkens_an_led_and_why_says_so)
{
    light_one_led();
    assert_contains(is31sim_why(sim, "SW3.CS7"), "is lit at 823.5uA");
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    assert_ok(is31sim_set_pin(sim, "50:SDB", false));
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    ck_assert_int_eq(is31sim_level(sim, "SW3.CS7"), 0);
    assert_contains(is31sim_why(sim, "SW3.CS7"), "BLOCKS  SDB");
    ck_assert_ptr_null(is31sim_why(sim, "SW0.CS0"));
    assert_refused(is31sim_set_pin(sim, "INTB", false), "cannot be driven");
    assert_refused(is31sim_pin(sim, "RESET"), "RESET");
}
END_TEST

START_TEST(a_broken_led_is_dark_and_its_detection_pulls_intb)
{
    light_one_led();
    assert_ok(is31sim_set_fault(sim, "SW3.CS7", _i ? IS31SIM_FAULT_SHORT : IS31SIM_FAULT_OPEN));
    ck_assert_int_eq(is31sim_level(sim, "SW3.CS7"), 0);
    assert_ok(is31sim_play(sim, "W 50 F0 03\nW 50 FE C5\nW 50 FD 03\nW 50 01 01\nW 50 00 05"));
    ck_assert_int_eq(is31sim_pin(sim, "INTB"), 1);
    assert_ok(is31sim_wait(sim, 4 * IS31SIM_MS));
    ck_assert_int_eq(is31sim_pin(sim, "INTB"), 0);
    assert_ok(is31sim_play(sim, _i ? "W 50 F1 R 50 02" : "W 50 F1 R 50 01"));
    assert_ok(is31sim_set_fault(sim, "SW3.CS7", IS31SIM_FAULT_NONE));
    ck_assert_int_gt(is31sim_level(sim, "SW3.CS7"), 0);
}
END_TEST

START_TEST(undefined_memory_holds_what_was_asked_for)
{
    assert_ok(is31sim_set_power_on(sim, "ones"));
    assert_ok(is31sim_play(sim, "W 50 00 01\nW 50 FE C5\nW 50 FD 03\nW 50 00 01 80"));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), 1640625); /* 21 mA x 255/256 / 12.75 */
}
END_TEST

START_TEST(findings_are_counted_described_and_printed)
{
    assert_ok(is31sim_play(sim, "W 50 FD 01\nW 50 FD 01"));
    ck_assert_int_eq(is31sim_count_findings(sim, "page-locked"), 2);
    assert_refused(is31sim_count_findings(sim, "page-lokced"), "no rule");

    struct is31sim_finding finding;
    ck_assert(is31sim_get_finding(sim, 0, &finding));
    ck_assert_str_eq(finding.rule, "page-locked");
    assert_contains(finding.message, "C5h");
    ck_assert_int_eq(finding.severity, IS31SIM_SEVERITY_WARNING);
    ck_assert_uint_eq(finding.address, 0x50);
    ck_assert(finding.time > 0 && finding.time < 29 * 2500); /* in the first transfer */
    ck_assert_uint_eq(finding.count, 2);
    ck_assert(!is31sim_get_finding(sim, 1, &finding));
    assert_contains(is31sim_report(sim), "(2 times) [page-locked]\n");
    ck_assert_int_eq(is31sim_finish(sim), 1);
}
END_TEST

START_TEST(finish_adds_what_only_the_end_shows)
{
    assert_ok(is31sim_play(sim, "W 50 FE C5\nW 50 FD 01\nW 50 00 80"));
    ck_assert_str_eq(is31sim_report(sim), "");
    ck_assert_int_eq(is31sim_finish(sim), 1);
    ck_assert_int_eq(is31sim_count_findings(sim, "never-lit"), 1);
}
END_TEST

START_TEST(a_rule_can_be_switched_off)
{
    assert_ok(is31sim_set_severity(sim, "page-locked", IS31SIM_SEVERITY_OFF));
    assert_ok(is31sim_add_chip(sim, "is31fl3730"));
    assert_ok(is31sim_play(sim, "W 50 FD 01\nW 60"));
    ck_assert_int_eq(is31sim_count_findings(sim, "page-locked"), 0);
    ck_assert_int_eq(is31sim_finish(sim), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, an_led_has_a_name_a_place_and_a_level, an_exposure_averages_the_pulses_while_traffic_goes_on,
              sdb_darkens_an_led_and_why_says_so, undefined_memory_holds_what_was_asked_for,
              findings_are_counted_described_and_printed, finish_adds_what_only_the_end_shows,
              a_rule_can_be_switched_off);
    tcase_add_loop_test(tests, a_broken_led_is_dark_and_its_detection_pulls_intb, 0, 2);
}
