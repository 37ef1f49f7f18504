#pragma once

#include "quantum.h"
#ifdef LED_MATRIX_IS31FL3731
#include "is31fl3731-mono.h"
#endif

#ifndef LED_MATRIX_DEFAULT_MODE
#define LED_MATRIX_DEFAULT_MODE 1
#endif

enum {
    LED_MATRIX_NONE,
#define LED_MATRIX_EFFECT(name) LED_MATRIX_##name,
#include "led_matrix_effects.inc"
#undef LED_MATRIX_EFFECT
};

typedef struct {
    uint8_t matrix_co[MATRIX_ROWS][MATRIX_COLS];
    struct { uint8_t x, y; } point[LED_MATRIX_LED_COUNT];
    uint8_t flags[LED_MATRIX_LED_COUNT];
} led_config_t;

typedef struct {
    void (*init)(void);
    void (*set_value)(int index, uint8_t value);
    void (*set_value_all)(uint8_t value);
    void (*flush)(void);
} led_matrix_driver_t;

extern led_config_t g_led_config;
extern const led_matrix_driver_t led_matrix_driver;

void led_matrix_init(void);
void led_matrix_task(void);
void led_matrix_enable_noeeprom(void);
void led_matrix_mode_noeeprom(uint8_t mode);
void led_matrix_handle_key_event(uint8_t row, uint8_t column, bool is_down);
void led_matrix_set_value(int index, uint8_t value);
void led_matrix_update_pwm_buffers(void);
int led_matrix_led_index(int index);
