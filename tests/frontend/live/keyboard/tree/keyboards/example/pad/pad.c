#include "quantum.h"

const is31fl3733_led_t PROGMEM g_is31fl3733_leds[IS31FL3733_LED_COUNT] = {
    {0, SW1_CS1, SW2_CS1, SW3_CS1},
    {0, SW1_CS2, SW2_CS2, SW3_CS2},
    {0, SW1_CS3, SW2_CS3, SW3_CS3},
    {0, SW4_CS1, SW5_CS1, SW6_CS1},
    {0, SW10_CS16, SW11_CS16, SW12_CS16},
};

led_config_t g_led_config = {{
    {0, 1, 2},
    {3, NO_LED, NO_LED},
}, {
    {0, 0}, {112, 0}, {224, 32},
    {56, 64}, {112, 64},
}, {
    4, 4, 4, 4, 2,
}};
