/* The IS31FL3731's frames, picture mode, blink, scan and audio. */
#include "tests/chips/sheets.h"

#include <math.h>

static void set_up(void)
{
    use_chips("is31fl3731");
}

START_TEST(the_function_registers_start_at_zero_so_it_is_shut_down)
{
    play(FRAME(0), "W 74 00 FF*180", FUNCTIONS);
    assert_reads("W 74 00 R 74 00 00 00 00 ?? 00 00 00 00 00 00 00 00");
    assert_dark();
    play("W 74 0A 01", "expect lit 144", "W 74 0A 00");
    assert_dark();
}
END_TEST

START_TEST(fd_starts_at_frame_1_and_reads_back)
{
    assert_reads("W 74 FD R 74 00");
    play("W 74 24 5A", FUNCTIONS);
    assert_reads("W 74 FD R 74 0B");
    assert_reads("W 74 FD 00 W 74 24 R 74 5A");
}
END_TEST

START_TEST(each_frame_keeps_its_own_180_bytes)
{
    for (unsigned frame = 0; frame < 8; frame++) {
        playf("W 74 FD %02X; W 74 00 1%u*18 2%u*18 3%u*144", frame, frame, frame, frame);
    }
    for (unsigned frame = 0; frame < 8; frame++) {
        assert_reads("W 74 FD %02X W 74 00 R 74 1%u*18 2%u*18 3%u*144", frame, frame, frame, frame);
    }
    assert_warnings("never-lit");
}
END_TEST

START_TEST(function_registers_read_back_with_unused_bits_at_zero)
{
    play(FUNCTIONS, "W 74 00 E7 FF FF FF FF FF FF", "W 74 08 FF FF FE FF FF", "W 74 C2 FF");
    assert_reads("W 74 00 R 74 07 07 77 3F ?? 2F 01 ?? 77 17 00 1F FF");
    assert_reads("W 74 C2 R 74 10");
}
END_TEST

START_TEST(any_value_read_from_04_is_right)
{
    play(FUNCTIONS, "W 74 04 11", "W 74 04 R 74 22", "W 74 04 R 74 DD");
    assert_findings("");
}
END_TEST

START_TEST(each_on_off_bit_has_its_led)
{
    play(LIT_3731, FRAME(0), "W 74 00 00*36 FF*144");
    for (unsigned i = 0; i < 144; i++) {
        playf("W 74 %02X %02X", i / 8, 1U << i % 8);
        assert_lit("C%u-%u", i / 16 + 1, i % 16 + 1);
        playf("W 74 %02X 00", i / 8);
    }
}
END_TEST

START_TEST(each_pwm_byte_has_its_led)
{
    play(LIT_3731, FRAME(0));
    for (unsigned i = 0; i < 144; i++) {
        playf("W 74 %02X 01", 0x24 + i);
        assert_lit("C%u-%u", i / 16 + 1, i % 16 + 1);
        playf("W 74 %02X 00", 0x24 + i);
    }
}
END_TEST

START_TEST(pwm_scales_the_sheets_3_2_ma)
{
    play(LIT_3731, FRAME(0));
    for (unsigned pwm = 0; pwm < 256; pwm++) {
        playf("W 74 24 %02X", pwm);
        assert_level("C1-1", LEVEL_3731(pwm));
    }
    play("expect C1-1 3.2mA");
}
END_TEST

START_TEST(pfs_chooses_the_picture_and_cfd_names_it)
{
    use_3731_with_eight_frames();
    play("W 74 00 05"); /* FS means nothing in picture mode */
    for (unsigned frame = 0; frame < 8; frame++) {
        playf("W 74 01 %02X", frame);
        assert_lit("C1-%u", frame + 1);
        assert_reads("W 74 07 R 74 %02X", frame);
    }
    assert_warnings("");
}
END_TEST

START_TEST(ic_takes_pwm_from_frame_1_but_not_on_off_or_blink)
{
    play(FRAME(0), "W 74 00 00*36 10 20 30 00*141", FRAME(2), "W 74 00 05 00*17 04 00*17 FF*144");
    play(FUNCTIONS, "W 74 01 02", "W 74 0A 01");
    assert_level("C1-1", LEVEL_3731(255));
    play("W 74 05 29");
    assert_lit("C1-1 C1-3");
    assert_level("C1-1", LEVEL_3731(0x10));
    assert_level("C1-3", LEVEL_3731(0x30));
    play("wait 200ms");
    assert_lit("C1-1");
}
END_TEST

START_TEST(each_blink_bit_has_its_led)
{
    play(LIT_3731, FRAME(0), "W 74 24 FF*144", FUNCTIONS, "W 74 05 0F", FRAME(0), "wait 1s");
    for (unsigned i = 0; i < 144; i++) {
        playf("W 74 %02X %02X", 0x12 + i / 8, 1U << i % 8);
        playf("expect C%u-%u off; expect lit 143; W 74 %02X 00", i / 16 + 1, i % 16 + 1, 0x12 + i / 8);
    }
}
END_TEST

START_TEST(the_blink_period_is_a_times_270_ms_and_lit_first)
{
    play(LIT_3731, FRAME(0), "W 74 12 01", FUNCTIONS);
    for (unsigned a = 1; a < 8; a++) {
        playf("W 74 05 %02X", 0x08 | a);
        time_from_last_byte();
        for (unsigned half = 1; half <= 3; half++) {
            run_to(135 * MS * a * half - 1);
            assert_level("C1-1", half % 2 ? LEVEL_3731(128) : 0);
            run_to(135 * MS * a * half);
            assert_level("C1-1", half % 2 ? 0 : LEVEL_3731(128));
        }
    }
}
END_TEST

START_TEST(blink_needs_be_and_a_period)
{
    play(LIT_3731, FRAME(0), "W 74 12 01", FUNCTIONS);
    play("W 74 05 01", "wait 200ms", "expect C1-1 on");
    play("W 74 05 08", "expect C1-1 1.609mA over 12.15s");
}
END_TEST

START_TEST(only_a_change_of_be_or_a_restarts_the_blink)
{
    play(LIT_3731, FRAME(0), "W 74 12 01", FUNCTIONS, "@1s W 74 05 09");
    play("@1.15s W 74 05 09", "W 74 05 29", "expect C1-1 off", "@1.28s expect C1-1 on");
    play("@1.45s expect C1-1 off", "W 74 05 2A", "expect C1-1 on", "@1.71s expect C1-1 on", "@1.73s expect C1-1 off");
}
END_TEST

START_TEST(blink_pauses_during_shutdown)
{
    play(LIT_3731, FRAME(0), "W 74 12 01", FUNCTIONS, "@1s W 74 05 09", "@1.1s W 74 0A 00", "@2s W 74 0A 01");
    play("@2.034s expect C1-1 on", "@2.036s expect C1-1 off");
}
END_TEST

START_TEST(a_frame_read_while_running_gives_what_is_stored)
{
    play(LIT_3731, FRAME(0));
    assert_reads("W 74 24 R 74 80");
    assert_warnings("frame-read-running");
}
END_TEST

START_TEST(with_sdb_low_it_does_not_answer)
{
    play(LIT_3731, "pin SDB 0");
    assert_that(refused_byte("W 74 0A 00") == 0, "the address was acknowledged");
    play("W 74 0A 00", "pin SDB 1");
    assert_lit("C1-1");
}
END_TEST

START_TEST(nine_slots_of_115_and_20_us_sink_on_both_matrices)
{
    play(LIT_3731);
    restart_scan();
    assert_pulse("CA1", PIN_LOW, 0, 115 * US);
    assert_pulse("CB2", PIN_LOW, 135 * US, 250 * US);
    assert_pulse("CA9", PIN_LOW, 1080 * US, 1195 * US);
    assert_pulse("CB1", PIN_LOW, 1215 * US, 1330 * US);
}
END_TEST

START_TEST(the_source_pin_skips_the_sink)
{
    play(LIT_3731, FRAME(0), "W 74 24 00", "W 74 45 80 80", "W 74 B3 80"); /* C3-2, C3-3 and C9-16 */
    restart_scan();
    assert_pulse("CA2", PIN_HIGH, 270 * US, 327500);
    assert_pulse("CB8", PIN_HIGH, 1080 * US, 1137500);
    assert_pulse("CA4", PIN_HIGH, 1485 * US, 1542500);
    run_to(2700 * US);
    assert_exposure("C3-3", 115 * US, 17);
}
END_TEST

START_TEST(gen_holds_the_pins_at_half_vcc_during_blanking)
{
    play(LIT_3731);
    restart_scan();
    run_to(125 * US);
    assert_pin("CA1", PIN_FLOATING);
    assert_pin("CB9", PIN_FLOATING);
    play("W 74 C2 10");
    restart_scan();
    assert_pulse("CA1", PIN_BIASED, 115 * US, 135 * US);
    assert_pulse("CB9", PIN_BIASED, 250 * US, 270 * US);
    assert_level("C1-1", LEVEL_3731(128));
}
END_TEST

START_TEST(register_04h_reads_as_undefined_memory_whatever_was_written)
{
    unsigned seen = 0;
    for (unsigned seed = 0; seed < 8; seed++) {
        playf("power cycle random:%u;" FUNCTIONS "W 74 04 00", seed);
        seen |= read_register(0x74, 0x04);
        play("W 74 04 R 74 5A");
    }
    assert_that(seen == 0xFF, "only the bits %02Xh were ever set", seen);
    play("power cycle zero", FUNCTIONS, "W 74 04 FF");
    assert_reads("W 74 04 R 74 00");
}
END_TEST

START_TEST(a_frame_read_while_running_cannot_mismatch)
{
    play(LIT_3731, FRAME(0), "W 74 24 R 74 01 02");
    assert_warnings("frame-read-running");
}
END_TEST

START_TEST(ae_scales_the_current_between_swings_of_0_22_and_1_576_v)
{
    /* Figure 10 of the note: swing in volts, and milliamps of 462. The fourth is half-way between two points. */
    static const double plot[][2] = {{0.276, 25},  {0.476, 75},  {0.676, 132}, {0.776, 165},
                                     {0.876, 198}, {1.076, 270}, {1.276, 345}};
    play(LIT_3731, "W 74 06 01", "expect C1-1 off", "audio 0.44Vpp", "expect C1-1 off");
    for (size_t i = 0; i < COUNT_OF(plot); i++) {
        playf("audio %.3fVpp", 2 * plot[i][0]);
        assert_level("C1-1", LEVEL_3731(128) * plot[i][1] / 462);
    }
    play("audio 3.152Vpp");
    assert_level("C1-1", LEVEL_3731(128));
    play("audio 4Vpp");
    assert_level("C1-1", LEVEL_3731(128));
    play("audio 0Vpp", "wait 1s", "expect C1-1 off", "W 74 06 00");
    assert_level("C1-1", LEVEL_3731(128));
}
END_TEST

START_TEST(ae_changes_the_height_of_the_pulse_and_not_its_width)
{
    play(LIT_3731, "W 74 06 01", "audio 1.352Vpp");
    restart_scan();
    play("expect C1-1 9.714mA over 57us", /* 34 mA x 132/462 */
         "wait 1us", "expect C1-1 off over 1ms");
}
END_TEST

START_TEST(ags_adds_3_db_a_step)
{
    play(LIT_3731, "W 74 06 01");
    for (unsigned code = 0; code < 8; code++) {
        /* Each tone gives a swing of 1.276 V, which is 345/462 of 1.609 mA. */
        playf("W 74 0B %02X; audio %.3fVpp; wait 100ms", code, 2.552 / pow(10, 3.0 * code / 20));
        play("expect C1-1 1.2016mA +-0.6%");
    }
}
END_TEST

START_TEST(agc_lifts_a_quiet_signal_to_0_17_in_either_mode)
{
    play(LIT_3731, "W 74 06 01", "W 74 0B 08", "audio 0.15Vpp", "expect C1-1 off");
    play("audio 0.17Vpp", "expect C1-1 0.2735mA", "W 74 0B 18", "expect C1-1 0.2735mA");
    play("W 74 0B 10", "expect C1-1 off");
    play("W 74 0B 08", "audio 1.352Vpp", "expect C1-1 0.4597mA");
}
END_TEST

START_TEST(ae_combines_with_a_movie_and_breath)
{
    use_3731_with_eight_frames();
    play("W 74 06 01", "audio 1.352Vpp", "W 74 09 10", "W 74 00 0A", "wait 100ms", "expect C1-3 0.9159mA");
    assert_warnings("");
}
END_TEST

START_TEST(audio_frame_play_picks_the_frame_by_the_swing)
{
    static const unsigned swing_mv[] = {190, 240, 310, 390, 510, 780, 1180};
    for (unsigned mode = 0x10; mode <= 0x18; mode += 8) {
        use_3731_with_eight_frames();
        playf("W 74 00 %02X", mode);
        for (unsigned i = 0; i < COUNT_OF(swing_mv); i++) {
            playf("audio %umVpp; wait 12ms", 2 * swing_mv[i] - 4);
            assert_lit("C1-%u", i + 1);
            playf("audio %umVpp; wait 12ms", 2 * swing_mv[i] + 4);
            assert_lit("C1-%u", i + 2);
            assert_reads("W 74 07 R 74 %02X", i + 1);
        }
    }
}
END_TEST

static const struct {
    unsigned a;
    sim_time period;
} sample_rates[] = {{1, 46 * US}, {14, 644 * US}, {255, 11730 * US}, {0, 11776 * US}};

START_TEST(audio_frame_play_samples_every_a_times_46_us)
{
    use_3731_with_eight_frames();
    playf("W 74 0C %02X; W 74 00 10", sample_rates[_i].a);
    time_from_last_byte();
    run_to(3 * sample_rates[_i].period + US);
    play("audio 2.5Vpp");
    run_to(4 * sample_rates[_i].period - 1);
    assert_lit("C1-1");
    run_to(4 * sample_rates[_i].period);
    assert_lit("C1-8");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    ADD_ROWS(tests, audio_frame_play_samples_every_a_times_46_us, sample_rates);
    ADD_TESTS(tests, the_function_registers_start_at_zero_so_it_is_shut_down, fd_starts_at_frame_1_and_reads_back,
              each_frame_keeps_its_own_180_bytes, function_registers_read_back_with_unused_bits_at_zero,
              any_value_read_from_04_is_right, each_on_off_bit_has_its_led, each_pwm_byte_has_its_led,
              pwm_scales_the_sheets_3_2_ma, pfs_chooses_the_picture_and_cfd_names_it,
              ic_takes_pwm_from_frame_1_but_not_on_off_or_blink, each_blink_bit_has_its_led,
              the_blink_period_is_a_times_270_ms_and_lit_first, blink_needs_be_and_a_period,
              only_a_change_of_be_or_a_restarts_the_blink, blink_pauses_during_shutdown,
              a_frame_read_while_running_gives_what_is_stored, with_sdb_low_it_does_not_answer,
              nine_slots_of_115_and_20_us_sink_on_both_matrices, the_source_pin_skips_the_sink,
              gen_holds_the_pins_at_half_vcc_during_blanking,
              register_04h_reads_as_undefined_memory_whatever_was_written, a_frame_read_while_running_cannot_mismatch,
              ae_scales_the_current_between_swings_of_0_22_and_1_576_v,
              ae_changes_the_height_of_the_pulse_and_not_its_width, ags_adds_3_db_a_step,
              agc_lifts_a_quiet_signal_to_0_17_in_either_mode, ae_combines_with_a_movie_and_breath,
              audio_frame_play_picks_the_frame_by_the_swing);
}
