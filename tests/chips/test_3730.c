/* The IS31FL3730, field by field. */
#include "tests/chips/sheets.h"

#include <math.h>

static void set_up(void)
{
    use_chips("is31fl3730");
}

START_TEST(it_runs_from_power_on_with_40_ma_and_full_pwm)
{
    assert_dark();
    play("W 60 01 01", "W 60 0C 00");
    assert_lit("M1.C1.R1");
    assert_level("M1.C1.R1", 4.848485); /* 40 mA x 32 us / 264 us */
    assert_warnings("");
}
END_TEST

START_TEST(ssd_set_is_shutdown)
{
    play(LIT_3730, "W 60 00 80");
    assert_dark();
    play("W 60 00 00");
    assert_lit("M1.C1.R1");
}
END_TEST

static const struct size {
    unsigned adm, rows, columns;
} sizes[] = {{0, 8, 8}, {1, 7, 9}, {2, 6, 10}, {3, 5, 11}};

START_TEST(each_data_bit_lights_its_led_if_adm_includes_it)
{
    const struct size *size = &sizes[_i];
    playf("W 60 00 %02X", 0x18 | size->adm);
    for (unsigned dot = 0; dot < 2 * 11 * 8; dot++) {
        const unsigned matrix = dot / 88;
        const unsigned column = dot / 8 % 11;
        const unsigned row = dot % 8;
        const unsigned reg = (matrix ? 0x0E : 0x01) + column;
        playf("W 60 %02X %02X; W 60 0C 00", reg, 1U << row);
        if (column < size->columns && row < size->rows) {
            assert_lit("M%u.C%u.R%u", matrix + 1, column + 1, row + 1);
        } else {
            assert_dark();
        }
        playf("W 60 %02X 00", reg);
    }
}
END_TEST

START_TEST(dm_chooses_the_matrices_and_so_the_duty)
{
    const struct size *size = &sizes[_i];
    play("W 60 01 01", "W 60 0E 01", "W 60 0C 00");
    playf("W 60 00 %02X", 0x00 | size->adm);
    assert_level("M1.C1.R1", LEVEL_3730(40, 128, size->columns));
    assert_level("M2.C1.R1", 0);
    playf("W 60 00 %02X", 0x08 | size->adm);
    assert_level("M1.C1.R1", 0);
    assert_level("M2.C1.R1", LEVEL_3730(40, 128, size->rows));
    playf("W 60 00 %02X", 0x18 | size->adm);
    assert_level("M1.C1.R1", LEVEL_3730(40, 128, 16));
    assert_level("M2.C1.R1", LEVEL_3730(40, 128, 16));
    assert_warnings("");
}
END_TEST

START_TEST(dm_10_acts_as_00)
{
    play("W 60 01 01", "W 60 0E 01", "W 60 0C 00", "W 60 00 10");
    assert_lit("M1.C1.R1");
    assert_level("M1.C1.R1", LEVEL_3730(40, 128, 8));
}
END_TEST

START_TEST(only_the_data_waits_for_any_write_to_0c)
{
    play(LIT_3730, "W 60 01 02", "W 60 0D 08", "W 60 19 20");
    assert_lit("M1.C1.R1");
    assert_level("M1.C1.R1", LEVEL_3730(5, 32, 8));
    play("W 60 0C A7");
    assert_lit("M1.C1.R2");
}
END_TEST

START_TEST(a_burst_through_0c_shows_only_what_came_before_it)
{
    play("W 60 00 18 01 00*10 00 00 01");
    assert_lit("M1.C1.R1");
    play("W 60 0C 00");
    assert_lit("M1.C1.R1 M2.C1.R1");
}
END_TEST

START_TEST(cs_sets_the_peak_current)
{
    static const double milliamps[16] = {40, 45, 50, 55, 60, 65, 70, 75, 5, 10, 15, 20, 25, 30, 35, 40};
    play(LIT_3730);
    for (unsigned code = 0; code < 16; code++) {
        playf("W 60 0D %02X", code);
        assert_level("M1.C1.R1", LEVEL_3730(milliamps[code], 64, 8));
    }
}
END_TEST

START_TEST(pwm_counts_to_127_and_d7_means_128)
{
    play(LIT_3730);
    for (unsigned value = 0; value < 256; value++) {
        playf("W 60 19 %02X", value);
        assert_level("M1.C1.R1", LEVEL_3730(40, value < 128 ? value : 128, 8));
    }
}
END_TEST

START_TEST(any_write_to_ff_resets_settings_and_both_copies_of_the_data)
{
    play(LIT_3730, "W 60 00 1B", "W 60 0D 07", "W 60 02 01", "W 60 FF 5A");
    assert_dark();
    play("W 60 0C 00");
    assert_dark();
    play("W 60 01 80", "W 60 0C 00");
    assert_level("M1.C1.R8", LEVEL_3730(40, 128, 8));
}
END_TEST

START_TEST(a_read_address_is_refused)
{
    assert_that(refused_byte("R 60 ??") == 0, "the read was acknowledged");
    assert_that(refused_byte("W 60 00 R 60 ??") == 2, "the read was acknowledged");
}
END_TEST

START_TEST(registers_take_writes_while_sdb_is_low)
{
    play("pin SDB 0", LIT_3730, "pin SDB 1");
    assert_level("M1.C1.R1", LEVEL_3730(40, 64, 8));
    assert_warnings("");
}
END_TEST

START_TEST(two_8x8_matrices_scan_columns_then_rows_in_528_us)
{
    play("W 60 00 18", "W 60 19 04", "W 60 03 02", "W 60 10 02", "W 60 0C 00");
    restart_scan();
    assert_pulse("C1", PIN_LOW, 0, 32 * US);
    assert_pulse("R2", PIN_HIGH, 66 * US, 67 * US);
    assert_pulse("C8", PIN_LOW, 231 * US, 263 * US);
    assert_pulse("R1", PIN_LOW, 264 * US, 296 * US);
    assert_pulse("C3", PIN_HIGH, 297 * US, 298 * US);
    assert_pulse("C1", PIN_LOW, 528 * US, 560 * US);
}
END_TEST

START_TEST(one_7x9_matrix_scans_in_297_us)
{
    play("W 60 00 01", "W 60 09 01", "W 60 0C 00");
    restart_scan();
    assert_exposure("M1.C9.R1", 264 * US, 0);
    assert_exposure("M1.C9.R1", 32 * US, 40);
    assert_exposure("M1.C9.R1", 265 * US, 0);
    assert_exposure("M1.C9.R1", 32 * US, 40);
}
END_TEST

START_TEST(a_change_of_size_restarts_the_scan)
{
    play(LIT_3730, "wait 1ms", "W 60 00 03");
    time_from_last_byte();
    assert_pulse("C2", PIN_LOW, 33 * US, 65 * US);
    assert_pulse("C1", PIN_LOW, 363 * US, 395 * US);
}
END_TEST

START_TEST(a_en_scales_40_ma_by_the_input_whatever_cs_holds)
{
    play(LIT_3730, "W 60 0D 08", "audio 1Vpp");
    assert_level("M1.C1.R1", LEVEL_3730(5, 64, 8));
    play("W 60 00 04");
    assert_level("M1.C1.R1", LEVEL_3730(16, 64, 8));
    play("audio 2.5Vpp");
    assert_level("M1.C1.R1", LEVEL_3730(40, 64, 8));
    play("W 60 0D 20");
    assert_level("M1.C1.R1", LEVEL_3730(40, 64, 8));
}
END_TEST

START_TEST(ags_sets_the_gain)
{
    static const double decibels[8] = {0, 3, 6, 9, 12, 15, 18, -6};
    play(LIT_3730, "W 60 00 04", "audio 0.3Vpp");
    for (unsigned code = 0; code < 8; code++) {
        playf("W 60 0D %02X", code << 4);
        playf("expect M1.C1.R1 %.4fmA +-0.5%%", LEVEL_3730(40 * 0.3 * pow(10, decibels[code] / 20) / 2.5, 64, 8));
    }
}
END_TEST

START_TEST(the_light_fades_in_50_ms_once_the_sound_stops)
{
    play("W 60 00 04 01", "W 60 0C 00", "audio 2.5Vpp", "@1s audio 0Vpp");
    play("@1.010s expect M1.C1.R1 3.879mA +-3%", "@1.025s expect M1.C1.R1 2.424mA +-5%");
    play("@1.048s expect M1.C1.R1 on", "@1.050s expect M1.C1.R1 off");
}
END_TEST

START_TEST(a_sound_file_moves_the_light_and_then_leaves_it_dark)
{
    uint16_t millivolts[200];
    for (size_t i = 0; i < COUNT_OF(millivolts); i++) {
        millivolts[i] = i < 100 ? 625 : 2500;
    }
    const struct audio_clip clip = {millivolts, COUNT_OF(millivolts)};
    struct error error = {""};
    play(LIT_3730, "W 60 00 04");
    time_from_now();
    assert_that(sim_apply(rig_sim(), &(struct event){.kind = EVENT_AUDIO, .text = "a.wav", .clip = &clip}, &error),
                "%s", error.text);
    run_to(99 * MS);
    assert_level("M1.C1.R1", LEVEL_3730(10, 64, 8));
    run_to(101 * MS);
    assert_level("M1.C1.R1", LEVEL_3730(40, 64, 8));
    run_to(251 * MS);
    assert_dark();
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    ADD_ROWS(tests, each_data_bit_lights_its_led_if_adm_includes_it, sizes);
    ADD_ROWS(tests, dm_chooses_the_matrices_and_so_the_duty, sizes);
    ADD_TESTS(tests, it_runs_from_power_on_with_40_ma_and_full_pwm, ssd_set_is_shutdown, dm_10_acts_as_00,
              only_the_data_waits_for_any_write_to_0c, a_burst_through_0c_shows_only_what_came_before_it,
              cs_sets_the_peak_current, pwm_counts_to_127_and_d7_means_128,
              any_write_to_ff_resets_settings_and_both_copies_of_the_data, a_read_address_is_refused,
              registers_take_writes_while_sdb_is_low, two_8x8_matrices_scan_columns_then_rows_in_528_us,
              one_7x9_matrix_scans_in_297_us, a_change_of_size_restarts_the_scan,
              a_en_scales_40_ma_by_the_input_whatever_cs_holds, ags_sets_the_gain,
              the_light_fades_in_50_ms_once_the_sound_stops, a_sound_file_moves_the_light_and_then_leaves_it_dark);
}
