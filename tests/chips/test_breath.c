/* The breath engines of the 373x family and the IS31FL3751. */
#include "tests/chips/sheets.h"

#define UNIT (210 * MS)

/* The 3751 comes last, as engine 0: it has only the one, and no interrupt. */
static const struct engine {
    const char *chip;
    unsigned number;
} engines[] = {
    {"is31fl3737", 1}, {"is31fl3737", 2}, {"is31fl3737", 3}, {"is31fl3738", 1}, {"is31fl3738", 2},
    {"is31fl3738", 3}, {"is31fl3733", 1}, {"is31fl3733", 2}, {"is31fl3733", 3}, {"is31fl3736", 1},
    {"is31fl3736", 2}, {"is31fl3736", 3}, {"is31fl3751", 0},
};

/* Register codes. */
struct breath_setting {
    unsigned t1, t2, t3, t4, begin, end, loops;
};

static const struct engine *engine;

static void use_engine(int row)
{
    engine = &engines[row];
    use_chips(engine->chip);
    if (engine->number) {
        playf(LIT_373X PAGE(2) "W 50 00 %02X;" PAGE(3), engine->number);
    } else {
        play(LIT_3751, "W 5C B4 01");
    }
}

/* Plays the script for the kind of chip in use, and zeroes the stopwatch at its last byte. */
static void play_either(const char *on_373x, const char *on_3751)
{
    play(engine->number ? on_373x : on_3751);
    time_from_last_byte();
}

static void write_settings(struct breath_setting b)
{
    const unsigned loop = b.end << 6 | b.begin << 4 | b.loops >> 8;
    if (engine->number) {
        playf("W 50 %02X %02X %02X %02X %02X", 4 * engine->number - 2, b.t1 << 5 | b.t2 << 1, b.t3 << 5 | b.t4 << 1,
              loop, b.loops & 0xFF);
    } else {
        playf("W 5C C4 %02X %02X %02X %02X", b.t1 << 4 | b.t2, b.t3 << 4 | b.t4, loop, b.loops & 0xFF);
    }
}

static void start(struct breath_setting breath)
{
    write_settings(breath);
    play_either("W 50 00 01; W 50 00 03; W 50 0E 00", "W 5C C0 01; W 5C C0 09; W 5C C8 00");
}

static unsigned step_count(void)
{
    return engine->number ? 128 : 256;
}

static void assert_at_step(unsigned step)
{
    if (engine->number) {
        assert_level("SW1.CS1", LEVEL_373X(255, breath_curve(step, 128, 255)));
    } else {
        assert_level("SO1.SO2", LEVEL_3751(breath_curve(step, 256, 4095) / 4096.0, 9));
    }
}

enum phase { T1, T2, T3, T4 };

/* Looks at a phase in its first and last steps and one between. Returns when it ends. */
static sim_time assert_phase(enum phase phase, sim_time from, sim_time length)
{
    const unsigned top = step_count() - 1;
    const unsigned steps[] = {1, top / 3, top - 1};
    for (size_t i = 0; i < COUNT_OF(steps) && length > 0; i++) {
        const unsigned expected[] = {steps[i], top, top - steps[i], 0};
        run_to(from + middle_of_step(steps[i], step_count(), length));
        assert_at_step(expected[phase]);
    }
    return from + length;
}

static void assert_one_cycle(sim_time t1, sim_time t2, sim_time t3, sim_time t4)
{
    const sim_time lengths[] = {t1, t2, t3, t4, t1};
    sim_time time = 0;
    for (unsigned i = 0; i < COUNT_OF(lengths); i++) {
        time = assert_phase(i % 4, time, lengths[i]);
    }
}

/* In milliseconds. T1 and T3 start at the second entry. */
static const sim_time times[] = {0, 210, 420, 840, 1680, 3360, 6720, 13440, 26880, 53760, 107520};

START_TEST(a_rise_follows_the_curve_and_a_fall_mirrors_it)
{
    use_engine(_i);
    start((struct breath_setting){0});
    for (unsigned step = 0; step < 2 * step_count(); step++) {
        run_to(middle_of_step(step, step_count(), UNIT));
        assert_at_step(step < step_count() ? step : 2 * step_count() - 1 - step);
    }
    assert_warnings("");
}
END_TEST

START_TEST(t1_and_t3_run_from_0_21_to_26_88_s)
{
    use_engine(_i);
    for (unsigned code = 0; code < 8; code++) {
        start((struct breath_setting){.t1 = code});
        assert_one_cycle(times[code + 1] * MS, 0, UNIT, 0);
        start((struct breath_setting){.t3 = code});
        assert_one_cycle(UNIT, 0, times[code + 1] * MS, 0);
    }
}
END_TEST

START_TEST(t2_runs_to_26_88_s_and_t4_to_107_52_s_and_later_codes_act_as_those)
{
    use_engine(_i);
    for (unsigned code = 0; code < 16; code++) {
        start((struct breath_setting){.t2 = code});
        assert_one_cycle(UNIT, times[code < 8 ? code : 8] * MS, UNIT, 0);
        start((struct breath_setting){.t4 = code});
        assert_one_cycle(UNIT, 0, UNIT, times[code < 10 ? code : 10] * MS);
    }
}
END_TEST

/* Walks the phases as the sheet spells them out: a loop ends with T3, and ending lit adds T4 and T1. */
static sim_time assert_whole_run(struct breath_setting breath)
{
    const sim_time lengths[] = {2 * UNIT, 4 * UNIT, UNIT, 8 * UNIT};
    sim_time time = 0;
    enum phase phase = breath.begin;
    for (unsigned counted = 0; counted < breath.loops; phase = (phase + 1) % 4) {
        time = assert_phase(phase, time, lengths[phase]);
        counted += phase == T3;
    }
    if (breath.end % 2) {
        time = assert_phase(T1, assert_phase(T4, time, lengths[T4]), lengths[T1]);
    }
    return time;
}

START_TEST(every_lb_and_le_runs_its_phases_and_interrupts_at_the_very_end)
{
    use_engine(_i);
    play_either("W 50 F0 0C", "");
    for (unsigned setting = 0; setting < 4 * 4 * 3; setting++) {
        const struct breath_setting breath = {1, 3, 0, 4, setting % 4, setting / 4 % 4, setting / 16 + 1};
        start(breath);
        const sim_time end = assert_whole_run(breath);
        if (engine->number) {
            assert_pulse("INTB", PIN_LOW, end, end + 8 * MS);
        }
        for (unsigned after = 1; after < 20; after++) {
            run_to(end + after * UNIT - UNIT / 2);
            assert_at_step(breath.end % 2 ? step_count() - 1 : 0);
        }
    }
}
END_TEST

/* With a period of 0.42 s, the last rise starts after `loops` of them, and no fall follows. */
static void assert_loop_count(unsigned loops)
{
    start((struct breath_setting){.end = 1, .loops = loops});
    assert_phase(T2, assert_phase(T1, 2 * UNIT * loops, UNIT), UNIT);
}

START_TEST(lta_counts_256_loops_and_ltb_one)
{
    static const unsigned counts[] = {1, 2, 255, 256, 257, 612, 1365, 2730, 4095};
    use_engine(_i);
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        assert_loop_count(counts[i]);
    }
}
END_TEST

START_TEST(zero_loops_is_endless)
{
    use_engine(_i);
    play_either("W 50 F0 04", "");
    start((struct breath_setting){.end = 1});
    assert_phase(T3, assert_phase(T1, 2 * UNIT * 100000000, UNIT), UNIT);
    if (engine->number) {
        assert_pin("INTB", PIN_HIGH);
    }
}
END_TEST

START_TEST(new_times_wait_for_00_in_the_update_register)
{
    use_engine(_i);
    start((struct breath_setting){0});
    write_settings((struct breath_setting){.t1 = 2});
    play(engine->number ? "W 50 0E 01" : "W 5C C8 01");
    assert_phase(T1, 2 * UNIT, UNIT);
    play_either("W 50 00 01; W 50 00 03", "W 5C C0 01; W 5C C0 09");
    assert_one_cycle(UNIT, 0, UNIT, 0);
    play_either("W 50 0E 00", "W 5C C8 00");
    assert_one_cycle(4 * UNIT, 0, UNIT, 0);
}
END_TEST

START_TEST(the_loop_settings_wait_for_the_update_but_on_the_3751_for_any_restart)
{
    use_engine(_i);
    start((struct breath_setting){0});
    write_settings((struct breath_setting){.begin = 2});
    assert_phase(T1, 2 * UNIT, UNIT);
    play_either("W 50 00 01; W 50 00 03", "W 5C C0 01; W 5C C0 09");
    assert_phase(engine->number ? T1 : T3, 0, UNIT);
}
END_TEST

START_TEST(rewriting_a_set_enable_bit_does_not_restart_and_clearing_it_gives_pwm)
{
    use_engine(_i);
    start((struct breath_setting){0});
    run_to(UNIT / 2);
    play(engine->number ? "W 50 00 03" : "W 5C C0 09");
    assert_phase(T3, UNIT, UNIT);
    play_either("W 50 00 01; expect SW1.CS1 1.641mA", "W 5C C0 01; expect SO1.SO2 1.089mA");
}
END_TEST

START_TEST(an_led_leaves_and_joins_the_running_phase_at_once)
{
    use_engine(_i);
    start((struct breath_setting){0});
    run_to(UNIT / 2);
    if (engine->number) {
        playf(PAGE(2) "W 50 00 00; expect SW1.CS1 1.641mA; W 50 00 %02X", engine->number);
    } else {
        play("W 5C B4 00", "expect SO1.SO2 1.089mA", "W 5C B4 01");
    }
    assert_phase(T3, UNIT, UNIT);
}
END_TEST

START_TEST(a_breathing_led_ignores_pwm_but_obeys_its_switch_and_the_current)
{
    use_engine(_i);
    start((struct breath_setting){.t2 = 8, .begin = 1});
    play_either(PAGE(1) "W 50 00 00", "W 5C 00 00 00");
    assert_at_step(step_count() - 1);
    play_either(PAGE(3) "W 50 01 40; expect SW1.CS1 0.8203mA", "W 5C C1 02; W 5C 90 07; expect SO1.SO2 0.5444mA");
    play_either(PAGE(0) "W 50 00 FE", "W 5C 01 10");
    assert_dark();
}
END_TEST

START_TEST(breath_pauses_during_either_shutdown)
{
    use_engine(_i);
    start((struct breath_setting){0});
    play("wait 50ms", "pin SDB 0", "wait 1s", "pin SDB 1");
    play(engine->number ? "W 50 00 02; wait 999.9275ms; W 50 00 03" : "W 5C C0 08; wait 999.9275ms; W 5C C0 09");
    assert_phase(T3, 2 * SECOND + UNIT, UNIT);
}
END_TEST

START_TEST(iab_lets_each_engine_set_its_bit_even_if_no_led_uses_it)
{
    for (int row = 0; engines[row].number; row++) {
        use_engine(row);
        play(PAGE(2), "W 50 00 00", PAGE(3));
        start((struct breath_setting){.loops = 1});
        play("wait 1s", "expect INTB 1", "W 50 F0 04", "expect INTB 1");
        assert_reads("W 50 F1 R 50 00");
        start((struct breath_setting){.loops = 1});
        play("wait 1h", "expect INTB 0");
        assert_reads("W 50 F1 R 50 %02X", 2 << engine->number);
        play("expect INTB 1", "wait 1s", "expect INTB 1");
    }
}
END_TEST

START_TEST(three_engines_run_side_by_side_and_their_bits_add_up)
{
    use_chips("is31fl3733");
    play(LIT_373X, PAGE(2), "W 50 BD 01 02 03", PAGE(3), "W 50 F0 04");
    play("W 50 02 00 00 00 01  00 00 40 01  10 00 10 01", "W 50 00 03", "W 50 0E 00", "wait 1s");
    assert_lit("SW1.CS1 SW12.CS15 SW12.CS16");
    assert_reads("W 50 F1 R 50 0C");
    play("wait 30s");
    assert_lit("SW1.CS1 SW12.CS15");
    assert_reads("W 50 F1 R 50 10");
}
END_TEST

START_TEST(each_cell_of_a_3738_led_obeys_its_own_mode)
{
    use_chips("is31fl3738");
    play(LIT_373X, PAGE(2), "W 50 11 01", PAGE(3), "W 50 02 10 00 10", "W 50 00 03", "W 50 0E 00");
    assert_level("SW1.CS1", LEVEL_373X(255, 128 + 255));
    assert_warnings("");
}
END_TEST

START_TEST(the_3751_breathes_alike_at_every_pfs_but_not_in_8_bit_mode)
{
    use_engine(COUNT_OF(engines) - 1);
    for (unsigned pfs = 0; pfs < 8; pfs++) {
        playf("W 5C C2 %02X", pfs);
        start((struct breath_setting){0});
        assert_one_cycle(UNIT, 0, UNIT, 0);
    }
    play("W 5C 00 40", "W 5C C2 08", "wait 100ms");
    assert_level("SO1.SO2", LEVEL_3751(0.25, 9));
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_rise_follows_the_curve_and_a_fall_mirrors_it, engines);
    ADD_ROWS(tests, t1_and_t3_run_from_0_21_to_26_88_s, engines);
    ADD_ROWS(tests, t2_runs_to_26_88_s_and_t4_to_107_52_s_and_later_codes_act_as_those, engines);
    ADD_ROWS(tests, every_lb_and_le_runs_its_phases_and_interrupts_at_the_very_end, engines);
    ADD_ROWS(tests, lta_counts_256_loops_and_ltb_one, engines);
    ADD_ROWS(tests, zero_loops_is_endless, engines);
    ADD_ROWS(tests, new_times_wait_for_00_in_the_update_register, engines);
    ADD_ROWS(tests, the_loop_settings_wait_for_the_update_but_on_the_3751_for_any_restart, engines);
    ADD_ROWS(tests, rewriting_a_set_enable_bit_does_not_restart_and_clearing_it_gives_pwm, engines);
    ADD_ROWS(tests, an_led_leaves_and_joins_the_running_phase_at_once, engines);
    ADD_ROWS(tests, a_breathing_led_ignores_pwm_but_obeys_its_switch_and_the_current, engines);
    ADD_ROWS(tests, breath_pauses_during_either_shutdown, engines);
    ADD_TESTS(tests, iab_lets_each_engine_set_its_bit_even_if_no_led_uses_it,
              three_engines_run_side_by_side_and_their_bits_add_up, each_cell_of_a_3738_led_obeys_its_own_mode,
              the_3751_breathes_alike_at_every_pfs_but_not_in_8_bit_mode);
}
