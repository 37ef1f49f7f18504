#pragma once

#include <stdint.h>

#define IS31FL3731_LED_COUNT LED_MATRIX_LED_COUNT

/* Each channel's PWM register, less 24h. */
#define C(n) C##n##_1 = 16 * (n - 1), C##n##_2, C##n##_3, C##n##_4, C##n##_5, C##n##_6, C##n##_7, C##n##_8, \
    C##n##_9, C##n##_10, C##n##_11, C##n##_12, C##n##_13, C##n##_14, C##n##_15, C##n##_16
enum { C(1), C(2), C(3), C(4), C(5), C(6), C(7), C(8), C(9) };

typedef struct { uint8_t driver, v; } is31fl3731_led_t;
extern const is31fl3731_led_t g_is31fl3731_leds[IS31FL3731_LED_COUNT];

void is31fl3731_init_drivers(void);
void is31fl3731_set_value(int index, uint8_t value);
void is31fl3731_set_value_all(uint8_t value);
void is31fl3731_flush(void);
