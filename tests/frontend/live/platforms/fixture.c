#include "tests/frontend/live/platforms/fixture.h"

START_TEST(the_driver_lights_the_panel_and_draws_no_warning)
{
    assert_ok(is31sim_platform_wire("5=SDB"));
    ck_assert(panel_init());
    ck_assert(panel_fill(128, 100));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "SW12.CS12"), HALF_LEVEL);
    ck_assert_msg(is31sim_finish(sim) == 0, "%s", is31sim_report(sim));
    assert_warnings(0);
}
END_TEST

START_TEST(the_panel_stays_dark_if_sdb_is_on_another_pin)
{
    assert_ok(is31sim_platform_wire("6=SDB"));
    ck_assert(panel_init() && panel_fill(128, 100));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), 0);
}
END_TEST

START_TEST(the_driver_hears_of_a_refused_byte)
{
    ck_assert(panel_init());
    assert_ok(is31sim_inject_nacks(sim, "byte=4")); /* the address, the register, CS1, CS2 */
    ck_assert(!panel_fill(128, 100));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS2"), 0);
    ck_assert(panel_fill(128, 100));
}
END_TEST

/* 194 bytes of 22.5 us take 4.4 ms. */
START_TEST(a_burst_that_outlasts_its_timeout_is_cut)
{
    ck_assert(panel_init());
    const int64_t start = is31sim_now(sim);
    ck_assert(!panel_fill(128, 1));
    ck_assert_int_lt(is31sim_now(sim) - start, 2030000);
    ck_assert_int_eq(is31sim_level(sim, "SW12.CS12"), 0);
    assert_warnings(1);
    ck_assert(panel_fill(128, 100));
    ck_assert_int_eq(is31sim_level(sim, "SW12.CS12"), HALF_LEVEL);
}
END_TEST

static void attach(void)
{
    is31sim_platform_use(sim);
}

static void detach(void)
{
    is31sim_platform_use(NULL);
}

void use_platform(TCase *tests, void (*reset)(void))
{
    use_simulation(tests);
    tcase_add_checked_fixture(tests, attach, detach);
    if (reset) {
        tcase_add_checked_fixture(tests, reset, NULL);
    }
    ADD_TESTS(tests, the_driver_lights_the_panel_and_draws_no_warning, the_panel_stays_dark_if_sdb_is_on_another_pin,
              the_driver_hears_of_a_refused_byte);
}

void add_timeout_test(TCase *tests)
{
    ADD_TESTS(tests, a_burst_that_outlasts_its_timeout_is_cut);
}

/* Detection takes 3264 us from the byte, of which the STOP takes 2.5. */
void start_detection(const char *wiring)
{
    assert_ok(is31sim_platform_wire(wiring));
    assert_ok(is31sim_set_clock(sim, 400000));
    start_chip();
    assert_ok(is31sim_play(sim, "fault SW1.CS1 open\nW 50 F0 01\nW 50 FE C5\nW 50 FD 03\nW 50 01 01\nW 50 00 05"));
}
