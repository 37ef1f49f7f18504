/* Arduino's Wire and core, as on AVR. */
#include "tests/frontend/live/platforms/fixture.h"

#include <SPI.h>
#include <Wire.h>

static void reset_wire()
{
    Wire = TwoWire();
    Wire.begin();
}

static uint8_t send(int address, std::initializer_list<uint8_t> bytes, bool stops = true)
{
    Wire.beginTransmission(address);
    Wire.write(bytes.begin(), bytes.size());
    return Wire.endTransmission(stops);
}

START_TEST(wire_writes_at_100_khz_until_told_otherwise)
{
    ck_assert_uint_eq(send(0x50, {0xFE, 0xC5}), 0);
    ck_assert_int_eq(is31sim_now(sim), 29 * 10000);
    Wire.setClock(1000000);
    Wire.beginTransmission(0x50);
    Wire.write(0xFD);
    Wire.write(0);
    ck_assert_uint_eq(Wire.endTransmission(), 0);
    ck_assert_int_eq(is31sim_now(sim), 29 * 11000);
    assert_contains(saved_trace(), "W 50 FD 00\n");
}
END_TEST

START_TEST(end_transmission_gives_arduinos_codes)
{
    ck_assert_uint_eq(send(0x51, {}), 2);
    ck_assert_uint_eq(send(0x51, {0xFE}, false), 2);
    ck_assert_uint_eq(send(0xA0, {}), 2);
    assert_ok(is31sim_inject_nacks(sim, "byte=2"));
    ck_assert_uint_eq(send(0x50, {0xFE, 0xC5}), 3);
    Wire.end();
    ck_assert_uint_eq(send(0x50, {}), 4);
    assert_contains(saved_trace(), "W 20 NACK\nW 50 FE NACK\n");
}
END_TEST

START_TEST(a_register_is_read_after_a_repeated_start)
{
    send(0x50, {0xFE, 0xC5});
    ck_assert_uint_eq(send(0x50, {0xFE}, false), 0);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 1), 1);
    ck_assert_int_eq(Wire.available(), 1);
    ck_assert_int_eq(Wire.peek(), 0xC5);
    ck_assert_int_eq(Wire.read(), 0xC5);
    ck_assert_int_eq(Wire.read(), -1);
    ck_assert_uint_eq(Wire.requestFrom(uint8_t{0x51}, uint8_t{1}, uint8_t{1}), 0);
    ck_assert_int_eq(Wire.available(), 0);
    assert_contains(saved_trace(), "W 50 FE R 50 C5\nR 51 NACK\n");
}
END_TEST

/* The register address and 40 values: SW2.CS12 is the 30th of those, and SW3.CS1 the 33rd. */
static void send_long_burst()
{
    uint8_t burst[41];
    memset(burst, 0x80, sizeof burst);
    burst[0] = 0x00;
    Wire.beginTransmission(0x50);
    ck_assert_uint_eq(Wire.write(burst, sizeof burst), 41);
    ck_assert_uint_eq(Wire.endTransmission(), 0);
}

START_TEST(what_does_not_fit_in_the_buffer_is_lost_until_that_is_made_larger)
{
    start_chip();
    send_long_burst();
    ck_assert_int_eq(is31sim_level(sim, "SW2.CS12"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_level(sim, "SW3.CS1"), 0);
    ck_assert_uint_eq(Wire.lostBytes(), 9);
    ck_assert_int_eq(Wire.getWriteError(), 1);
    assert_warnings(1);

    ck_assert_uint_eq(Wire.setBufferSize(8), 0);
    ck_assert_uint_eq(Wire.setBufferSize(5000), 0);
    ck_assert_uint_eq(Wire.setBufferSize(41), 41);
    send_long_burst();
    ck_assert_int_eq(is31sim_level(sim, "SW3.CS1"), HALF_LEVEL);
    ck_assert_uint_eq(Wire.lostBytes(), 9);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 300), 41);
}
END_TEST

START_TEST(delays_and_clocks_are_simulated)
{
    delay(1500);
    delayMicroseconds(20);
    ck_assert_uint_eq(micros(), 1500021);
    while (millis() < 1502) {
    }
    ck_assert_int_eq(is31sim_now(sim), 1502000000);
    delay(4294967 - 1502);
    const unsigned long start = micros();
    delayMicroseconds(296 + 9); /* past 2^32 us */
    ck_assert_uint_eq(micros() - start, 306);
}
END_TEST

START_TEST(a_write_outside_a_transmission_is_not_queued)
{
    send(0x50, {0xFE, 0xC5});
    ck_assert_uint_eq(Wire.write(0xFD), 1);
    ck_assert_uint_eq(Wire.endTransmission(), 0);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50\n");
    assert_warnings(1);
}
END_TEST

START_TEST(the_bus_is_held_until_a_stop_is_asked_for)
{
    char value = 0;
    send(0x50, {0xFE, 0xC5}, false);
    send(0x50, {0xFE}, false);
    millis();
    digitalWrite(3, HIGH);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 1, false), 1);
    ck_assert_uint_eq(Wire.requestFrom(0x50, 1, 0xFE, 1, true), 1);
    ck_assert_uint_eq(Wire.readBytes(&value, 1), 1);
    ck_assert_int_eq(value, '\xC5');
    assert_contains(saved_trace(), "W 50 FE C5 W 50 FE R 50 C5 W 50 FE R 50 C5\n");
}
END_TEST

/* Three bytes at 100 kHz take 290 us. */
START_TEST(a_timeout_gives_five_and_sets_its_flag)
{
    Wire.setWireTimeout(290);
    ck_assert_uint_eq(send(0x50, {0xFE, 0xC5}), 0);
    ck_assert(!Wire.getWireTimeoutFlag());
    Wire.setWireTimeout(150);
    ck_assert_uint_eq(send(0x50, {0xFD, 0x01}), 5);
    ck_assert(Wire.getWireTimeoutFlag());
    Wire.clearWireTimeoutFlag();
    ck_assert(!Wire.getWireTimeoutFlag());
    ck_assert_uint_eq(Wire.requestFrom(0x50, 4), 0);
    assert_contains(saved_trace(), "W 50 FE C5\nW 50 FD\n");
}
END_TEST

START_TEST(the_pull_up_and_the_output_level_are_one_bit)
{
    assert_ok(is31sim_platform_wire("4=SDB"));
    pinMode(4, INPUT);
    digitalWrite(4, HIGH);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
    pinMode(4, INPUT);
    pinMode(4, OUTPUT);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    pinMode(4, INPUT_PULLUP);
    pinMode(4, OUTPUT);
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 1);
}
END_TEST

static volatile int interrupt_count;
static int64_t interrupt_time;

static void count_interrupt()
{
    interrupt_time = is31sim_now(sim);
    interrupt_count = interrupt_count + 1;
}

static void attach_to_intb(int mode, void (*handler)() = count_interrupt)
{
    interrupt_count = 0;
    attachInterrupt(digitalPinToInterrupt(3), handler, mode);
    start_detection("3=INTB");
}

/* Reading F1h releases INTB. */
static void clear_interrupt()
{
    Wire.requestFrom(0x50, 1, 0xF1, 1, true);
}

static const struct {
    int mode;
    int after_fall;
    int after_rise;
} interrupt_modes[] = {{FALLING, 1, 1}, {RISING, 0, 1}, {CHANGE, 1, 2}};

START_TEST(a_handler_runs_when_intb_moves)
{
    attach_to_intb(interrupt_modes[_i].mode);
    const int64_t start = is31sim_now(sim);
    delay(5);
    ck_assert_int_eq(is31sim_now(sim) - start, 5000000);
    ck_assert_int_eq(interrupt_count, interrupt_modes[_i].after_fall);
    ck_assert(interrupt_count == 0 || interrupt_time - start == 3261500);
    clear_interrupt();
    ck_assert_int_eq(interrupt_count, interrupt_modes[_i].after_rise);
}
END_TEST

START_TEST(a_handler_waits_for_interrupts_to_be_enabled_and_ends_with_its_detaching)
{
    attach_to_intb(CHANGE);
    noInterrupts();
    delay(5);
    ck_assert_int_eq(interrupt_count, 0);
    interrupts();
    ck_assert_int_eq(interrupt_count, 1);
    detachInterrupt(1);
    clear_interrupt();
    ck_assert_int_eq(interrupt_count, 1);
}
END_TEST

START_TEST(a_handler_ends_a_spin_on_its_variable)
{
    attach_to_intb(FALLING);
    const int64_t start = is31sim_now(sim);
    while (interrupt_count == 0) {
    }
    ck_assert_int_eq(interrupt_time - start, 3261500);
}
END_TEST

START_TEST(wire_fails_inside_a_handler)
{
    attach_to_intb(FALLING, clear_interrupt);
    delay(5);
    ck_assert_int_eq(digitalRead(3), LOW);
    assert_warnings(2);
}
END_TEST

enum { SDA_PIN = 18, SCL_PIN = 19 };

static void set_line(uint32_t pin, bool is_released)
{
    pinMode(pin, is_released ? INPUT : OUTPUT);
    delayMicroseconds(3);
}

static bool probe_by_pins(unsigned address)
{
    set_line(SDA_PIN, false);
    for (unsigned mask = 0x100; mask; mask >>= 1) {
        set_line(SCL_PIN, false);
        set_line(SDA_PIN, (address << 2 | 1) & mask);
        set_line(SCL_PIN, true);
    }
    const bool is_acknowledged = digitalRead(SDA_PIN) == LOW;
    set_line(SCL_PIN, false);
    set_line(SDA_PIN, false);
    set_line(SCL_PIN, true);
    set_line(SDA_PIN, true);
    return is_acknowledged;
}

START_TEST(software_i2c_works_on_wired_pins)
{
    assert_ok(is31sim_platform_wire("18=SDA,19=SCL"));
    ck_assert(probe_by_pins(0x50));
    ck_assert(!probe_by_pins(0x51));
    assert_contains(saved_trace(), "W 50\nW 51 NACK\n");
}
END_TEST

struct Collector : Print {
    String text;
    size_t write(uint8_t character) override
    {
        text += static_cast<char>(character);
        return 1;
    }
};

START_TEST(print_formats_as_arduino_does)
{
    Collector out;
    out.print(F("a"));
    out.print('b');
    out.print(uint8_t{65});
    out.print(-7L);
    out.print(' ');
    out.print(uint8_t{0xAB}, HEX);
    out.print(5, BIN);
    out.print(-1, HEX);
    out.print(' ');
    out.print(1.5F);
    out.print(PI, 3);
    ck_assert_uint_eq(out.println("x" + String(255, HEX) + 1), 6);
    ck_assert_str_eq(out.text.c_str(), "ab65-7 AB101FFFFFFFF 1.503.142xff1\r\n");
    ck_assert(out.text.substring(2, 4) == "65");
    out.text = "";
    ck_assert_uint_eq(out.printf("%02X-%s", 10, "z"), 4);
    ck_assert_str_eq(out.text.c_str(), "0A-z");
}
END_TEST

START_TEST(the_cores_helpers_compute)
{
    ck_assert_int_eq(B10100101, 0xA5);
    ck_assert_int_eq(B00000110, 6);
    ck_assert_int_eq(B0 + B1 + B00100 + B110 + B1000000, 1 + 4 + 6 + 64);
    ck_assert_uint_eq(word(0x12, 0x34), 0x1234);
    ck_assert_int_eq(A4, SDA);
    ck_assert_int_eq(analogRead(A0), 0);
    randomSeed(1);
    ck_assert_int_eq(random(100000), 16807);
    ck_assert_int_eq(map(5, 0, 10, 100, 300), 200);
    ck_assert_int_eq(constrain(max(3, 9L), 0, 8), 8);
    ck_assert_int_eq(random(5, 6), 5);
}
END_TEST

void add_tests(TCase *tests)
{
    use_platform(tests, reset_wire);
    ADD_ROWS(tests, a_handler_runs_when_intb_moves, interrupt_modes);
    const TTest *const list[] = {wire_writes_at_100_khz_until_told_otherwise,
                                 end_transmission_gives_arduinos_codes,
                                 a_register_is_read_after_a_repeated_start,
                                 what_does_not_fit_in_the_buffer_is_lost_until_that_is_made_larger,
                                 delays_and_clocks_are_simulated,
                                 software_i2c_works_on_wired_pins,
                                 print_formats_as_arduino_does,
                                 the_cores_helpers_compute,
                                 a_write_outside_a_transmission_is_not_queued,
                                 the_bus_is_held_until_a_stop_is_asked_for,
                                 a_timeout_gives_five_and_sets_its_flag,
                                 the_pull_up_and_the_output_level_are_one_bit,
                                 a_handler_waits_for_interrupts_to_be_enabled_and_ends_with_its_detaching,
                                 a_handler_ends_a_spin_on_its_variable,
                                 wire_fails_inside_a_handler,
                                 nullptr};
    add_test_list(tests, list);
}
