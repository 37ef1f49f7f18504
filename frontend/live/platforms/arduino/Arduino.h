/* Enough of Arduino's core for a display driver and its sketch, on simulated time and pins. It needs C++17. */
#ifndef IS31SIM_ARDUINO_H
#define IS31SIM_ARDUINO_H

#include <is31sim_adapter.h>
#include <is31sim_progmem.h>

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#ifndef ARDUINO
#define ARDUINO 10819
#endif

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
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

/* B00000000 to B11111111. */
#define IS31SIM_BITS1(name, value) name##0 = 2 * (value), name##1 = 2 * (value) + 1
#define IS31SIM_BITS2(name, value) IS31SIM_BITS1(name##0, 2 * (value)), IS31SIM_BITS1(name##1, 2 * (value) + 1)
#define IS31SIM_BITS3(name, value) IS31SIM_BITS2(name##0, 2 * (value)), IS31SIM_BITS2(name##1, 2 * (value) + 1)
#define IS31SIM_BITS4(name, value) IS31SIM_BITS3(name##0, 2 * (value)), IS31SIM_BITS3(name##1, 2 * (value) + 1)
#define IS31SIM_BITS5(name, value) IS31SIM_BITS4(name##0, 2 * (value)), IS31SIM_BITS4(name##1, 2 * (value) + 1)
#define IS31SIM_BITS6(name, value) IS31SIM_BITS5(name##0, 2 * (value)), IS31SIM_BITS5(name##1, 2 * (value) + 1)
#define IS31SIM_BITS7(name, value) IS31SIM_BITS6(name##0, 2 * (value)), IS31SIM_BITS6(name##1, 2 * (value) + 1)
enum { IS31SIM_BITS7(B0, 0), IS31SIM_BITS7(B1, 1) };

static inline void delay(uint32_t milliseconds)
{
    is31sim_adapter_wait(milliseconds * IS31SIM_MS);
}

static inline void delayMicroseconds(uint32_t microseconds)
{
    is31sim_adapter_wait(microseconds * IS31SIM_US);
}

/* They wrap at 32 bits, as on a board. */
static inline unsigned long millis(void)
{
    return (uint32_t)(is31sim_adapter_clock() / IS31SIM_MS);
}

static inline unsigned long micros(void)
{
    return (uint32_t)(is31sim_adapter_clock() / IS31SIM_US);
}

static inline void pinMode(uint32_t pin, uint32_t mode)
{
    const enum is31sim_pin_mode input = mode == INPUT_PULLUP ? IS31SIM_PIN_PULL_UP : IS31SIM_PIN_INPUT;
    is31sim_adapter_set_pin_mode(pin, mode == OUTPUT ? IS31SIM_PIN_OUTPUT : input);
}

static inline void digitalWrite(uint32_t pin, uint32_t level)
{
    is31sim_adapter_write_pin(pin, level != LOW);
}

static inline int digitalRead(uint32_t pin)
{
    return is31sim_adapter_read_pin(pin);
}

static inline void yield(void)
{
}

#define interrupts() ((void)0)
#define noInterrupts() ((void)0)

#ifdef __cplusplus

#include "Stream.h"

#include <type_traits>

void setup();
void loop();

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

inline void randomSeed(unsigned long seed)
{
    srandom(static_cast<unsigned>(seed));
}

inline long random(long limit)
{
    return limit > 0 ? random() % limit : 0;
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
