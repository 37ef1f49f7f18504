#include "is31fl3733.h"

#include "gpio.h"
#include "i2c_master.h"

#ifndef IS31FL3733_PWM_FREQUENCY
#define IS31FL3733_PWM_FREQUENCY 0
#endif

static const uint8_t addresses[] = {
    IS31FL3733_I2C_ADDRESS_1,
#ifdef IS31FL3733_I2C_ADDRESS_2
    IS31FL3733_I2C_ADDRESS_2,
#endif
};
static uint8_t pwm[4][256];

static void write_byte(int chip, uint8_t reg, uint8_t value)
{
    i2c_write_register(addresses[chip] << 1, reg, &value, 1, 100);
}

static void select_page(int chip, uint8_t page)
{
    write_byte(chip, 0xFE, 0xC5);
    write_byte(chip, 0xFD, page);
}

void is31fl3733_init_drivers(void)
{
    i2c_init();
#ifdef IS31FL3733_SDB_PIN
    gpio_set_pin_output(IS31FL3733_SDB_PIN);
    gpio_write_pin_high(IS31FL3733_SDB_PIN);
#endif
    is31fl3733_flush();
    for (int chip = 0; chip < sizeof addresses; chip++) {
        select_page(chip, 0);
        for (int reg = 0; reg < 24; reg++) {
            write_byte(chip, reg, 0xFF);
        }
        select_page(chip, 3);
        write_byte(chip, 0x0F, 7);
        write_byte(chip, 0x10, 7);
        write_byte(chip, 0x01, 0xFF);
        write_byte(chip, 0x00, IS31FL3733_PWM_FREQUENCY << 3 | 1);
    }
}

void is31fl3733_set_color(int index, uint8_t red, uint8_t green, uint8_t blue)
{
    const is31fl3733_led_t led = g_is31fl3733_leds[index];
    pwm[led.driver][led.r] = red;
    pwm[led.driver][led.g] = green;
    pwm[led.driver][led.b] = blue;
}

void is31fl3733_set_color_all(uint8_t red, uint8_t green, uint8_t blue)
{
    for (int index = 0; index < IS31FL3733_LED_COUNT; index++) {
        is31fl3733_set_color(index, red, green, blue);
    }
}

void is31fl3733_flush(void)
{
    for (int chip = 0; chip < sizeof addresses; chip++) {
        select_page(chip, 1);
        i2c_write_register(addresses[chip] << 1, 0, pwm[chip], 192, 100);
    }
}
