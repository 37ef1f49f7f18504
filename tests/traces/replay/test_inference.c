/* Telling the chips from the traffic. */
#include "tests/traces/replay/fixture.h"

#define PAGE(n) "W 50 FE C5\nW 50 FD 0" #n "\n"
#define EEPROM "W 50 00 12 34 56 78\nW 50 00 R 50 12 34 56 78\nW 50 10 R 50 FF FF\n"
#define DAC "W 60 40 80 00\nW 60 40 90 00\nR 60 C0 90 00\n"
#define LIT_3730 "W 60 01 FF\nW 60 0C 00\n"

static const struct {
    const char *trace;
    const char *chips;
} clear_cases[] = {
    {LIT_3731, "is31fl3731@0x74"},
    {"W 77 FD 0B\nW 77 0A 00\n", "is31fl3731@0x77"}, /* a driver that never lights anything */
    {LIT_3730, "is31fl3730@0x60"},
    {"W 5C 00 FF 0F\nW 5C 90 FF\nW 5C C0 01\n", "is31fl3751@0x5C"},
    {"W 30 FE C5\nW 30 FD 04\nW 30 00 01\n", "is31fl3741@0x30"},
    /* Of the chips that can be at 0x53, the 3736 has no LED at 01h. */
    {"W 53 FE C5\nW 53 FD 01\nW 53 00 10 20\n", "is31fl3733@0x53"},
    /* Only the B part has frequency bits. */
    {"W 53 FE C5\nW 53 FD 01\nW 53 00 10 20\nW 53 FE C5\nW 53 FD 03\nW 53 00 01\n", "is31fl3733@0x53"},
    {"W 53 FE C5\nW 53 FD 01\nW 53 00 10 20\nW 53 FE C5\nW 53 FD 03\nW 53 00 11\n", "is31fl3733b@0x53"},
    {"W 20 FE C5\nW 20 FD 02\nW 20 00 01\n", "is31fl3743a@0x20"},
    {"pin SDB 0\n" LIT_3730 "pin SDB 1\n", "is31fl3730@0x60"},
    {"W 3C 00 AF\nW 61\nW 75 NACK\n" LIT_3731 LIT_3730, "is31fl3730@0x60 is31fl3731@0x74"},
};

START_TEST(one_answer_is_taken_and_announced)
{
    ck_assert_str_eq(play(clear_cases[_i].trace), clear_cases[_i].chips);
    assert_contains(notices, "in.trace: inferred from the traffic: --chip is31fl37");
    assert_lacks(notices, "passed over");
}
END_TEST

START_TEST(several_answers_are_listed)
{
    /* 01h is an LED on the 3733 and 3737, and a gap on the 3736. */
    const char *message = play(LIT_3731 PAGE(1) "W 50 00 10 20\n");
    assert_contains(message, "in.trace: the traffic fits more than one chip");
    assert_contains(message, "--chip is31fl3733@0x50");
    assert_contains(message, "--chip is31fl3737@0x50");
    assert_contains(message, "and --chip is31fl3731@0x74");
    assert_lacks(message, "3736");
    assert_lacks(message, "3733b");
}
END_TEST

START_TEST(other_devices_are_passed_over_aloud)
{
    ck_assert_str_eq(play(EEPROM DAC LIT_3731), "is31fl3731@0x74");
    assert_contains(notices, "passed over the traffic to 0x50");
    assert_contains(notices, "passed over the traffic to 0x60");
}
END_TEST

START_TEST(a_device_that_lights_an_led_by_chance_is_no_chip)
{
    /* A clock generator: its registers run far beyond the 3730's. */
    assert_contains(play("W 60 03 FF\nW 60 0C 00\nW 60 2A 00 01\nW 60 B1 AC\nW 60 B7 D2\n"), "another device's");
}
END_TEST

static const struct {
    const char *trace;
    const char *message;
} hopeless_cases[] = {
    {EEPROM, "could be another device's; if it is not, give --chip is31fl37"},
    {"W 3C 00 AF\nW 68 6B 00\n", "no chip has: 0x3C 0x68"},
    {"W 3A FD 0B\n", "0x74, taken for an 8-bit address?"},
    {"W 28 00 FF\n", "0x50, taken for an 8-bit address?"},
    {"W 74\nW 50 NACK\n", "give --chip or --board"},
    {"wait 1ms\n", "give --chip or --board"},
};

START_TEST(no_answer_is_an_error_that_says_what_to_give)
{
    assert_contains(play(hopeless_cases[_i].trace), hopeless_cases[_i].message);
}
END_TEST

/* 3 MB of bytes for a display at 0x3C. */
#define LONG_FOREIGN_TRAFFIC "yes 'W 3C 40 00*1000' | head -3000"

START_TEST(inference_waits_out_other_traffic)
{
    assert_status(shell("(" LONG_FOREIGN_TRAFFIC "; printf '" LIT_3731 "') >in.trace"), 0);
    ck_assert_str_eq(outcome_of("in.trace"), "is31fl3731@0x74");
    ck_assert_uint_eq(sim_foreign_transfers(replay.sim), 3000);
    ck_assert_uint_eq(sim_figures(replay.sim, 0).transfers, 5);
}
END_TEST

START_TEST(a_chip_that_starts_too_late_is_mentioned)
{
    assert_status(shell("(printf '" LIT_3731 "'; " LONG_FOREIGN_TRAFFIC "; printf '" LIT_3730 "') >in.trace"), 0);
    ck_assert_str_eq(outcome_of("in.trace"), "is31fl3731@0x74");
    assert_contains(notices, "0x60, which starts too late");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, start_afresh, close_replay);
    ADD_ROWS(tests, one_answer_is_taken_and_announced, clear_cases);
    ADD_ROWS(tests, no_answer_is_an_error_that_says_what_to_give, hopeless_cases);
    ADD_TESTS(tests, several_answers_are_listed, other_devices_are_passed_over_aloud,
              a_device_that_lights_an_led_by_chance_is_no_chip, inference_waits_out_other_traffic,
              a_chip_that_starts_too_late_is_mentioned);
}
