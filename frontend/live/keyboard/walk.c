#include "frontend/live/keyboard/walk.h"

#include "frontend/report/why.h"

#include <stdlib.h>
#include <string.h>

bool walk_includes(const struct walk *walk, size_t led)
{
    const struct lighting *lighting = walk->lighting;
    bool is_included =
        led < lighting->led_count && lighting->leds[led].is_fitted && lighting->leds[led].half == walk->half;
    for (size_t color = 0; is_included && color < lighting->color_count; color++) {
        is_included = lighting->entries[lighting->leds[led].entry].channels[color] != NO_CHANNEL;
    }
    return is_included;
}

/* Returns room for a description if it is the first of its cause, else NULL. */
static struct walk_fault *count_fault(struct walk *walk, enum rule rule, const char *cause, int led)
{
    struct walk_fault *fault = walk->faults;
    while (fault->count && strcmp(fault->cause, cause) != 0 && fault < &walk->faults[WALK_MAX_FAULTS - 1]) {
        fault++;
    }
    if (!fault->count) {
        *fault = (struct walk_fault){.rule = rule, .cause = cause, .first_led = led};
        walk->fault_count++;
    }
    fault->leds[led] = true;
    return fault->count++ ? NULL : fault;
}

static void note_dark(struct walk *walk, const struct sim *sim, int led, size_t color)
{
    const struct lighting *lighting = walk->lighting;
    const struct table_entry *entry = &lighting->entries[lighting->leds[led].entry];
    struct why_chain chain;
    chip_explain(sim_chip(sim, (size_t)entry->chip), (uint16_t)entry->channels[color], &chain);
    const struct why_link *link = chain.links;
    while (!link->blocks && link < &chain.links[chain.count - 1]) {
        link++;
    }
    struct walk_fault *fault = count_fault(walk, RULE_LED_DARK, link->name, led);
    if (fault) {
        const bool is_unwritten = !link->is_undefined && link->reg != NO_REGISTER && link->written.time == TIME_NEVER;
        text_append(
            fault->first, sizeof fault->first, "%s (%s) stays dark after the flush in %s, because of its %s: %s%s",
            lighting_die_name(lighting, led, color).text,
            lighting_channel_name(lighting, entry->chip, entry->channels[color]).text,
            basename(lighting->keyboard->driver.text), link->name, link->value, is_unwritten ? ", never written" : "");
    }
}

static void note_stray(struct walk *walk, int led, size_t color, const struct board_led *stray)
{
    const struct lighting *lighting = walk->lighting;
    struct walk_fault *fault = count_fault(walk, RULE_WRONG_LED, "", led);
    if (fault) {
        size_t stray_color = 0;
        const int owner = lighting_owner(lighting, walk->half, stray->chip, stray->channels[0], &stray_color);
        text_append(fault->first, sizeof fault->first, "%s (%s) is lit when only %s should be",
                    lighting_die_name(lighting, owner, stray_color).text,
                    lighting_channel_name(lighting, stray->chip, stray->channels[0]).text,
                    lighting_die_name(lighting, led, color).text);
    }
}

static void observe_step(struct walk *walk, const struct sim *sim, int led, size_t color)
{
    const struct board *board = sim_board(sim);
    const struct table_entry *entry = &walk->lighting->entries[walk->lighting->leds[led].entry];
    const int expected = board->chips[entry->chip].led_of[entry->channels[color]];
    uint32_t nanoamps[3 * QMK_MAX_LEDS];
    sim_levels(sim, nanoamps);
    walk->step_count++;
    if (!nanoamps[expected]) {
        note_dark(walk, sim, led, color);
    }
    for (size_t i = 0; i < board->led_count; i++) {
        if (nanoamps[i] && (int)i != expected) {
            note_stray(walk, led, color, &board->leds[i]);
            break;
        }
    }
}

void walk_observe(struct walk *walk, const struct sim *sim, const char *mark)
{
    const char *number = text_after_nocase(mark, "LED ");
    if (number) {
        char *color = NULL;
        const size_t led = strtoul(number, &color, 10);
        const size_t index = strcmp(color, " blue") == 0 ? 2 : strcmp(color, " green") == 0;
        if (walk_includes(walk, led) && index < walk->lighting->color_count) {
            observe_step(walk, sim, (int)led, index);
        }
    } else if (strcmp(mark, "flush") == 0) {
        walk->flush_start = sim_now(sim);
    } else if (strcmp(mark, "all") == 0) {
        walk->flush_time = sim_now(sim) - walk->flush_start;
        walk->has_ended = true;
    }
}

/* "3, 5, 60-72". */
static void append_numbers(char *text, size_t size, const bool is_member[QMK_MAX_LEDS])
{
    const char *separator = "";
    for (int first = 0; first < QMK_MAX_LEDS; first++) {
        if (is_member[first] && (first == 0 || !is_member[first - 1])) {
            int last = first;
            while (last + 1 < QMK_MAX_LEDS && is_member[last + 1]) {
                last++;
            }
            text_append(text, size, last > first ? "%s%d-%d" : "%s%d", separator, first, last);
            separator = ", ";
        }
    }
}

void walk_report(const struct walk *walk, struct keyboard_report *report)
{
    for (const struct walk_fault *fault = walk->faults; fault < walk->faults + walk->fault_count; fault++) {
        char others[400] = "";
        if (fault->count > 1) {
            text_append(others, sizeof others, ". That is so for %zu channels, of LED ", fault->count);
            append_numbers(others, sizeof others, fault->leds);
        }
        keyboard_report(report, entry_place(walk->lighting, fault->first_led), fault->rule, "%s%s", fault->first,
                        others);
    }
}
