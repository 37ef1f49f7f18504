/* QMK's calls, and through them the pins and the clock that both adapters share. */
#include "tests/frontend/live/library/fixture.h"

#define I2C1_CLOCK_SPEED 1000000

#include "gpio.h"
#include "i2c_master.h"
#include "progmem.h"
#include "timer.h"
#include "util.h"
#include "wait.h"

static void use_platform(void)
{
    is31sim_adapter_use(sim);
}

START_TEST(writes_take_an_eight_bit_address)
{
    start_chip();
    const uint8_t values[] = {0x80, 0x80};
    ck_assert_int_eq(i2c_write_register(0xA0, 0x00, values, 2, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_writeReg(0xA0, 0x10, values, 1, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_transmit(0xA0, (const uint8_t[]){0x20, 0x80}, 2, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_ping_address(0xA0, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_ping_address(0x50, 100), I2C_STATUS_ERROR);
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS2"), HALF_LEVEL);
    assert_contains(saved_trace(), "W 50 00 80 80\nW 50 10 80\nW 50 20 80\nW 50\nW 28 NACK\n");
}
END_TEST

START_TEST(reads_come_with_and_without_a_register)
{
    uint8_t values[2] = {0};
    assert_ok(is31sim_play(sim, "W 50 FE C5"));
    ck_assert_int_eq(i2c_read_register(0xA0, 0xFE, &values[0], 1, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_write_register(0xA0, 0xFE, NULL, 0, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_receive(0xA1, &values[1], 1, 100), I2C_STATUS_SUCCESS);
    ck_assert_mem_eq(values, "\xC5\xC5", 2);
    assert_contains(saved_trace(), "W 50 FE R 50 C5\nW 50 FE\nR 50 C5\n");
}
END_TEST

START_TEST(an_injected_nack_is_an_error_status)
{
    const uint8_t key = 0xC5;
    assert_ok(is31sim_inject_nacks(sim, "byte=3"));
    ck_assert_int_eq(i2c_write_register(0xA0, 0xFE, &key, 1, 100), I2C_STATUS_ERROR);
    ck_assert_int_eq(i2c_write_register(0xA0, 0xFE, &key, 1, 100), I2C_STATUS_SUCCESS);
}
END_TEST

START_TEST(time_passes_by_waits_transfers_and_polling)
{
    i2c_init();
    i2c_ping_address(0xA0, 100);
    wait_ms(70000);
    wait_us(5);
    ck_assert_int_eq(is31sim_now(sim), 70000016000);
    ck_assert_uint_eq(timer_read32(), 70000);
    const uint16_t start = timer_read();
    ck_assert_uint_eq(start, 70000 - 65536);
    while (timer_elapsed(start) < 2) {
    }
    ck_assert_int_eq(is31sim_now(sim), 70002000000);
}
END_TEST

START_TEST(a_wired_sdb_is_low_until_the_firmware_drives_it)
{
    assert_ok(is31sim_adapter_wire("7=SDB, 8=50:INTB"));
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    gpio_write_pin_high(7);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    gpio_set_pin_output(7);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    gpio_toggle_pin(7);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    gpio_set_pin_input_high(7);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
}
END_TEST

START_TEST(polling_intb_sees_the_interrupt)
{
    assert_ok(is31sim_adapter_wire("8=INTB"));
    start_chip();
    assert_ok(is31sim_play(sim, "fault SW1.CS1 open\nW 50 F0 01\nW 50 FE C5\nW 50 FD 03\nW 50 01 01\nW 50 00 05"));
    int polls = 1;
    while (gpio_read_pin(8)) {
        polls++;
    }
    /* Detection takes 3264 us from the byte, of which the STOP took 2.5. */
    ck_assert_int_eq(polls, 3262);
}
END_TEST

START_TEST(other_pins_hold_their_level_and_bad_wiring_is_refused)
{
    setPinOutput(3);
    writePinHigh(3);
    ck_assert(readPin(3));
    ck_assert(!readPin(4));
    gpio_set_pin_output(NO_PIN);
    gpio_write_pin_high(NO_PIN);
    ck_assert(!gpio_read_pin(NO_PIN));
    assert_refused(is31sim_adapter_wire("256=SDB"), "0 to 255");
    assert_refused(is31sim_adapter_wire("4"), "such as 4=SDB");
    assert_refused(is31sim_adapter_wire("4=RESET"), "RESET");
}
END_TEST

START_TEST(program_memory_is_read_at_any_alignment)
{
    static const struct PACKED {
        uint8_t first;
        uint32_t second;
    } table[] PROGMEM = {{1, 0x12345678}};
    ck_assert_uint_eq(sizeof table / ARRAY_SIZE(table), 5);
    ck_assert_uint_eq(pgm_read_dword((const char *)table + 1), 0x12345678);
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    tcase_add_checked_fixture(tests, use_platform, NULL);
    ADD_TESTS(tests, writes_take_an_eight_bit_address, reads_come_with_and_without_a_register,
              an_injected_nack_is_an_error_status, time_passes_by_waits_transfers_and_polling,
              a_wired_sdb_is_low_until_the_firmware_drives_it, polling_intb_sees_the_interrupt,
              other_pins_hold_their_level_and_bad_wiring_is_refused, program_memory_is_read_at_any_alignment);
}
