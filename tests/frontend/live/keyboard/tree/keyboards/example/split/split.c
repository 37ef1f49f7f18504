#include "quantum.h"

const is31fl3731_led_t PROGMEM g_is31fl3731_leds[IS31FL3731_LED_COUNT] = {
    {0, C1_1}, {0, C1_2},
    {0, C1_2}, {0, C9_16},
};

int led_matrix_led_index(int index) { return index; }
