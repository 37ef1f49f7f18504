#include QMK_KEYBOARD_H

/* Three SW lines make a row of sixteen RGB LEDs. */
#define LED(chip, row, cs) {chip, 48 * row + cs, 48 * row + 16 + cs, 48 * row + 32 + cs}
#define FOUR(chip, row, cs) LED(chip, row, cs), LED(chip, row, cs + 1), LED(chip, row, cs + 2), LED(chip, row, cs + 3)
#define ROW(chip, row) FOUR(chip, row, 0), FOUR(chip, row, 4), FOUR(chip, row, 8), FOUR(chip, row, 12)

const is31fl3733_led_t PROGMEM g_is31fl3733_leds[IS31FL3733_LED_COUNT] = {
    ROW(0, 0), ROW(0, 1), ROW(0, 2), ROW(0, 3),
    ROW(1, 0), ROW(1, 1), LED(1, 2, 0),
};
