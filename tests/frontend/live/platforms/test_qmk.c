/* QMK's calls, and through them the pins and the clock that all platforms share. */
#include "tests/frontend/live/platforms/fixture.h"

#define I2C1_CLOCK_SPEED 1000000

#include "gpio.h"
#include "i2c_master.h"
#include "progmem.h"
#include "timer.h"
#include "util.h"
#include "wait.h"

static int own_init_count;

void i2c_init(void)
{
    own_init_count++;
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
    assert_contains(saved_trace(), "W 50 00 80 80\nW 50 10 80\nW 50 20 80\nW 50 00 R 50 ");
    assert_contains(saved_trace(), "\nW 28 NACK\n");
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
    i2c_transmit(0xA0, NULL, 0, 100);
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
    assert_ok(is31sim_platform_wire("7=SDB, 8=50:INTB"));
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
    start_detection("8=INTB");
    int polls = 1;
    while (gpio_read_pin(8)) {
        polls++;
    }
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
    assert_refused(is31sim_platform_wire("352=SDB"), "0 to 351");
    assert_refused(is31sim_platform_wire("PA32=SDB"), "PK31");
    assert_refused(is31sim_platform_wire("PL0=SDB"), "PK31");
    assert_refused(is31sim_platform_wire("4"), "such as 4=SDB");
    assert_refused(is31sim_platform_wire("4=RESET"), "RESET");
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

START_TEST(wide_register_addresses_go_high_byte_first)
{
    uint8_t value = 0;
    ck_assert_int_eq(i2c_write_register16(0xA0, 0xFEC5, NULL, 0, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_transmit_and_receive(0xA0, (const uint8_t[]){0xFE}, 1, &value, 1, 100), I2C_STATUS_SUCCESS);
    ck_assert_uint_eq(value, 0xC5);
    ck_assert_int_eq(i2c_read_register16(0xA2, 0x0102, &value, 1, 100), I2C_STATUS_ERROR);
    ck_assert_int_eq(i2c_transmit_P(0xA0, (const uint8_t[]){0xFD, 0x01}, 2, 100), I2C_STATUS_SUCCESS);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50 FE R 50 C5\nW 51 NACK\nW 50 FD 01\n");
}
END_TEST

START_TEST(a_ping_misses_a_chip_that_cannot_be_read)
{
    assert_ok(is31sim_add_chip(sim, "is31fl3730"));
    ck_assert_int_eq(i2c_ping_address(0xC0, 100), I2C_STATUS_ERROR);
}
END_TEST

/* At 1 MHz, byte 111 of the transfer is the first to end after 1 ms: that is the 110th value, for SW7.CS12. */
START_TEST(a_timeout_cuts_after_the_byte_under_way)
{
    uint8_t values[PANEL_PWM_SIZE];
    memset(values, 0x80, sizeof values);
    start_chip();
    i2c_init();
    ck_assert_int_eq(i2c_write_register(0xA0, 0x00, values, sizeof values, 1), I2C_STATUS_TIMEOUT);
    ck_assert_int_eq(is31sim_level(sim, "SW7.CS12"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "SW8.CS1"), 0);
    ck_assert_int_eq(i2c_write_register(0xA0, 0x00, values, sizeof values, 2), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(i2c_transmit(0xA0, values, 1, I2C_TIMEOUT_IMMEDIATE), I2C_STATUS_TIMEOUT);
}
END_TEST

START_TEST(a_keyboards_own_init_is_called_from_any_file)
{
    own_init_count = 0;
    i2c_init();
    port_init();
    ck_assert_int_eq(own_init_count, 2);
}
END_TEST

START_TEST(timers_compare_across_their_wrap)
{
    const fast_timer_t start = timer_read_fast();
    timer_init();
    wait_ms(70000);
    ck_assert_uint_eq(timer_elapsed_fast(start), 70000);
    ck_assert_uint_eq(TIMER_DIFF_16(2, 0xFFFF), 3);
    ck_assert(timer_expired(2, 0xFFFF) && !timer_expired(0xFFFF, 2));
    ck_assert(timer_expired32(70000U, 2U) && !timer_expired_fast(2U, 70000U));
}
END_TEST

START_TEST(an_open_drain_pin_only_pulls_low)
{
    const pin_t k31 = 10 * 32 + 31;
    assert_ok(is31sim_platform_wire("K31=SDB,PB1=SDA"));
    gpio_write_pin_high(k31);
    gpio_set_pin_output_open_drain(k31);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    gpio_set_pin_output(k31);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    gpio_set_pin_output_open_drain(33);
    ck_assert(!gpio_read_pin(33));
    gpio_write_pin_high(33);
    ck_assert(gpio_read_pin(33));
}
END_TEST

START_TEST(the_first_releases_names_still_work)
{
    is31sim_adapter_use(sim);
    assert_ok(is31sim_adapter_wire("7=SDB"));
    is31sim_adapter_write_pin(7, true);
    ck_assert(!is31sim_adapter_read_pin(7));
    is31sim_adapter_set_pin_mode(7, IS31SIM_PIN_OUTPUT);
    ck_assert(is31sim_adapter_read_pin(7));
    is31sim_adapter_wait(IS31SIM_MS);
    ck_assert_uint_eq(is31sim_adapter_clock(), 1005000);
    ck_assert_int_eq(is31sim_adapter_check(is31sim_write(is31sim_adapter_sim(), 0x51, NULL, 0)), IS31SIM_ADDRESS_NACK);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, NULL);
    add_timeout_test(tests);
    ADD_TESTS(tests, writes_take_an_eight_bit_address, reads_come_with_and_without_a_register,
              an_injected_nack_is_an_error_status, time_passes_by_waits_transfers_and_polling,
              a_wired_sdb_is_low_until_the_firmware_drives_it, polling_intb_sees_the_interrupt,
              other_pins_hold_their_level_and_bad_wiring_is_refused, program_memory_is_read_at_any_alignment,
              wide_register_addresses_go_high_byte_first, a_ping_misses_a_chip_that_cannot_be_read,
              a_timeout_cuts_after_the_byte_under_way, a_keyboards_own_init_is_called_from_any_file,
              timers_compare_across_their_wrap, an_open_drain_pin_only_pulls_low, the_first_releases_names_still_work);
}
