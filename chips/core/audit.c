/* Watching the whole chip as the traffic arrives: which LEDs light, and whether noise shows.
 *
 * A look at every LED costs as much as a hundred short writes. So a message causes one only if it changes a setting,
 * or is the first under those settings to give a dark LED a brightness. */
#include "chips/core/core_internal.h"

#include "chips/core/supply.h"
#include "sim/units.h"

#include <string.h>

/* ---- Looking at every LED ---- */

/* An effect runs between the inputs, where nobody looks. It is trusted to give light that can be seen. */
static void foresee_levels(const struct chip *chip, uint32_t *levels)
{
    const struct chip_model *model = model_of(chip);
    outputs_levels(chip, MEASURE_LIGHT, levels);
    if (!model->will_light || !core_of(chip)->clock.is_running || core_next_change(chip) == TIME_NEVER) {
        return;
    }
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (levels[channel] < VISIBLE_NA && is_fitted(chip, channel) &&
            core_of(chip)->wiring.faults[channel] == FAULT_NONE && supply_limit(chip, channel) > 0 &&
            model->will_light(chip, channel)) {
            levels[channel] = VISIBLE_NA;
        }
    }
}

bool audit_has_light(const struct chip *chip)
{
    uint32_t levels[CHIP_MAX_CHANNELS];
    foresee_levels(chip, levels);
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (levels[channel]) {
            return true;
        }
    }
    return false;
}

static void forget_tried(struct audit *audit)
{
    if (audit->has_tried) {
        audit->has_tried = false;
        memset(audit->tried, 0, sizeof audit->tried);
    }
}

static void look_at_levels(const struct chip *chip)
{
    struct chip_history *history = &core_of(chip)->history;
    uint32_t levels[CHIP_MAX_CHANNELS];
    foresee_levels(chip, levels);
    history->all_have_lit = true;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        history->brightest_na = (uint32_t)later(history->brightest_na, levels[channel]);
        if (levels[channel] && !has_lit(chip, channel)) {
            set_bit_at(history->has_lit, (unsigned)chip->setup->led_of[channel], true);
            history->lit_leds++;
        }
        history->all_have_lit &= !is_fitted(chip, channel) || has_lit(chip, channel);
    }
    if (history->lit_leds > 0 && !history->was_lit) {
        history->was_lit = true;
        history->first_lit = core_of(chip)->now;
        forget_tried(&core_of(chip)->audit); /* if this light is too dim, a higher value in the same byte matters */
    }
}

static bool may_show_noise(const struct chip *chip)
{
    return core_of(chip)->audit.noisy_bytes > 0 && core_of(chip)->history.noise.state != NOISE_OVER &&
           model_of(chip)->shows_noise;
}

static bool shows_noise(const struct chip *chip, uint16_t channel, struct place *source)
{
    return may_show_noise(chip) && core_of(chip)->clock.is_running && is_fitted(chip, channel) &&
           model_of(chip)->shows_noise(chip, channel, source);
}

static void report_noise_extent(const struct chip *chip, const char *ending)
{
    const struct noise_period *noise = &core_of(chip)->history.noise;
    struct finding finding = register_finding(chip, RULE_UNINITIALIZED, noise->start, noise->source);
    finding.is_revision = true;
    finding.message[0] = '\0';
    text_append(finding.message, sizeof finding.message, "the noise could show on %u LED%s, for %s%s", noise->most_leds,
                noise->most_leds == 1 ? "" : "s",
                quantity_rounded(QUANTITY_TIME, core_of(chip)->now - noise->start.time).text, ending);
    finding_send(chip->surroundings, &finding);
}

static void look_at_noise(const struct chip *chip)
{
    struct noise_period *noise = &core_of(chip)->history.noise;
    uint16_t count = 0;
    uint16_t first = 0;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        struct place source;
        if (shows_noise(chip, channel, &source)) {
            noise->witness = channel;
            if (count++ == 0 && noise->state == NOISE_UNSEEN) {
                first = channel;
                noise->source = source;
            }
        }
    }
    noise->most_leds = (uint16_t)later(noise->most_leds, count);
    if (count > 0 && noise->state == NOISE_UNSEEN) {
        noise->state = NOISE_SHOWING;
        noise->start = stamp_now(chip);
        report_register(chip, RULE_UNINITIALIZED, noise->start, noise->source,
                        "has not been written, yet the chip is running, so %s can show power-on noise: write all the "
                        "memory in use before leaving shutdown",
                        chip->setup->channels[first].name);
    } else if (count == 0 && noise->state == NOISE_SHOWING) {
        noise->state = NOISE_OVER;
        report_noise_extent(chip, "");
    }
}

static void look(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    core->audit.light_is_stale = false;
    core->history.was_awake |= core->drive.is_enabled && !core->wiring.sdb_low;
    if (core->clock.is_running && (!core->history.all_have_lit || core->history.brightest_na < VISIBLE_NA)) {
        look_at_levels(chip);
    }
    if ((core->clock.is_running && may_show_noise(chip)) || core->history.noise.state == NOISE_SHOWING) {
        look_at_noise(chip);
    }
}

void audit_setting_changed(const struct chip *chip)
{
    core_of(chip)->audit.light_is_stale = true;
    forget_tried(&core_of(chip)->audit);
}

void audit_light(const struct chip *chip)
{
    audit_setting_changed(chip);
    look(chip);
}

void audit_last_look(const struct chip *chip)
{
    look(chip);
    if (core_of(chip)->history.noise.state == NOISE_SHOWING) {
        report_noise_extent(chip, ", until the input ends");
    }
}

void audit_restart_counts(const struct chip *chip)
{
    struct chip_history *history = &core_of(chip)->history;
    memset(&history->stored_bytes, 0, sizeof *history - offsetof(struct chip_history, stored_bytes));
    history->update_started = TIME_NEVER;
    audit_light(chip);
}

/* ---- Following a message ---- */

/* A byte that repeats its neighbour in a run pads the run, as a fill of the whole matrix does. */
static bool is_filler(const struct chip *chip, const uint8_t *run, unsigned count, unsigned index)
{
    const unsigned stride = model_of(chip)->high_byte_flags ? 2 : 1;
    return index >= stride ? run[index] == run[index - stride]
                           : index + stride < count && run[index] == run[index + stride];
}

/* Returns the bits of the byte that need no second look under the present settings. */
static uint8_t try_brightness(const struct chip *chip, struct place place, uint8_t value, bool pads)
{
    struct chip_core *core = core_of(chip);
    struct chip_history *history = &core->history;
    const bool is_dim = history->was_lit && history->brightest_na < VISIBLE_NA;
    const struct byte_channels channels = channels_at(chip, place);
    bool is_settled = !is_dim;
    note_byte(chip, &history->brightness, place, value);
    for (unsigned i = 0; i < channels.count; i++) {
        struct place source;
        if (!asks_for(value, channels.count, i)) {
            continue;
        }
        if (is_fitted(chip, channels.items[i])) {
            core->audit.light_is_stale |=
                is_dim || !has_lit(chip, channels.items[i]) || shows_noise(chip, channels.items[i], &source);
        } else if (pads) {
            is_settled = false;
        } else {
            note_byte(chip, &history->unfitted, place, value);
            history->is_unfitted_target[channels.items[i]] = true;
        }
    }
    return !is_settled ? 0 : channels.count > 1 ? value : UINT8_MAX;
}

static void audit_brightness(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    const struct place start = core->message.brightness_start;
    const unsigned count = core->message.brightness_count;
    const uint8_t *run = registers_of(chip, start.page) + start.reg;
    uint8_t *tried = core->audit.tried[(uint8_t)(start.page + 1)] + start.reg;
    uint8_t untried = 0;
    for (unsigned i = 0; i < count; i++) {
        untried |= (uint8_t)(run[i] & ~tried[i]);
    }
    for (unsigned i = 0; untried && i < count; i++) {
        const struct place place = {start.page, (uint8_t)(start.reg + i)};
        const uint8_t value = brightness_bits(chip, place.reg, run[i]);
        if (value & ~tried[i]) {
            tried[i] |= try_brightness(chip, place, value, is_filler(chip, run, count, i));
            core->audit.has_tried = true;
        }
    }
    core->message.brightness_count = 0;
}

/* Whether a change to the register can tell nothing new: its LEDs have all been seen lit, and there is no noise. */
static bool is_known(const struct chip *chip, struct place place)
{
    const struct byte_channels channels = channels_at(chip, place);
    for (size_t i = 0; i < channels.count; i++) {
        if (is_fitted(chip, channels.items[i]) && !has_lit(chip, channels.items[i])) {
            return false;
        }
    }
    return core_of(chip)->history.brightest_na >= VISIBLE_NA && !may_show_noise(chip);
}

void audit_control(const struct chip *chip, const struct register_range *range, const struct register_write *write)
{
    /* A field that fills its byte is an amount, such as the global current. All that matters is whether it is zero. */
    const bool is_amount =
        range->fields && range->fields->width == 8 && core_of(chip)->history.brightest_na >= VISIBLE_NA;
    if (!range->fields || (is_amount ? !write->value != !write->old_value : write->value != write->old_value)) {
        audit_setting_changed(chip);
    }
}

static void audit_memory(const struct chip *chip, enum register_role role, struct place first, const uint8_t *bytes,
                         uint32_t count)
{
    const struct memory_page *memory = memory_of(chip, first.page);
    for (uint32_t i = 0; i < count; i++) {
        const struct place place = {first.page, (uint8_t)(first.reg + i)};
        if (role == ROLE_ENABLE && bytes[i]) {
            note_byte(chip, &core_of(chip)->history.enable, place, bytes[i]);
        }
        if ((memory->values[place.reg] != bytes[i] || memory->noise[place.reg]) && !is_known(chip, place)) {
            audit_setting_changed(chip);
        }
    }
}

void audit_store(const struct chip *chip, enum register_role role, struct place first, const uint8_t *bytes,
                 uint32_t count)
{
    struct chip_core *core = core_of(chip);
    struct message_notes *message = &core->message;
    const uint8_t *old = registers_of(chip, first.page) + first.reg;
    if (role != ROLE_BRIGHTNESS) {
        audit_memory(chip, role, first, bytes, count);
        return;
    }
    for (uint32_t i = (first.reg + 1U) % 2; model_of(chip)->high_byte_flags && i < count; i += 2) {
        if ((old[i] ^ bytes[i]) & model_of(chip)->high_byte_flags) {
            audit_setting_changed(chip);
        }
    }
    if (message->brightness_count > 0 && (first.page != message->brightness_start.page ||
                                          first.reg != message->brightness_start.reg + message->brightness_count)) {
        audit_brightness(chip);
    }
    if (message->brightness_count == 0) {
        message->brightness_start = first;
    }
    message->brightness_count = (uint16_t)(message->brightness_count + count);
}

void audit_message(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    const struct noise_period *noise = &core->history.noise;
    struct place source;
    if (core->message.data_count > 1) {
        audit_framing(chip);
    }
    if (core->message.brightness_count > 0) {
        audit_brightness(chip);
    }
    if (core->message.wrote_control && model_of(chip)->message_ended) {
        model_of(chip)->message_ended(chip);
    }
    if (core->audit.light_is_stale || (noise->state == NOISE_SHOWING && !shows_noise(chip, noise->witness, &source))) {
        look(chip);
    }
}
