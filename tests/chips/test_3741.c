/* The IS31FL3741, field by field. */
#include "tests/chips/sheets.h"

static void set_up(void)
{
    use_chips("is31fl3741");
}

START_TEST(the_sheets_worked_examples_hold)
{
    play(LIT_3741, PAGE_3741(0), "W 30 00 B5 FF", PAGE_3741(2), "W 30 01 7F");
    assert_level("SW1.CS1", 2.653649); /* the sheet prints 2.54 mA, but this is its formula */
    restart_scan();
    play("wait 2us", "expect SW1.CS2 18.93mA +-0.1% over 20us");
    assert_findings("");
}
END_TEST

START_TEST(each_pwm_and_scaling_byte_has_its_led)
{
    play(LIT_3741);
    for (unsigned s = 0; s < 9; s++) {
        for (unsigned c = 0; c < 39; c++) {
            const unsigned page = c >= 30 || s >= 6;
            const unsigned reg = c >= 30 ? 0x5A + 9 * s + c - 30 : 30 * (s % 6) + c;
            playf("W 30 FE C5; W 30 FD %02X; W 30 %02X 33", page + 2, reg);
            playf("W 30 FE C5; W 30 FD %02X; W 30 %02X 55", page, reg);
            assert_lit("SW%u.CS%u", s + 1, c + 1);
            playf("expect SW%u.CS%u %.5fmA; W 30 %02X 00", s + 1, c + 1, LEVEL_3741(255, 0x33, 0x55, 9), reg);
        }
    }
    assert_warnings("");
}
END_TEST

START_TEST(gcc_scaling_and_pwm_each_have_256_steps)
{
    for (unsigned value = 0; value < 256; value++) {
        playf(LIT_3741 "W 30 01 %02X", value);
        assert_level("SW1.CS1", LEVEL_3741(value, 255, 128, 9));
        playf(LIT_3741 PAGE_3741(2) "W 30 00 %02X", value);
        assert_level("SW1.CS1", LEVEL_3741(255, value, 128, 9));
        playf(LIT_3741 PAGE_3741(0) "W 30 00 %02X", value);
        assert_level("SW1.CS1", LEVEL_3741(255, 255, value, 9));
    }
}
END_TEST

START_TEST(fc_reads_as_twice_the_address_on_any_page)
{
    use_chips("is31fl3741@0x30", "is31fl3741@0x33");
    for (unsigned page = 0; page < 6; page++) {
        playf("W 33 FE C5; W 33 FD %02X", page);
        assert_reads("W 33 FC R 33 66");
    }
    assert_reads("W 30 FC R 30 60");
}
END_TEST

START_TEST(the_unlock_lasts_for_one_page_select)
{
    play("W 30 00 11", "W 30 FE C5");
    assert_reads("W 30 FE R 30 C5");
    play("W 30 FD 04", "W 30 FD 00");
    assert_reads("W 30 FE R 30 00");
    assert_reads("W 30 00 R 30 00 00 55");
    play(PAGE_3741(0));
    assert_reads("W 30 00 R 30 11");
}
END_TEST

#define FILL_ALL                                                                               \
    PAGE_3741(0)                                                                               \
    "W 30 00 10*180;" PAGE_3741(1) "W 30 00 11*171;" PAGE_3741(2) "W 30 00 12*180;" PAGE_3741( \
        3) "W 30 00 13*171;" PAGE_3741(4) "W 30 00 19 A5 FF; W 30 36 FB;"

START_TEST(memory_and_settings_read_back_with_unused_bits_at_zero)
{
    play(FILL_ALL);
    assert_reads("W 30 00 R 30 19 A5 77");
    assert_reads("W 30 36 R 30 0B");
    for (unsigned page = 0; page < 4; page++) {
        assert_reads("W 30 FE C5 W 30 FD %02X W 30 00 R 30 1%u*%u 00", page, page, page % 2 ? 171 : 180);
    }
}
END_TEST

START_TEST(only_ae_in_3f_resets_and_the_page_becomes_0)
{
    play(FILL_ALL, "W 30 3F AF", "expect lit 312", "W 30 3F AE", "W 30 02 77", PAGE_3741(4));
    assert_reads("W 30 00 R 30 00 00 55");
    assert_reads("W 30 36 R 30 00");
    for (unsigned page = 0; page < 4; page++) {
        assert_reads("W 30 FE C5 W 30 FD %02X W 30 00 R 30 00 00 %s 00*168", page, page == 0 ? "77" : "00");
    }
}
END_TEST

START_TEST(sws_drops_rows_and_raises_the_duty)
{
    static const unsigned rows[16] = {9, 8, 7, 6, 5, 4, 3, 2, 1, 9, 9, 9, 9, 9, 9, 9};
    play(FILL_ALL);
    for (unsigned sws = 0; sws < 16; sws++) {
        playf("W 30 00 %02X; expect lit %u; expect SW%u.CS39 on", sws << 4 | 1, 39 * rows[sws], rows[sws]);
        assert_level("SW1.CS1", LEVEL_3741(0xA5, 0x12, 0x10, rows[sws]));
    }
}
END_TEST

START_TEST(lgc_does_not_change_the_light)
{
    play(LIT_3741, "W 30 00 09");
    assert_reads("W 30 00 R 30 09");
    assert_level("SW1.CS1", LEVEL_3741(255, 255, 128, 9));
    assert_findings("");
}
END_TEST

static const struct {
    unsigned pfs, stretch;
} rates[] = {{0x0, 1}, {0x3, 8}, {0x7, 16}, {0xB, 32}};

START_TEST(pfs_stretches_the_slots_of_32_2_and_2_us)
{
    const sim_time us = US * rates[_i].stretch;
    playf(LIT_3741 PAGE_3741(1) "W 30 62 80;" PAGE_3741(3) "W 30 62 FF;" PAGE_3741(4) "W 30 36 %02X", rates[_i].pfs);
    restart_scan();
    assert_pulse("SW1", PIN_HIGH, 0, 34 * us);
    assert_pulse("SW9", PIN_HIGH, 288 * us, 322 * us);
    assert_pulse("CS1", PIN_LOW, 324 * us, 340 * us);
    assert_pulse("CS39", PIN_LOW, 650 * us, 666 * us);
    assert_level("SW1.CS1", LEVEL_3741(255, 255, 128, 9));
    assert_warnings("");
}
END_TEST

START_TEST(a_change_of_pfs_or_sws_restarts_the_scan)
{
    play(LIT_3741, "wait 1ms", "W 30 36 03");
    time_from_last_byte();
    assert_pulse("SW2", PIN_HIGH, 288 * US, 560 * US);
    play("W 30 00 71");
    time_from_last_byte();
    assert_pulse("SW1", PIN_HIGH, 576 * US, 848 * US);
}
END_TEST

/* Table 13 gives its two fields each other's names. D2:D0 lists the pull-downs, and those are on SW. */
START_TEST(the_pulls_set_sw_and_cs_during_blanking)
{
    static const struct {
        unsigned value;
        enum pin_level sw, cs;
    } pulls[] = {{0x00, PIN_FLOATING, PIN_FLOATING},
                 {0x01, PIN_LOW, PIN_FLOATING},
                 {0x70, PIN_FLOATING, PIN_HIGH},
                 {0x55, PIN_LOW, PIN_HIGH}};
    for (size_t i = 0; i < COUNT_OF(pulls); i++) {
        playf(LIT_3741 "W 30 02 %02X", pulls[i].value);
        restart_scan();
        run_to(35 * US);
        assert_pin("SW1", pulls[i].sw);
        assert_pin("CS1", pulls[i].cs);
    }
}
END_TEST

START_TEST(a_rising_sdb_drops_the_transfer_under_way)
{
    play(LIT_3741, "pin SDB 0");
    sim_bus_start(rig_sim());
    sim_bus_address(rig_sim(), 0x30, false);
    sim_bus_write(rig_sim(), 0x01);
    sim_bus_write(rig_sim(), 0x40);
    play("pin SDB 1");
    sim_bus_write(rig_sim(), 0x00);
    sim_bus_stop(rig_sim(), NULL, 0);
    assert_reads("W 30 01 R 30 40 55");
}
END_TEST

START_TEST(each_led_has_its_fault_bit)
{
    play(FILL_ALL, "W 30 36 00", "W 30 01 01");
    for (unsigned s = 0; s < 9; s++) {
        for (unsigned c = 0; c < 39; c++) {
            playf("fault SW%u.CS%u open; W 30 00 01; W 30 00 03; wait 648us", s + 1, c + 1);
            assert_reads("W 30 %02X R 30 %02X", 0x03 + 5 * s + c / 8, 1U << c % 8);
            playf("fault SW%u.CS%u none", s + 1, c + 1);
        }
    }
    assert_warnings("");
}
END_TEST

START_TEST(osde_chooses_open_or_short_as_it_changes)
{
    play(FILL_ALL, "W 30 01 01", "fault SW1.CS1 open", "fault SW1.CS2 short");
    static const unsigned results[] = {0, 0x01, 0x02, 0x01};
    for (unsigned osde = 1; osde < 4; osde++) {
        playf("W 30 00 01; W 30 00 %02X; wait 30ms", osde << 1 | 1);
        assert_reads("W 30 03 R 30 %02X", results[osde]);
    }
    play("W 30 00 05", "wait 30ms");
    assert_reads("W 30 03 R 30 02");
}
END_TEST

START_TEST(io_and_is_each_let_their_own_fault_interrupt)
{
    play(FILL_ALL, "W 30 01 01", "fault SW1.CS1 open", "fault SW1.CS2 short");
    for (unsigned setting = 0; setting < 8; setting++) {
        const unsigned mask = setting % 4;
        const unsigned osde = setting / 4 + 1;
        playf("W 30 F0 %02X; W 30 00 01; W 30 00 %02X; wait 1s", mask, osde << 1 | 1);
        assert_pin("INTB", mask & osde ? PIN_LOW : PIN_HIGH);
        assert_reads("W 30 F1 R 30 %02X", mask & osde);
        assert_pin("INTB", PIN_HIGH);
    }
}
END_TEST

START_TEST(iac_is_d4_and_results_take_two_scan_cycles)
{
    play(LIT_3741, "W 30 01 01", "fault SW1.CS1 open", "W 30 F0 11", "W 30 00 03");
    time_from_last_byte();
    assert_pulse("INTB", PIN_LOW, 648 * US, 8648 * US);
    assert_reads("W 30 F1 R 30 00");
    play("W 30 F0 09", "W 30 00 01", "W 30 00 03", "wait 1s", "expect INTB 0");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    ADD_ROWS(tests, pfs_stretches_the_slots_of_32_2_and_2_us, rates);
    ADD_TESTS(tests, the_sheets_worked_examples_hold, each_pwm_and_scaling_byte_has_its_led,
              gcc_scaling_and_pwm_each_have_256_steps, fc_reads_as_twice_the_address_on_any_page,
              the_unlock_lasts_for_one_page_select, memory_and_settings_read_back_with_unused_bits_at_zero,
              only_ae_in_3f_resets_and_the_page_becomes_0, sws_drops_rows_and_raises_the_duty,
              lgc_does_not_change_the_light, a_change_of_pfs_or_sws_restarts_the_scan,
              the_pulls_set_sw_and_cs_during_blanking, a_rising_sdb_drops_the_transfer_under_way,
              each_led_has_its_fault_bit, osde_chooses_open_or_short_as_it_changes,
              io_and_is_each_let_their_own_fault_interrupt, iac_is_d4_and_results_take_two_scan_cycles);
}
