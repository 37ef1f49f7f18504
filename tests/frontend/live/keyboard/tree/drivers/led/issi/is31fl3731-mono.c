#include "is31fl3731-mono.h"

#include "i2c_master.h"

static uint8_t frame[0xB4]; /* on/off bits, blink bits, then PWM from 24h */

static void write_byte(uint8_t reg, uint8_t value)
{
    i2c_write_register(IS31FL3731_I2C_ADDRESS_1 << 1, reg, &value, 1, 100);
}

void is31fl3731_init_drivers(void)
{
    i2c_init();
    is31fl3731_flush();
    write_byte(0xFD, 0x0B);
    write_byte(0xC2, 0x10);
    write_byte(0x0A, 1);
    write_byte(0xFD, 0);
}

void is31fl3731_set_value(int index, uint8_t value)
{
    const uint8_t channel = g_is31fl3731_leds[index].v;
    frame[channel / 8] |= 1 << channel % 8;
    frame[0x24 + channel] = value;
}

void is31fl3731_set_value_all(uint8_t value)
{
    for (int index = 0; index < IS31FL3731_LED_COUNT; index++) {
        is31fl3731_set_value(index, value);
    }
}

void is31fl3731_flush(void)
{
    i2c_write_register(IS31FL3731_I2C_ADDRESS_1 << 1, 0, frame, sizeof frame, 100);
}
