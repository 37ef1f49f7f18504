/* The IS31FL3743A, through the bus, against its datasheet. */
#include "tests/chips/sheets.h"

#define FILL_ALL PAGE_3743A(0) "W 20 01 FF*198;" PAGE_3743A(1) "W 20 01 FF*198;" PAGE_3743A(2) "W 20 00 01 FF;"
#define SLOT UINT64_C(34130)

static void set_up(void)
{
    use_chips("is31fl3743a");
}

START_TEST(each_led_has_its_own_pwm_and_scaling_from_01h)
{
    play(PAGE_3743A(2) "W 20 00 01 C0");
    for (unsigned i = 0; i < 198; i++) {
        char led[CHANNEL_NAME_SIZE] = "";
        text_append(led, sizeof led, "SW%u.CS%u", i / 18 + 1, i % 18 + 1);
        playf(PAGE_3743A(1) "W 20 %02X %02X;" PAGE_3743A(0) "W 20 %02X B5", i + 1, 255 - i, i + 1);
        assert_lit("%s", led);
        assert_level(led, LEVEL_3743A(192, 255 - i, 181, 11));
        playf("W 20 %02X 00", i + 1);
    }
    assert_warnings("");
}
END_TEST

START_TEST(the_pages_of_leds_end_at_01h_and_c6h)
{
    static const char *const strays[] = {"W 20 00 01", "W 20 C6 01 01"};
    for (size_t i = 0; i < COUNT_OF(strays); i++) {
        set_up();
        play(LIT_3743A, PAGE_3743A(1), strays[i]);
        assert_warnings("unmapped-write");
    }
}
END_TEST

START_TEST(sws_leaves_rows_out_and_gives_their_time_to_the_rest)
{
    play(FILL_ALL, "expect SW11.CS18 2.980mA +-0.05%");
    for (unsigned code = 0; code <= 10; code++) {
        playf("W 20 00 %02X; expect lit %u", code << 4 | 1, 18 * (11 - code));
        assert_level("SW1.CS18", LEVEL_3743A(255, 255, 255, 11 - code));
    }
    assert_pin("SW1", PIN_FLOATING);
    assert_warnings("");
    play("W 20 00 B1", "expect lit 198");
    assert_warnings("reserved-value");
}
END_TEST

START_TEST(cs18_starts_300_ns_after_cs1_and_phc_moves_the_even_pulses_to_the_end)
{
    play(FILL_ALL, PAGE_3743A(0) "W 20 01 80*198", PAGE_3743A(2));
    restart_scan();
    assert_pulse("SW2", PIN_HIGH, SLOT, SLOT + 33300);
    assert_pulse("CS1", PIN_LOW, 3 * SLOT, 3 * SLOT + 16500);
    assert_pulse("CS18", PIN_LOW, 4 * SLOT + 300, 4 * SLOT + 16800);
    play("W 20 02 B3");
    restart_scan();
    assert_pulse("CS1", PIN_LOW, SLOT, SLOT + 16500);
    assert_pulse("CS18", PIN_LOW, 2 * SLOT + 16800, 2 * SLOT + 33300);
    assert_level("SW1.CS18", LEVEL_3743A(255, 255, 128, 11));
}
END_TEST

START_TEST(pull_codes_1_to_3_act_in_the_blanking_and_4_to_7_always)
{
    for (unsigned code = 0; code < 8; code++) {
        playf(LIT_3743A "W 20 02 %02X", code << 4 | (7 - code));
        restart_scan();
        run_to(10 * US);
        assert_pin("SW2", code >= 4 ? PIN_LOW : PIN_FLOATING);
        assert_pin("CS2", code < 4 ? PIN_HIGH : PIN_FLOATING);
        run_to(33500);
        assert_pin("SW2", code > 0 ? PIN_LOW : PIN_FLOATING);
        assert_pin("CS2", code < 7 ? PIN_HIGH : PIN_FLOATING);
    }
    play("W 20 02 00");
    assert_findings("");
}
END_TEST

START_TEST(registers_read_back_until_aeh_resets_them)
{
    use_chips("is31fl3743a@0x2E");
    play("W 2E FE C5; W 2E FD 02", "W 2E 00 68 12 FF", "W 2E 24 FF 7F");
    assert_reads("W 2E FC R 2E 5C");
    assert_reads("W 2E 00 R 2E 68 12 F7");
    assert_reads("W 2E 24 R 2E 0F 5F");
    play("W 2E 2F AE", "W 2E 01 44", "W 2E FE C5; W 2E FD 02"); /* that byte goes to page 0 */
    assert_reads("W 2E 00 R 2E 00 00 33 00*35");

    set_up();
    play(LIT_3743A, "W 20 2F AD");
    assert_lit("SW1.CS1");
    assert_warnings("reserved-value");
}
END_TEST

START_TEST(each_fault_has_a_bit_with_six_to_a_byte)
{
    play(FILL_ALL, "W 20 01 0F 00");
    for (unsigned i = 0; i < 198; i++) {
        playf("fault SW%u.CS%u %s", i / 18 + 1, i % 18 + 1, i % 2 ? "short" : "open");
        playf("W 20 00 %02X; wait 751us", i % 2 ? 0x05 : 0x03);
        assert_reads("W 20 %02X R 20 %02X", 3 + i / 6, 1U << i % 6);
        playf("fault SW%u.CS%u none", i / 18 + 1, i % 18 + 1);
    }
    play("W 20 00 07", "wait 1ms"); /* 11 is off */
    assert_reads("W 20 03 R 20 00*32 20");
    assert_warnings("");
}
END_TEST

START_TEST(sync_11_is_the_master_and_10_a_slave)
{
    use_chips("3743a@0x20", "3743a@0x21,osc=-20%");
    play(LIT_3743A, "W 20 25 80", "W 21 FE C5; W 21 FD 02; W 21 00 01; W 21 25 40");
    assert_dark();
    assert_that(link_of("SW1.CS1", "clock")->blocks, "the missing clock is not blamed");
    play("W 21 25 C0");
    assert_lit("20:SW1.CS1");
    restart_scan();
    assert_pulse("SW3", PIN_HIGH, SLOT * 2 * 5 / 4, (SLOT * 2 + 33300) * 5 / 4);
    assert_that(!finding_of("sync"), "a master and a slave are faulted");
}
END_TEST

START_TEST(its_sync_wire_is_not_the_373xs)
{
    use_chips("3743a", "3733");
    play(LIT_373X, "W 50 00 41", LIT_3743A, "W 20 25 C0");
    assert_warnings("");
    play("W 20 25 80");
    assert_lit("50:SW1.CS1");
    assert_warnings("sync");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, NULL);
    ADD_TESTS(tests, each_led_has_its_own_pwm_and_scaling_from_01h, the_pages_of_leds_end_at_01h_and_c6h,
              sws_leaves_rows_out_and_gives_their_time_to_the_rest,
              cs18_starts_300_ns_after_cs1_and_phc_moves_the_even_pulses_to_the_end,
              pull_codes_1_to_3_act_in_the_blanking_and_4_to_7_always, registers_read_back_until_aeh_resets_them,
              each_fault_has_a_bit_with_six_to_a_byte, sync_11_is_the_master_and_10_a_slave,
              its_sync_wire_is_not_the_373xs);
}
