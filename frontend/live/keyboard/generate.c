#include "frontend/live/keyboard/generate.h"

#include "frontend/live/keyboard/config.h"
#include "traces/io/overwrite_guard.h"

#include <ctype.h>
#include <string.h>

#define PINS_PER_PORT 32
#define RP_PIN_COUNT 48

struct macro_name {
    char text[96];
};

/* "rgb_matrix" gives "RGB_MATRIX", and "SW1.CS1" gives "SW1_CS1". */
static struct macro_name macro_name(const char *name)
{
    struct macro_name macro;
    text_copy(macro.text, sizeof macro.text, name);
    for (char *at = macro.text; *at; at++) {
        *at = isalnum((uint8_t)*at) ? (char)toupper(*at) : '_';
    }
    return macro;
}

static void include_if_present(const struct tree_path *path, FILE *file)
{
    if (is_file(path->text)) {
        guard_protect(path->text);
        (void)fprintf(file, "#include \"%s\"\n", path->text);
    }
}

/* As in QMK, a string stands for the C that it spells, such as a pin's name. */
static void write_value(const cJSON *value, FILE *file)
{
    if (cJSON_IsArray(value)) {
        (void)fputc('{', file);
        for (const cJSON *item = value->child; item; item = item->next) {
            write_value(item, file);
            (void)fputs(item->next ? ", " : "", file);
        }
        (void)fputc('}', file);
    } else if (cJSON_IsString(value)) {
        (void)fprintf(file, "%.*s", (int)strcspn(value->valuestring, "\\\r\n"), value->valuestring);
    } else if (cJSON_IsNumber(value)) {
        (void)fprintf(file, "%.10g", value->valuedouble);
    } else {
        (void)fputs(cJSON_IsTrue(value) ? "true" : cJSON_IsFalse(value) ? "false" : "NO_PIN", file);
    }
}

/* A define that the keyboard's own config.h overrules. Its value is `text`, then `setting` if there is one. */
static void define_default(const char *prefix, const char *name, const char *text, const cJSON *setting, FILE *file)
{
    const struct macro_name macro = macro_name(name);
    (void)fprintf(file, "#ifndef %s%s\n#define %s%s %s", prefix, macro.text, prefix, macro.text, text);
    if (setting) {
        write_value(setting, file);
    }
    (void)fputs("\n#endif\n", file);
}

static void define_count(const char *prefix, const char *name, int count, FILE *file)
{
    if (count > 0) {
        char digits[sizeof "2147483647"];
        (void)snprintf(digits, sizeof digits, "%d", count);
        define_default(prefix, name, digits, NULL, file);
    }
}

static void define_mapped_settings(const struct keyboard *keyboard, FILE *file)
{
    for (const cJSON *row = json_root(keyboard->mapping)->child; row; row = row->next) {
        const char *key = cJSON_GetStringValue(cJSON_GetObjectItem(row, "info_key"));
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(row, "value_type"));
        const cJSON *value = key ? keyboard_setting(keyboard, "%s", key) : NULL;
        type = type ? type : "raw";
        if (!value || cJSON_IsObject(value) || cJSON_IsFalse(cJSON_GetObjectItem(row, "to_c"))) {
            continue;
        }
        const bool is_flag = strcmp(type, "flag") == 0;
        if (strcmp(type, "str") == 0) {
            define_default("", row->string, "\"\"", NULL, file); /* a name for USB, which no lighting shows */
        } else if (!is_flag || cJSON_IsTrue(value)) {
            define_default("", row->string, "", is_flag ? NULL : value, file);
        }
    }
}

static void define_matrix_size(const struct keyboard *keyboard, FILE *file)
{
    const cJSON *direct = keyboard_setting(keyboard, "matrix_pins.direct");
    const cJSON *rows = direct ? direct : keyboard_setting(keyboard, "matrix_pins.rows");
    const cJSON *columns = direct ? direct->child : keyboard_setting(keyboard, "matrix_pins.cols");
    const cJSON *row_count = keyboard_setting(keyboard, "matrix_size.rows");
    const cJSON *column_count = keyboard_setting(keyboard, "matrix_size.cols");
    const int halves = cJSON_IsTrue(keyboard_setting(keyboard, "split.enabled")) ? 2 : 1;
    define_count("", "MATRIX_ROWS", row_count ? row_count->valueint : halves * cJSON_GetArraySize(rows), file);
    define_count("", "MATRIX_COLS", column_count ? column_count->valueint : cJSON_GetArraySize(columns), file);
}

static void define_effects(const struct keyboard *keyboard, const char *effect, FILE *file)
{
    const struct macro_name feature = macro_name(keyboard->feature);
    const struct tree_path enable = path_of("ENABLE_%s_", feature.text);
    const cJSON *animations = keyboard_setting(keyboard, "%s.animations", keyboard->feature);
    for (const cJSON *item = cJSON_IsObject(animations) ? animations->child : NULL; item; item = item->next) {
        if (cJSON_IsTrue(item)) {
            define_default(enable.text, item->string, "", NULL, file);
        }
    }
    const char *first = cJSON_GetStringValue(keyboard_setting(keyboard, "%s.default.animation", keyboard->feature));
    if (first) {
        define_default(feature.text, "_DEFAULT_MODE", path_of("%s_%s", feature.text, macro_name(first).text).text, NULL,
                       file);
    }
    if (effect) {
        (void)fprintf(file, "#ifndef %s%s\n#define HOST_ADDED_EFFECT 1\n#endif\n", enable.text,
                      macro_name(effect).text);
        define_default(enable.text, effect, "", NULL, file);
    }
}

void generate_config(const struct keyboard *keyboard, size_t led_count, const char *effect, FILE *file)
{
    const struct macro_name feature = macro_name(keyboard->feature);
    (void)fprintf(file, "#define %s_ENABLE\n", feature.text);
    (void)fprintf(file, "#define %s_%s\n", feature.text,
                  keyboard->has_custom_driver ? "CUSTOM" : macro_name(keyboard->chip->name).text);
    if (keyboard->has_custom_effects) {
        (void)fprintf(file, "#define %s_CUSTOM_KB\n", feature.text);
    }
    (void)fputs("#define USE_CIE1931_CURVE\n#define NO_PRINT\n#define NO_DEBUG\n#define IGNORE_ATOMIC_BLOCK\n"
                "#define EEPROM_TEST_HARNESS\n#define QMK_KEYBOARD_H \"host_keyboard.h\"\n",
                file);
    /* The bus speed is worked out from what the built program says, so it comes at run time. */
    (void)fputs("extern unsigned host_hertz;\n#define IS31SIM_QMK_I2C_HZ host_hertz\n", file);
    if (strncmp(keyboard->processor, "at", 2) == 0) {
        (void)fputs("#define IS31SIM_QMK_AVR\n", file);
    }
    for (int pin = 0; pin < ('K' - 'A' + 1) * PINS_PER_PORT; pin++) {
        (void)fprintf(file, "#define %c%d %d\n", 'A' + pin / PINS_PER_PORT, pin % PINS_PER_PORT, pin);
    }
    for (int pin = 0; pin < RP_PIN_COUNT; pin++) {
        (void)fprintf(file, "#define GP%d %d\n", pin, pin);
    }

    for (size_t i = 0; i < keyboard->folder_count; i++) {
        const struct tree_path path = path_of("%s/config.h", keyboard->folders[i].text);
        include_if_present(&path, file);
    }
    define_mapped_settings(keyboard, file);
    define_matrix_size(keyboard, file);
    define_count(feature.text, "_LED_COUNT", (int)led_count, file);
    define_effects(keyboard, effect, file);
    for (size_t i = keyboard->folder_count; i-- > 0;) {
        const struct tree_path path = path_of("%s/post_config.h", keyboard->folders[i].text);
        include_if_present(&path, file);
    }
    const struct tree_path path = path_of("%s/quantum/%s/post_config.h", keyboard->tree.text, keyboard->feature);
    include_if_present(&path, file);
}

void generate_keyboard_header(const struct keyboard *keyboard, FILE *file)
{
    (void)fputs("#pragma once\n#include \"quantum.h\"\n", file);
    for (size_t i = keyboard->folder_count; i-- > 0;) {
        const char *folder = keyboard->folders[i].text;
        const struct tree_path path = path_of("%s/%s.h", folder, strrchr(folder, '/') + 1);
        if (is_file(path.text)) {
            include_if_present(&path, file);
            break;
        }
    }
}

static int number_or_zero(const cJSON *object, const char *name)
{
    const cJSON *value = cJSON_GetObjectItem(object, name);
    return value ? value->valueint : 0;
}

/* It is weak, so one in the keyboard's C wins. The compiler's complaints point at the JSON. */
static void generate_led_config(const struct keyboard *keyboard, const cJSON *layout, FILE *file)
{
    (void)fputs("__attribute__((weak)) led_config_t g_led_config = {\n"
                ".matrix_co = {[0 ... MATRIX_ROWS - 1] = {[0 ... MATRIX_COLS - 1] = NO_LED}},\n",
                file);
    int index = 0;
    for (const cJSON *led = layout->child; led; led = led->next, index++) {
        const cJSON *key = cJSON_GetObjectItem(led, "matrix");
        const struct source_line place = keyboard_setting_place(keyboard, "%s.layout.%d", keyboard->feature, index);
        (void)fprintf(file, "#if %d < %s_LED_COUNT\n#line %u \"%s\"\n", index, macro_name(keyboard->feature).text,
                      place.line, place.file);
        if (key) {
            (void)fprintf(file, ".matrix_co[%d][%d] = %d, ", key->child->valueint, key->child->next->valueint, index);
        }
        (void)fprintf(file, ".point[%d] = {%d, %d}, .flags[%d] = %d,\n#endif\n", index, number_or_zero(led, "x"),
                      number_or_zero(led, "y"), index, number_or_zero(led, "flags"));
    }
    (void)fputs("};\n", file);
}

void generate_main(const struct keyboard *keyboard, FILE *file)
{
    static const char *const settings[] = {"I2C_ADDRESS_2", "I2C_ADDRESS_3", "I2C_ADDRESS_4", "SDB_PIN",
                                           "PWM_FREQUENCY"};
    const struct chip_type *chip = keyboard->chip;
    const struct macro_name prefix = macro_name(chip->name);
    (void)fprintf(file,
                  "#define DRIVER(name) %s_##name\n#define DRIVER_TABLE g_%s_leds\n#define DRIVER_HEADER \"%s.h\"\n",
                  chip->name, chip->name, keyboard->driver_name);
    (void)fprintf(file, "#define HOST_I2C_ADDRESS_1 %s_I2C_ADDRESS_1\n", prefix.text);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        (void)fprintf(file, "#ifdef %s_%s\n#define HOST_%s %s_%s\n#endif\n", prefix.text, settings[i], settings[i],
                      prefix.text, settings[i]);
    }
    /* The driver's header gives each channel's number under the datasheet's name for it. */
    (void)fputs("#define DRIVER_CHANNELS", file);
    for (uint16_t channel = 0; channel < chip->channel_count; channel++) {
        (void)fprintf(file, " %s,", macro_name(chip->channel(chip, channel).name).text);
    }
    (void)fputs("\n#include \"firmware.inc\"\n", file);

    const cJSON *layout = keyboard_led_layout(keyboard);
    if (cJSON_GetArraySize(layout) > 0) {
        generate_led_config(keyboard, layout, file);
    }
}
