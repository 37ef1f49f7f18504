/* SCL on PB1 and SDA on PB2, at under 100 kHz. A line is pulled low by making its pin an output. */
#include "avr.h"

#include <avr/io.h>
#include <util/delay.h>

enum { SCL = _BV(PB1), SDA = _BV(PB2) };

static void set(uint8_t line, bool is_high)
{
    DDRB = is_high ? DDRB & ~line : DDRB | line;
    _delay_us(3);
}

static bool clock_bit(bool bit)
{
    set(SDA, bit);
    set(SCL, true);
    loop_until_bit_is_set(PINB, PB1);
    bit = PINB & SDA;
    set(SCL, false);
    return bit;
}

static uint8_t clock_byte(uint8_t byte)
{
    for (uint8_t i = 0; i < 8; i++) {
        byte = byte << 1 | clock_bit(byte >> 7);
    }
    return byte;
}

void i2c_init(void)
{
}

void i2c_start(void)
{
    set(SDA, true);
    set(SCL, true);
    set(SDA, false);
    set(SCL, false);
}

void i2c_stop(void)
{
    set(SDA, false);
    set(SCL, true);
    set(SDA, true);
}

bool i2c_write(uint8_t byte)
{
    clock_byte(byte);
    return !clock_bit(true);
}

uint8_t i2c_read(bool acknowledges)
{
    const uint8_t byte = clock_byte(0xFF);
    clock_bit(!acknowledges);
    return byte;
}
