#include "traces/boards/board_file.h"

#include "traces/boards/led_cell.h"

#include <string.h>

#define SMALLEST_KEY 0.125
#define LARGEST_KEY 32.0
#define SEPARATORS " \t,"
#define LED_SETTINGS (SETTING_BIT(SETTING_COLOR) | SETTING_BIT(SETTING_ORDER) | SETTING_BIT(SETTING_VF))

/* A kind of object in the file: its keys are these, and its settings. */
struct object_kind {
    const char *noun;
    const char *keys[9];
    unsigned settings;
};

static const struct object_kind board_kind = {
    "a board",
    {"version", "name", "description", "chips", "leds"},
    LED_SETTINGS | SETTING_BIT(SETTING_VCC) | SETTING_BIT(SETTING_AMBIENT) | SETTING_BIT(SETTING_C_FILT),
};
static const struct object_kind chip_kind = {
    "a chip",
    {"type"},
    SETTING_BIT(SETTING_ADDRESS) | SETTING_BIT(SETTING_REXT) | SETTING_BIT(SETTING_OSC),
};
static const struct object_kind group_kind = {
    "a group of LEDs", {"chip", "x", "y", "rows", "led", "shape", "width", "height"}, LED_SETTINGS};

struct board_reader {
    const struct json_document *document;
    struct board *board;
    const struct settings *overrides;
    struct settings settings; /* the file's */
    struct file_chips chips;
    float left;
    bool has_single_led;
    bool has_rgb_led;
    struct error *error;
};

/* Puts the value's position in front of the error. */
static bool blame(const struct board_reader *reader, const cJSON *value)
{
    const struct error cause = *reader->error;
    return json_fail(reader->document, value, reader->error, "%s", cause.text);
}

#define refuse(reader, value, ...) (error_set((reader)->error, __VA_ARGS__), (void)blame(reader, value), false)

static bool read_setting(const struct board_reader *reader, const cJSON *member, enum setting setting,
                         struct settings *settings)
{
    char number[32] = "";
    if (cJSON_IsNumber(member) && setting != SETTING_ADDRESS) { /* 74 could be meant as hex */
        text_append(number, sizeof number, "%.10g", member->valuedouble);
    } else if (!cJSON_IsString(member)) {
        return refuse(reader, member, "\"%s\" must be a string%s", member->string,
                      setting == SETTING_ADDRESS ? ", in hex: \"0x74\"" : "");
    }
    return setting_parse(settings, setting, *number ? number : member->valuestring, reader->error) ||
           blame(reader, member);
}

static bool check_key(const struct board_reader *reader, const cJSON *member, const struct object_kind *kind)
{
    char names[160] = "";
    for (const char *const *key = kind->keys; *key; key++) {
        if (text_equal_nocase(member->string, *key)) {
            return true;
        }
        text_append(names, sizeof names, "%s, ", *key);
    }
    setting_append_names(kind->settings, names, sizeof names);
    return refuse(reader, member, "%s has no key \"%.40s\": its keys are %s", kind->noun, member->string, names);
}

/* Checks the keys, and reads those that are settings. */
static bool read_object(const struct board_reader *reader, const cJSON *object, const struct object_kind *kind,
                        struct settings *settings)
{
    if (!cJSON_IsObject(object)) {
        return refuse(reader, object, "%s must be an object, in { }", kind->noun);
    }
    for (const cJSON *member = object->child; member; member = member->next) {
        if (cJSON_GetObjectItem(object, member->string) != member) {
            return refuse(reader, member, "\"%.40s\" is given twice", member->string);
        }
        const enum setting setting = setting_named(member->string, kind->settings);
        if (setting == SETTING_COUNT ? !check_key(reader, member, kind)
                                     : !read_setting(reader, member, setting, settings)) {
            return false;
        }
    }
    return true;
}

/* `text` is NULL if the key is absent. */
static bool read_text(const struct board_reader *reader, const cJSON *object, const char *key, const char **text)
{
    const cJSON *member = cJSON_GetObjectItem(object, key);
    *text = cJSON_GetStringValue(member);
    return !member || *text || refuse(reader, member, "\"%s\" must be a string", key);
}

static bool check_list(const struct board_reader *reader, const cJSON *list)
{
    return (cJSON_IsArray(list) && list->child) ||
           refuse(reader, list, "\"%s\" must be a list in [ ], with at least one entry", list->string);
}

static bool read_chip(struct board_reader *reader, const cJSON *object)
{
    struct settings own = settings_default();
    const char *name;
    if (!read_object(reader, object, &chip_kind, &own) || !read_text(reader, object, "type", &name)) {
        return false;
    }
    if (!name) {
        return refuse(reader, object, "a chip needs a \"type\"");
    }
    const struct chip_type *type = chip_type_parse(reader->board->catalogue, name, reader->error);
    if (!type) {
        return blame(reader, cJSON_GetObjectItem(object, "type"));
    }
    struct file_chips *chips = &reader->chips;
    const uint8_t address = settings_give(&own, SETTING_ADDRESS) ? own.address : type->addresses[0];
    struct settings settings = settings_overlay(&own, reader->overrides);
    if (chips->count && settings_give(reader->overrides, SETTING_ADDRESS)) {
        settings.address = (uint8_t)(settings.address + address - chips->addresses[0]);
    }
    if (!settings_add_chip(&settings, type, reader->board, reader->error)) {
        return blame(reader, object);
    }
    chips->addresses[chips->count++] = address;
    return true;
}

static bool read_coordinate(const struct board_reader *reader, const cJSON *group, const char *key, float *coordinate)
{
    const cJSON *member = cJSON_GetObjectItem(group, key);
    if (member &&
        !(cJSON_IsNumber(member) && member->valuedouble >= 0 && member->valuedouble <= BOARD_POSITION_LIMIT)) {
        return refuse(reader, member, "\"%s\" must be a number from 0 to %d", key, BOARD_POSITION_LIMIT);
    }
    *coordinate += member ? (float)member->valuedouble : 0;
    return true;
}

static bool read_key_side(const struct board_reader *reader, const cJSON *group, const char *key, enum shape shape,
                          float *side)
{
    const cJSON *member = cJSON_GetObjectItem(group, key);
    *side = member ? (float)member->valuedouble : (float)(shape == SHAPE_KEY);
    if (member && shape != SHAPE_KEY) {
        return refuse(reader, member, "\"%s\" is the size of a key: add \"shape\": \"key\"", key);
    }
    return !member || (cJSON_IsNumber(member) && *side >= SMALLEST_KEY && *side <= LARGEST_KEY) ||
           refuse(reader, member, "\"%s\" must be a number from %g to %g", key, SMALLEST_KEY, LARGEST_KEY);
}

static bool read_outline(const struct board_reader *reader, const cJSON *group, struct outline *outline)
{
    static const char *const names[] = {[SHAPE_DOT] = "dot", [SHAPE_KEY] = "key", [SHAPE_UNDERGLOW] = "underglow"};
    const char *name;
    if (!read_text(reader, group, "shape", &name)) {
        return false;
    }
    size_t shape = SHAPE_DOT;
    while (name && !text_equal_nocase(name, names[shape])) {
        if (++shape == COUNT_OF(names)) {
            return refuse(reader, cJSON_GetObjectItem(group, "shape"),
                          "'%.40s' is not a shape: give dot, key or underglow", name);
        }
    }
    outline->shape = (enum shape)shape;
    return read_key_side(reader, group, "width", outline->shape, &outline->width) &&
           read_key_side(reader, group, "height", outline->shape, &outline->height);
}

static bool read_row(struct board_reader *reader, const cJSON *row, struct cell_place place)
{
    const char *text = cJSON_GetStringValue(row);
    if (!text) {
        return refuse(reader, row, "LEDs must be named in a string, such as \"C1-1 C1-2 . C1-4\"");
    }
    for (text += strspn(text, SEPARATORS); *text; text += strspn(text, SEPARATORS)) {
        if (place.x - reader->left > BOARD_POSITION_LIMIT || place.y > BOARD_POSITION_LIMIT) {
            return refuse(reader, row, "the row goes past position %d, which is the limit", BOARD_POSITION_LIMIT);
        }
        const size_t length = strcspn(text, SEPARATORS);
        const int dies = cell_add(&place, text, length, reader->error);
        if (dies < 0) {
            return blame(reader, row);
        }
        reader->has_single_led |= dies == 1;
        reader->has_rgb_led |= dies == PRIMARY_COUNT;
        text += length;
        place.x += 1;
    }
    return true;
}

static bool read_cells(struct board_reader *reader, const cJSON *group, struct cell_place place)
{
    const cJSON *rows = cJSON_GetObjectItem(group, "rows");
    const cJSON *led = cJSON_GetObjectItem(group, "led");
    if (!rows == !led) {
        return refuse(reader, group, "a group of LEDs needs either \"rows\" or \"led\"");
    }
    if (led) {
        return read_row(reader, led, place);
    }
    if (!check_list(reader, rows)) {
        return false;
    }
    for (const cJSON *row = rows->child; row; row = row->next) {
        if (!read_row(reader, row, place)) {
            return false;
        }
        place.y += 1;
    }
    return true;
}

static bool read_group(struct board_reader *reader, const cJSON *group)
{
    struct settings settings = reader->settings;
    struct cell_place place = {
        .board = reader->board,
        .chips = &reader->chips,
        .settings = &settings,
        .chip = reader->chips.count == 1 ? (int)reader->chips.first : -1,
        .x = reader->left,
    };
    const char *address;
    if (!read_object(reader, group, &group_kind, &settings) || !read_text(reader, group, "chip", &address) ||
        !read_coordinate(reader, group, "x", &place.x) || !read_coordinate(reader, group, "y", &place.y) ||
        !read_outline(reader, group, &place.outline)) {
        return false;
    }
    if (address && !file_chip_at(&reader->chips, address, &place.chip, reader->error)) {
        return blame(reader, cJSON_GetObjectItem(group, "chip"));
    }
    settings = settings_overlay(&settings, reader->overrides);
    return read_cells(reader, group, place);
}

static bool read_each(struct board_reader *reader, const cJSON *list,
                      bool (*read)(struct board_reader *, const cJSON *))
{
    if (!check_list(reader, list)) {
        return false;
    }
    for (const cJSON *entry = list->child; entry; entry = entry->next) {
        if (!read(reader, entry)) {
            return false;
        }
    }
    return true;
}

static bool fit_every_channel(struct board_reader *reader, const cJSON *root)
{
    const struct settings settings = settings_overlay(&reader->settings, reader->overrides);
    for (size_t i = 0; i < reader->chips.count; i++) {
        if (!settings_fit_all(&settings, reader->board, reader->chips.first + i, reader->error)) {
            return blame(reader, root);
        }
    }
    reader->has_single_led = true;
    return true;
}

static bool check_leds(const struct board_reader *reader, const cJSON *root)
{
    if (!reader->has_single_led && !reader->has_rgb_led) {
        return refuse(reader, root, "\"leds\" names no LED; leave it out to fit them all");
    }
    if (settings_give(reader->overrides, SETTING_COLOR) && !reader->has_single_led) {
        return fail(reader->error, "color: the board has only RGB LEDs; order= changes their colours");
    }
    if (settings_give(reader->overrides, SETTING_ORDER) && !reader->has_rgb_led) {
        return fail(reader->error, "order: the board has no RGB LEDs; color= changes their colour");
    }
    return true;
}

static bool read_heading(struct board_reader *reader, const cJSON *root)
{
    const char *name;
    const char *description;
    if (!read_object(reader, root, &board_kind, &reader->settings) || !read_text(reader, root, "name", &name) ||
        !read_text(reader, root, "description", &description)) {
        return false;
    }
    struct board *board = reader->board;
    text_append(board->name, sizeof board->name, "%s%s", *board->name ? " + " : "", name ? name : "board");
    const struct settings settings = settings_overlay(&reader->settings, reader->overrides);
    return settings_apply_to_board(&settings, board, reader->error) || blame(reader, root);
}

bool board_add_document(struct board *board, const struct json_document *document, const struct settings *overrides,
                        struct error *error)
{
    struct board_reader reader = {
        .document = document,
        .board = board,
        .overrides = overrides,
        .settings = settings_default(),
        .chips = {.first = board->chip_count},
        .left = board_next_column(board),
        .error = error,
    };
    const cJSON *root = json_root(document);
    if (!json_check_version(document, BOARD_FILE_VERSION, error) || !read_heading(&reader, root)) {
        return false;
    }
    const cJSON *chips = cJSON_GetObjectItem(root, "chips");
    const cJSON *leds = cJSON_GetObjectItem(root, "leds");
    if (!chips) {
        return refuse(&reader, root, "a board needs \"chips\"");
    }
    return read_each(&reader, chips, read_chip) &&
           (leds ? read_each(&reader, leds, read_group) : fit_every_channel(&reader, root)) &&
           check_leds(&reader, root);
}
