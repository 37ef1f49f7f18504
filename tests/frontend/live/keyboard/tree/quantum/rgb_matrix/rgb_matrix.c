#include "rgb_matrix.h"

static uint8_t effect;
static uint32_t drawn_at;
static bool was_pressed[RGB_MATRIX_LED_COUNT];

__attribute__((weak)) int rgb_matrix_led_index(int index) { return index; }
__attribute__((weak)) bool rgb_matrix_indicators_kb(void) { return true; }

void rgb_matrix_init(void) { rgb_matrix_driver.init(); }
void rgb_matrix_enable_noeeprom(void) {}
void rgb_matrix_mode_noeeprom(uint8_t mode) { effect = mode; }
void rgb_matrix_update_pwm_buffers(void) { rgb_matrix_driver.flush(); }

void rgb_matrix_set_color(int index, uint8_t red, uint8_t green, uint8_t blue)
{
    rgb_matrix_driver.set_color(rgb_matrix_led_index(index), red, green, blue);
}

void rgb_matrix_handle_key_event(uint8_t row, uint8_t column, bool is_down)
{
    if (is_down && g_led_config.matrix_co[row][column] != NO_LED) {
        was_pressed[g_led_config.matrix_co[row][column]] = true;
    }
}

/* One primary's share of a hue from 0 to 255. It peaks at `peak`. */
static uint8_t share(uint8_t hue, uint8_t peak)
{
    const int rise = 2 * 255 - 6 * abs((int8_t)(hue - peak));
    const int level = rise < 0 ? 0 : rise > 255 ? 255 : rise;
    return level * level / 255 * RGB_MATRIX_MAXIMUM_BRIGHTNESS / 255;
}

static void draw(int led)
{
    uint8_t hue = 0;
#ifdef ENABLE_RGB_MATRIX_CYCLE_LEFT_RIGHT
    hue = effect == RGB_MATRIX_CYCLE_LEFT_RIGHT ? g_led_config.point[led].x - drawn_at / 8 : 0;
#endif
#ifdef ENABLE_RGB_MATRIX_SOLID_REACTIVE_SIMPLE
    if (effect == RGB_MATRIX_SOLID_REACTIVE_SIMPLE && !was_pressed[led]) {
        return;
    }
#endif
    rgb_matrix_set_color(led, share(hue, 0), share(hue, 85), share(hue, 171));
}

void rgb_matrix_task(void)
{
    if (timer_elapsed32(drawn_at) >= 16) {
        drawn_at = timer_read32();
        for (int led = 0; led < RGB_MATRIX_LED_COUNT; led++) {
            draw(led);
        }
        rgb_matrix_indicators_kb();
        rgb_matrix_update_pwm_buffers();
    }
}
