#include "frontend/live/keyboard/lighting.h"

#include "chips/catalogue.h"
#include "frontend/live/keyboard/config.h"

#include <string.h>

#define NO_POSITION 255

/* Assumed: what the edges and input filters add to each period of SCL on a processor that takes I2C1_TIMINGR. */
#define TIMINGR_OVERHEAD_NS 250

static int setting(const cJSON *description, const char *name, int usual)
{
    const cJSON *value = cJSON_GetObjectItem(description, name);
    return value ? value->valueint : usual;
}

static int item(const cJSON *list, size_t index)
{
    const cJSON *value = cJSON_GetArrayItem(list, (int)index);
    return value ? value->valueint : 0;
}

/* ---- The bus speed: platforms/avr/drivers/i2c_master.c, its ChibiOS twin, and chibios_config.h ---- */

static const struct processor {
    const char *prefix;
    const char *macro; /* that gives the speed in hertz, or NULL if I2C1_TIMINGR sets it */
    uint32_t usual_hz; /* without that macro; or, assumed, the clock that I2C1_TIMINGR divides */
} processors[] = {
    {"STM32F1", "I2C1_CLOCK_SPEED", 100000},
    {"STM32F2", "I2C1_CLOCK_SPEED", 100000},
    {"STM32F4", "I2C1_CLOCK_SPEED", 100000},
    {"STM32L1", "I2C1_CLOCK_SPEED", 100000},
    {"GD32V", "I2C1_CLOCK_SPEED", 100000},
    {"AT32F", "I2C1_CLOCK_SPEED", 100000},
    {"MK", "I2C1_CLOCK_SPEED", 100000},
    {"at", "F_SCL", 400000},
    {"STM32F0", NULL, 48000000},
    {"STM32F3", NULL, 72000000},
    {"STM32L4", NULL, 80000000},
    {"", "I2C1_CLOCK_SPEED", 400000},
};

/* The result is rough, so one near a standard speed is taken to mean that speed. */
static uint32_t timingr_speed(const cJSON *description, uint32_t clock_hz)
{
    static const uint32_t standard[] = {100000, 400000, 1000000};
    const double ticks =
        (setting(description, "I2C1_TIMINGR_PRESC", 0) + 1.0) *
        (setting(description, "I2C1_TIMINGR_SCLH", 38) + 2.0 + setting(description, "I2C1_TIMINGR_SCLL", 129));
    const double hertz = 1 / (ticks / clock_hz + TIMINGR_OVERHEAD_NS * 1e-9);
    for (size_t i = 0; i < COUNT_OF(standard); i++) {
        if (hertz > 0.8 * standard[i] && hertz < 1.25 * standard[i]) {
            return standard[i];
        }
    }
    return hertz > 0 && hertz < UINT32_MAX ? (uint32_t)hertz : 0;
}

static void find_clock(struct lighting *lighting, const cJSON *description)
{
    const struct processor *processor = processors;
    while (!text_after_nocase(lighting->keyboard->processor, processor->prefix)) {
        processor++;
    }
    lighting->clock_hz = processor->macro ? processor->usual_hz : 400000;
    lighting->clock_origin = "QMK's default";
    if (processor->macro && cJSON_HasObjectItem(description, processor->macro)) {
        lighting->clock_hz = (uint32_t)setting(description, processor->macro, 0);
        lighting->clock_origin = processor->macro;
    } else if (!processor->macro && (cJSON_HasObjectItem(description, "I2C1_TIMINGR_PRESC") ||
                                     cJSON_HasObjectItem(description, "I2C1_TIMINGR_SCLL"))) {
        lighting->clock_hz = timingr_speed(description, processor->usual_hz);
        lighting->clock_origin = "estimated from I2C1_TIMINGR";
    }
}

/* ---- Chips and tables ---- */

static bool read_chips(struct lighting *lighting, const cJSON *description, struct error *error)
{
    /* Only the B parts have a choice of PWM frequency. */
    const struct chip_type *plain = lighting->keyboard->chip;
    const struct chip_type *b_part = catalogue_find(&chip_catalogue, path_of("%sb", plain->name).text);
    lighting->chip = b_part && setting(description, "HOST_PWM_FREQUENCY", 0) ? b_part : plain;

    const cJSON *addresses = cJSON_GetObjectItem(description, "addresses");
    for (size_t i = 0; i < QMK_MAX_CHIPS && cJSON_GetArrayItem(addresses, (int)i); i++) {
        const int address = item(addresses, i);
        const bool is_taken = memchr(lighting->addresses, address, i);
        if (address != (uint8_t)address || !chip_takes_address(plain, (uint8_t)address) || is_taken) {
            const bool is_shifted = chip_takes_address(plain, (uint8_t)(address / 2));
            return fail(error, "%s: %s_I2C_ADDRESS_%zu is 0x%02X, %s", lighting->keyboard->name.text, plain->title,
                        i + 1, (unsigned)address,
                        is_taken     ? "which an earlier chip has"
                        : is_shifted ? "an 8-bit address: QMK takes half of that"
                                     : "which that chip cannot have");
        }
        lighting->addresses[lighting->chip_count++] = (uint8_t)address;
    }
    return true;
}

static int channel_numbered(const cJSON *numbers, int number)
{
    int channel = 0;
    for (const cJSON *value = numbers ? numbers->child : NULL; value; value = value->next, channel++) {
        if (value->valueint == number) {
            return channel;
        }
    }
    return NO_CHANNEL;
}

static void read_entries(struct lighting *lighting, const cJSON *description)
{
    const cJSON *numbers = cJSON_GetObjectItem(description, "channels");
    for (const cJSON *row = cJSON_GetObjectItem(description, "table")->child; row; row = row->next) {
        struct table_entry *entry = &lighting->entries[lighting->entry_count++];
        entry->chip = item(row, 0);
        for (size_t color = 0; color < lighting->color_count; color++) {
            entry->numbers[color] = item(row, color + 1);
            entry->channels[color] = (size_t)entry->chip < lighting->chip_count
                                         ? channel_numbered(numbers, entry->numbers[color])
                                         : NO_CHANNEL;
        }
    }
}

/* A keyboard may list one LED twice, for two keys of which only one is fitted. */
static bool repeats_earlier_led(const struct lighting *lighting, const struct qmk_led *led)
{
    for (const struct qmk_led *earlier = lighting->leds; earlier < led; earlier++) {
        if (earlier->is_fitted && earlier->half == led->half && earlier->x == led->x && earlier->y == led->y &&
            memcmp(&lighting->entries[earlier->entry], &lighting->entries[led->entry], sizeof *lighting->entries) ==
                0) {
            return true;
        }
    }
    return false;
}

static void read_leds(struct lighting *lighting, const cJSON *description)
{
    const struct table_source *source = lighting->source;
    const size_t left_count = (size_t)setting(description, "left_count", QMK_MAX_LEDS);
    const size_t written = source->table.has_designators ? SIZE_MAX : source->table.count;
    const size_t listed = source->positions.count ? source->positions.count
                                                  : (size_t)cJSON_GetArraySize(keyboard_led_layout(lighting->keyboard));
    const size_t placed = source->positions.has_designators ? SIZE_MAX : listed;
    for (const cJSON *row = cJSON_GetObjectItem(description, "leds")->child; row; row = row->next) {
        const size_t index = lighting->led_count++;
        struct qmk_led *led = &lighting->leds[index];
        *led = (struct qmk_led){.x = item(row, 0),
                                .y = item(row, 1),
                                .flags = (unsigned)item(row, 2),
                                .entry = item(row, 3),
                                .half = index < left_count ? HALF_LEFT : HALF_RIGHT,
                                .has_position = index < placed};
        lighting->is_split |= led->half == HALF_RIGHT;
        led->is_absent = led->x == NO_POSITION && led->y == NO_POSITION;
        led->is_fitted = (size_t)led->entry < lighting->entry_count && (size_t)led->entry < written &&
                         !led->is_absent && !repeats_earlier_led(lighting, led);
        for (size_t color = 0; led->is_fitted && color < lighting->color_count; color++) {
            const struct table_entry *entry = &lighting->entries[led->entry];
            size_t first = 0;
            led->owns[color] =
                entry->channels[color] != NO_CHANNEL &&
                lighting_owner(lighting, led->half, entry->chip, entry->channels[color], &first) == (int)index &&
                first == color;
        }
    }
}

static bool read_keys(struct lighting *lighting, const cJSON *description, struct error *error)
{
    int row = 0;
    for (const cJSON *leds = cJSON_GetObjectItem(description, "key_leds")->child; leds; leds = leds->next, row++) {
        int column = 0;
        for (const cJSON *led = leds->child; led; led = led->next, column++) {
            if (lighting->key_count == QMK_MAX_KEYS) {
                return fail(error, "%s has too large a key matrix: the limit is %d places",
                            lighting->keyboard->name.text, QMK_MAX_KEYS);
            }
            lighting->keys[lighting->key_count++] = (struct qmk_key){row, column, led->valueint};
        }
    }
    return true;
}

bool lighting_read(struct lighting *lighting, const struct keyboard *keyboard, const struct table_source *source,
                   const cJSON *description, struct error *error)
{
    static const char *const lists[] = {"addresses", "table", "leds", "key_leds"};
    *lighting = (struct lighting){.keyboard = keyboard, .source = source, .color_count = keyboard->is_rgb ? 3 : 1};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        const int count = cJSON_GetArraySize(cJSON_GetObjectItem(description, lists[i]));
        if (count < 1 || count > QMK_MAX_LEDS) {
            return fail(error, "%s has a table of %d items: QMK allows 1 to %d", keyboard->name.text, count,
                        QMK_MAX_LEDS);
        }
    }
    if (!read_chips(lighting, description, error)) {
        return false;
    }
    find_clock(lighting, description);
    read_entries(lighting, description);
    read_leds(lighting, description);
    return read_keys(lighting, description, error);
}

int lighting_owner(const struct lighting *lighting, enum half half, int chip, int channel, size_t *color)
{
    for (size_t i = 0; i < lighting->led_count; i++) {
        const struct qmk_led *led = &lighting->leds[i];
        if (!led->is_fitted || led->half != half || lighting->entries[led->entry].chip != chip) {
            continue;
        }
        for (*color = 0; *color < lighting->color_count; (*color)++) {
            if (lighting->entries[led->entry].channels[*color] == channel) {
                return (int)i;
            }
        }
    }
    return -1;
}

struct die_name lighting_die_name(const struct lighting *lighting, int led, size_t color)
{
    static const char *const colors[] = {"'s red", "'s green", "'s blue"};
    struct die_name name;
    (void)snprintf(name.text, sizeof name.text, "LED %d%s", led, lighting->color_count > 1 ? colors[color] : "");
    return name;
}

struct die_name lighting_channel_name(const struct lighting *lighting, int chip, int channel)
{
    struct die_name name;
    (void)snprintf(name.text, sizeof name.text, "%02X:%s", lighting->addresses[chip],
                   lighting->chip->channel(lighting->chip, (uint16_t)channel).name);
    return name;
}
