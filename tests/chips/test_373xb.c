/* What the IS31FL3733B and 3737B have that the plain parts lack. */
#include "tests/chips/sheets.h"

#define BREATHING LIT_373X PAGE(2) "W 50 00 01;" PAGE(3)

static const char *const parts[] = {"3733b", "3737b"};

/* For each PFS: tSCAN, and the shortest breath time. */
static const struct {
    sim_time scan, ramp;
} codes[] = {
    {110 * US, 210 * MS}, {220 * US, 420 * MS}, {35 * US, 70 * MS}, {440 * US, 840 * MS}, {880 * US, 1680 * MS}};

START_TEST(pfs_sets_the_slot_and_leaves_the_level)
{
    for (unsigned code = 0; code < 8; code++) {
        const sim_time scan = codes[code < 5 ? code : 0].scan;
        use_chips(parts[_i]);
        playf(LIT_373X "W 50 00 %02X", code << 3 | 1);
        restart_scan();
        assert_pulse("SW3", PIN_LOW, scan * 34 / 16, scan * 50 / 16);
        assert_pulse("CS1", PIN_HIGH, scan * 51 / 4, scan * 53 / 4);
        assert_level("SW1.CS1", LEVEL_373X(255, 128));
        assert_warnings(code < 5 ? "" : "reserved-value");
        assert_that(!finding_of("vendor-advice"), "PFS is called another part's");
    }
}
END_TEST

START_TEST(detection_takes_two_cycles_of_the_chosen_frequency)
{
    for (unsigned code = 0; code < COUNT_OF(codes); code++) {
        const sim_time due = codes[code].scan * 51 / 2;
        use_chips(parts[_i]);
        playf(LIT_373X "fault SW1.CS1 open; W 50 F0 09; W 50 01 01; W 50 00 %02X", code << 3 | 5);
        time_from_last_byte();
        assert_pulse("INTB", PIN_LOW, due, due + 8 * MS);
    }
}
END_TEST

/* T1 and T2 are twice the shortest time, and T3 and T4 once. Two loops that end dark take 2 x 5 + 1 of them. */
START_TEST(pfs_sets_the_speed_of_breath)
{
    for (unsigned code = 0; code < COUNT_OF(codes); code++) {
        const sim_time ramp = codes[code].ramp;
        use_chips(parts[_i]);
        playf(BREATHING "W 50 F0 0C; W 50 02 24 02 00 02; W 50 00 %02X; W 50 0E 00", code << 3 | 3);
        time_from_last_byte();
        run_to(3 * ramp);
        assert_level("SW1.CS1", LEVEL_373X(255, 255));
        run_to(11 * ramp / 2);
        assert_dark();
        assert_pulse("INTB", PIN_LOW, 11 * ramp, 11 * ramp + 8 * MS);
        assert_warnings("");
    }
}
END_TEST

START_TEST(a_running_engine_keeps_its_place_when_pfs_changes)
{
    use_chips(parts[_i]);
    play(BREATHING, "W 50 F0 0C", "W 50 05 01", "W 50 00 03", "W 50 0E 00");
    time_from_last_byte();
    run_to(300 * MS - 70 * US); /* the byte acts 70 us into its transfer */
    play("W 50 00 0B");
    assert_pulse("INTB", PIN_LOW, 540 * MS, 548 * MS); /* the last 120 of 420 ms take twice as long */
}
END_TEST

START_TEST(only_the_3733b_forbids_no_rest_at_26_7_khz)
{
    static const struct {
        const char *chip, *script, *warnings;
    } runs[] = {
        {"3733b", "W 50 00 13; W 50 0E 00; W 50 00 00", "reserved-value"},
        {"3733b", "W 50 00 03; W 50 0E 00; W 50 00 13", "reserved-value"},
        {"3733b", "W 50 03 02; W 50 00 13; W 50 0E 00", ""}, /* the engines that no LED uses have none */
        {"3733b", "W 50 00 0B; W 50 0E 00", ""},
        {"3733b", "W 50 00 11; W 50 0E 00", ""},
        {"3737b", "W 50 00 13; W 50 0E 00", ""},
    };
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        use_chips(runs[i].chip);
        play(BREATHING, runs[i].script);
        assert_warnings(runs[i].warnings);
    }
}
END_TEST

START_TEST(pull_codes_3_to_6_act_throughout_the_scan)
{
    for (unsigned code = 1; code < 8; code++) {
        const bool is_always = code >= 3 && code <= 6;
        use_chips(parts[_i]);
        playf(LIT_373X "W 50 0F %02X 07", code);
        restart_scan();
        run_to(10 * US);
        assert_pin("SW2", is_always ? PIN_HIGH : PIN_FLOATING);
        assert_pin("CS2", PIN_FLOATING);
        playf("W 50 0F 07 %02X", code);
        restart_scan();
        run_to(10 * US);
        assert_pin("CS2", is_always ? PIN_LOW : PIN_FLOATING);
        run_to(112 * US);
        assert_pin("CS2", PIN_LOW);
    }
}
END_TEST

START_TEST(pwm_starts_at_0)
{
    use_chips(parts[_i]);
    use_power_on("ones");
    play("W 50 00 FF*24", PAGE(3) "W 50 00 01 FF");
    assert_dark();
    assert_warnings("");
}
END_TEST

START_TEST(only_the_3737b_has_a_test_mode_and_only_f7h_opens_it)
{
    use_chips("3737b");
    play(LIT_373X, "W 50 E1 01", "W 50 E0 F6 01", "W 50 E0 F7 00 00 00", "W 50 12 11", "W 50 E0 00", "W 50 E3 01");
    assert_warnings("");
    play("W 50 E0 F7", "W 50 E3 01");
    assert_warnings("reserved-value");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));

    use_chips("3733b");
    play(LIT_373X, "W 50 E0 F7");
    assert_warnings("unmapped-write");
}
END_TEST

START_TEST(a_slave_is_in_step_only_at_its_masters_frequency)
{
    use_chips("3733b@0x50,osc=+25%", "3737b@0x55");
    play("W 55 FE C5; W 55 FD 03", LIT_373X, "W 50 00 41");
    restart_scan();
    play("W 55 00 81");
    assert_pulse("55:SW1", PIN_LOW, 1122 * US, 1210 * US); /* 1402.5 and 110 us, over 1.25 */
    play("W 55 00 89");
    time_from_last_byte();
    assert_pulse("55:SW2", PIN_LOW, 187 * US, 363 * US);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, pfs_sets_the_slot_and_leaves_the_level, parts);
    ADD_ROWS(tests, detection_takes_two_cycles_of_the_chosen_frequency, parts);
    ADD_ROWS(tests, pfs_sets_the_speed_of_breath, parts);
    ADD_ROWS(tests, a_running_engine_keeps_its_place_when_pfs_changes, parts);
    ADD_ROWS(tests, pull_codes_3_to_6_act_throughout_the_scan, parts);
    ADD_ROWS(tests, pwm_starts_at_0, parts);
    ADD_TESTS(tests, only_the_3733b_forbids_no_rest_at_26_7_khz, only_the_3737b_has_a_test_mode_and_only_f7h_opens_it,
              a_slave_is_in_step_only_at_its_masters_frequency);
}
