/* The IS31FL3737, 3738, 3733 and 3736, field by field. Breath is in test_breath.c. */
#include "tests/chips/sheets.h"

static const struct part {
    const char *name;
    unsigned rows, columns;
    unsigned row_step;
    uint8_t column_cells[16];
    unsigned fault_cell; /* how far the cell that reports a fault is from the LED's first */
} parts[] = {
    {"is31fl3737", 12, 12, 16, {0, 1, 2, 3, 4, 5, 8, 9, 10, 11, 12, 13}, 0},
    {"is31fl3738", 6, 8, 32, {0, 2, 4, 6, 8, 10, 12, 14}, 1},
    {"is31fl3733", 12, 16, 16, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, 0},
    {"is31fl3736", 12, 8, 16, {0, 2, 4, 6, 8, 10, 12, 14}, 0},
};

struct led {
    char name[16];
    unsigned cell;
};

static struct led led_number(const struct part *part, unsigned number)
{
    const unsigned row = number / part->columns;
    const unsigned column = number % part->columns;
    struct led led = {"", row * part->row_step + part->column_cells[column]};
    text_append(led.name, sizeof led.name, "SW%u.CS%u", row + 1, column + 1);
    return led;
}

static const struct part *use_lit(int row)
{
    use_chips(parts[row].name);
    play(LIT_373X);
    return &parts[row];
}

START_TEST(the_unlock_lasts_until_one_write_to_fd)
{
    use_lit(_i);
    assert_reads("W 50 FE R 50 00");
    play("W 50 FE C5", "W 50 01 80");
    assert_reads("W 50 FE R 50 C5");
    play("W 50 FD 01");
    assert_reads("W 50 FE R 50 00");
    play("W 50 FD 03", "W 50 00 40");
    assert_level("SW1.CS1", LEVEL_373X(128, 64));
    assert_warnings("page-locked");
}
END_TEST

START_TEST(any_other_value_in_fe_locks_again)
{
    use_lit(_i);
    play("W 50 FE C5", "W 50 FE 00", "W 50 FD 01", "W 50 01 10");
    assert_level("SW1.CS1", LEVEL_373X(16, 128));
}
END_TEST

START_TEST(it_starts_on_page_0_shut_down_with_no_current)
{
    use_chips(parts[_i].name);
    play("W 50 00 01", PAGE(1), "W 50 00 FF*192", PAGE(3), "W 50 00 01");
    assert_dark();
    play("W 50 01 01");
    assert_lit("SW1.CS1");
}
END_TEST

START_TEST(a_reserved_page_answers_only_the_common_registers)
{
    use_lit(_i);
    play(PAGE(4), "W 50 00 00 00", "W 50 FE C5");
    assert_reads("W 50 FE R 50 C5");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
}
END_TEST

START_TEST(each_pwm_byte_and_on_off_bit_has_its_led)
{
    const struct part *part = use_lit(_i);
    for (unsigned i = 0; i < part->rows * part->columns; i++) {
        const struct led led = led_number(part, i);
        playf(PAGE(1) "W 50 00 00*192; W 50 %02X 11;" PAGE(0) "W 50 00 FF*24", led.cell);
        assert_lit("%s", led.name);
        playf(PAGE(1) "W 50 00 22*192;" PAGE(0) "W 50 00 00*24; W 50 %02X %02X", led.cell / 8, 1U << led.cell % 8);
        assert_lit("%s", led.name);
        assert_level(led.name, LEVEL_373X(255, 0x22));
    }
}
END_TEST

START_TEST(gcc_and_pwm_each_scale_in_256_steps)
{
    use_lit(_i);
    for (unsigned value = 0; value < 256; value++) {
        playf(PAGE(3) "W 50 01 %02X;" PAGE(1) "W 50 00 B5", value);
        assert_level("SW1.CS1", LEVEL_373X(value, 181));
        playf(PAGE(3) "W 50 01 B5;" PAGE(1) "W 50 00 %02X", value);
        assert_level("SW1.CS1", LEVEL_373X(181, value));
    }
}
END_TEST

START_TEST(the_3737s_worked_examples_hold_to_their_rounding)
{
    use_chips("is31fl3737");
    play(LIT_373X, PAGE(1), "W 50 00 B5 FF");
    play("expect SW1.CS1 2.34mA", "expect SW1.CS2 3.29mA");
    assert_level("SW1.CS1", 2.319942);
}
END_TEST

START_TEST(a_3738_led_is_the_sum_of_four_cells)
{
    use_chips("is31fl3738");
    play(LIT_373X, PAGE(1), "W 50 00 FF FF 80 80", "W 50 10 FF FF 80 00");
    play("expect SW1.CS1 13.13mA", "expect SW1.CS2 4.94mA");
    play("W 50 AE 01 02", "W 50 BE 04 08");
    assert_level("SW6.CS8", LEVEL_373X(255, 15));
    play(PAGE(0), "W 50 15 80", "W 50 17 40");
    assert_level("SW6.CS8", LEVEL_373X(255, 6));
    assert_warnings("");
}
END_TEST

START_TEST(a_3738_scans_each_sw_twice_with_two_cells_at_a_time)
{
    use_chips("is31fl3738");
    play(LIT_373X, PAGE(1), "W 50 20 20 40", "W 50 30 00 10");
    restart_scan();
    assert_exposure("SW2.CS1", 272 * US, 0);
    assert_exposure("SW2.CS1", 16 * US, 84 * 255 / 256.0);
    assert_exposure("SW2.CS1", 16 * US, 42 * 255 / 256.0);
    assert_exposure("SW2.CS1", 104 * US, 0);
    assert_exposure("SW2.CS1", 8 * US, 42 * 255 / 256.0);
    assert_pulse("SW3", PIN_LOW, 544 * US, 672 * US);
    assert_pulse("SW3", PIN_LOW, 680 * US, 808 * US);
}
END_TEST

START_TEST(twelve_slots_of_128_and_8_us_take_1632_us)
{
    use_lit(_i);
    restart_scan();
    assert_pulse("SW1", PIN_LOW, 0, 128 * US);
    assert_pulse(parts[_i].rows == 12 ? "SW12" : "SW6", PIN_LOW, 1496 * US, 1624 * US);
    assert_pulse("CS1", PIN_HIGH, 1632 * US, 1696 * US);
}
END_TEST

START_TEST(a_write_in_mid_slot_shows_from_that_slots_next_turn)
{
    use_lit(_i);
    play(PAGE(1), "W 50 00 FF", "clock 1MHz");
    restart_scan();
    play("W 50 00 02");
    run_to(100 * US);
    assert_exposure("SW1.CS1", 20 * US, 42 * 255 / 256.0);
    assert_pulse("CS1", PIN_HIGH, 1632 * US, 1633 * US);
}
END_TEST

static void assert_blanking_levels(enum pin_level sw, enum pin_level cs)
{
    restart_scan();
    run_to(132 * US);
    assert_pin("SW1", sw);
    assert_pin("CS1", cs);
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
}

START_TEST(pur_pulls_sw_up_and_pdr_pulls_cs_down_during_blanking)
{
    use_lit(_i);
    assert_blanking_levels(PIN_FLOATING, PIN_FLOATING);
    for (unsigned code = 1; code < 8; code++) {
        playf("W 50 0F %02X 00", code);
        assert_blanking_levels(PIN_HIGH, PIN_FLOATING);
        playf("W 50 0F 00 %02X", code);
        assert_blanking_levels(PIN_FLOATING, PIN_LOW);
    }
}
END_TEST

START_TEST(reading_11_resets_all_but_the_page)
{
    use_chips(parts[_i].name);
    use_power_on("ones");
    play(LIT_373X, "W 50 FE C5", "W 50 11 R 50 A5"); /* the byte read is undefined */
    assert_reads("W 50 FE R 50 00");
    play("W 50 01 FF");
    assert_dark();
    play("W 50 00 01", PAGE(1), "W 50 02 10");
    assert_dark();
    play(PAGE(0), "W 50 00 FF*24", "expect lit 1", "expect SW1.CS1 off", "wait 10ms");
    assert_warnings("");
}
END_TEST

START_TEST(reading_11_on_another_page_or_writing_it_resets_nothing)
{
    use_lit(_i);
    play("W 50 11 00", PAGE(1), "W 50 11 R 50 00");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
}
END_TEST

START_TEST(every_page_works_while_sdb_is_low)
{
    use_chips(parts[_i].name);
    play("pin SDB 0", LIT_373X, "pin SDB 1");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
    assert_warnings("");
}
END_TEST

START_TEST(iicrst_refuses_the_bus_and_keeps_the_registers)
{
    if (!strcmp(use_lit(_i)->name, "is31fl3738")) {
        assert_that(!chip_has_pin(sim_chip(rig_sim(), 0)->type, PIN_IICRST), "the 3738 has no IICRST");
        return;
    }
    play("pin IICRST 1");
    assert_that(refused_byte("W 50 01 00") == 0, "the address was acknowledged");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
    play("pin IICRST 0");

    sim_bus_start(rig_sim());
    sim_bus_address(rig_sim(), 0x50, false);
    sim_bus_write(rig_sim(), 0x01);
    play("pin IICRST 1", "pin IICRST 0");
    sim_bus_write(rig_sim(), 0x00);
    sim_bus_stop(rig_sim(), NULL, 0);
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
    play("W 50 01 40");
    assert_level("SW1.CS1", LEVEL_373X(64, 128));
}
END_TEST

#define DETECT PAGE(3) "W 50 00 01 01; W 50 00 05; wait 3.264ms;" PAGE(0)

START_TEST(each_led_has_its_open_bit_and_its_short_bit)
{
    const struct part *part = use_lit(_i);
    for (unsigned i = 0; i < 2 * part->rows * part->columns; i++) {
        const struct led led = led_number(part, i / 2);
        const unsigned cell = led.cell + part->fault_cell;
        playf("fault %s %s;" DETECT "fault %s none", led.name, i % 2 ? "short" : "open", led.name);
        char expected[48 * 3 + 1] = "";
        for (unsigned reg = 0x18; reg <= 0x47; reg++) {
            text_append(expected, sizeof expected, " %02X",
                        reg == (i % 2 ? 0x30 : 0x18) + cell / 8 ? 1 << cell % 8 : 0);
        }
        assert_reads("W 50 18 R 50%s", expected);
    }
    assert_warnings("");
}
END_TEST

START_TEST(only_a_rise_of_osd_detects_and_a_switched_off_led_keeps_its_result)
{
    const unsigned bit = 1U << use_lit(_i)->fault_cell;
    play("fault SW1.CS1 open", DETECT, "fault SW1.CS1 none", PAGE(3), "W 50 00 05", "wait 10ms", PAGE(0));
    assert_reads("W 50 18 R 50 %02X", bit);
    play("W 50 00 00*4", DETECT);
    assert_reads("W 50 18 R 50 %02X", bit);
    play("W 50 00 FF*4", DETECT);
    assert_reads("W 50 18 R 50 00");
}
END_TEST

START_TEST(results_arrive_at_any_gcc)
{
    const unsigned bit = 1U << use_lit(_i)->fault_cell;
    play("fault SW1.CS1 short", "W 50 00 05", "wait 4ms", PAGE(0));
    assert_reads("W 50 30 R 50 %02X", bit);
    assert_warnings("detect-setup");
}
END_TEST

START_TEST(io_and_is_each_let_their_fault_interrupt_after_3264_us)
{
    for (unsigned mask = 0; mask < 4; mask++) {
        use_lit(_i);
        playf("fault SW2.CS2 open; fault SW3.CS3 short; W 50 F0 %02X; W 50 01 01; W 50 00 05", mask);
        time_from_last_byte();
        run_to(3264 * US - 1);
        assert_pin("INTB", PIN_HIGH);
        run_to(3264 * US);
        assert_pin("INTB", mask ? PIN_LOW : PIN_HIGH);
        run_to(SECOND);
        assert_reads("W 50 F1 R 50 %02X", mask);
        assert_pin("INTB", PIN_HIGH);
        assert_reads("W 50 F1 R 50 00");
    }
}
END_TEST

START_TEST(iac_releases_intb_and_clears_f1_after_8_ms)
{
    use_lit(_i);
    play("fault SW2.CS2 open", "W 50 F0 0B", "W 50 01 01", "W 50 00 05");
    time_from_last_byte();
    assert_pulse("INTB", PIN_LOW, 3264 * US, 11264 * US);
    assert_reads("W 50 F1 R 50 00");
}
END_TEST

START_TEST(detection_waits_during_shutdown)
{
    use_lit(_i);
    play("fault SW2.CS2 open", "W 50 F0 09", "W 50 01 01", "W 50 00 05");
    time_from_last_byte();
    play("wait 1ms", "pin SDB 0", "wait 100ms", "pin SDB 1");
    assert_pulse("INTB", PIN_LOW, 103264 * US, 111264 * US);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_unlock_lasts_until_one_write_to_fd, parts);
    ADD_ROWS(tests, any_other_value_in_fe_locks_again, parts);
    ADD_ROWS(tests, it_starts_on_page_0_shut_down_with_no_current, parts);
    ADD_ROWS(tests, a_reserved_page_answers_only_the_common_registers, parts);
    ADD_ROWS(tests, each_pwm_byte_and_on_off_bit_has_its_led, parts);
    ADD_ROWS(tests, gcc_and_pwm_each_scale_in_256_steps, parts);
    ADD_ROWS(tests, twelve_slots_of_128_and_8_us_take_1632_us, parts);
    ADD_ROWS(tests, a_write_in_mid_slot_shows_from_that_slots_next_turn, parts);
    ADD_ROWS(tests, pur_pulls_sw_up_and_pdr_pulls_cs_down_during_blanking, parts);
    ADD_ROWS(tests, reading_11_resets_all_but_the_page, parts);
    ADD_ROWS(tests, reading_11_on_another_page_or_writing_it_resets_nothing, parts);
    ADD_ROWS(tests, every_page_works_while_sdb_is_low, parts);
    ADD_ROWS(tests, iicrst_refuses_the_bus_and_keeps_the_registers, parts);
    ADD_ROWS(tests, each_led_has_its_open_bit_and_its_short_bit, parts);
    ADD_ROWS(tests, only_a_rise_of_osd_detects_and_a_switched_off_led_keeps_its_result, parts);
    ADD_ROWS(tests, results_arrive_at_any_gcc, parts);
    ADD_ROWS(tests, io_and_is_each_let_their_fault_interrupt_after_3264_us, parts);
    ADD_ROWS(tests, iac_releases_intb_and_clears_f1_after_8_ms, parts);
    ADD_ROWS(tests, detection_waits_during_shutdown, parts);
    ADD_TESTS(tests, the_3737s_worked_examples_hold_to_their_rounding, a_3738_led_is_the_sum_of_four_cells,
              a_3738_scans_each_sw_twice_with_two_cells_at_a_time);
}
