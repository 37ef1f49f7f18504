/* At the end of the input: LEDs that the driver's pictures leave out, and brightness sent where there is no LED. */
#include "chips/core/core_internal.h"

#define NAMES_LISTED 8
#define SMALLEST_PICTURE 16 /* LEDs. A driver that sets fewer is showing a status, and has forgotten nothing */

/* Appends "C1-1, C1-2 and 5 more". Returns how many are marked. */
static unsigned append_names(const struct chip *chip, const bool *is_marked, char *text, size_t size)
{
    unsigned count = 0;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (is_marked[channel] && count++ < NAMES_LISTED) {
            text_append(text, size, "%s%s", count > 1 ? ", " : "", chip->setup->channels[channel].name);
        }
    }
    if (count > NAMES_LISTED) {
        text_append(text, size, " and %u more", count - NAMES_LISTED);
    }
    return count;
}

/* Whether the driver or the board means it: a scan size, an on/off bit, a fault. Scaling is sent like a picture, so
 * where it was never written it was probably missed in the same way. */
static bool is_chosen(const struct chip *chip, const struct why_link *link)
{
    const enum register_role role = why_link_role(chip->type, link);
    const struct place place = {(uint8_t)link->page, (uint8_t)link->reg};
    return role == ROLE_CONTROL ||
           (role != ROLE_BRIGHTNESS && (was_sent(chip, place) || channels_at(chip, place).count > 1));
}

static uint8_t count_chosen_blocks(const struct chip *chip, uint16_t channel)
{
    struct why_chain chain;
    why_explain(chip, channel, &chain);
    uint8_t count = 0;
    for (const struct why_link *link = chain.links; link < chain.links + chain.count; link++) {
        count = (uint8_t)(count + (link->blocks && is_chosen(chip, link)));
    }
    return count;
}

/* Whether the register was left out, and a burst ended just before it. */
static bool follows_burst(const struct chip *chip, const struct brightness_walk *walk)
{
    const struct place place = walk->place;
    const sim_time *times = memory_of(chip, place.page)->times + place.reg;
    return place.reg >= walk->range->first + 2 && !was_sent(chip, place) &&
           was_sent(chip, (struct place){place.page, (uint8_t)(place.reg - 1)}) && times[-1] == times[-2];
}

static void mark_given(const struct chip *chip, bool *was_given)
{
    for (struct brightness_walk walk = {0}; next_brightness(chip, &walk);) {
        const struct byte_channels channels = channels_at(chip, walk.place);
        for (size_t i = 0; i < channels.count; i++) {
            was_given[channels.items[i]] |= was_sent(chip, walk.place);
        }
    }
}

/* The first register that alone is left out, just after a burst's end. It has that burst's stamp. */
static struct noted_byte find_one_short(const struct chip *chip, const bool *was_given, const bool *is_unwritten)
{
    struct noted_byte missed = {0};
    for (struct brightness_walk walk = {0}; next_brightness(chip, &walk);) {
        const struct place place = walk.place;
        const struct byte_channels channels = channels_at(chip, place);
        const bool is_in_use = channels.count > 0 && (was_given[channels.items[0]] || is_unwritten[channels.items[0]]);
        if (missed.exists && is_in_use && was_sent(chip, place)) {
            break;
        }
        if (is_in_use) {
            missed.exists = follows_burst(chip, &walk);
            missed.place = place;
        }
        if (missed.exists && place.reg == walk.range->last) {
            break;
        }
    }
    missed.stamp = stamp_of(chip, missed.place.page, (uint8_t)(missed.place.reg - 1));
    return missed;
}

/* Marks the LEDs that a picture should have reached and did not. False if too few were given one to speak of pictures.
 */
static bool find_unwritten(const struct chip *chip, const bool *was_given, bool *is_unwritten)
{
    unsigned given = 0;
    unsigned unwritten = 0;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        given += is_fitted(chip, channel) && was_given[channel];
        is_unwritten[channel] = is_fitted(chip, channel) && !was_given[channel] && !has_lit(chip, channel);
        unwritten += is_unwritten[channel];
    }
    if (given < SMALLEST_PICTURE || unwritten == 0) {
        return given >= SMALLEST_PICTURE;
    }
    /* A block that holds every LED dark, such as a shutdown at the end, says nothing about one. */
    uint8_t blocks[CHIP_MAX_CHANNELS];
    uint8_t fewest = UINT8_MAX;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        blocks[channel] = count_chosen_blocks(chip, channel);
        fewest = (uint8_t)earlier(fewest, blocks[channel]);
    }
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        unwritten -= is_unwritten[channel] && blocks[channel] > fewest;
        is_unwritten[channel] &= blocks[channel] == fewest;
    }
    return given >= unwritten;
}

static void check_unwritten(const struct chip *chip)
{
    bool was_given[CHIP_MAX_CHANNELS] = {0};
    bool is_unwritten[CHIP_MAX_CHANNELS] = {0};
    mark_given(chip, was_given);
    if (!find_unwritten(chip, was_given, is_unwritten)) {
        return;
    }
    const struct noted_byte missed = find_one_short(chip, was_given, is_unwritten);
    const struct byte_channels channels = missed.exists ? channels_at(chip, missed.place) : (struct byte_channels){0};
    if (channels.count == 1) {
        /* An LED with several bytes counts if the burst reached only some of them. */
        const struct byte_channels before =
            channels_at(chip, (struct place){missed.place.page, (uint8_t)(missed.place.reg - 1)});
        is_unwritten[channels.items[0]] |= before.count == 1 && before.items[0] == channels.items[0];
    }
    char names[160] = "";
    if (append_names(chip, is_unwritten, names, sizeof names) == 0) {
        return;
    }
    if (channels.count > 0 && is_unwritten[channels.items[0]]) {
        report_register(chip, RULE_NEVER_WRITTEN, missed.stamp, missed.place,
                        "is never written, because this burst ends one short. The pictures leave out %s: send one "
                        "byte more",
                        names);
    } else {
        chip_report(chip, RULE_NEVER_WRITTEN, NO_STAMP, 0,
                    "whole pictures were sent, but the brightness of %s was never written: check the driver's loops "
                    "and its map of LEDs, or give a board that has only the fitted ones",
                    names);
    }
}

static void report_unfitted(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
    char names[160] = "";
    append_names(chip, history->is_unfitted_target, names, sizeof names);
    report_register(chip, RULE_UNFITTED_WRITE, history->unfitted.stamp, history->unfitted.place,
                    "gets %02Xh, but the board has no LED at %s, so that brightness is lost: check the driver's map of "
                    "LEDs against the board",
                    history->unfitted.value, names);
}

void audit_coverage(const struct chip *chip)
{
    if (core_of(chip)->history.brightness.exists) {
        check_unwritten(chip);
    }
    if (core_of(chip)->history.unfitted.exists) {
        report_unfitted(chip);
    }
}
