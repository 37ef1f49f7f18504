/* A supply that is low, out of range or dips; a resistor that changes; heat; and shorts between two pins. */
#include "tests/chips/sheets.h"

/* `lit` gives `led` the chip's highest current for `duty` of the time. `settings` writes every function register
 * that is in use, and `most_settings` all but one. */
static const struct row {
    const char *chip, *led, *lit, *settings, *most_settings;
    double peak, duty, headroom, thermal, hottest;
} rows[] = {
#define ROW_373X(chip, cells, headroom, thermal)                                                            \
    {                                                                                                       \
        chip, "SW1.CS1", LIT_373X PAGE(1) "W 50 00 80*" #cells ";" PAGE(3), "W 50 00 01 FF; W 50 0F 07 07", \
            "W 50 00 01; W 50 0F 07 07", (cells)*42 * 255 / 256.0, 0.5 / 12.75, headroom, thermal, 125      \
    }
    {"3730", "M1.C1.R1", LIT_3730 "W 60 0D 07", "W 60 00 00; W 60 0D 07; W 60 19 40", "W 60 00 00; W 60 0D 07", 75,
     0.5 * 32 / 264, 0.5, 0, 85},
    {"3731", "C1-1", LIT_3731, "pin SDB 1; W 74 00 00 00; W 74 05 00 00; W 74 09 00 01; W 74 C2 10",
     "pin SDB 1; W 74 00 00 00; W 74 06 00; W 74 09 00 01; W 74 C2 10", 34, 0.5 * 115 / 1215, 0.8, 51.4, 85},
    ROW_373X("3733", 1, 0.45, 30),
    ROW_373X("3733b", 1, 0.45, 37.5),
    ROW_373X("3736", 1, 0.32, 24.96),
    ROW_373X("3737", 1, 0.4, 24.96),
    ROW_373X("3737b", 1, 0.4, 31),
    ROW_373X("3738", 2, 0.7, 41.5),
    {"3741", "SW1.CS1", LIT_3741, "W 30 00 01 FF 55; W 30 36 00", "W 30 00 01 FF 55", 38.3 * 255 / 256 * 255 / 256,
     0.5 * 32 / 324, 0.9, 33.1, 125},
    {"3743a", "SW1.CS1", LIT_3743A, "W 20 00 01 FF 33; W 20 24 00 00", "W 20 00 01 FF 33; W 20 24 00",
     34.3 * 255 / 256 * 255 / 256, 0.5 * 33 / 375.43, 1, 41.6, 125},
    {"3751", "SO1.SO2", LIT_3751, "W 5C C0 01 00 00 10; W 5C C9 00", "W 5C C0 01 00 00 10", 20, 0.5 * 460 / 469.337 / 9,
     0.5, 50.2, 125},
};

static const struct row *light(int index, double vcc, double vf)
{
    char spec[64] = "";
    text_append(spec, sizeof spec, "%s,vcc=%.3fV,vf=%.3fV", rows[index].chip, vcc, vf);
    use_chips(spec);
    play(rows[index].lit);
    return &rows[index];
}

START_TEST(below_the_headroom_the_peak_falls_in_a_line_to_the_knee)
{
    const struct row *row = light(_i, 4 + rows[_i].headroom, 4);
    assert_level(row->led, row->peak * row->duty);
    assert_that(!finding_of("headroom") && !link_of(row->led, "supply"), "enough is called too little");

    light(_i, 3.3, 4); /* the knee is at 2.8 V */
    assert_level(row->led, row->peak * 0.5 / (1.2 + row->headroom) * row->duty);
    assert_that(finding_of("headroom") && !link_of(row->led, "supply")->blocks, "the low supply is not named");

    light(_i, 2.8, 4);
    assert_dark();
    assert_that(link_of(row->led, "supply")->blocks, "the supply is not blamed");
}
END_TEST

START_TEST(a_red_led_has_a_sharper_knee)
{
    use_chips("3731,vcc=2.7V,vf=2.5V");
    play(LIT_3731);
    assert_level("C1-1", LEVEL_3731(128) * (2.7 - 2.075) / (2.5 - 2.075 + 0.8));
    use_chips("3731,vcc=2.7V,vf=2.6V");
    play(LIT_3731);
    assert_level("C1-1", LEVEL_3731(128) * (2.7 - 1.82) / (2.6 - 1.82 + 0.8));
}
END_TEST

START_TEST(a_low_supply_caps_the_peak_and_leaves_a_smaller_one_alone)
{
    const double cap = 42 * 255 / 256.0 * 0.5 / 1.6;
    use_chips("3737,vcc=3.3V,vf=4V");
    play(LIT_373X, "W 50 01 40");
    assert_level("SW1.CS1", LEVEL_373X(64, 128));
    play("W 50 01 80");
    restart_scan();
    assert_exposure("SW1.CS1", 64 * US, cap);

    /* Two cells of 21 mA share an LED that can take 2 x 41.8 x 0.5/1.9 = 22 mA. */
    use_chips("3738,vcc=3.3V,vf=4V");
    play(LIT_373X, "W 50 01 80", PAGE(1) "W 50 00 40 80");
    restart_scan();
    assert_exposure("SW1.CS1", 32 * US, 84 * 255 / 256.0 * 0.5 / 1.9);
    assert_exposure("SW1.CS1", 32 * US, 21);
}
END_TEST

START_TEST(the_supply_must_be_from_2_7_to_5_5_v)
{
    static const double volts[] = {2.699, 2.7, 5.5, 5.501};
    for (size_t i = 0; i < COUNT_OF(volts); i++) {
        light(_i, volts[i], 1.5);
        const struct finding *finding = finding_of("vendor-advice");
        assert_that((finding && strstr(finding->message, "2.7V to 5.5V")) == (i == 0 || i == 3), "%.3f V is misjudged",
                    volts[i]);
    }
}
END_TEST

START_TEST(heat_is_judged_against_the_top_of_the_operating_range)
{
    const struct row *row = light(_i, 5, 2);
    const double rise = (double)sim_power(rig_sim(), 0).microwatts / 1e6 * row->thermal;
    for (int above = 0; above < 2; above++) {
        char spec[64] = "";
        text_append(spec, sizeof spec, "%s,vcc=5V,vf=2V,ambient=%d", row->chip, (int)(row->hottest - rise) + above);
        use_chips(spec);
        play(row->lit);
        assert_that((finding_of("overheat") != NULL) == (above && row->thermal > 0), "%s is misjudged", spec);
    }
}
END_TEST

START_TEST(a_new_resistor_acts_in_mid_pulse_and_outlasts_a_power_cycle)
{
    use_chips("3731");
    play(LIT_3731);
    restart_scan();
    assert_exposure("C1-1", 20 * US, 34);
    play("rext 40k");
    assert_exposure("C1-1", 20 * US, 17);
    play("power cycle", LIT_3731);
    assert_level("C1-1", LEVEL_3731(128) / 2);
    play("rext 18k");
    assert_that(!finding_of("rext-low"), "18k is called too low");
    play("rext 17.9k", "rext 20k");
    assert_that(finding_of("rext-low"), "17.9k is passed over");
}
END_TEST

START_TEST(after_a_dip_with_sdb_low_every_setting_must_be_written_again)
{
    const struct row *row = light(_i, 5, 3);
    play("pin SDB 0", "power dip", row->settings, "pin SDB 1", "wait 1s");
    assert_level(row->led, row->peak * row->duty);
    assert_warnings("");

    light(_i, 5, 3);
    play("pin SDB 0", "power dip", row->most_settings, "pin SDB 1");
    assert_warnings("uninitialized");

    light(_i, 5, 3);
    play("pin SDB 0", "power dip");
    assert_warnings("");
}
END_TEST

START_TEST(with_sdb_high_a_dip_is_a_power_cycle)
{
    const struct row *row = light(_i, 5, 3);
    play("power dip");
    assert_dark();
    play("pin SDB 0", "pin SDB 1", row->lit);
    assert_level(row->led, row->peak * row->duty);
    assert_warnings("");
}
END_TEST

START_TEST(settings_lost_in_a_dip_are_undefined_until_a_write_or_a_reset)
{
    use_chips("3741");
    play(LIT_3741, "pin SDB 0", "power dip", "W 30 01 R 30 5A", "W 30 01 07");
    play_unchecked("W 30 01 R 30 5A");
    assert_warnings("read-mismatch");

    use_chips("3737");
    play(LIT_373X, "pin SDB 0", "power dip", "W 50 11 R 50 ??", "pin SDB 1");
    assert_warnings("");
    play(LIT_373X, "pin SDB 0", "power dip", "W 50 00 03 FF; W 50 0F 07 07", "pin SDB 1"); /* breath needs its times */
    assert_warnings("uninitialized");
}
END_TEST

static const struct {
    const char *chip, *lit, *led, *opposite;
} opposites[] = {
    {"3730", "W 60 00 18 00 04; W 60 0F 04; W 60 0C 00", "M1.C2.R3", "M2.C2.R3"},
    {"3731", "W 74 00 FF*18 00*162; W 74 2E 80; W 74 5C 80;" FUNCTIONS "W 74 0A 01", "C1-11", "C4-9"},
    {"3751", "W 5C 12 FF; W 5C 22 FF; W 5C C0 01", "SO2.SO3", "SO3.SO2"},
};

START_TEST(a_short_also_darkens_the_led_that_points_the_other_way)
{
    const char *led = opposites[_i].led;
    const char *opposite = opposites[_i].opposite;
    use_chips(opposites[_i].chip);
    play(opposites[_i].lit);
    playf("fault %s short", led);
    assert_dark();
    assert_that(strstr(link_of(opposite, "fault")->fix, led), "the fix does not name %s", led);
    playf("fault %s short; fault %s none", opposite, led);
    assert_dark();
    playf("fault %s open", opposite);
    assert_lit("%s", led);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, below_the_headroom_the_peak_falls_in_a_line_to_the_knee, rows);
    ADD_ROWS(tests, the_supply_must_be_from_2_7_to_5_5_v, rows);
    ADD_ROWS(tests, heat_is_judged_against_the_top_of_the_operating_range, rows);
    ADD_ROWS(tests, after_a_dip_with_sdb_low_every_setting_must_be_written_again, rows);
    ADD_ROWS(tests, with_sdb_high_a_dip_is_a_power_cycle, rows);
    ADD_ROWS(tests, a_short_also_darkens_the_led_that_points_the_other_way, opposites);
    ADD_TESTS(tests, a_red_led_has_a_sharper_knee, a_low_supply_caps_the_peak_and_leaves_a_smaller_one_alone,
              a_new_resistor_acts_in_mid_pulse_and_outlasts_a_power_cycle,
              settings_lost_in_a_dip_are_undefined_until_a_write_or_a_reset);
}
