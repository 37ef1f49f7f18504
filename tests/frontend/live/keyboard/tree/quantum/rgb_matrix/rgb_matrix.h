#pragma once

#include "quantum.h"
#ifdef RGB_MATRIX_IS31FL3733
#include "is31fl3733.h"
#endif

#ifndef RGB_MATRIX_MAXIMUM_BRIGHTNESS
#define RGB_MATRIX_MAXIMUM_BRIGHTNESS 255
#endif
#ifndef RGB_MATRIX_DEFAULT_MODE
#define RGB_MATRIX_DEFAULT_MODE 1
#endif

enum {
    RGB_MATRIX_NONE,
#define RGB_MATRIX_EFFECT(name) RGB_MATRIX_##name,
#include "rgb_matrix_effects.inc"
#undef RGB_MATRIX_EFFECT
};

typedef struct {
    uint8_t matrix_co[MATRIX_ROWS][MATRIX_COLS];
    struct { uint8_t x, y; } point[RGB_MATRIX_LED_COUNT];
    uint8_t flags[RGB_MATRIX_LED_COUNT];
} led_config_t;

typedef struct {
    void (*init)(void);
    void (*set_color)(int index, uint8_t red, uint8_t green, uint8_t blue);
    void (*set_color_all)(uint8_t red, uint8_t green, uint8_t blue);
    void (*flush)(void);
} rgb_matrix_driver_t;

extern led_config_t g_led_config;
extern const rgb_matrix_driver_t rgb_matrix_driver;

void rgb_matrix_init(void);
void rgb_matrix_task(void);
void rgb_matrix_enable_noeeprom(void);
void rgb_matrix_mode_noeeprom(uint8_t mode);
void rgb_matrix_handle_key_event(uint8_t row, uint8_t column, bool is_down);
void rgb_matrix_set_color(int index, uint8_t red, uint8_t green, uint8_t blue);
void rgb_matrix_update_pwm_buffers(void);
int rgb_matrix_led_index(int index);
