/* Supply current and dissipation, against the datasheets' tables and examples. */
#include "tests/chips/sheets.h"

#include <math.h>

#define FULL_3731 "W 74 00 FF*18 00*18 FF*144;" FUNCTIONS "W 74 0A 01; W 74 C2 10;"
#define FULL_373X "W 50 00 FF*24;" PAGE(1) "W 50 00 FF*192;" PAGE(3) "W 50 00 01 FF; W 50 0F 07 07;"

static void assert_near(const char *what, uint64_t value, double expected, double percent)
{
    assert_that(fabs((double)value - expected) <= expected * percent / 100, "%s is %llu, not %.0f", what,
                (unsigned long long)value, expected);
}

/* Table 1 of the 3731's application note. Its formula is I_out x 16 x 9/10.5 x (VCC - Vf), which takes PWM 255 as
 * always on and 115/1215 as 1/10.5: together 1.0% more than the pulses give. 0 mW is "not enough" voltage,
 * and the rows above 1 W are "too much". */
static const struct {
    const char *settings;
    double milliwatts;
} table_1[] = {
    {"vcc=3.3V,rext=20k,vf=2.1V", 559.5}, /* printed as 599 mW */
    {"vcc=3.3V,rext=20k,vf=3.7V", 0},     {"vcc=3.6V,rext=20k,vf=2.1V", 699}, {"vcc=3.6V,rext=20k,vf=3.7V", 0},
    {"vcc=5V,rext=20k,vf=2.1V", 1350},    {"vcc=5V,rext=20k,vf=3.7V", 606},   {"vcc=5V,rext=18k,vf=2.2V", 1450},
    {"vcc=5V,rext=18k,vf=3.8V", 622},     {"vcc=5V,rext=15k,vf=2.25V", 1710}, /* printed as 1.45 W */
    {"vcc=5V,rext=15k,vf=4.0V", 621.7},                                       /* printed as 652 mW */
    {"vcc=5V,rext=14k,vf=4.05V", 0},      {"vcc=5V,rext=13k,vf=4.1V", 0},     {"vcc=5V,rext=12k,vf=4.15V", 0},
};

START_TEST(table_1_of_the_3731s_note_holds)
{
    char spec[64] = "";
    text_append(spec, sizeof spec, "is31fl3731,%s", table_1[_i].settings);
    use_chips(spec);
    play(FULL_3731);
    const double milliwatts = table_1[_i].milliwatts;
    assert_that((finding_of("headroom") != NULL) == (milliwatts == 0), "headroom is misjudged for %s", spec);
    if (milliwatts > 0) {
        assert_that((finding_of("overheat") != NULL) == (milliwatts > 1000), "heat is misjudged for %s", spec);
        assert_near(spec, sim_power(rig_sim(), 0).led_path_microwatts, 990 * milliwatts, 0.2);
    }
}
END_TEST

/* These examples take GCC 255 and PWM 255 as full scale. */
static const struct {
    const char *spec;
    double led_ma, own_ma, milliwatts;
} examples[] = {
    {"is31fl3737,vcc=5V,vf=3.5V", 474.4, 2, 711.6}, /* printed as 0.806 W */
    {"is31fl3733,vcc=5V,vf=3.5V", 632.5, 2, 948.75},
    {"is31fl3736,vcc=5V,vf=3.5V", 316.25, 1.3, 474.4},
};

START_TEST(the_373x_examples_hold)
{
    const double share = 255.0 / 256 * 255 / 256;
    use_chips(examples[_i].spec);
    play(FULL_373X);
    const struct power power = sim_power(rig_sim(), 0);
    assert_near("the mean", power.mean_na, 1e6 * (examples[_i].led_ma * share + examples[_i].own_ma), 0.02);
    assert_near("the LED path", power.led_path_microwatts, 1e3 * examples[_i].milliwatts * share, 0.02);
    assert_near("the chip's own", power.microwatts - power.led_path_microwatts, 5e3 * examples[_i].own_ma, 0.02);
    assert_findings("");
}
END_TEST

/* Typical figures from each sheet's electrical characteristics, in microamps. The 3741's are those at 5 V. */
static const struct {
    const char *chip, *wake, *sleep;
    double running, software, hardware;
} idle[] = {
    {"is31fl3730", "W 60 00 00", "W 60 00 80", 7000, 1.7, 0.2},
    {"is31fl3731", FUNCTIONS "W 74 0A 01", "W 74 0A 00", 2170, 230, 0.5},
    {"is31fl3733", PAGE(3) "W 50 00 01", "W 50 00 00", 2000, 2, 2},
    {"is31fl3736", PAGE(3) "W 50 00 01", "W 50 00 00", 1300, 2, 2},
    {"is31fl3737", PAGE(3) "W 50 00 01", "W 50 00 00", 2000, 2, 2},
    {"is31fl3738", PAGE(3) "W 50 00 01", "W 50 00 00", 2170, 3, 3},
    {"is31fl3741", PAGE_3741(4) "W 30 00 01", "W 30 00 00", 4000, 1, 1},
    {"is31fl3733b", PAGE(3) "W 50 00 01", "W 50 00 00", 2000, 2, 2},
    {"is31fl3737b", PAGE(3) "W 50 00 01", "W 50 00 00", 2000, 2, 2},
    {"is31fl3743a", PAGE_3743A(2) "W 20 00 01", "W 20 00 00", 1800, 1.3, 1.3},
    {"is31fl3751", "W 5C C0 81 00 03", "W 5C C0 00", 270, 0.5, 0.5},
    {"is31fl3751", "W 5C C0 01", "W 5C C0 00", 550, 0.5, 0.5},
};

START_TEST(a_dark_chip_draws_its_quiescent_or_shutdown_current)
{
    use_chips(idle[_i].chip);
    play(idle[_i].wake);
    assert_near(idle[_i].chip, sim_power(rig_sim(), 0).mean_na, 1000 * idle[_i].running, 0.01);
    play(idle[_i].sleep);
    assert_near(idle[_i].chip, sim_power(rig_sim(), 0).mean_na, 1000 * idle[_i].software, 0.01);
    play("pin SDB 0");
    assert_near(idle[_i].chip, sim_power(rig_sim(), 0).peak_na, 1000 * idle[_i].hardware, 0.01);
}
END_TEST

static const struct {
    const char *chip, *script;
    double milliamps;
} peaks[] = {
    {"is31fl3730", "W 60 01 FF*8; W 60 0C 00", 7 + 8 * 40},
    {"is31fl3731", FULL_3731, 2.17 + 16 * 34},
    {"is31fl3737", FULL_373X, 2 + 504 * 255 / 256.0},
    {"is31fl3738", FULL_373X, 2.17 + 672 * 255 / 256.0},
    {"is31fl3737", LIT_373X PAGE(1) "W 50 10 01 01 01", 2 + 3 * 42 * 255 / 256.0},
    /* Pulses of 125 ns, from sinks that start 53 ns apart: CS1 and CS2 overlap, and CS30 comes alone. */
    {"is31fl3741", PAGE_3741(0) "W 30 00 01 01; W 30 1D 01;" PAGE_3741(2) "W 30 00 FF*30;" PAGE_3741(4) "W 30 00 01 FF",
     4 + 2 * 38.3 * 255 / 256 * 255 / 256},
    {"is31fl3751", "W 5C 00 00 04 00 04; W 5C 90 FF; W 5C C0 01", 0.55 + 2 * 20},
    {"is31fl3751", "W 5C 00 00 04 00 04; W 5C 90 FF; W 5C C0 01 00 80", 0.55 + 20}, /* PHC parts the two pulses */
};

START_TEST(the_peak_is_the_worst_instant_of_the_scan)
{
    use_chips(peaks[_i].chip);
    play(peaks[_i].script);
    assert_near(peaks[_i].chip, sim_power(rig_sim(), 0).peak_na, 1e6 * peaks[_i].milliamps, 0.01);
}
END_TEST

START_TEST(an_open_led_draws_nothing_and_a_shorted_one_drops_the_whole_supply)
{
    use_chips("is31fl3737,vcc=5V,vf=3V");
    play(LIT_373X);
    assert_near("sound", sim_power(rig_sim(), 0).led_path_microwatts, 2000 * LEVEL_373X(255, 128), 0.1);
    play("fault SW1.CS1 short");
    assert_near("short", sim_power(rig_sim(), 0).led_path_microwatts, 5000 * LEVEL_373X(255, 128), 0.1);
    play("fault SW1.CS1 open");
    assert_near("open", sim_power(rig_sim(), 0).peak_na, 2e6, 0);
}
END_TEST

START_TEST(without_a_supply_there_is_no_dissipation)
{
    use_chips("is31fl3737");
    play(FULL_373X);
    assert_near("the dissipation", sim_power(rig_sim(), 0).microwatts, 0, 0);
    assert_findings("");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, table_1_of_the_3731s_note_holds, table_1);
    ADD_ROWS(tests, the_373x_examples_hold, examples);
    ADD_ROWS(tests, a_dark_chip_draws_its_quiescent_or_shutdown_current, idle);
    ADD_ROWS(tests, the_peak_is_the_worst_instant_of_the_scan, peaks);
    ADD_TESTS(tests, an_open_led_draws_nothing_and_a_shorted_one_drops_the_whole_supply,
              without_a_supply_there_is_no_dissipation);
}
