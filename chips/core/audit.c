/* The findings that come from looking at the whole chip, and not at one byte. */
#include "chips/core/core_internal.h"

#include <string.h>

#define LONGEST_CAUSES 290 /* leaves room in a finding for the words around them */
#define SHORTEST_BURST 3
#define SMBUS_BLOCK_LIMIT 32

static bool has_light(const struct chip *chip)
{
    const struct chip_model *model = model_of(chip);
    uint32_t levels[CHIP_MAX_CHANNELS];
    outputs_levels(chip, MEASURE_LIGHT, levels);
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        const bool is_sound = is_fitted(chip, channel) && core_of(chip)->wiring.faults[channel] == FAULT_NONE;
        if (levels[channel] || (is_sound && model->will_light && model->will_light(chip, channel))) {
            return true;
        }
    }
    return false;
}

static void check_noise(const struct chip *chip)
{
    uint16_t channel = 0;
    struct place source = {0, 0};
    const enum noise_verdict verdict = model_of(chip)->find_noise(chip, &channel, &source);
    core_of(chip)->noise_is_settled = verdict != NOISE_HARMLESS;
    if (verdict == NOISE_VISIBLE) {
        report_register(chip, RULE_UNINITIALIZED, stamp_now(chip), source,
                        "has not been written, yet the chip is running, so %s can show power-on noise: write all the "
                        "memory in use before leaving shutdown",
                        chip->setup->channels[channel].name);
    }
}

void audit_light(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    if (!core->clock.is_running) {
        return;
    }
    core->history.was_lit = core->history.was_lit || has_light(chip);
    if (!core->noise_is_settled && model_of(chip)->find_noise) {
        check_noise(chip);
    }
}

void audit_restart_counts(const struct chip *chip)
{
    struct chip_history *history = &core_of(chip)->history;
    history->stored_bytes = history->unchanged_bytes = history->picture_updates = 0;
}

void audit_message(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    const struct message_notes *message = &core->message;
    if (message->data_count >= SHORTEST_BURST) {
        const uint8_t first = message->first_bytes[0];
        core->history.bursts++;
        if (first == message->data_count - 1 && first <= SMBUS_BLOCK_LIMIT && message->first_bytes[1] != first &&
            core->history.counted_bursts++ == 0) {
            core->history.first_counted_burst = message->stamp;
        }
    }
    if (message->wrote_control && model_of(chip)->message_ended) {
        model_of(chip)->message_ended(chip);
    }
    audit_light(chip);
}

static size_t count_blocks(const struct why_chain *chain)
{
    size_t count = 0;
    for (size_t i = 0; i < chain->count; i++) {
        count += chain->links[i].blocks;
    }
    return count;
}

struct suspect {
    uint16_t channel;
    size_t blocks;
    struct why_chain chain;
};

/* A brightness byte that serves several LEDs has a bit for each. */
static void consider_byte(const struct chip *chip, struct place place, uint8_t value, struct suspect *closest)
{
    uint16_t channels[8];
    const size_t count = chip->type->register_channels(chip->type, place.page, place.reg, channels);
    for (unsigned i = 0; i < count; i++) {
        if (count == 1 ? value != 0 : bit_at(&value, i)) {
            struct suspect suspect = {.channel = channels[i]};
            why_explain(chip, suspect.channel, &suspect.chain);
            suspect.blocks = count_blocks(&suspect.chain);
            if (suspect.blocks < closest->blocks) {
                *closest = suspect;
            }
        }
    }
}

/* Of the LEDs that were given a brightness, the one closest to lighting; of equals, the first that was. */
static void find_closest_to_light(const struct chip *chip, struct suspect *closest)
{
    const struct chip_history *history = &core_of(chip)->history;
    const struct register_table *table = &chip->type->registers;
    *closest = (struct suspect){.blocks = SIZE_MAX};
    consider_byte(chip, history->asked_at, history->asked_value, closest);
    for (const struct register_page *page = table->pages; page < table->pages + table->page_count; page++) {
        for (unsigned reg = 0; reg <= UINT8_MAX; reg++) {
            const struct place place = {page->number, (uint8_t)reg};
            const struct register_range *range = register_find(table, place.page, place.reg);
            if (range && range->role == ROLE_BRIGHTNESS && was_written(chip, place.page, place.reg)) {
                consider_byte(chip, place, registers_of(chip, place.page)[reg], closest);
            }
        }
    }
}

static void report_never_lit(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
    struct suspect closest;
    find_closest_to_light(chip, &closest);
    if (closest.blocks == SIZE_MAX) {
        report_register(chip, RULE_NEVER_LIT, history->asked_for_light, history->asked_at,
                        "gets %02Xh, but the chip has no LED there, so none ever lit: check the driver's map of LEDs",
                        history->asked_value);
        return;
    }
    const struct why_chain *chain = &closest.chain;
    char causes[2 * LONGEST_CAUSES] = "";
    unsigned left_out = 0;
    for (const struct why_link *link = chain->links; link < chain->links + chain->count; link++) {
        const size_t length = strlen(causes);
        if (link->blocks) {
            text_append(causes, sizeof causes, "%s%s (%s): %s", length ? "; and by " : "", link->name, link->value,
                        link->fix);
        }
        if (length > 0 && strlen(causes) > LONGEST_CAUSES) {
            causes[length] = '\0';
            left_out++;
        }
    }
    if (left_out) {
        text_append(causes, sizeof causes, "; 'why' shows %u more cause%s", left_out, left_out == 1 ? "" : "s");
    }
    chip_report(chip, RULE_NEVER_LIT, history->asked_for_light, 0,
                "brightness was set here, but no LED ever lit. %s is held dark by %s",
                chip->setup->channels[closest.channel].name, causes);
}

static void check_deghosting(const struct chip *chip)
{
    const struct chip_model *model = model_of(chip);
    for (unsigned i = 0; i < model->deghost_count; i++) {
        if (was_written(chip, model->deghost.page, (uint8_t)(model->deghost.reg + i))) {
            return;
        }
    }
    if (model->deghost_count > 0) {
        report_register(chip, RULE_DEGHOST_OFF, (struct stamp){TIME_NEVER, 0}, model->deghost,
                        "was never written, so on a real board dark LEDs may glow faintly: %s", model->deghost_fix);
    }
}

void audit_finish(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
    audit_light(chip);
    if (history->was_lit) {
        check_deghosting(chip);
    } else if (history->asked_for_light.time != TIME_NEVER) {
        report_never_lit(chip);
    }
    /* One burst in 256 begins with its length by chance, so most of them must. */
    if (history->counted_bursts > 0 && 2 * history->counted_bursts >= history->bursts) {
        chip_report(chip, RULE_SMBUS_COUNT, history->first_counted_burst, 0,
                    "this burst begins with its own length, as an SMBus block write does. The chip stores that byte, "
                    "and the rest one register late: use an I2C block write");
    }
    if (model_of(chip)->finish) {
        model_of(chip)->finish(chip);
    }
}
