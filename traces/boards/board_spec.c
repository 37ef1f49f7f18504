#include "traces/boards/board_spec.h"

#include "traces/boards/board_file.h"
#include "traces/boards/builtin.h"
#include "traces/io/system.h"

#include <stdlib.h>
#include <string.h>

#define SPEC_SIZE 1024
#define PATH_SIZE 8192
#define BLANKS " \t"

#define CHIP_SETTINGS (SETTING_BIT(SETTING_COUNT) - 1 - SETTING_BIT(SETTING_ADDRESS))
#define BOARD_SETTINGS (CHIP_SETTINGS - SETTING_BIT(SETTING_RGB))

struct spec {
    char text[SPEC_SIZE];
    const char *name; /* within `text` */
    struct settings settings;
};

static bool parse_setting(char *text, unsigned allowed, struct settings *settings, struct error *error)
{
    const char *name = text_trim(strsep(&text, "="));
    const enum setting setting = setting_named(name, allowed);
    if (setting == SETTING_COUNT || !text) {
        error_set(error, "'%.40s' is not a setting: write NAME=VALUE, with one of ", name);
        setting_append_names(allowed, error->text, sizeof error->text);
        return false;
    }
    return setting_parse(settings, setting, text_trim(text), error);
}

/* Where a file name that ends in ".json" ends, or 0. Before that, "," and "@" are part of the path. */
static size_t file_name_length(const char *text)
{
    for (const char *dot = strchr(text, '.'); dot; dot = strchr(dot + 1, '.')) {
        const char *rest = text_after_nocase(dot, ".json");
        if (rest && strchr(",@", rest[strspn(rest, BLANKS)])) {
            return (size_t)(rest - text);
        }
    }
    return 0;
}

static bool parse_spec(const char *text, unsigned allowed, struct spec *spec, struct error *error)
{
    if (strlen(text) >= sizeof spec->text) {
        return fail(error, "'%.40s...' is too long: the limit is %d bytes", text, SPEC_SIZE - 1);
    }
    text_copy(spec->text, sizeof spec->text, text);
    spec->settings = settings_default();
    char *settings = spec->text + file_name_length(text);
    char *address = strsep(&settings, ",");
    strsep(&address, "@");
    spec->name = text_trim(spec->text);
    if (address && !setting_parse(&spec->settings, SETTING_ADDRESS, text_trim(address), error)) {
        return false;
    }
    while (settings) {
        if (!parse_setting(strsep(&settings, ","), allowed, &spec->settings, error)) {
            return false;
        }
    }
    return true;
}

static bool check_colors(const struct settings *settings, struct error *error)
{
    if (settings->layout == LAYOUT_SINGLE && settings_give(settings, SETTING_ORDER)) {
        return fail(error, "order: it needs rgb=cs or rgb=sw");
    }
    if (settings->layout != LAYOUT_SINGLE && settings_give(settings, SETTING_COLOR)) {
        return fail(error, "color: RGB LEDs take order= instead");
    }
    return true;
}

bool board_add_chip_spec(struct board *board, const char *spec, struct error *error)
{
    struct spec parsed;
    if (!parse_spec(spec, CHIP_SETTINGS, &parsed, error)) {
        return false;
    }
    const struct settings *settings = &parsed.settings;
    const struct chip_type *type = chip_type_parse(board->catalogue, parsed.name, error);
    return type && check_colors(settings, error) && settings_apply_to_board(settings, board, error) &&
           settings_add_chip(settings, type, board, error) &&
           settings_fit_all(settings, board, board->chip_count - 1, error);
}

const char *builtin_board_name(size_t index)
{
    const struct builtin_board *builtin = builtin_boards;
    for (; builtin->name && index; index--) {
        builtin++;
    }
    return builtin->name;
}

bool is_builtin_board(const char *spec)
{
    for (size_t i = 0; builtin_board_name(i); i++) {
        const char *rest = text_after_nocase(spec, builtin_board_name(i));
        if (rest && strcspn(rest, "@,") == 0) {
            return true;
        }
    }
    return false;
}

const char *builtin_board_json(const char *name, struct error *error)
{
    error_set(error, "there is no board '%.60s': give FILE.json, or one of", name);
    for (const struct builtin_board *builtin = builtin_boards; builtin->name; builtin++) {
        if (text_equal_nocase(name, builtin->name)) {
            return builtin->json;
        }
        text_append(error->text, sizeof error->text, "%s %s", builtin == builtin_boards ? "" : ",", builtin->name);
    }
    return NULL;
}

static struct json_document *load_board(const char *name, const char *directory, struct error *error)
{
    if (!file_name_length(name) && path_folder_length(name) == 0) {
        const char *json = builtin_board_json(name, error);
        return json ? json_parse(name, json, strlen(json), error) : NULL;
    }
    char path[PATH_SIZE] = "";
    if (directory && !path_is_absolute(name)) {
        text_append(path, sizeof path, "%s/", directory);
    }
    text_append(path, sizeof path, "%s", name);
    return json_load(path, error);
}

bool board_add_board_spec(struct board *board, const char *spec, const char *directory, struct error *error)
{
    struct spec parsed;
    if (!parse_spec(spec, BOARD_SETTINGS, &parsed, error)) {
        return false;
    }
    struct json_document *document = load_board(parsed.name, directory, error);
    if (!document) {
        return false;
    }
    const bool is_added = board_add_document(board, document, &parsed.settings, error);
    json_destroy(document);
    return is_added;
}
