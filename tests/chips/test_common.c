/* What all eight chips have in common, and several of them on one bus. */
#include "chips/catalogue.h"
#include "tests/chips/sheets.h"

#include "traces/boards/board_spec.h"

#define SIXTEEN_STRAPS "50 51 52 53 54 55 56 57 58 59 5A 5B 5C 5D 5E 5F"
#define FAMILY_373X LIT_373X, "W 50 00 00", "W 50 00 01", "SW1.CS1", LEVEL_373X(255, 128), 20, 64 * US, 1632 * US

static const struct part {
    const char *name;
    const char *addresses; /* the strap at GND first */
    const char *lit, *sleep, *wake;
    const char *led; /* that `lit` lights, in the first slot */
    double level;
    unsigned rext_kilohms;
    sim_time pulse, cycle;
} parts[] = {
    {"is31fl3730", "60 61 62 63", LIT_3730, "W 60 00 80", "W 60 00 00", "M1.C1.R1", LEVEL_3730(40, 64, 8), 0, 16 * US,
     264 * US},
    {"is31fl3731", "74 75 76 77", LIT_3731, "W 74 0A 00", "W 74 0A 01", "C1-1", LEVEL_3731(128), 20, 57500, 1215 * US},
    {"is31fl3733", SIXTEEN_STRAPS, FAMILY_373X},
    {"is31fl3736", SIXTEEN_STRAPS, FAMILY_373X},
    {"is31fl3737", "50 55 5A 5F", FAMILY_373X},
    {"is31fl3738", "50 55 5A 5F", FAMILY_373X},
    {"is31fl3741", "30 31 32 33", LIT_3741, "W 30 00 00", "W 30 00 01", "SW1.CS1", LEVEL_3741(255, 255, 128, 9), 10,
     16 * US, 324 * US},
    {"is31fl3751", "5C 5D 5E 5F", LIT_3751, "W 5C C0 00", "W 5C C0 01", "SO1.SO2", LEVEL_3751(0.5, 9), 13, 230 * US,
     4224033},
};

static const struct part *use_lit(int row, const char *settings)
{
    char spec[64] = "";
    text_append(spec, sizeof spec, "%s%s", parts[row].name, settings);
    use_chips(spec);
    play(parts[row].lit);
    return &parts[row];
}

static double peak_of(const struct part *part)
{
    return part->level * (double)part->cycle / (double)part->pulse;
}

START_TEST(only_the_straps_give_an_address_and_the_chip_answers_only_there)
{
    for (unsigned address = 0; address < 128; address++) {
        char spec[32] = "";
        text_append(spec, sizeof spec, "%s@0x%02X", parts[_i].name, address);
        struct board *board = board_create(&chip_catalogue);
        struct error error;
        const bool is_taken = board_add_chip_spec(board, spec, &error);
        board_destroy(board);
        assert_that(is_taken == (strstr(parts[_i].addresses, strchr(spec, 'x') + 1) != NULL), "%s", spec);
        if (is_taken) {
            use_chips(spec);
        }
        for (unsigned probed = 0; is_taken && probed < 128; probed++) {
            assert_that(refused_byte("W %02X", probed) == (probed == address ? -1 : 0), "%s answers wrongly", spec);
        }
    }
}
END_TEST

START_TEST(a_probe_or_a_write_to_nothing_is_acknowledged_and_changes_nothing)
{
    const struct part *part = use_lit(_i, "");
    for (unsigned reg = 0; reg < 256; reg++) {
        assert_that(refused_byte("W %.2s %02X", part->addresses, reg) < 0, "the probe was refused");
    }
    assert_warnings("");
    assert_that(refused_byte("W %.2s E0 55 AA", part->addresses) < 0, "the write was refused");
    assert_lit("%s", part->led);
    assert_level(part->led, part->level);
}
END_TEST

START_TEST(either_shutdown_blanks_in_mid_pulse_and_keeps_the_registers)
{
    const struct part *part = use_lit(_i, "");
    restart_scan();
    play("wait 5us", "pin SDB 0");
    assert_dark();
    assert_exposure(part->led, 10 * MS, 0);
    play("pin SDB 1");
    assert_level(part->led, part->level);
    play(part->sleep);
    assert_dark();
    assert_exposure(part->led, 10 * MS, 0);
    play("pin SDB 0", "pin SDB 1");
    assert_dark();
    play(part->wake);
    assert_level(part->led, part->level);
}
END_TEST

START_TEST(leaving_either_shutdown_starts_the_scan_at_its_first_slot)
{
    const struct part *part = use_lit(_i, "");
    play("wait 1234us");
    restart_scan();
    assert_exposure(part->led, part->pulse, peak_of(part));
    assert_exposure(part->led, part->cycle - part->pulse, 0);
    play("wait 100us", part->sleep, part->wake);
    time_from_last_byte();
    assert_exposure(part->led, part->pulse - rig_elapsed(), peak_of(part));
    assert_exposure(part->led, part->cycle - part->pulse, 0);
}
END_TEST

START_TEST(an_exposure_of_whole_cycles_is_the_level_at_any_phase)
{
    const struct part *part = use_lit(_i, "");
    play("wait 10.007ms");
    assert_exposure(part->led, part->cycle, part->level);
    assert_exposure(part->led, 100000 * part->cycle, part->level);
}
END_TEST

START_TEST(osc_scales_the_scan_and_leaves_the_level)
{
    const struct part *part = use_lit(_i, ",osc=+25%");
    assert_level(part->led, part->level);
    restart_scan();
    run_to(800 * part->cycle);
    assert_exposure(part->led, part->pulse * 4 / 5, peak_of(part));
    assert_exposure(part->led, (part->cycle - part->pulse) * 4 / 5, 0);

    use_lit(_i, ",osc=-20%");
    restart_scan();
    assert_exposure(part->led, part->pulse * 5 / 4, peak_of(part));
    assert_exposure(part->led, part->cycle - part->pulse, 0);
}
END_TEST

START_TEST(osc_scales_effects_and_interrupts_too)
{
    use_chips("is31fl3731,osc=+25%");
    play(LIT_3731, "W 74 02 11 0A", "W 74 00 08");
    time_from_last_byte();
    assert_pulse("INTB", PIN_LOW, 88 * MS, 93600 * US); /* 110 and 7 ms */

    use_chips("is31fl3737,osc=-20%");
    play(LIT_373X, "fault SW1.CS1 open", "W 50 F0 0D", "W 50 00 05 01 00 00 00 01");
    play("wait 1s", "W 50 00 01", "W 50 00 07");
    time_from_last_byte();
    assert_pulse("INTB", PIN_LOW, 4080 * US, 14080 * US); /* 3.264 and 8 ms */
    play("W 50 0E 00");
    time_from_last_byte();
    assert_pulse("INTB", PIN_LOW, 525 * MS, 535 * MS); /* 420 and 8 ms */
}
END_TEST

START_TEST(the_current_is_inversely_proportional_to_the_resistor)
{
    for (int row = 0; row < (int)COUNT_OF(parts); row++) {
        if (parts[row].rext_kilohms) {
            const struct part *part = use_lit(row, ",rext=33.2k");
            assert_level(part->led, part->level * part->rext_kilohms / 33.2);
        }
    }
}
END_TEST

START_TEST(a_power_cycle_forgets_everything)
{
    const struct part *part = use_lit(_i, "");
    play("power cycle", part->wake);
    assert_dark();
    play(part->lit);
    assert_level(part->led, part->level);
}
END_TEST

START_TEST(a_broken_led_gives_no_light_until_it_is_mended)
{
    const struct part *part = use_lit(_i, "");
    playf("fault %s open; expect lit 0; expect %s off over 10ms", part->led, part->led);
    playf("fault %s short; expect lit 0; expect %s off over 10ms", part->led, part->led);
    playf("power cycle; %s expect lit 0; fault %s none", part->lit, part->led);
    assert_level(part->led, part->level);
}
END_TEST

START_TEST(the_pointer_starts_at_00_survives_stop_and_steps_on_every_byte)
{
    use_chips("is31fl3741");
    play("W 30 00 11 22 33 44", "W 30 01");
    assert_reads("R 30 22");
    play("W 30");
    assert_reads("R 30 33 44");
    play("W 30 01 55");
    assert_reads("R 30 33");

    use_chips("is31fl3731");
    use_power_on("ones");
    assert_that(refused_byte("R 74 ??*179") < 0 && refused_byte("W 74") < 0, "the read was refused");
    play("R 74 ??");
    assert_reads("R 74 00"); /* B4h, the first address with no register */
}
END_TEST

START_TEST(the_pointer_steps_past_fd_and_wraps_to_00)
{
    use_chips("is31fl3731");
    play("W 74 FD 02 00 00 A5 5A");
    assert_reads("W 74 FC R 74 00 02 00 00 A5 5A");
}
END_TEST

START_TEST(a_burst_steps_through_gaps_and_read_only_registers)
{
    use_chips("is31fl3737");
    play(LIT_373X, PAGE(1), "W 50 00 00*5 01 00 00 02 00*7 03");
    assert_lit("SW1.CS6 SW1.CS7 SW2.CS1");
    use_chips("is31fl3731");
    play(FUNCTIONS, "W 74 06 00 FF 21");
    assert_reads("W 74 07 R 74 00 21");
    assert_warnings("");
}
END_TEST

/* Each script does all but write the brightness data. */
static const struct {
    const char *chip, *script;
    unsigned undefined_leds;
} unwritten[] = {
    {"is31fl3730", "W 60 0C 00", 0},
    {"is31fl3731", FUNCTIONS "W 74 0A 01", 144},
    {"is31fl3733", "W 50 00 FF*24;" PAGE(3) "W 50 00 01 FF", 0},
    {"is31fl3736", "W 50 00 FF*24;" PAGE(3) "W 50 00 01 FF", 0},
    {"is31fl3737", "W 50 00 FF*24;" PAGE(3) "W 50 00 01 FF", 144},
    {"is31fl3738", "W 50 00 FF*24;" PAGE(3) "W 50 00 01 FF", 0},
    {"is31fl3741", PAGE_3741(2) "W 30 00 FF*180;" PAGE_3741(4) "W 30 00 01 FF", 0},
    {"is31fl3751", "W 5C C0 01", 0},
};

static uint64_t picture_after(int row, const char *fill)
{
    uint32_t nanoamps[CHIP_MAX_CHANNELS] = {0};
    use_power_on(fill);
    play(unwritten[row].script, "wait 10ms");
    assert_warnings(unwritten[row].undefined_leds ? "uninitialized" : "");
    sim_levels(rig_sim(), nanoamps);
    uint64_t digest = 0;
    for (size_t i = 0; i < COUNT_OF(nanoamps); i++) {
        digest = digest * 31 + nanoamps[i];
    }
    return digest;
}

START_TEST(the_power_on_fill_shows_only_where_the_sheet_gives_no_default)
{
    use_chips(unwritten[_i].chip);
    picture_after(_i, "zero");
    assert_dark();
    const uint64_t ones = picture_after(_i, "ones");
    playf("expect lit %u", unwritten[_i].undefined_leds);
    const uint64_t noise = picture_after(_i, "random:7");
    assert_that(noise == picture_after(_i, "random:7"), "one seed gave two pictures");
    if (unwritten[_i].undefined_leds) {
        assert_that(noise && noise != ones && noise != picture_after(_i, "random:8"), "the noise is not noise");
    } else {
        assert_dark();
    }
}
END_TEST

START_TEST(undefined_memory_reads_as_the_fill_and_never_mismatches)
{
    use_chips("is31fl3731");
    use_power_on("ones");
    play(FRAME(7), "W 74 00 R 74 12 34");
    assert_that(read_register(0x74, 0xB3) == 0xFF, "the fill is not there");
    play("W 74 B3 00", "power cycle", FRAME(7));
    assert_that(read_register(0x74, 0xB3) == 0xFF, "the fill did not come back");
    assert_warnings("");
}
END_TEST

START_TEST(chips_on_one_bus_take_only_their_own_traffic)
{
    use_chips("is31fl3730; is31fl3731; is31fl3736; is31fl3741; is31fl3751; is31fl3737@0x5F; is31fl3733@0x51");
    play(LIT_3730, LIT_3731, "W 3C 00 AF", LIT_373X, LIT_3741, LIT_3751, "W 5F", "W 51");
    assert_lit("60:M1.C1.R1 74:C1-1 50:SW1.CS1 30:SW1.CS1 5C:SO1.SO2");
    assert_level("50:SW1.CS1", LEVEL_373X(255, 128));
    play("W 5F FE C5");
    assert_reads("W 5F FE R 5F C5 W 51 FE R 51 00");
    play("W 60 00 80 W 5C C0 00", "pin 74:SDB 0");
    assert_lit("50:SW1.CS1 30:SW1.CS1");
    play("pin SDB 0");
    assert_dark();
    assert_warnings("");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_power_on_fill_shows_only_where_the_sheet_gives_no_default, unwritten);
    ADD_ROWS(tests, only_the_straps_give_an_address_and_the_chip_answers_only_there, parts);
    ADD_ROWS(tests, a_probe_or_a_write_to_nothing_is_acknowledged_and_changes_nothing, parts);
    ADD_ROWS(tests, either_shutdown_blanks_in_mid_pulse_and_keeps_the_registers, parts);
    ADD_ROWS(tests, leaving_either_shutdown_starts_the_scan_at_its_first_slot, parts);
    ADD_ROWS(tests, an_exposure_of_whole_cycles_is_the_level_at_any_phase, parts);
    ADD_ROWS(tests, osc_scales_the_scan_and_leaves_the_level, parts);
    ADD_ROWS(tests, a_power_cycle_forgets_everything, parts);
    ADD_ROWS(tests, a_broken_led_gives_no_light_until_it_is_mended, parts);
    ADD_TESTS(tests, osc_scales_effects_and_interrupts_too, the_current_is_inversely_proportional_to_the_resistor,
              the_pointer_starts_at_00_survives_stop_and_steps_on_every_byte, the_pointer_steps_past_fd_and_wraps_to_00,
              a_burst_steps_through_gaps_and_read_only_registers,
              undefined_memory_reads_as_the_fill_and_never_mismatches, chips_on_one_bus_take_only_their_own_traffic);
}
