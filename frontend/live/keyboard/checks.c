#include "frontend/live/keyboard/checks.h"

#include "frontend/live/keyboard/config.h"

#include <math.h>
#include <string.h>

/* Keys with less than this between their caps, in pitches, may be meant to share an LED. */
#define NEIGHBOUR_GAP 1.0F

/* ---- Counts ---- */

static void check_table_length(const struct lighting *lighting, struct keyboard_report *report)
{
    const struct written_list *table = &lighting->source->table;
    size_t needed = 0;
    for (size_t i = 0; i < lighting->led_count; i++) {
        const size_t entry = (size_t)lighting->leds[i].entry;
        needed = entry < lighting->entry_count && entry >= needed ? entry + 1 : needed;
    }
    if (table->has_designators || (table->count >= needed && table->count <= lighting->entry_count)) {
        return;
    }
    const bool is_short = table->count < needed;
    keyboard_report(report, written_place(table, is_short ? table->count - 1 : lighting->entry_count), RULE_LED_COUNT,
                    "g_%s_leds has %zu entries, but the LED count is %zu: %s", lighting->keyboard->chip->name,
                    table->count, lighting->entry_count,
                    is_short ? "the LEDs without one all drive the first chip's first channel"
                             : "the entries from here on are dropped");
}

static void check_layout_length(const struct lighting *lighting, struct keyboard_report *report)
{
    const struct keyboard *keyboard = lighting->keyboard;
    const struct written_list *positions = &lighting->source->positions;
    const struct written_list *flags = &lighting->source->flags;
    const size_t count = lighting->led_count;
    const size_t in_json = (size_t)cJSON_GetArraySize(keyboard_led_layout(keyboard));
    if (!positions->count && in_json > count) {
        keyboard_report(
            report, keyboard_setting_place(keyboard, "%s.layout.%zu", keyboard->feature, count), RULE_LED_COUNT,
            "the layout has %zu LEDs, but the LED count is %zu: those from here on are dropped", in_json, count);
    }
    if (positions->count > count) {
        keyboard_report(report, written_place(positions, count), RULE_LED_COUNT,
                        "g_led_config has %zu positions, but the LED count is %zu: those from here on are dropped",
                        positions->count, count);
    }
    /* Indicators at the end may have neither a position nor flags. */
    if (flags->count != positions->count && flags->count != count && !flags->has_designators &&
        !positions->has_designators) {
        keyboard_report(report, written_place(flags, 0), RULE_LED_COUNT,
                        "g_led_config has %zu flags for %zu positions%s", flags->count, positions->count,
                        flags->count < positions->count ? ": effects pass over an LED without flags" : "");
    }
}

/* ---- Channels ---- */

static void check_entry(const struct lighting *lighting, int index, struct keyboard_report *report)
{
    const struct qmk_led *led = &lighting->leds[index];
    const struct table_entry *entry = &lighting->entries[led->entry];
    const struct source_line place = entry_place(lighting, index);
    if ((size_t)entry->chip >= lighting->chip_count) {
        keyboard_report(report, place, RULE_BAD_CHANNEL,
                        "LED %d is on the chip with index %d, but %s_I2C_ADDRESS_%d is not defined", index, entry->chip,
                        lighting->keyboard->chip->title, entry->chip + 1);
        return;
    }
    for (int other = 0; lighting->color_count > 1 && entry->channels[0] != NO_CHANNEL && other < index; other++) {
        const struct qmk_led *earlier = &lighting->leds[other];
        if (earlier->is_fitted && earlier->half == led->half &&
            memcmp(&lighting->entries[earlier->entry], entry, sizeof *entry) == 0) {
            keyboard_report(report, place, RULE_CHANNEL_REUSED,
                            "LED %d has all three channels of LED %d (line %u): each overwrites the other", index,
                            other, entry_place(lighting, other).line);
            return;
        }
    }
    for (size_t color = 0; color < lighting->color_count; color++) {
        const struct die_name name = lighting_die_name(lighting, index, color);
        if (entry->channels[color] == NO_CHANNEL) {
            keyboard_report(report, place, RULE_BAD_CHANNEL, "%s is 0x%02X, which is no channel of the %s", name.text,
                            (unsigned)entry->numbers[color], lighting->chip->title);
        } else if (!led->owns[color]) {
            size_t first_color = 0;
            const int first = lighting_owner(lighting, led->half, entry->chip, entry->channels[color], &first_color);
            keyboard_report(report, place, RULE_CHANNEL_REUSED,
                            "%s is both %s and %s (line %u): each overwrites the other",
                            lighting_channel_name(lighting, entry->chip, entry->channels[color]).text, name.text,
                            lighting_die_name(lighting, first, first_color).text, entry_place(lighting, first).line);
        }
    }
}

/* QMK counts the right half's LEDs from 0 again, unless the keyboard replaces ..._led_index. */
static bool check_right_half(const struct lighting *lighting, struct keyboard_report *report)
{
    const struct written_list *table = &lighting->source->table;
    const size_t count = lighting->entry_count < table->count ? lighting->entry_count : table->count;
    size_t first = 0;
    while (first < lighting->led_count && lighting->leds[first].half == HALF_LEFT) {
        first++;
    }
    if (first == lighting->led_count || first >= count || lighting->leds[first].entry != 0 ||
        memcmp(lighting->entries, &lighting->entries[first], (count - first) * sizeof *lighting->entries) == 0) {
        return true;
    }
    keyboard_report(report, written_place(table, first), RULE_WRONG_LED,
                    "the right half's entries, from LED %zu on, are never used: QMK takes the left half's in their "
                    "place. Define %s_led_index to return its argument",
                    first, lighting->keyboard->feature);
    return false;
}

/* ---- The key map ---- */

static struct source_line key_place(const struct lighting *lighting, const struct qmk_key *key)
{
    const struct keyboard *keyboard = lighting->keyboard;
    return lighting->source->key_rows.count
               ? written_place(&lighting->source->key_rows, (size_t)key->row)
               : keyboard_setting_place(keyboard, "%s.layout.%d", keyboard->feature, key->led);
}

/* How two keys occur in the keyboard's `layouts`. */
struct key_pair {
    float gap;       /* the widest between their caps; negative if no variant has room for both */
    bool has_either; /* some variant has only one of them */
};

static struct key_pair compare_keys(const struct lighting *lighting, const struct qmk_key *first,
                                    const struct qmk_key *second)
{
    const cJSON *variants = keyboard_setting(lighting->keyboard, "layouts");
    struct key_pair pair = {-INFINITY, false};
    for (const cJSON *variant = variants ? variants->child : NULL; variant; variant = variant->next) {
        struct spot caps[2];
        const int found = find_keycap(variant, first, &caps[0]) + find_keycap(variant, second, &caps[1]);
        pair.has_either |= found == 1;
        pair.gap = found == 2 ? fmaxf(pair.gap, keycap_gap(&caps[0], &caps[1]) + 0.01F) : pair.gap;
    }
    return pair;
}

/* Most matrices have places with no switch. */
static bool is_real_key(const struct lighting *lighting, const struct qmk_key *key)
{
    return compare_keys(lighting, key, key).gap > -INFINITY;
}

/* A key light that the map gives to no key, if possible one that lies under this key; or -1. */
static int find_spare_led(const struct layout *layout, const struct qmk_key *under)
{
    const struct lighting *lighting = layout->lighting;
    int spare = -1;
    for (int led = 0; (size_t)led < lighting->led_count; led++) {
        bool is_spare = is_key_light(&lighting->leds[led]);
        for (size_t i = 0; is_spare && i < lighting->key_count; i++) {
            is_spare = lighting->keys[i].led != led || !is_real_key(lighting, &lighting->keys[i]);
        }
        spare = is_spare && (spare < 0 || layout->keys[led] == under) ? led : spare;
    }
    return spare;
}

/* Neighbours may be meant to share an LED: if there is no other for them, or as the halves of a split Backspace. */
static bool check_key_pair(const struct layout *layout, const struct qmk_key *first, const struct qmk_key *second,
                           struct keyboard_report *report)
{
    const struct key_pair pair = compare_keys(layout->lighting, first, second);
    const struct qmk_key *wrong = layout->keys[first->led] == second ? first : second;
    const int spare = find_spare_led(layout, wrong);
    const bool is_under = spare >= 0 && layout->keys[spare] == wrong;
    if (pair.gap < 0 || (pair.gap < NEIGHBOUR_GAP && !is_under && (spare < 0 || pair.has_either))) {
        return false;
    }
    char advice[96] = "";
    if (spare >= 0) {
        text_append(advice, sizeof advice, ". LED %d has no key", spare);
    }
    if (is_under) {
        text_append(advice, sizeof advice, ", and lies under [%d, %d]", wrong->row, wrong->column);
    }
    keyboard_report(report, key_place(layout->lighting, wrong), RULE_KEY_MAP,
                    "the keys [%d, %d] and [%d, %d] both have LED %d, so one of them lights the wrong LED in the "
                    "effects that follow typing%s",
                    first->row, first->column, second->row, second->column, first->led, advice);
    return true;
}

static void check_key_map(const struct layout *layout, struct keyboard_report *report)
{
    const struct lighting *lighting = layout->lighting;
    for (const struct qmk_key *key = lighting->keys; key < lighting->keys + lighting->key_count; key++) {
        if (key->led == QMK_NO_LED || !is_real_key(lighting, key)) {
            continue;
        }
        if ((size_t)key->led >= lighting->led_count) {
            keyboard_report(report, key_place(lighting, key), RULE_KEY_MAP,
                            "the key [%d, %d] has LED %d, but the last LED is %zu", key->row, key->column, key->led,
                            lighting->led_count - 1);
            continue;
        }
        for (const struct qmk_key *earlier = lighting->keys; earlier < key; earlier++) {
            if (earlier->led == key->led && check_key_pair(layout, earlier, key, report)) {
                break;
            }
        }
    }
}

void check_tables(const struct layout *layout, struct keyboard_report *report)
{
    const struct lighting *lighting = layout->lighting;
    check_table_length(lighting, report);
    check_layout_length(lighting, report);
    const bool is_right_half_sound = check_right_half(lighting, report);
    for (size_t i = 0; i < lighting->led_count; i++) {
        if (lighting->leds[i].is_fitted && (lighting->leds[i].half == HALF_LEFT || is_right_half_sound)) {
            check_entry(lighting, (int)i, report);
        }
    }
    check_key_map(layout, report);
}
