#include "frontend/live/keyboard/keyboard.h"

#include "chips/catalogue.h"
#include "frontend/live/keyboard/config.h"

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define REVISIONS_SHOWN 12

/* ---- Finding the tree ---- */

/* Without following links, since a keyboard's folder may be linked into the tree. */
static struct tree_path absolute_path(const char *name)
{
    char *working = name[0] == '/' ? NULL : get_current_dir_name();
    struct tree_path joined = path_of("%s/%s", working ? working : "", name);
    free(working);
    struct tree_path path = {""};
    char *rest = NULL;
    for (const char *part = strtok_r(joined.text, "/", &rest); part; part = strtok_r(NULL, "/", &rest)) {
        if (strcmp(part, "..") == 0 && path.text[0]) {
            *strrchr(path.text, '/') = '\0';
        } else if (strcmp(part, ".") != 0) {
            text_append(path.text, sizeof path.text, "/%s", part);
        }
    }
    return path;
}

static bool find_tree(struct keyboard *keyboard, const char *folder)
{
    static const char marker[] = "/keyboards/";
    bool is_found = false;
    for (const char *at = strstr(folder, marker); at; at = strstr(at + 1, marker)) {
        const struct tree_path tree = path_of("%.*s", (int)(at - folder), folder);
        if (is_folder(path_of("%s/quantum", tree.text).text)) {
            keyboard->tree = tree;
            keyboard->name = path_of("%s", at + strlen(marker));
            is_found = true;
        }
    }
    return is_found;
}

static bool refuse_folder(const char *folder, struct error *error)
{
    if (!is_folder(folder)) {
        return fail(error, "%s: there is no such folder", folder);
    }
    glob_t found = {0};
    (void)glob(path_of("%s/*/keyboard.json", folder).text, 0, NULL, &found);
    (void)glob(path_of("%s/*/*/keyboard.json", folder).text, GLOB_APPEND, NULL, &found);
    error_set(error, "%s is not a QMK keyboard: it has no keyboard.json", folder);
    for (size_t i = 0; i < found.gl_pathc && i < REVISIONS_SHOWN; i++) {
        *strrchr(found.gl_pathv[i], '/') = '\0';
        text_append(error->text, sizeof error->text, "%s%s",
                    i ? ", " : ". These folders in it have one: ", found.gl_pathv[i] + strlen(folder) + 1);
    }
    text_append(error->text, sizeof error->text, "%s", found.gl_pathc > REVISIONS_SHOWN ? " and more" : "");
    globfree(&found);
    return false;
}

static bool find_folders(struct keyboard *keyboard, const char *given, struct error *error)
{
    const bool is_json = is_file(given) && strcmp(basename(given), "keyboard.json") == 0;
    if (!is_json && !is_file(path_of("%s/keyboard.json", given).text)) {
        return refuse_folder(given, error);
    }
    struct tree_path folder = absolute_path(is_json ? path_of("%s/..", given).text : given);
    struct tree_path real;
    if (!find_tree(keyboard, folder.text) && !(realpath(folder.text, real.text) && find_tree(keyboard, real.text))) {
        return fail(error, "%s is not in a QMK tree: no folder above it has both keyboards/ and quantum/", given);
    }
    const char *name = keyboard->name.text;
    for (const char *end = name; *end;) {
        end = strchrnul(end + 1, '/');
        if (keyboard->folder_count == KEYBOARD_MAX_FOLDERS) {
            return fail(error, "%s is more than %d folders below keyboards/", given, KEYBOARD_MAX_FOLDERS);
        }
        keyboard->folders[keyboard->folder_count++] =
            path_of("%s/keyboards/%.*s", keyboard->tree.text, (int)(end - name), name);
    }
    return true;
}

/* ---- The driver and the sources ---- */

/* A feature's setting: `usual`, unless rules.mk has RGB_MATRIX_ or LED_MATRIX_ with that suffix. */
static void feature_variable(const struct keyboard *keyboard, const char *suffix, const char *usual,
                             char value[VARIABLE_SIZE])
{
    text_copy(value, VARIABLE_SIZE, usual ? usual : "");
    make_variable(keyboard, path_of("%s_MATRIX_%s", keyboard->is_rgb ? "RGB" : "LED", suffix).text, value);
}

static void try_feature(struct keyboard *keyboard, bool is_rgb, char driver[VARIABLE_SIZE])
{
    char value[VARIABLE_SIZE];
    keyboard->is_rgb = is_rgb;
    keyboard->feature = is_rgb ? "rgb_matrix" : "led_matrix";
    const bool is_on = cJSON_IsTrue(keyboard_setting(keyboard, "features.%s", keyboard->feature));
    feature_variable(keyboard, "ENABLE", is_on ? "yes" : "no", value);
    keyboard->is_feature_on = strcmp(value, "yes") == 0;
    feature_variable(keyboard, "CUSTOM_KB", "no", value);
    keyboard->has_custom_effects = strcmp(value, "yes") == 0;
    feature_variable(keyboard, "DRIVER",
                     cJSON_GetStringValue(keyboard_setting(keyboard, "%s.driver", keyboard->feature)), driver);
}

/* The one that is on; failing that, one that names a driver. */
static bool choose_feature(struct keyboard *keyboard, char driver[VARIABLE_SIZE], struct error *error)
{
    for (int attempt = 0; attempt < 4; attempt++) {
        try_feature(keyboard, attempt % 2 == 0, driver);
        if (driver[0] && (keyboard->is_feature_on || attempt >= 2)) {
            return true;
        }
    }
    return fail(error, "%s has no LED matrix: it sets neither rgb_matrix.driver nor led_matrix.driver",
                keyboard->name.text);
}

/* Where QMK's build looks, so that a keyboard's own copy of a driver wins. Empty if there is none. */
static struct tree_path find_source(const struct keyboard *keyboard, const char *name)
{
    for (size_t i = keyboard->folder_count; i-- > 0;) {
        const struct tree_path path = path_of("%s/%s", keyboard->folders[i].text, name);
        if (is_file(path.text)) {
            return path;
        }
    }
    struct tree_path path = path_of("%s/%s", keyboard->tree.text, name);
    path = is_file(path.text) ? path : path_of("%s/drivers/led/issi/%s", keyboard->tree.text, name);
    return is_file(path.text) ? path : (struct tree_path){""};
}

static bool mentions_tables(const char *path)
{
    struct error absent;
    size_t length = 0;
    char *text = load_text(path, &length, &absent);
    const bool mentions = text && (strstr(text, "led_config_t g_led_config") || strstr(text, "_leds[IS31") ||
                                   strstr(text, "_matrix_driver_t "));
    free(text);
    return mentions;
}

static bool add_source(struct keyboard *keyboard, const struct tree_path *path, struct error *error)
{
    if (keyboard->source_count == KEYBOARD_MAX_SOURCES) {
        return fail(error, "%s has too many C files to build: the limit is %d", keyboard->name.text,
                    KEYBOARD_MAX_SOURCES);
    }
    keyboard->sources[keyboard->source_count++] = *path;
    return true;
}

/* The file named after each folder, and those of SRC that hold LED tables. A custom driver's chip is in SRC too. */
static bool find_sources(struct keyboard *keyboard, char driver[VARIABLE_SIZE], struct error *error)
{
    for (size_t i = 0; i < keyboard->folder_count; i++) {
        const char *folder = keyboard->folders[i].text;
        const struct tree_path path = path_of("%s/%s.c", folder, strrchr(folder, '/') + 1);
        if (is_file(path.text) && !add_source(keyboard, &path, error)) {
            return false;
        }
    }
    char names[VARIABLE_SIZE] = "";
    make_variable(keyboard, "SRC", names);
    char *rest = NULL;
    for (const char *name = strtok_r(names, " \t", &rest); name; name = strtok_r(NULL, " \t", &rest)) {
        const struct tree_path path = find_source(keyboard, name);
        const char *file = basename(name);
        if (keyboard->has_custom_driver && text_after_nocase(file, "is31fl")) {
            const char *mono = strstr(file, "-mono.c");
            (void)snprintf(driver, VARIABLE_SIZE, "%.*s", (int)(mono ? (size_t)(mono - file) : strcspn(file, ".")),
                           file);
            keyboard->driver = path;
        } else if (strstr(path.text, "/keyboards/") && mentions_tables(path.text) &&
                   !add_source(keyboard, &path, error)) {
            return false;
        }
    }
    return true;
}

static bool choose_driver(struct keyboard *keyboard, struct error *error)
{
    char driver[VARIABLE_SIZE];
    if (!choose_feature(keyboard, driver, error)) {
        return false;
    }
    keyboard->has_custom_driver = strcmp(driver, "custom") == 0;
    if (!find_sources(keyboard, driver, error)) {
        return false;
    }
    keyboard->chip = catalogue_find(&chip_catalogue, driver);
    if (strcmp(driver, "custom") == 0) {
        return fail(
            error,
            "%s has the LED driver 'custom', and SRC in its rules.mk names no driver of a chip that is31sim models",
            keyboard->name.text);
    }
    if (!keyboard->chip) {
        return fail(error, "%s has the LED driver '%.60s', which is31sim does not model: see 'is31sim list chips'",
                    keyboard->name.text, driver);
    }
    text_append(keyboard->driver_name, sizeof keyboard->driver_name, "%s%s", keyboard->chip->name,
                keyboard->is_rgb ? "" : "-mono");
    const struct tree_path name = path_of("%s.c", keyboard->driver_name);
    if (!keyboard->driver.text[0]) {
        keyboard->driver = find_source(keyboard, name.text);
    }
    return keyboard->driver.text[0] || fail(error, "%s/drivers/led/issi has no %s", keyboard->tree.text, name.text);
}

static void find_processor(struct keyboard *keyboard)
{
    const char *name = cJSON_GetStringValue(keyboard_setting(keyboard, "processor"));
    const char *board = cJSON_GetStringValue(keyboard_setting(keyboard, "development_board"));
    struct error absent;
    struct json_document *defaults =
        !name && board ? load_hjson(path_of("%s/data/mappings/defaults.hjson", keyboard->tree.text).text, &absent)
                       : NULL;
    if (defaults) {
        name = cJSON_GetStringValue(
            setting_at(json_root(defaults), path_of("development_board.%s.processor", board).text));
    }
    char value[VARIABLE_SIZE];
    text_copy(value, sizeof value, name ? name : "atmega32u4"); /* QMK's default */
    make_variable(keyboard, "MCU", value);
    text_copy(keyboard->processor, sizeof keyboard->processor, value);
    json_destroy(defaults);
}

struct keyboard *keyboard_open(const char *folder, struct error *error)
{
    struct keyboard *keyboard = calloc(1, sizeof *keyboard);
    if (!keyboard) {
        error_set(error, "out of memory");
        return NULL;
    }
    if (find_folders(keyboard, folder, error) && load_settings(keyboard, error) && choose_driver(keyboard, error)) {
        find_processor(keyboard);
        keyboard->mapping = load_hjson(path_of("%s/data/mappings/info_config.hjson", keyboard->tree.text).text, error);
    }
    if (!keyboard->mapping || !check_settings(keyboard, error)) {
        keyboard_close(keyboard);
        return NULL;
    }
    return keyboard;
}

void keyboard_close(struct keyboard *keyboard)
{
    if (keyboard) {
        for (size_t i = 0; i < keyboard->document_count; i++) {
            json_destroy(keyboard->documents[i].json);
        }
        json_destroy(keyboard->mapping);
        cJSON_Delete(keyboard->settings);
        free(keyboard);
    }
}
