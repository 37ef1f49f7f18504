/* The bus a byte at a time, and the queries that an emulator needs. Those with a row run over a connection too. */
#include "tests/frontend/live/library/fixture.h"

#define BIT INT64_C(2500) /* at 400 kHz */

static const bool is_connected[] = {
    false,
#ifndef _WIN32
    true,
#endif
};

static void choose_bus(int row)
{
    (void)row;
#ifndef _WIN32
    if (is_connected[row]) {
        connect_to_server("--chip is31fl3737");
    }
#endif
}

static void open_write(uint8_t reg)
{
    assert_ok(is31sim_bus_start(sim, 0));
    assert_ok(is31sim_bus_address(sim, 0, 0x50, false));
    assert_ok(is31sim_bus_write(sim, 0, reg));
}

START_TEST(each_step_starts_at_its_time_and_takes_its_bits)
{
    choose_bus(_i);
    assert_ok(is31sim_bus_start(sim, IS31SIM_MS));
    ck_assert_int_eq(is31sim_now(sim), 1000000 + BIT);
    assert_ok(is31sim_bus_address(sim, 0, 0x50, false));
    assert_ok(is31sim_bus_write(sim, IS31SIM_MS, 0xFE));
    ck_assert_int_eq(is31sim_now(sim), 1000000 + 19 * BIT);
    assert_ok(is31sim_set_clock(sim, 100000));
    assert_ok(is31sim_bus_write(sim, 2 * IS31SIM_MS, 0xC5));
    assert_ok(is31sim_bus_stop(sim, 0));
    assert_ok(is31sim_bus_stop(sim, 0));
    ck_assert_int_eq(is31sim_now(sim), 2000000 + 10 * 10000);
}
END_TEST

START_TEST(steps_without_pauses_do_not_add_up_rounding)
{
    assert_ok(is31sim_set_clock(sim, 300000));
    open_write(0x00);
    for (int i = 0; i < 20; i++) {
        assert_ok(is31sim_bus_write(sim, 0, 0x00));
    }
    assert_ok(is31sim_bus_stop(sim, 0));
    ck_assert_int_eq(is31sim_now(sim), 666666); /* 200 bits of 3333.3 ns */
}
END_TEST

START_TEST(a_byte_acts_before_the_stop)
{
    choose_bus(_i);
    start_chip();
    open_write(0x00);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), 0);
    assert_ok(is31sim_bus_write(sim, 0, 0x80));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
}
END_TEST

START_TEST(a_read_goes_on_until_the_master_refuses_a_byte)
{
    choose_bus(_i);
    assert_ok(is31sim_play(sim, "W 50 FE C5"));
    open_write(0xFE);
    assert_ok(is31sim_bus_start(sim, 0));
    assert_ok(is31sim_bus_address(sim, 0, 0x50, true));
    ck_assert_int_eq(is31sim_bus_read(sim, 0, false), 0xC5);
    ck_assert_int_eq(is31sim_bus_read(sim, 0, false), 0xFF);
    assert_ok(is31sim_bus_start(sim, 0));
    ck_assert_int_eq(is31sim_bus_address(sim, 0, 0x51, true), IS31SIM_ADDRESS_NACK);
    ck_assert_int_eq(is31sim_bus_read(sim, 0, true), 0xFF);
}
END_TEST

START_TEST(a_plan_refuses_single_bytes_and_the_master_may_go_on)
{
    choose_bus(_i);
    start_chip();
    assert_ok(is31sim_inject_nacks(sim, "transfer=1,byte=5"));
    assert_ok(is31sim_bus_start(sim, 0));
    ck_assert_int_eq(is31sim_bus_address(sim, 0, 0x50, false), IS31SIM_ADDRESS_NACK);
    ck_assert_int_eq(is31sim_bus_write(sim, 0, 0x00), IS31SIM_DATA_NACK);
    open_write(0x00); /* a repeated START is not a new transfer */
    ck_assert_int_eq(is31sim_bus_write(sim, 0, 0xFF), IS31SIM_DATA_NACK);
    assert_ok(is31sim_bus_write(sim, 0, 0x80));
    assert_ok(is31sim_bus_stop(sim, 0));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    assert_ok(is31sim_play(sim, "expect lit 1"));

    assert_ok(is31sim_inject_nacks(sim, "transfer=2"));
    open_write(0x00);
    assert_ok(is31sim_bus_stop(sim, 0));
    assert_ok(is31sim_bus_start(sim, 0));
    ck_assert_int_eq(is31sim_bus_address(sim, 0, 0x50, false), IS31SIM_ADDRESS_NACK);
}
END_TEST

START_TEST(a_step_out_of_order_is_refused_and_takes_no_time)
{
    choose_bus(_i);
    assert_refused(is31sim_bus_write(sim, IS31SIM_S, 0x00), "START first");
    assert_refused(is31sim_bus_address(sim, 0, 0x50, false), "START first");
    assert_refused(is31sim_bus_start(sim, UINT64_MAX), "100 years");
    assert_ok(is31sim_bus_start(sim, 0));
    assert_refused(is31sim_bus_address(sim, 0, 0xA0, false), "means 0x50");
    assert_refused(is31sim_bus_write(sim, 0, 0x00), "address for writing");
    assert_ok(is31sim_bus_address(sim, 0, 0x50, false));
    assert_refused(is31sim_bus_address(sim, 0, 0x50, false), "straight after");
    assert_refused(is31sim_bus_read(sim, 0, true), "address for reading");
    assert_refused(is31sim_write(sim, 0x50, NULL, 0), "STOP first");
    assert_refused(is31sim_set_pin(sim, "SDA", false), "STOP first");
    ck_assert_int_eq(is31sim_now(sim), 10 * BIT);
}
END_TEST

START_TEST(steps_are_saved_as_transfers_with_their_nacks_and_reads)
{
    assert_ok(is31sim_bus_start(sim, 0));
    assert_ok(is31sim_bus_stop(sim, 0));
    assert_ok(is31sim_inject_nacks(sim, "byte=3"));
    open_write(0xFE);
    ck_assert_int_eq(is31sim_bus_write(sim, 0, 0xC5), IS31SIM_DATA_NACK);
    open_write(0xFE);
    assert_ok(is31sim_bus_start(sim, 0));
    assert_ok(is31sim_bus_address(sim, 0, 0x50, true));
    ck_assert_int_eq(is31sim_bus_read(sim, 0, false), 0x00);
    ck_assert_str_eq(saved_trace(), "chip is31fl3737\nW 50 FE C5 NACK W 50 FE R 50 00\n");
    assert_contains(read_file("saved.trace", NULL), "@5us W");
}
END_TEST

START_TEST(what_happens_inside_a_transfer_is_saved_before_its_next_message)
{
    start_chip();
    open_write(0x00);
    assert_ok(is31sim_bus_write(sim, 0, 0x80));
    assert_ok(is31sim_play(sim, "power cycle\nwait 1us\nexpect lit 0"));
    ck_assert_int_eq(is31sim_bus_write(sim, 0, 0x80), IS31SIM_DATA_NACK);
    open_write(0xFE);
    assert_ok(is31sim_bus_write(sim, 0, 0xC5));
    assert_contains(saved_trace(), "W 50 00 80 80 NACK\npower cycle\nW 50 FE C5\n");
    replay_saved_trace();
    assert_ok(is31sim_play(sim, "W 50 FE R 50 C5"));
}
END_TEST

START_TEST(a_master_that_never_stops_is_still_saved_whole)
{
    start_chip();
    for (int i = 0; i < 600; i++) {
        open_write(0x00);
        assert_ok(is31sim_bus_write(sim, 0, 0x01));
    }
    assert_ok(is31sim_bus_start(sim, IS31SIM_S));
    assert_ok(is31sim_bus_address(sim, 0, 0x50, false));
    assert_ok(is31sim_bus_write(sim, 0, 0x00));
    assert_ok(is31sim_bus_write(sim, 0, 0x80));
    replay_saved_trace();
    assert_contains(read_file("saved.trace", NULL), "\n@1.0000025s W 50 00 80\n");
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
}
END_TEST

START_TEST(one_message_has_a_limit)
{
    open_write(0x00);
    enum is31sim_status status = IS31SIM_OK;
    int count = 1;
    while ((status = is31sim_bus_write(sim, 0, 0x00)) == IS31SIM_OK) {
        count++;
    }
    assert_refused(status, "at most 65536");
    ck_assert_int_eq(count, 65536);
    assert_ok(is31sim_bus_stop(sim, 0));
}
END_TEST

START_TEST(running_to_a_time_says_how_late_the_caller_is)
{
    choose_bus(_i);
    ck_assert_int_eq(is31sim_run_to(sim, 9 * IS31SIM_S), 0);
    ck_assert_int_eq(is31sim_run_to(sim, 8 * IS31SIM_S), 1000000000);
    assert_refused(is31sim_run_to(sim, UINT64_MAX), "100 years");
    ck_assert_int_eq(is31sim_now(sim), 9000000000);
}
END_TEST

/* Open detection takes two scan cycles, and then INTB falls. */
START_TEST(intb_holds_until_the_next_change)
{
    choose_bus(_i);
    start_chip();
    ck_assert_int_eq(is31sim_next_change(sim), INT64_MAX);
    assert_ok(is31sim_set_fault(sim, "SW1.CS1", IS31SIM_FAULT_OPEN));
    assert_ok(is31sim_play(sim, "W 50 F0 01\nW 50 FE C5\nW 50 FD 03\nW 50 01 01\nW 50 00 05"));
    const int64_t next = is31sim_next_change(sim);
    ck_assert_int_le(next - is31sim_now(sim), 3264000);
    ck_assert_int_eq(is31sim_run_to(sim, (uint64_t)next - 1), 0);
    ck_assert_int_eq(is31sim_pin(sim, "INTB"), 1);
    ck_assert_int_eq(is31sim_run_to(sim, (uint64_t)next), 0);
    ck_assert_int_eq(is31sim_pin(sim, "INTB"), 0);
}
END_TEST

START_TEST(chips_leds_and_levels_are_listed)
{
    choose_bus(_i);
    struct is31sim_chip chip;
    ck_assert(is31sim_get_chip(sim, 0, &chip) && chip.address == 0x50);
    ck_assert_str_eq(chip.type, "is31fl3737");
    ck_assert(!is31sim_get_chip(sim, 1, &chip));
    ck_assert_int_eq(is31sim_now(sim), 0);

    start_chip();
    assert_ok(is31sim_play(sim, "W 50 11 80"));
    uint32_t levels[15] = {[14] = 7};
    ck_assert_int_eq(is31sim_levels(sim, levels, 14), 144);
    ck_assert(levels[12] == 0 && levels[13] == HALF_LEVEL && levels[14] == 7);
    struct is31sim_led led;
    ck_assert(is31sim_get_led(sim, 13, &led) && led.x == 1 && led.y == 1);
    ck_assert_str_eq(led.name, "SW2.CS2");
    ck_assert_str_eq(led.color, "white");
    ck_assert(!is31sim_get_led(sim, 144, &led));
}
END_TEST

START_TEST(findings_come_from_single_bytes_too)
{
    choose_bus(_i);
    start_chip();
    assert_ok(is31sim_play(sim, "W 50 00 80"));
    const int64_t start = is31sim_now(sim);
    for (int i = 0; i < 2; i++) {
        open_write(0xFD);
        assert_ok(is31sim_bus_write(sim, 0, 0x03));
    }
    ck_assert_int_eq(is31sim_finish(sim), 1);
    ck_assert_int_eq(is31sim_count_findings(sim, "page-locked"), 2);
    struct is31sim_finding finding;
    size_t index = 0;
    do {
        ck_assert(is31sim_get_finding(sim, index++, &finding));
    } while (finding.severity != IS31SIM_SEVERITY_WARNING);
    ck_assert_str_eq(finding.rule, "page-locked");
    ck_assert(finding.address == 0x50 && finding.count == 2);
    ck_assert(finding.time > start && finding.time <= start + 28 * BIT);
    assert_contains(is31sim_report(sim), "warning: 0x50 IS31FL3737: ");
    assert_contains(is31sim_report(sim), "(2 times) [page-locked]");
    assert_ok(is31sim_write(sim, 0x50, NULL, 0)); /* the transfer was ended */
}
END_TEST

START_TEST(a_page_select_that_the_plan_refuses_is_missed)
{
    choose_bus(_i);
    start_chip();
    assert_ok(is31sim_inject_nacks(sim, "transfer=2"));
    assert_ok(is31sim_play(sim, "W 50 FE C5"));
    ck_assert_int_eq(is31sim_write(sim, 0x50, (const uint8_t[]){0xFD, 0x03}, 2), IS31SIM_ADDRESS_NACK);
    assert_ok(is31sim_play(sim, "W 50 01 80"));
    ck_assert_int_eq(is31sim_count_findings(sim, "lost-page-select"), 1);
}
END_TEST

START_TEST(a_fast_byte_is_enough_for_bus_speed)
{
    open_write(0xFE);
    assert_ok(is31sim_set_clock(sim, 2000000));
    assert_ok(is31sim_bus_write(sim, 0, 0xC5));
    assert_ok(is31sim_set_clock(sim, 400000));
    assert_ok(is31sim_bus_stop(sim, 0));
    ck_assert_int_eq(is31sim_count_findings(sim, "bus-speed"), 1);
    replay_saved_trace();
    ck_assert_int_eq(is31sim_count_findings(sim, "bus-speed"), 1);
}
END_TEST

/* The current is inversely proportional to the resistor, which starts at 20k. */
START_TEST(the_resistor_changes_in_mid_run)
{
    choose_bus(_i);
    start_chip();
    assert_ok(is31sim_play(sim, "W 50 00 80"));
    assert_ok(is31sim_set_rext(sim, 0x50, 40000));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1") / 10, HALF_LEVEL / 20);
    assert_ok(is31sim_set_rext(sim, 0, 20000));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    assert_refused(is31sim_set_rext(sim, 0x51, 20000), "51");
    ck_assert_int_eq(is31sim_set_rext(sim, 0, 0), IS31SIM_ERROR);
}
END_TEST

START_TEST(a_dip_stops_the_display_and_is_saved)
{
    choose_bus(_i);
    start_chip();
    assert_ok(is31sim_play(sim, "W 50 00 80"));
    assert_ok(is31sim_power_dip(sim));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), 0);
    if (!is_connected[_i]) {
        assert_contains(saved_trace(), "W 50 00 80\npower dip\n");
    }
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_ROWS(tests, each_step_starts_at_its_time_and_takes_its_bits, is_connected);
    ADD_ROWS(tests, a_byte_acts_before_the_stop, is_connected);
    ADD_ROWS(tests, a_read_goes_on_until_the_master_refuses_a_byte, is_connected);
    ADD_ROWS(tests, a_plan_refuses_single_bytes_and_the_master_may_go_on, is_connected);
    ADD_ROWS(tests, a_step_out_of_order_is_refused_and_takes_no_time, is_connected);
    ADD_ROWS(tests, running_to_a_time_says_how_late_the_caller_is, is_connected);
    ADD_ROWS(tests, intb_holds_until_the_next_change, is_connected);
    ADD_ROWS(tests, chips_leds_and_levels_are_listed, is_connected);
    ADD_ROWS(tests, findings_come_from_single_bytes_too, is_connected);
    ADD_ROWS(tests, a_page_select_that_the_plan_refuses_is_missed, is_connected);
    ADD_ROWS(tests, the_resistor_changes_in_mid_run, is_connected);
    ADD_ROWS(tests, a_dip_stops_the_display_and_is_saved, is_connected);
    ADD_TESTS(
        tests, steps_without_pauses_do_not_add_up_rounding, steps_are_saved_as_transfers_with_their_nacks_and_reads,
        what_happens_inside_a_transfer_is_saved_before_its_next_message, a_master_that_never_stops_is_still_saved_whole,
        one_message_has_a_limit, a_fast_byte_is_enough_for_bus_speed);
}
