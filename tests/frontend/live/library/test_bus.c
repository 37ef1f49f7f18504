/* Setting up, transfers, time and injected NACKs, through the public header. */
#include "tests/frontend/live/library/fixture.h"

#define BYTES(...) (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__})

START_TEST(a_transfer_takes_its_bits_at_the_bus_clock)
{
    ck_assert_int_eq(is31sim_now(sim), 0);
    assert_ok(is31sim_write(sim, 0x50, BYTES(0xFE, 0xC5)));
    ck_assert_int_eq(is31sim_now(sim), 29 * 2500);
    assert_ok(is31sim_set_clock(sim, 100000));
    assert_ok(is31sim_write(sim, 0x50, NULL, 0));
    assert_ok(is31sim_wait(sim, 3 * IS31SIM_MS));
    ck_assert_int_eq(is31sim_now(sim), 29 * 2500 + 11 * 10000 + 3000000);
}
END_TEST

START_TEST(reads_give_the_registers_in_every_form)
{
    uint8_t locked = 0xAA;
    uint8_t unlocked = 0;
    uint8_t pointer[] = {0xFE};
    uint8_t key[] = {0xFE, 0xC5};
    const struct is31sim_message messages[] = {{0x50, false, pointer, 1},
                                               {0x50, true, &locked, 1},
                                               {0x50, false, key, 2},
                                               {0x50, false, pointer, 1},
                                               {0x50, true, &unlocked, 1}};
    assert_ok(is31sim_transfer(sim, messages, COUNT_OF(messages)));
    ck_assert_uint_eq(locked, 0x00);
    ck_assert_uint_eq(unlocked, 0xC5);

    uint8_t values[2] = {0};
    assert_ok(is31sim_write_read(sim, 0x50, pointer, 1, &values[0], 1));
    assert_ok(is31sim_write(sim, 0x50, pointer, 1));
    assert_ok(is31sim_read(sim, 0x50, &values[1], 1));
    ck_assert_mem_eq(values, "\xC5\xC5", 2);
    assert_contains(saved_trace(), "W 50 FE R 50 00 W 50 FE C5 W 50 FE R 50 C5\nW 50 FE R 50 C5\nW 50 FE\nR 50 C5\n");
}
END_TEST

START_TEST(an_absent_chip_refuses_its_address)
{
    uint8_t value = 0x77;
    ck_assert_int_eq(is31sim_read(sim, 0x51, &value, 1), IS31SIM_ADDRESS_NACK);
    ck_assert_uint_eq(value, 0x77);
    assert_contains(is31sim_error(sim), "0x51");
    const struct is31sim_message messages[] = {{0x50, false, &value, 1}, {0x52, true, &value, 1}};
    ck_assert_int_eq(is31sim_transfer(sim, messages, 2), IS31SIM_ADDRESS_NACK);
    assert_contains(is31sim_error(sim), "0x52");
}
END_TEST

START_TEST(a_write_without_stop_joins_the_next_transfer)
{
    uint8_t value = 0;
    assert_ok(is31sim_write_no_stop(sim, 0x50, BYTES(0xFE, 0xC5)));
    assert_ok(is31sim_wait(sim, 1));
    assert_ok(is31sim_write_no_stop(sim, 0x50, BYTES(0xFE)));
    assert_ok(is31sim_read(sim, 0x50, &value, 1));
    ck_assert_uint_eq(value, 0xC5);
    ck_assert_int_eq(is31sim_write_no_stop(sim, 0x51, BYTES(0xFE)), IS31SIM_ADDRESS_NACK);
    assert_ok(is31sim_inject_nacks(sim, "byte=2"));
    ck_assert_int_eq(is31sim_write_no_stop(sim, 0x50, BYTES(0xF0)), IS31SIM_DATA_NACK);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50 FE R 50 C5\nW 51 NACK\nW 50 F0 NACK\n");
}
END_TEST

START_TEST(a_refused_byte_and_those_after_it_do_not_reach_the_chip)
{
    start_chip();
    assert_ok(is31sim_inject_nacks(sim, "byte=4"));
    ck_assert_int_eq(is31sim_write(sim, 0x50, BYTES(0x00, 0x80, 0x80, 0x80)), IS31SIM_DATA_NACK);
    assert_contains(is31sim_error(sim), "data byte 3");
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    assert_ok(is31sim_play(sim, "expect lit 1"));
}
END_TEST

/* A bit for each of 64 probes that is refused. */
static uint64_t refusals(const char *plan)
{
    assert_ok(is31sim_inject_nacks(sim, plan));
    uint64_t refused = 0;
    for (int i = 0; i < 64; i++) {
        refused |= (uint64_t)(is31sim_write(sim, 0x50, NULL, 0) == IS31SIM_ADDRESS_NACK) << i;
    }
    return refused;
}

START_TEST(a_plan_counts_from_when_it_is_given_and_repeats)
{
    ck_assert_uint_eq(refusals("transfer=2,transfer=5-6"), 0x32);
    ck_assert_uint_eq(refusals("transfer=1"), 0x01);
    const uint64_t share = refusals("transfer=50%,seed=7");
    ck_assert_uint_eq(refusals("transfer=50%,seed=7"), share);
    ck_assert_uint_ne(refusals("transfer=50%,seed=8"), share);
    ck_assert_uint_eq(refusals(NULL), 0);
}
END_TEST

START_TEST(wrong_calls_fail_with_their_cause_and_take_no_time)
{
    static uint8_t large[65537];
    assert_refused(is31sim_write(sim, 0xA0, NULL, 0), "means 0x50");
    assert_refused(is31sim_write(sim, 0x50, NULL, 3), "no buffer");
    assert_refused(is31sim_read(sim, 0x50, large, sizeof large), "at most 65536");
    assert_refused(is31sim_write_read(sim, 0x50, large, 2, large, SIZE_MAX), "at most 65536");
    assert_refused(is31sim_transfer(sim, NULL, 0), "1 to 256");
    assert_refused(is31sim_set_clock(sim, 0), "clock");
    assert_refused(is31sim_wait(sim, UINT64_MAX), "100 years");
    assert_refused(is31sim_inject_nacks(sim, "sometimes"), "sometimes");
    ck_assert_int_eq(is31sim_now(sim), 0);
    assert_ok(is31sim_read(sim, 0x50, large, sizeof large - 1));
}
END_TEST

START_TEST(setting_up_comes_first_and_is_checked)
{
    assert_refused(is31sim_add_chip(sim, "is31fl9999"), "is31fl9999");
    assert_refused(is31sim_add_chip(sim, "is31fl3733@50"), "50");
    assert_refused(is31sim_add_board(sim, "absent.json"), "absent.json");
    ck_assert_int_eq(is31sim_add_chip(sim, NULL), IS31SIM_ERROR);
    assert_refused(is31sim_set_power_on(sim, "twos"), "twos");
    assert_ok(is31sim_add_board(sim, "adafruit-16x9"));
    assert_ok(is31sim_write(sim, 0x74, NULL, 0));
    assert_refused(is31sim_add_chip(sim, "is31fl3730"), "has started");
    assert_refused(is31sim_set_power_on(sim, "ones"), "has started");

    is31sim_destroy(sim);
    sim = is31sim_create();
    assert_refused(is31sim_write(sim, 0x50, NULL, 0), "no chip");
    assert_refused(is31sim_level(sim, "SW1.CS1"), "no chip");
    ck_assert_ptr_null(is31sim_report(sim));
}
END_TEST

START_TEST(two_simulations_share_nothing)
{
    struct is31sim *other = is31sim_create();
    assert_ok(is31sim_add_chip(other, "is31fl3737"));
    assert_ok(is31sim_inject_nacks(other, "transfer=2-"));
    assert_ok(is31sim_write(other, 0x50, BYTES(0xFD, 0x01)));
    start_chip();
    assert_ok(is31sim_write(sim, 0x50, BYTES(0x00, 0x80)));

    ck_assert_int_eq(is31sim_level(other, "SW1.CS1"), 0);
    ck_assert_int_eq(is31sim_now(other), 29 * 2500);
    ck_assert_int_eq(is31sim_count_findings(other, "page-locked"), 1);
    is31sim_destroy(other);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_count_findings(sim, "page-locked"), 0);
}
END_TEST

START_TEST(play_stops_at_the_first_line_that_does_not_hold)
{
    assert_ok(is31sim_play(sim, "chip is31fl3730\r\n\n# comment\nW 50 FE NACK\nW 51 NACK\nW 60\n"));
    assert_refused(is31sim_play(sim, "wait 1ms\nW 50 XY\nW 50 FE C5"), "line 2: ");
    assert_refused(is31sim_play(sim, "W 50 FE R 50 C5"), "gives 00h");
    assert_refused(is31sim_play(sim, "expect 50:SW1.CS1 on"), "is off");
    ck_assert_int_eq(is31sim_play(sim, "W 51 00 NACK"), IS31SIM_ADDRESS_NACK);
}
END_TEST

START_TEST(a_saved_trace_replays_to_the_same_light_and_time)
{
    start_chip();
    assert_ok(is31sim_save_trace(sim, "early.trace"));
    assert_ok(is31sim_wait(sim, IS31SIM_S - (uint64_t)is31sim_now(sim)));
    assert_ok(is31sim_write(sim, 0x50, BYTES(0x00, 0x80)));
    assert_ok(is31sim_wait(sim, IS31SIM_S));
    assert_ok(is31sim_save_trace(sim, "run.trace"));
    assert_refused(is31sim_save_trace(sim, "absent/run.trace"), "absent/run.trace: cannot write");

    /* The write ends at 1 s and 28 bits, and the run 1 s and one bit later. */
#ifndef _WIN32
    assert_status(shell("is31sim check --strict early.trace run.trace"), 0);
    assert_lacks(shell("is31sim frame run.trace --format csv --at 1000069us").out, "823.529");
    assert_contains(shell("is31sim frame run.trace --format csv --at 1000071us").out, "SW1.CS1,0,0,white,823.529");
    assert_contains(shell("is31sim frame run.trace --format json").out, "2000072500");
#endif
    replay_saved_trace();
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_now(sim), 2000072500);
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, a_transfer_takes_its_bits_at_the_bus_clock, reads_give_the_registers_in_every_form,
              an_absent_chip_refuses_its_address, a_write_without_stop_joins_the_next_transfer,
              a_refused_byte_and_those_after_it_do_not_reach_the_chip, a_plan_counts_from_when_it_is_given_and_repeats,
              wrong_calls_fail_with_their_cause_and_take_no_time, setting_up_comes_first_and_is_checked,
              two_simulations_share_nothing, play_stops_at_the_first_line_that_does_not_hold,
              a_saved_trace_replays_to_the_same_light_and_time);
}
