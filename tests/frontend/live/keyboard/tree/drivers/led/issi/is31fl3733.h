#pragma once

#include <stdint.h>

#ifdef RGB_MATRIX_IS31FL3733
#define IS31FL3733_LED_COUNT RGB_MATRIX_LED_COUNT
#endif

/* Each channel's PWM register. */
#define SW(n) SW##n##_CS1 = 16 * (n - 1), SW##n##_CS2, SW##n##_CS3, SW##n##_CS4, SW##n##_CS5, SW##n##_CS6, SW##n##_CS7, SW##n##_CS8, \
    SW##n##_CS9, SW##n##_CS10, SW##n##_CS11, SW##n##_CS12, SW##n##_CS13, SW##n##_CS14, SW##n##_CS15, SW##n##_CS16
enum { SW(1), SW(2), SW(3), SW(4), SW(5), SW(6), SW(7), SW(8), SW(9), SW(10), SW(11), SW(12) };

typedef struct { uint8_t driver, r, g, b; } is31fl3733_led_t;
extern const is31fl3733_led_t g_is31fl3733_leds[IS31FL3733_LED_COUNT];

void is31fl3733_init_drivers(void);
void is31fl3733_set_color(int index, uint8_t red, uint8_t green, uint8_t blue);
void is31fl3733_set_color_all(uint8_t red, uint8_t green, uint8_t blue);
void is31fl3733_flush(void);
