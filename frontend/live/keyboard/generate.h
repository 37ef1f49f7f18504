/* The files that QMK's own tools would generate for a keyboard, as far as its lighting needs them. */
#ifndef FRONTEND_LIVE_KEYBOARD_GENERATE_H
#define FRONTEND_LIVE_KEYBOARD_GENERATE_H

#include "frontend/live/keyboard/keyboard.h"

#include <stdio.h>

/* What every file is compiled after: the config.h files, the settings as defines, then the post_config.h files.
 * `led_count` is 0 while it is not known. `effect`, which may be NULL, is enabled if the keyboard leaves it out. */
void generate_config(const struct keyboard *keyboard, size_t led_count, const char *effect, FILE *file);

/* The header that QMK_KEYBOARD_H names. */
void generate_keyboard_header(const struct keyboard *keyboard, FILE *file);

/* The main program: firmware.inc fitted to the driver, and g_led_config where the settings hold it. */
void generate_main(const struct keyboard *keyboard, FILE *file);

#endif
