/* The IS31FL3751, field by field. Breath is in test_breath.c. */
#include "tests/chips/sheets.h"

#define SLOT UINT64_C(469337)
#define ALL_LIT "W 5C 00 08*144 FF*36; W 5C C0 01;" /* every PWM is 808h */

static void set_up(void)
{
    use_chips("is31fl3751");
}

/* Table 3 leaves out the diagonal, so LED number 8r + j has source r and the j-th of the other pins as its sink. */
struct led {
    char name[12];
};

static struct led led_number(unsigned number)
{
    const unsigned source = number / 8;
    const unsigned j = number % 8;
    struct led led = {""};
    text_append(led.name, sizeof led.name, "SO%u.SO%u", source + 1, j < source ? j + 1 : j + 2);
    return led;
}

START_TEST(the_sheets_worked_example_holds)
{
    play("W 5C 8E B5 08", "W 5C B3 F0", "W 5C C0 01");
    assert_lit("SO9.SO8");
    assert_level("SO9.SO8", 20 * 460 / 469.337 / 9 * 2229 / 4096);
    play("W 5C 8E FF 0F", "expect SO9.SO8 2.18mA +-0.2%");
    assert_warnings("");
}
END_TEST

START_TEST(each_pwm_pair_and_scaling_nibble_has_its_led)
{
    play("W 5C C0 01");
    for (unsigned i = 0; i < 72; i++) {
        playf("W 5C %02X 34 02; W 5C %02X %s", 2 * i, 0x90 + i / 2, i % 2 ? "B0" : "0B");
        assert_lit("%s", led_number(i).name);
        assert_level(led_number(i).name, LEVEL_3751(0x234 / 4096.0 * 12 / 16, 9));
        playf("W 5C %02X 00 00; W 5C %02X 00", 2 * i, 0x90 + i / 2);
    }
}
END_TEST

START_TEST(each_abme_bit_has_its_led)
{
    play("W 5C C4 08 00 10", "W 5C C0 09", "W 5C C8 00"); /* from T2, which lasts 26.88 s */
    for (unsigned i = 0; i < 72; i++) {
        playf("W 5C %02X %02X", 0xB4 + i / 8, 1U << i % 8);
        assert_lit("%s", led_number(i).name);
        playf("W 5C %02X 00", 0xB4 + i / 8);
    }
}
END_TEST

START_TEST(each_pwm_byte_acts_as_it_is_written)
{
    play(LIT_3751, "W 5C 00 01");
    assert_level("SO1.SO2", LEVEL_3751(0x801 / 4096.0, 9));
    play("W 5C 01 E0");
    assert_level("SO1.SO2", LEVEL_3751(1 / 4096.0, 9));
}
END_TEST

START_TEST(pwmr_makes_only_the_low_byte_count)
{
    play(LIT_3751, "W 5C C2 08");
    assert_dark();
    play("W 5C 00 04");
    assert_level("SO1.SO2", LEVEL_3751(4 / 256.0, 9));
}
END_TEST

START_TEST(enb_shuts_one_dot_down_in_both_modes)
{
    play(ALL_LIT, "W 5C 13 18", "expect SO2.SO3 off", "expect lit 71");
    play("W 5C C2 08", "expect SO2.SO3 off", "expect lit 71");
}
END_TEST

START_TEST(scaling_is_sl_plus_one_sixteenths)
{
    for (unsigned sl = 0; sl < 16; sl++) {
        playf(LIT_3751 "W 5C 90 %02X", sl);
        assert_level("SO1.SO2", LEVEL_3751(0.5 * (sl + 1) / 16, 9));
    }
}
END_TEST

START_TEST(gcc_counts_down_in_quarters)
{
    for (unsigned gcc = 0; gcc < 4; gcc++) {
        playf(LIT_3751 "W 5C C1 %02X", gcc);
        assert_level("SO1.SO2", LEVEL_3751(0.5 * (4 - gcc) / 4, 9));
    }
}
END_TEST

START_TEST(sws_drops_pins_from_the_top_and_a_forbidden_code_acts_as_0000)
{
    static const unsigned slots[16] = {9, 8, 7, 6, 5, 9, 9, 9, 1, 9, 9, 9, 9, 9, 9, 9};
    play(ALL_LIT);
    for (unsigned sws = 0; sws < 16; sws++) {
        const unsigned pins = sws == 8 ? 9 : slots[sws];
        playf("W 5C C0 %02X; expect lit %u", sws << 4 | 1, slots[sws] * (pins - 1));
        playf("expect SO1.SO%u on; expect SO%u.SO1 %s", pins, pins, sws == 8 ? "off" : "on");
        assert_level("SO1.SO2", LEVEL_3751(0x808 / 4096.0, slots[sws]));
    }
}
END_TEST

START_TEST(sources_take_turns_every_469_337_us)
{
    play(LIT_3751);
    restart_scan();
    assert_pulse("SO1", PIN_HIGH, 0, 460337);
    assert_pulse("SO9", PIN_HIGH, 8 * SLOT, 8 * SLOT + 460337);
    assert_pulse("SO2", PIN_LOW, 9 * SLOT, 9 * SLOT + 230 * US);
    play("W 5C C0 41");
    time_from_last_byte();
    assert_pulse("SO2", PIN_LOW, 5 * SLOT, 5 * SLOT + 230 * US);
}
END_TEST

START_TEST(the_sinks_start_in_pairs_112_ns_apart)
{
    play(ALL_LIT);
    for (unsigned sink = 2; sink <= 9; sink++) {
        const unsigned delay = (sink - 2) / 2 * 112;
        restart_scan();
        if (delay > 0) {
            playf("expect SO1.SO%u off over %uns", sink, delay);
        }
        playf("wait 1ns; expect SO1.SO%u 20mA over 10ns", sink);
    }
}
END_TEST

START_TEST(pfs_and_pwmr_scale_the_slot_and_keep_the_duty)
{
    static const double megahertz[8] = {8, 4, 2, 1, 16, 24, 1, 2};
    for (unsigned setting = 0; setting < 16; setting++) {
        const double scale = 8 / megahertz[setting % 8] / (setting < 8 ? 1 : 16);
        playf(LIT_3751 "W 5C 00 %s; W 5C C2 %02X", setting < 8 ? "00 08" : "80 00", setting);
        assert_level("SO1.SO2", LEVEL_3751(0.5, 9));
        restart_scan();
        const double start = 900.0 * SLOT * scale; /* a hundred cycles on */
        const double edges[] = {start - 2, start + 2, start + 230000 * scale - 2, start + 230000 * scale + 2};
        for (unsigned i = 0; i < COUNT_OF(edges); i++) {
            run_to((sim_time)edges[i]);
            assert_exposure("SO1.SO2", 1, i == 1 || i == 2 ? 20 : 0);
        }
    }
    assert_warnings("");
}
END_TEST

START_TEST(phc_moves_the_even_sinks_pulses_to_the_end_of_the_slot)
{
    play("W 5C 00 00 04 00 04", "W 5C 90 FF", "W 5C C2 80", "W 5C C0 01");
    restart_scan();
    assert_pulse("SO3", PIN_LOW, 0, 115 * US);
    play("expect SO1.SO2 off over 229us", "wait 2us", "expect SO1.SO2 20mA over 114us");
    assert_level("SO1.SO2", LEVEL_3751(0.25, 9));
}
END_TEST

START_TEST(pp_pen_pv_and_ssp_are_stored_and_leave_the_light_alone)
{
    static const unsigned settings[][2] = {{0xC3, 0x20}, {0xC3, 0x10}, {0xC3, 0x07}, {0xC9, 0x10}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        playf(LIT_3751 "W 5C %02X %02X", settings[i][0], settings[i][1]);
        assert_reads("W 5C %02X R 5C %02X", settings[i][0], settings[i][1]);
        assert_exposure("SO1.SO2", 9 * SLOT, LEVEL_3751(0.5, 9));
    }
    assert_warnings("");
}
END_TEST

START_TEST(pen_biases_idle_pins_in_the_blanking_and_with_pp_all_the_time)
{
    for (unsigned pull = 0x00; pull <= 0x30; pull += 0x10) {
        playf(LIT_3751 "W 5C C3 %02X", pull);
        restart_scan();
        run_to(100 * US);
        assert_pin("SO2", PIN_LOW);
        assert_pin("SO3", pull == 0x30 ? PIN_BIASED : PIN_FLOATING);
        run_to(465 * US);
        assert_pin("SO3", pull & 0x10 ? PIN_BIASED : PIN_FLOATING);
    }
}
END_TEST

START_TEST(settings_read_back_but_the_led_memory_does_not)
{
    assert_reads("W 5C C0 R 5C 00*19");
    play(ALL_LIT, "W 5C C0 11 FF FF FF FF FF FF FF 00 FF");
    assert_reads("W 5C C0 R 5C 11 03 8F 37 7F 7F FF FF 00 10");
    assert_reads("W 5C 00 R 5C 00*189");
}
END_TEST

START_TEST(only_ae_in_ef_resets)
{
    play(ALL_LIT, "W 5C C1 01", "W 5C EF 00", "W 5C EF FF", "expect lit 72", "W 5C EF AE");
    assert_reads("W 5C C0 R 5C 00*19");
    play("W 5C C0 01");
    assert_dark();
    play("W 5C 01 08");
    assert_level("SO1.SO2", LEVEL_3751(0.5 / 16, 9));
}
END_TEST

START_TEST(each_led_has_its_fault_bit)
{
    play(ALL_LIT);
    for (unsigned i = 0; i < 72; i++) {
        playf("fault %s short; W 5C C0 01; W 5C C0 05; wait 8.45ms", led_number(i).name);
        assert_reads("W 5C %02X R 5C %02X", 0xCA + i / 8, 1U << i % 8);
        playf("fault %s none", led_number(i).name);
    }
    assert_warnings("");
}
END_TEST

START_TEST(osde_chooses_open_or_short_as_it_changes)
{
    static const unsigned results[] = {0, 0x01, 0x80, 0x01};
    play(ALL_LIT, "fault SO1.SO2 open", "fault SO1.SO9 short");
    for (unsigned osde = 1; osde < 4; osde++) {
        playf("W 5C C0 01; W 5C C0 %02X; wait 9ms", osde << 1 | 1);
        assert_reads("W 5C CA R 5C %02X 00*7 %02X", results[osde], osde == 2); /* SO9.SO1 is shorted too */
    }
    play("W 5C C0 05", "wait 9ms");
    assert_reads("W 5C CA R 5C 80");
}
END_TEST

START_TEST(results_take_two_scan_cycles)
{
    play(ALL_LIT, "fault SO1.SO2 open", "W 5C C0 03");
    time_from_last_byte();
    run_to(18 * SLOT - 200 * US);
    assert_that(read_register(0x5C, 0xCA) == 0x00, "the result came early");
    run_to(18 * SLOT);
    assert_reads("W 5C CA R 5C 01");
}
END_TEST

START_TEST(a_dim_led_is_reported_as_sound)
{
    play(ALL_LIT, "fault SO1.SO2 open", "fault SO1.SO3 open", "fault SO1.SO4 open", "fault SO1.SO5 open");
    play("W 5C 00 F5 00 F6 00");      /* 5.98% and 6.01% */
    play("W 5C C1 03", "W 5C 91 32"); /* peaks of 0.94 and 1.25 mA */
    play("W 5C C0 03", "wait 9ms");
    assert_reads("W 5C CA R 5C 0A");
    assert_warnings("");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    ADD_TESTS(tests, the_sheets_worked_example_holds, each_pwm_pair_and_scaling_nibble_has_its_led,
              each_abme_bit_has_its_led, each_pwm_byte_acts_as_it_is_written, pwmr_makes_only_the_low_byte_count,
              enb_shuts_one_dot_down_in_both_modes, scaling_is_sl_plus_one_sixteenths, gcc_counts_down_in_quarters,
              sws_drops_pins_from_the_top_and_a_forbidden_code_acts_as_0000, sources_take_turns_every_469_337_us,
              the_sinks_start_in_pairs_112_ns_apart, pfs_and_pwmr_scale_the_slot_and_keep_the_duty,
              phc_moves_the_even_sinks_pulses_to_the_end_of_the_slot,
              pp_pen_pv_and_ssp_are_stored_and_leave_the_light_alone,
              pen_biases_idle_pins_in_the_blanking_and_with_pp_all_the_time,
              settings_read_back_but_the_led_memory_does_not, only_ae_in_ef_resets, each_led_has_its_fault_bit,
              osde_chooses_open_or_short_as_it_changes, results_take_two_scan_cycles, a_dim_led_is_reported_as_sound);
}
