/* Enough of Arduino's core for a display driver and its sketch, on simulated time and pins. It needs C++17.
 * It behaves as the AVR core, unless ARDUINO_ARCH_SAMD or ARDUINO_ARCH_ESP32 is defined. */
#ifndef IS31SIM_ARDUINO_H
#define IS31SIM_ARDUINO_H

#include <is31sim_adapter.h>
#include <is31sim_avr_pins.h>
#include <is31sim_progmem.h>

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef ARDUINO
#define ARDUINO 10819
#endif

/* Libraries test for either name. */
#if defined(ESP32) && !defined(ARDUINO_ARCH_ESP32)
#define ARDUINO_ARCH_ESP32 1
#elif defined(ARDUINO_ARCH_ESP32) && !defined(ESP32)
#define ESP32 1
#endif

#if defined(ESP32)
#define IS31SIM_BY_CORE(avr, samd, esp32) (esp32)
#elif defined(ARDUINO_ARCH_SAMD)
#define IS31SIM_BY_CORE(avr, samd, esp32) (samd)
#else
#define IS31SIM_BY_CORE(avr, samd, esp32) (avr)
#endif
#define IS31SIM_IS_AVR IS31SIM_BY_CORE(true, false, false)
#define IS31SIM_IS_SAMD IS31SIM_BY_CORE(false, true, false)
#define IS31SIM_IS_ESP32 IS31SIM_BY_CORE(false, false, true)

/* The pins of an Uno, a Zero and an ESP32 DevKit. */
#ifndef SDA
static const uint8_t SDA = IS31SIM_BY_CORE(18, 20, 21);
#endif
#ifndef SCL
static const uint8_t SCL = IS31SIM_BY_CORE(19, 21, 22);
#endif
#ifndef A0
static const uint8_t A0 = IS31SIM_BY_CORE(14, 14, 36), A1 = 15, A2 = 16, A3 = IS31SIM_BY_CORE(17, 17, 39),
                     A4 = IS31SIM_BY_CORE(18, 18, 32), A5 = IS31SIM_BY_CORE(19, 19, 33);
#endif

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define CHANGE 1
#define FALLING 2
#define RISING 3
#define NOT_AN_INTERRUPT (-1)
#ifndef IRAM_ATTR
#define IRAM_ATTR
#endif
#ifndef LED_BUILTIN
#define LED_BUILTIN 13
#endif

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)

#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(value) ((value) * (value))
#define constrain(value, low, high) ((value) < (low) ? (low) : (value) > (high) ? (high) : (value))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(index) (1UL << (index))
#define _BV(index) (1 << (index))
#define bitRead(value, index) (((value) >> (index)) & 1)
#define bitSet(value, index) ((value) |= bit(index))
#define bitClear(value, index) ((value) &= ~bit(index))
#define bitWrite(value, index, level) ((level) ? bitSet(value, index) : bitClear(value, index))

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;
typedef enum BitOrder { LSBFIRST, MSBFIRST } BitOrder;

/* B0 to B11111111, with one to eight digits. Three of them are baud rates in termios.h. */
#undef B0
#undef B110
#undef B1000000
#define IS31SIM_BITS1(name, value) name##0 = 2 * (value), name##1 = 2 * (value) + 1
#define IS31SIM_BITS2(name, value) IS31SIM_BITS1(name##0, 2 * (value)), IS31SIM_BITS1(name##1, 2 * (value) + 1)
#define IS31SIM_BITS3(name, value) IS31SIM_BITS2(name##0, 2 * (value)), IS31SIM_BITS2(name##1, 2 * (value) + 1)
#define IS31SIM_BITS4(name, value) IS31SIM_BITS3(name##0, 2 * (value)), IS31SIM_BITS3(name##1, 2 * (value) + 1)
#define IS31SIM_BITS5(name, value) IS31SIM_BITS4(name##0, 2 * (value)), IS31SIM_BITS4(name##1, 2 * (value) + 1)
#define IS31SIM_BITS6(name, value) IS31SIM_BITS5(name##0, 2 * (value)), IS31SIM_BITS5(name##1, 2 * (value) + 1)
#define IS31SIM_BITS7(name, value) IS31SIM_BITS6(name##0, 2 * (value)), IS31SIM_BITS6(name##1, 2 * (value) + 1)
#define IS31SIM_BITS_AFTER(name, value)                                                                 \
    name = (value), IS31SIM_BITS1(name, value), IS31SIM_BITS2(name, value), IS31SIM_BITS3(name, value), \
    IS31SIM_BITS4(name, value), IS31SIM_BITS5(name, value), IS31SIM_BITS6(name, value), IS31SIM_BITS7(name, value)
enum { IS31SIM_BITS_AFTER(B0, 0), IS31SIM_BITS_AFTER(B1, 1) };

static inline void delay(uint32_t milliseconds)
{
    is31sim_platform_wait(milliseconds * IS31SIM_MS);
}

static inline void delayMicroseconds(uint32_t microseconds)
{
    is31sim_platform_wait(microseconds * IS31SIM_US);
}

/* They wrap where the host's unsigned long does, so that `micros() - start` is right across a board's wrap too. */
static inline unsigned long millis(void)
{
    return (unsigned long)(is31sim_platform_clock() / IS31SIM_MS);
}

static inline unsigned long micros(void)
{
    return (unsigned long)(is31sim_platform_clock() / IS31SIM_US);
}

static inline void pinMode(uint32_t pin, uint32_t mode)
{
    const bool is_pulled_up = mode == INPUT_PULLUP;
    if (mode == OUTPUT && IS31SIM_IS_AVR) {
        is31sim_avr_set_output(pin);
    } else if (mode == OUTPUT) {
        is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, IS31SIM_GPIO_OUTPUT);
    } else if (IS31SIM_IS_AVR || (IS31SIM_IS_SAMD && mode != INPUT)) {
        is31sim_avr_set_input(pin, is_pulled_up); /* SAMD's output level also chooses the direction of its pull */
    } else {
        is31sim_platform_set_gpio(pin, IS31SIM_GPIO_MODE, is_pulled_up ? (uint32_t)IS31SIM_GPIO_PULL_UP : 0);
    }
}

static inline void digitalWrite(uint32_t pin, uint32_t level)
{
    if (IS31SIM_IS_ESP32) {
        is31sim_platform_write_gpio(pin, level != LOW);
    } else {
        is31sim_avr_write_pin(pin, level != LOW); /* the SAMD core imitates it */
    }
}

static inline int digitalRead(uint32_t pin)
{
    return is31sim_platform_read_gpio(pin);
}

/* A pin is at one rail or the other. */
static inline int analogRead(uint32_t pin)
{
    return digitalRead(pin) * IS31SIM_BY_CORE(1023, 1023, 4095);
}

static inline void yield(void)
{
    is31sim_platform_wait(IS31SIM_US);
}

#define interrupts() is31sim_platform_enable_interrupts(true)
#define noInterrupts() is31sim_platform_enable_interrupts(false)

#ifdef __cplusplus

#include "Stream.h"

#include <type_traits>

void setup();
void loop();

/* On AVR, interrupts 0 and 1 are pins 2 and 3, as on an Uno. Other pins interrupt too, unless the AVR core was asked
 * for by name; their numbers follow those two. */
static constexpr int digitalPinToInterrupt(int pin)
{
#if defined(ESP32) || defined(ARDUINO_ARCH_SAMD)
    return pin;
#elif defined(ARDUINO_ARCH_AVR)
    return pin == 2 || pin == 3 ? pin - 2 : NOT_AN_INTERRUPT;
#else
    return pin == 2 || pin == 3 ? pin - 2 : pin + IS31SIM_PIN_COUNT;
#endif
}

static inline void is31sim_arduino_set_interrupt(int number, void (*handler)(), uint32_t trigger)
{
    uint32_t pin = 0;
    while (pin < IS31SIM_PIN_COUNT && (number < 0 || digitalPinToInterrupt(static_cast<int>(pin)) != number)) {
        pin++;
    }
    if (pin == IS31SIM_PIN_COUNT) {
        is31sim_platform_warn("that is no interrupt's number: use digitalPinToInterrupt, on an Uno with pin 2 or 3");
    }
    const auto call = [](void *function) { reinterpret_cast<void (*)()>(function)(); };
    is31sim_platform_set_gpio_handler(pin, handler ? +call : nullptr, reinterpret_cast<void *>(handler));
    is31sim_platform_set_gpio(pin, IS31SIM_GPIO_TRIGGER, trigger);
}

static inline void attachInterrupt(int number, void (*handler)(), int mode)
{
    const uint32_t triggers[] = {IS31SIM_GPIO_WHILE_LOW, IS31SIM_GPIO_ON_RISE | IS31SIM_GPIO_ON_FALL,
                                 IS31SIM_GPIO_ON_FALL, IS31SIM_GPIO_ON_RISE};
    is31sim_arduino_set_interrupt(number, handler, triggers[mode & 3]);
}

static inline void detachInterrupt(int number)
{
    is31sim_arduino_set_interrupt(number, nullptr, 0);
}

constexpr word makeWord(uint16_t value)
{
    return value;
}

constexpr word makeWord(byte high, byte low)
{
    return static_cast<word>(high << 8 | low);
}

#define word(...) makeWord(__VA_ARGS__)

/* Not macros, which would break the standard headers that a test includes. */
template <class A, class B> constexpr std::common_type_t<A, B> min(A a, B b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr std::common_type_t<A, B> max(A a, B b)
{
    return a < b ? b : a;
}

inline long map(long value, long from_low, long from_high, long to_low, long to_high)
{
    return to_low + (value - from_low) * (to_high - to_low) / (from_high - from_low);
}

/* Park and Miller's generator, as in AVR's C library, so that a run is the same on every host. */
inline uint32_t is31sim_arduino_seed = 1;

inline void randomSeed(unsigned long seed)
{
    if (seed % INT32_MAX != 0) {
        is31sim_arduino_seed = static_cast<uint32_t>(seed % INT32_MAX);
    }
}

inline long random(long limit)
{
    if (limit <= 0) {
        return 0;
    }
    is31sim_arduino_seed = static_cast<uint32_t>(is31sim_arduino_seed * UINT64_C(16807) % INT32_MAX);
    return static_cast<long>(is31sim_arduino_seed) % limit;
}

inline long random(long low, long limit)
{
    return low + random(limit - low);
}

/* It prints to standard output, and never has input. */
class HardwareSerial : public Stream
{
  public:
    void begin(unsigned long /* baud */, uint32_t /* format */ = 0)
    {
    }
    void end()
    {
    }
    explicit operator bool() const
    {
        return true;
    }
    using Print::write;
    size_t write(uint8_t character) override
    {
        const bool is_written = putchar(character) != EOF;
        if (character == '\n') {
            flush();
        }
        return is_written;
    }
    void flush() override
    {
        (void)fflush(stdout);
    }
    int available() override
    {
        return 0;
    }
    int read() override
    {
        return -1;
    }
    int peek() override
    {
        return -1;
    }
};

inline HardwareSerial Serial;

#endif
#endif
