#include "led_matrix.h"

static const int halves[2] = LED_MATRIX_SPLIT;

__attribute__((weak)) int led_matrix_led_index(int index) { return is_keyboard_left() ? index : index - halves[0]; }

void led_matrix_init(void) { led_matrix_driver.init(); }
void led_matrix_enable_noeeprom(void) {}
void led_matrix_mode_noeeprom(uint8_t mode) {}
void led_matrix_handle_key_event(uint8_t row, uint8_t column, bool is_down) {}
void led_matrix_update_pwm_buffers(void) { led_matrix_driver.flush(); }
void led_matrix_set_value(int index, uint8_t value) { led_matrix_driver.set_value(led_matrix_led_index(index), value); }

void led_matrix_task(void)
{
    for (int i = 0; i < halves[!is_keyboard_left()]; i++) {
        led_matrix_set_value(is_keyboard_left() ? i : halves[0] + i, 255);
    }
    led_matrix_update_pwm_buffers();
}
