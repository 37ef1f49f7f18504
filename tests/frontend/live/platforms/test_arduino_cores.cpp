/* Where the SAMD and ESP32 cores differ from AVR's. It is built once for each. */
#include "tests/frontend/live/platforms/fixture.h"

#include <SPI.h>
#include <Wire.h>

#ifdef ESP32
#define BY_CORE(samd, esp32) (esp32)
#else
#define BY_CORE(samd, esp32) (samd)
#endif

static void reset_wire()
{
    Wire = TwoWire(0);
    Wire.begin();
}

static uint8_t send(int address, std::initializer_list<uint8_t> bytes, bool stops = true)
{
    Wire.beginTransmission(address);
    Wire.write(bytes.begin(), bytes.size());
    return Wire.endTransmission(stops);
}

START_TEST(a_long_write_gives_the_count_that_fitted)
{
    const uint8_t burst[300] = {};
    Wire.beginTransmission(0x50);
    ck_assert_uint_eq(Wire.write(burst, sizeof burst), BY_CORE(256, 128));
    ck_assert_uint_eq(I2C_BUFFER_LENGTH, BY_CORE(256, 128));
    ck_assert_int_eq(Wire.getWriteError(), 0);
}
END_TEST

START_TEST(a_second_begin_keeps_the_clock_only_on_the_esp32)
{
    Wire.setClock(400000);
    Wire.begin();
    ck_assert_uint_eq(Wire.getClock(), BY_CORE(100000, 400000));
    ck_assert(!Wire.setPins(SDA, SCL));
    send(0x50, {});
    ck_assert_int_eq(is31sim_now(sim), BY_CORE(11 * 10000, 11 * 2500));
}
END_TEST

START_TEST(the_esp32_keeps_a_write_without_a_stop_for_a_read)
{
    ck_assert_uint_eq(send(0x51, {0xFE}, false), BY_CORE(2, 0));
    send(0x50, {0xFE, 0xC5}, false);
    send(0x50, {0xFE}, false);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 1), 1);
    ck_assert_int_eq(Wire.read(), BY_CORE(0xC5, 0x00));
    assert_warnings(BY_CORE(0, 2));
}
END_TEST

START_TEST(the_esp32_has_one_code_for_any_nack_and_a_timeout_from_the_start)
{
    assert_ok(is31sim_inject_nacks(sim, "byte=2"));
    ck_assert_uint_eq(send(0x50, {0xFE, 0xC5}), BY_CORE(3, 2));
    Wire.setClock(10000); /* 60 bytes take 55 ms */
    ck_assert_uint_eq(Wire.requestFrom(0x50, 60), BY_CORE(60, 0));
    Wire.setTimeOut(2);
    ck_assert_uint_eq(send(0x50, {0xFE, 0xC5}), 5);
}
END_TEST

START_TEST(only_the_samd_pulls_up_an_input_that_is_written_high)
{
    pinMode(4, INPUT);
    digitalWrite(4, HIGH);
    ck_assert_int_eq(digitalRead(4), BY_CORE(HIGH, LOW));
    pinMode(4, INPUT);
    pinMode(4, OUTPUT);
    ck_assert_int_eq(digitalRead(4), HIGH);
    ck_assert_int_eq(digitalPinToInterrupt(4), 4);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, reset_wire);
    const TTest *const list[] = {a_long_write_gives_the_count_that_fitted,
                                 a_second_begin_keeps_the_clock_only_on_the_esp32,
                                 the_esp32_keeps_a_write_without_a_stop_for_a_read,
                                 the_esp32_has_one_code_for_any_nack_and_a_timeout_from_the_start,
                                 only_the_samd_pulls_up_an_input_that_is_written_high,
                                 nullptr};
    add_test_list(tests, list);
}
