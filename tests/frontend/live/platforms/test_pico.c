/* The Pico SDK. */
#include "tests/frontend/live/platforms/fixture.h"

#include "hardware/i2c.h"
#include "pico/binary_info.h"
#include "pico/stdlib.h"

static const uint8_t unlock[] = {0xFE, 0xC5};

static void start_i2c1(void)
{
    ck_assert_uint_eq(i2c_init(i2c1, 100000), 100000);
    gpio_set_function(2, GPIO_FUNC_I2C);
    gpio_set_function(3, GPIO_FUNC_I2C);
}

START_TEST(transfers_give_their_count_and_may_keep_the_bus)
{
    uint8_t value = 0;
    start_i2c1();
    const int64_t start = is31sim_now(sim);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock, 2, false), 2);
    ck_assert_int_eq(is31sim_now(sim) - start, 29 * 10000);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock, 1, true), 1);
    sleep_us(30);
    ck_assert_int_eq(i2c_read_blocking(i2c1, 0x50, &value, 1, false), 1);
    ck_assert_uint_eq(value, 0xC5);
    ck_assert_int_eq(i2c_write_burst_blocking(i2c1, 0x50, unlock, 1), 1);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock + 1, 1, false), 1);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50 FE R 50 C5\nW 50 FE C5\n");
    ck_assert_uint_eq(i2c_set_baudrate(i2c1, 400000), 125000000 / 313);
}
END_TEST

START_TEST(a_refused_address_is_an_error_and_a_refused_byte_a_short_count)
{
    uint8_t value = 0;
    start_i2c1();
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0xA0, unlock, 2, true), PICO_ERROR_GENERIC);
    ck_assert_int_eq(i2c_read_blocking(i2c1, 0x51, &value, 1, false), PICO_ERROR_GENERIC);
    assert_ok(is31sim_inject_nacks(sim, "byte=3"));
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock, 2, false), 1);
    assert_contains(saved_trace(), "W 20 NACK\nR 51 NACK\nW 50 FE C5 NACK\n");
}
END_TEST

START_TEST(a_timeout_has_its_own_code)
{
    uint8_t values[2];
    start_i2c1();
    ck_assert_int_eq(i2c_write_timeout_us(i2c1, 0x50, unlock, 2, false, 290), 2);
    ck_assert_int_eq(i2c_write_timeout_us(i2c1, 0x50, unlock, 2, false, 289), PICO_ERROR_TIMEOUT);
    ck_assert_int_eq(i2c_read_timeout_us(i2c1, 0x50, values, 2, false, 100), PICO_ERROR_TIMEOUT);
}
END_TEST

START_TEST(nothing_is_sent_without_a_controller_its_pins_and_a_byte)
{
    start_i2c1();
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock, 0, false), 0);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x50, unlock, 2, false), PICO_ERROR_GENERIC);
    i2c_init(i2c0, 100000);
    gpio_set_function(4, GPIO_FUNC_I2C);
    ck_assert_int_eq(i2c_write_blocking(i2c0, 0x50, unlock, 2, false), PICO_ERROR_GENERIC);
    i2c_deinit(i2c1);
    ck_assert_int_eq(i2c_write_blocking(i2c1, 0x50, unlock, 2, false), PICO_ERROR_GENERIC);
    assert_warnings(4);
    assert_lacks(saved_trace(), "W 50");
}
END_TEST

START_TEST(a_pin_drives_only_after_gpio_init)
{
    assert_ok(is31sim_platform_wire("GP7=SDB"));
    ck_assert_int_eq(gpio_get_function(7), GPIO_FUNC_NULL);
    gpio_set_dir(7, GPIO_OUT);
    gpio_put(7, true);
    ck_assert(!gpio_get(7));
    gpio_set_function(7, GPIO_FUNC_SIO);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    gpio_init(7);
    ck_assert(!gpio_get(7) && !gpio_is_dir_out(7));
    gpio_pull_up(7);
    ck_assert(gpio_get(7));
}
END_TEST

START_TEST(time_is_simulated)
{
    const absolute_time_t due = make_timeout_time_ms(1500);
    sleep_ms(1000);
    ck_assert(!time_reached(due));
    ck_assert_uint_eq(to_ms_since_boot(get_absolute_time()), 1000);
    sleep_until(due);
    ck_assert_int_eq(is31sim_now(sim), 1500001000);
    ck_assert_int_eq(absolute_time_diff_us(get_absolute_time(), due), -1);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, NULL);
    add_timeout_test(tests);
    ADD_TESTS(tests, transfers_give_their_count_and_may_keep_the_bus,
              a_refused_address_is_an_error_and_a_refused_byte_a_short_count, a_timeout_has_its_own_code,
              nothing_is_sent_without_a_controller_its_pins_and_a_byte, a_pin_drives_only_after_gpio_init,
              time_is_simulated);
}
