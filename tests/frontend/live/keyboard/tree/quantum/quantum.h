#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "gpio.h"
#include "progmem.h"
#include "timer.h"
#include "wait.h"

#define NO_LED 255

typedef uint16_t layer_state_t;
typedef struct { bool caps_lock; } led_t;

bool is_keyboard_left(void);
led_t host_keyboard_led_state(void);

#ifdef RGB_MATRIX_ENABLE
#include "rgb_matrix.h"
#else
#include "led_matrix.h"
#endif
