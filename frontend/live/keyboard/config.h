/* What a keyboard's info.json, keyboard.json and rules.mk files say, merged as QMK's build merges them. */
#ifndef FRONTEND_LIVE_KEYBOARD_CONFIG_H
#define FRONTEND_LIVE_KEYBOARD_CONFIG_H

#include "frontend/live/keyboard/keyboard.h"

#define VARIABLE_SIZE 4096

struct json_document *load_hjson(const char *path, struct error *error);

/* Fills in `documents` and `settings`, from the keyboard's folders. */
bool load_settings(struct keyboard *keyboard, struct error *error);

/* False if a setting of the lighting has the wrong type. */
bool check_settings(const struct keyboard *keyboard, struct error *error);

/* What a path such as "rgb_matrix.layout.3" leads to, or NULL. */
const cJSON *setting_at(const cJSON *value, const char *path);

/* The same in the keyboard's settings. */
const cJSON *keyboard_setting(const struct keyboard *keyboard, const char *format, ...) PRINTF_LIKE(2);
struct source_line keyboard_setting_place(const struct keyboard *keyboard, const char *format, ...) PRINTF_LIKE(2);

/* The settings' list of LED positions, or NULL. */
static inline const cJSON *keyboard_led_layout(const struct keyboard *keyboard)
{
    return keyboard_setting(keyboard, "%s.layout", keyboard->feature);
}

/* Applies the plain assignments of each folder's rules.mk to `value`. Conditions are taken as true. */
void make_variable(const struct keyboard *keyboard, const char *name, char value[VARIABLE_SIZE]);

#endif
