/* Where QMK on AVR differs from QMK on ChibiOS. */
#include "tests/frontend/live/platforms/fixture.h"

#include "gpio.h"
#include "i2c_master.h"
#include "timer.h"

START_TEST(a_ping_is_an_empty_write_at_400_khz)
{
    assert_ok(is31sim_add_chip(sim, "is31fl3730"));
    assert_ok(is31sim_set_clock(sim, 100000));
    i2c_init();
    ck_assert_int_eq(i2c_ping_address(0xC0, 100), I2C_STATUS_SUCCESS);
    ck_assert_int_eq(is31sim_now(sim), 11 * 2500);
}
END_TEST

START_TEST(the_timeout_is_for_each_byte)
{
    ck_assert(panel_init() && panel_fill(128, 1));
    ck_assert_int_eq(is31sim_level(sim, "SW12.CS12"), HALF_LEVEL);
}
END_TEST

START_TEST(a_refused_address_is_tried_again_until_the_timeout)
{
    ck_assert_int_eq(i2c_ping_address(0xA2, 2), I2C_STATUS_ERROR);
    ck_assert_uint_eq(timer_read_fast(), 3);
    assert_ok(is31sim_inject_nacks(sim, "transfer=1-2"));
    ck_assert_int_eq(i2c_ping_address(0xA0, 2), I2C_STATUS_SUCCESS);
    ck_assert_uint_eq(sizeof(fast_timer_t), 2);
}
END_TEST

START_TEST(writing_to_an_input_pulls_it_up)
{
    gpio_write_pin_high(7);
    ck_assert(gpio_read_pin(7));
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, NULL);
    ADD_TESTS(tests, a_ping_is_an_empty_write_at_400_khz, the_timeout_is_for_each_byte,
              a_refused_address_is_tried_again_until_the_timeout, writing_to_an_input_pulls_it_up);
}
