/* Time on the bus, observers, snapshots, refused events and the summary's figures. */
#include "tests/support/rig/rig.h"
#include "traces/native/trace_line.h"

#define BIT 2500 /* at 400 kHz */

static const struct {
    const char *script;
    sim_time end;
} durations[] = {
    {"W 60", 11 * BIT},
    {"W 68 75 R 68 71", (1 + 18 + 1 + 18 + 1) * BIT},
    {"W 60 19 NACK 10", 29 * BIT},
    {"clock 300kHz; W 60 01 00*10", 366666}, /* 110 bits, from their origin */
    {"@1ms W 60; @1.01ms W 60", MILLISECOND + 22 * BIT},
    {"wait 1ms; expect M1.C1.R1 off over 5us", MILLISECOND + 5 * MICROSECOND},
};

START_TEST(an_event_takes_its_bit_times)
{
    use_chips("3730");
    play(durations[_i].script);
    ck_assert_uint_eq(sim_now(rig_sim()), durations[_i].end);
}
END_TEST

static void record_level(struct observer *observer, struct sim *sim)
{
    uint32_t levels[CHIP_MAX_CHANNELS];
    sim_levels(sim, levels);
    *(uint32_t *)observer->context = levels[0];
}

/* 0Ch is the third byte on the wire, so it acts after 1 + 27 bits, while the burst goes on. */
START_TEST(an_observer_sees_a_byte_act_at_the_end_of_its_ninth_bit)
{
    uint32_t before = 1;
    uint32_t after = 0;
    struct observer early = {&before, MILLISECOND + 28 * BIT - 1, .wake = record_level};
    struct observer exact = {&after, MILLISECOND + 28 * BIT, .wake = record_level};
    use_chips("3730");
    sim_observe(rig_sim(), &early);
    sim_observe(rig_sim(), &exact);
    play("W 60 01 01", "@1ms W 60 0C 00 08");
    ck_assert_uint_eq(before, 0);
    ck_assert_uint_eq(after, 4848485); /* 40 mA x 32 / 33 / 8 */
}
END_TEST

START_TEST(an_expect_inside_an_exposure_does_not_disturb_it)
{
    uint32_t levels[CHIP_MAX_CHANNELS];
    use_chips("3730");
    play("W 60 01 01 00*10 00", "wait 1ms");
    sim_begin_exposure(rig_sim(), 264 * MICROSECOND);
    play("expect M1.C2.R1 off over 100us", "wait 1ms");
    sim_exposure(rig_sim(), levels);
    ck_assert_uint_eq(levels[0], 4848485);
}
END_TEST

START_TEST(a_snapshot_is_independent_of_its_original)
{
    use_chips("3730");
    play("W 60 01 01 00*10 00");
    struct sim *snapshot =
        sim_create(sim_board(rig_sim()), (struct power_on){POWER_ON_ZERO, 0}, (struct finding_sink){0});
    sim_copy(snapshot, rig_sim());
    play("power cycle", "wait 1s");
    assert_dark();
    sim_copy(rig_sim(), snapshot);
    assert_lit("M1.C1.R1");
    ck_assert_uint_eq(sim_now(rig_sim()), (2 + 14 * 9) * BIT);
    sim_destroy(snapshot);
}
END_TEST

static const char *const refused[][2] = {
    {"@1s expect SW1.CS1 on", "no LED"},    {"@1s pin IICRST 1", "no such chip has"},
    {"@1s pin INTB 0", "cannot be driven"}, {"@1s fault C1-1 open", "not fitted"},
    {"@876000h W 74 FD 00", "100 years"},   {"@1s wait 876000h", "100 years"},
    {"@1s audio song.wav", "give a level"}, {"@1s rext 75:33k", "no chip at 0x75"},
};

START_TEST(a_refused_event_takes_no_time)
{
    struct trace_parser *parser = trace_parser_create();
    struct event event;
    struct error error = {""};
    use_board("adafruit-charliewing");
    ck_assert(trace_parse_line(parser, refused[_i][0], strlen(refused[_i][0]), &event, &error) == LINE_EVENT);
    ck_assert(!sim_apply(rig_sim(), &event, &error) && sim_now(rig_sim()) == 0);
    assert_contains(error.text, refused[_i][1]);
    trace_parser_destroy(parser);
}
END_TEST

START_TEST(a_resistor_is_changed_on_one_chip_or_on_all_that_have_one)
{
    use_chips("3730", "3731@0x74", "3731@0x75");
    play("W 74 00 01 00*35 80 00*143; W 74 FD 0B; W 74 0A 01", "W 75 00 01 00*35 80 00*143; W 75 FD 0B; W 75 0A 01");
    const double at_20k = 680.0 / 20 * 128 / 256 * 115 / 1215;
    play("rext 75:40k");
    assert_level("74:C1-1", at_20k);
    assert_level("75:C1-1", at_20k / 2);
    play("rext 80k");
    assert_level("74:C1-1", at_20k / 4);
    assert_level("75:C1-1", at_20k / 4);
}
END_TEST

START_TEST(figures_count_one_chips_traffic)
{
    use_chips("3730");
    play("W 60 01 01 02", "W 60 0C 00", "W 68 00", "wait 5ms", "W 60 01 01 03", "W 60 01 01 03", "W 60 01 00 00");
    const struct chip_figures figures = sim_figures(rig_sim(), 0);
    assert_that(figures.transfers == 5 && figures.bytes == 19 && sim_foreign_transfers(rig_sim()) == 1, "counts");
    assert_that(figures.busy == (4 * 38 + 29) * BIT && figures.longest_stretch == 3 * 38 * BIT, "times");
    assert_that(figures.stored_bytes == 8 && figures.unchanged_bytes == 3, "unchanged bytes");
    assert_that(figures.picture_updates == 3, "picture updates");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, an_event_takes_its_bit_times, durations);
    ADD_ROWS(tests, a_refused_event_takes_no_time, refused);
    ADD_TESTS(tests, an_observer_sees_a_byte_act_at_the_end_of_its_ninth_bit,
              an_expect_inside_an_exposure_does_not_disturb_it, a_snapshot_is_independent_of_its_original,
              a_resistor_is_changed_on_one_chip_or_on_all_that_have_one, figures_count_one_chips_traffic);
}
