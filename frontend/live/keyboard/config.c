#include "frontend/live/keyboard/config.h"

#include "frontend/live/keyboard/hjson.h"
#include "traces/io/encoding.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SETTING_PATH_SIZE 256

/* ---- The JSON settings ---- */

struct json_document *load_hjson(const char *path, struct error *error)
{
    size_t length = 0;
    char *text = load_text(path, &length, error);
    struct json_document *document = text ? hjson_parse(path, text, length, error) : NULL;
    free(text);
    return document;
}

/* Objects merge key by key. Anything else is replaced. */
static bool merge(cJSON *settings, const cJSON *deeper)
{
    for (const cJSON *item = deeper->child; item; item = item->next) {
        cJSON *old = cJSON_GetObjectItemCaseSensitive(settings, item->string);
        if (cJSON_IsObject(old) && cJSON_IsObject(item)) {
            if (!merge(old, item)) {
                return false;
            }
            continue;
        }
        cJSON_DeleteItemFromObjectCaseSensitive(settings, item->string);
        if (!cJSON_AddItemToObject(settings, item->string, cJSON_Duplicate(item, true))) {
            return false;
        }
    }
    return true;
}

static bool merge_file(struct keyboard *keyboard, const struct tree_path *folder, const char *name, struct error *error)
{
    struct keyboard_document *document = &keyboard->documents[keyboard->document_count];
    document->path = path_of("%s/%s", folder->text, name);
    if (!is_file(document->path.text)) {
        return true;
    }
    document->json = load_hjson(document->path.text, error);
    keyboard->document_count += document->json != NULL;
    return document->json && (merge(keyboard->settings, json_root(document->json)) || fail(error, "out of memory"));
}

bool load_settings(struct keyboard *keyboard, struct error *error)
{
    keyboard->settings = cJSON_CreateObject();
    for (size_t i = 0; i < keyboard->folder_count; i++) {
        if (!merge_file(keyboard, &keyboard->folders[i], "info.json", error)) {
            return false;
        }
    }
    return merge_file(keyboard, &keyboard->folders[keyboard->folder_count - 1], "keyboard.json", error);
}

const cJSON *setting_at(const cJSON *value, const char *path)
{
    char keys[SETTING_PATH_SIZE];
    text_copy(keys, sizeof keys, path);
    char *rest = NULL;
    for (const char *key = strtok_r(keys, ".", &rest); value && key; key = strtok_r(NULL, ".", &rest)) {
        value = cJSON_IsArray(value) ? cJSON_GetArrayItem(value, (int)strtol(key, NULL, 10))
                                     : cJSON_GetObjectItemCaseSensitive(value, key);
    }
    return value;
}

const cJSON *keyboard_setting(const struct keyboard *keyboard, const char *format, ...)
{
    char path[SETTING_PATH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);
    return setting_at(keyboard->settings, path);
}

struct source_line keyboard_setting_place(const struct keyboard *keyboard, const char *format, ...)
{
    char path[SETTING_PATH_SIZE];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(path, sizeof path, format, arguments);
    va_end(arguments);
    for (size_t i = keyboard->document_count; i-- > 0;) {
        const struct keyboard_document *document = &keyboard->documents[i];
        const cJSON *value = setting_at(json_root(document->json), path);
        if (value) {
            return (struct source_line){document->path.text, json_line(document->json, value)};
        }
    }
    return (struct source_line){keyboard->documents[keyboard->document_count - 1].path.text, 0};
}

static bool is_byte(const cJSON *value)
{
    return cJSON_IsNumber(value) && value->valuedouble >= 0 && value->valuedouble <= UINT8_MAX;
}

static bool check_led_layout(const struct keyboard *keyboard, struct error *error)
{
    const cJSON *layout = keyboard_led_layout(keyboard);
    int index = 0;
    for (const cJSON *led = layout ? layout->child : NULL; led; led = led->next, index++) {
        const cJSON *key = cJSON_GetObjectItem(led, "matrix");
        bool is_valid = cJSON_IsArray(layout) && cJSON_IsObject(led);
        is_valid &= !key || (cJSON_GetArraySize(key) == 2 && is_byte(key->child) && is_byte(key->child->next));
        for (const cJSON *member = is_valid ? led->child : NULL; member; member = member->next) {
            const bool is_number = strcmp(member->string, "x") == 0 || strcmp(member->string, "y") == 0 ||
                                   strcmp(member->string, "flags") == 0;
            is_valid &= !is_number || is_byte(member);
        }
        if (!is_valid) {
            const struct source_line place = keyboard_setting_place(keyboard, "%s.layout.%d", keyboard->feature, index);
            return fail(error,
                        "%s:%u: LED %d must be like {\"matrix\": [0, 1], \"x\": 16, \"y\": 0, \"flags\": 4}, with "
                        "numbers from 0 to 255",
                        place.file, place.line, index);
        }
    }
    return true;
}

static bool holds_only_numbers(const cJSON *value)
{
    bool is_valid = cJSON_IsNumber(value) || cJSON_IsArray(value);
    for (const cJSON *item = value->child; item; item = item->next) {
        is_valid &= cJSON_IsNumber(item);
    }
    return is_valid;
}

bool check_settings(const struct keyboard *keyboard, struct error *error)
{
    for (const cJSON *row = json_root(keyboard->mapping)->child; row; row = row->next) {
        const char *key = cJSON_GetStringValue(cJSON_GetObjectItem(row, "info_key"));
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(row, "value_type"));
        const cJSON *value =
            key && text_after_nocase(key, keyboard->feature) ? keyboard_setting(keyboard, "%s", key) : NULL;
        if (value && type && strstr(type, "int") && !holds_only_numbers(value)) {
            const struct source_line place = keyboard_setting_place(keyboard, "%s", key);
            return fail(error, "%s:%u: %s must be %s", place.file, place.line, key,
                        strstr(type, "array") ? "a list of numbers" : "a number");
        }
    }
    return check_led_layout(keyboard, error);
}

/* ---- rules.mk ---- */

static void apply_assignments(char *text, const char *name, char value[VARIABLE_SIZE])
{
    for (char *at = strstr(text, "\\\n"); at; at = strstr(at, "\\\n")) {
        at[0] = at[1] = ' ';
    }
    char *rest = NULL;
    for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        line[strcspn(line, "#")] = '\0';
        line = text_trim(line);
        if (strncmp(line, name, strlen(name)) != 0) {
            continue;
        }
        char *sign = text_trim(line + strlen(name));
        char *equals = sign + (*sign && strchr("+:?", *sign));
        if (*equals == '=' && (*sign != '?' || !value[0])) {
            value[*sign == '+' ? strlen(value) : 0] = '\0';
            text_append(value, VARIABLE_SIZE, "%s%s", value[0] ? " " : "", text_trim(equals + 1));
        }
    }
}

void make_variable(const struct keyboard *keyboard, const char *name, char value[VARIABLE_SIZE])
{
    for (size_t i = 0; i < keyboard->folder_count; i++) {
        struct error absent;
        size_t length = 0;
        char *bytes = load_text(path_of("%s/rules.mk", keyboard->folders[i].text).text, &length, &absent);
        char *text = bytes ? decode_text(bytes, length, &length) : NULL;
        if (text) {
            apply_assignments(text, name, value);
        }
        free(text);
        free(bytes);
    }
}
