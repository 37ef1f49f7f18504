/* The findings that only the end of the input can give: a display that stayed dark, in whole or in part, and why. */
#include "chips/core/core_internal.h"

#include "sim/units.h"

#include <string.h>

#define LONGEST_CAUSES 290 /* leaves room in a finding for the words around them */
#define BRIEF_LIGHT (10 * MILLISECOND)
#define LONG_DARKNESS (100 * MILLISECOND)
#define NAMES_LISTED 8
#define SMALLEST_PICTURE 16 /* LEDs. A driver that sets fewer is showing a status, and has forgotten nothing */

static const struct stamp nowhere = {TIME_NEVER, 0};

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

/* ROLE_CONTROL for a link that no register decides, such as a pin. */
static enum register_role role_of(const struct chip *chip, const struct why_link *link)
{
    const struct register_range *range =
        link->reg == NO_REGISTER ? NULL
                                 : register_find(&chip->type->registers, (uint8_t)link->page, (uint8_t)link->reg);
    return range ? range->role : ROLE_CONTROL;
}

/* Steps through the brightness registers of every page. All zero is the start. */
struct brightness_walk {
    const struct register_range *range;
    struct place place;
};

static bool next_brightness(const struct chip *chip, struct brightness_walk *walk)
{
    const struct register_table *table = &chip->type->registers;
    const struct register_range *range = walk->range;
    if (range && walk->place.reg < range->last) {
        walk->place.reg++;
        return true;
    }
    if (range && walk->place.page < range->last_page) {
        walk->place = (struct place){(uint8_t)(walk->place.page + 1), range->first};
        return true;
    }
    for (range = range ? range + 1 : table->ranges; range < table->ranges + table->range_count; range++) {
        if (range->role == ROLE_BRIGHTNESS) {
            *walk = (struct brightness_walk){range, {range->page, range->first}};
            return true;
        }
    }
    return false;
}

/* A reset gives undefined memory a value, but the driver has not sent one. */
static bool was_sent(const struct chip *chip, struct place place)
{
    return was_written(chip, place.page, place.reg) &&
           stamp_of(chip, place.page, place.reg).time != core_of(chip)->last_reset.time;
}

/* ---- All of it dark ---- */

/* The LED that a finding explains. */
struct suspect {
    uint16_t channel;
    size_t blocks; /* SIZE_MAX until there is one */
    struct why_chain chain;
};

static void consider_channel(const struct chip *chip, uint16_t channel, struct suspect *closest)
{
    struct suspect suspect = {.channel = channel};
    why_explain(chip, channel, &suspect.chain);
    for (size_t i = 0; i < suspect.chain.count; i++) {
        suspect.blocks += suspect.chain.links[i].blocks;
    }
    if (suspect.blocks < closest->blocks) {
        *closest = suspect;
    }
}

static void consider_byte(const struct chip *chip, struct place place, uint8_t value, struct suspect *closest)
{
    uint16_t channels[8];
    const size_t count = chip->type->register_channels(chip->type, place.page, place.reg, channels);
    for (unsigned i = 0; i < count; i++) {
        if (asks_for(value, count, i)) {
            consider_channel(chip, channels[i], closest);
        }
    }
}

/* Of the LEDs that hold a brightness, takes the one closest to lighting. Returns when the last was given one, or 0. */
static sim_time consider_brightness(const struct chip *chip, struct suspect *closest)
{
    sim_time newest = 0;
    for (struct brightness_walk walk = {0}; next_brightness(chip, &walk);) {
        const struct place place = walk.place;
        const uint8_t value = brightness_bits(chip, place.reg, registers_of(chip, place.page)[place.reg]);
        if (value && was_sent(chip, place)) {
            consider_byte(chip, place, value, closest);
            newest = later(newest, stamp_of(chip, place.page, place.reg).time);
        }
    }
    return newest;
}

/* When a setting's whole page was never reached, the page select is what needs mending. */
static void append_unreached_page(const struct chip *chip, const struct why_chain *chain, char *text, size_t size)
{
    const struct chip_history *history = &core_of(chip)->history;
    for (const struct why_link *link = chain->links; link < chain->links + chain->count; link++) {
        if (link->blocks && link->page > 0 && !(history->pages_selected >> link->page & 1)) {
            text_append(text, size, ", and page %X was never selected", (unsigned)link->page);
            if (history->select_as_data.exists && !history->pages_selected) {
                text_append(text, size, " (FDh arrives as data, behind a spare %02Xh)",
                            history->select_as_data.place.reg);
            }
            return;
        }
    }
}

static void report_dark(const struct chip *chip, enum rule rule, struct stamp at, const char *opening,
                        const struct suspect *suspect)
{
    const struct why_chain *chain = &suspect->chain;
    char hint[96] = "";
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
    append_unreached_page(chip, chain, hint, sizeof hint);
    chip_report(chip, rule, at, 0, "%s%s. %s is held dark by %s", opening, hint,
                chip->setup->channels[suspect->channel].name, causes);
}

static void report_never_lit(const struct chip *chip)
{
    const struct noted_byte *first = &core_of(chip)->history.brightness;
    struct suspect closest = {.blocks = SIZE_MAX};
    consider_byte(chip, first->place, first->value, &closest);
    consider_brightness(chip, &closest);
    if (closest.blocks == SIZE_MAX) {
        report_register(chip, RULE_NEVER_LIT, first->stamp, first->place,
                        "gets %02Xh, but the chip has no LED there, so none ever lit: check the driver's map of LEDs",
                        first->value);
    } else {
        report_dark(chip, RULE_NEVER_LIT, first->stamp, "brightness was set here, but no LED ever lit", &closest);
    }
}

static void report_no_brightness(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
    struct suspect closest = {.blocks = SIZE_MAX};
    for (uint16_t channel = 0; channel < chip->type->channel_count && closest.blocks > 1; channel++) {
        /* Without on/off bits or scaling, one LED is as dark as another. */
        if (is_fitted(chip, channel) && (history->enable.exists || closest.blocks == SIZE_MAX)) {
            consider_channel(chip, channel, &closest);
        }
    }
    if (closest.blocks == SIZE_MAX) {
        chip_report(chip, RULE_ALL_DARK, nowhere, 0, "it was addressed, but the board gives it no LED to light");
    } else if (history->enable.exists && !history->was_awake) {
        report_dark(chip, RULE_NEVER_LIT, history->enable.stamp,
                    "LEDs were enabled here, but the chip never left shutdown", &closest);
    } else {
        report_dark(chip, RULE_ALL_DARK, nowhere, "no LED ever lit, as no brightness above zero arrived", &closest);
    }
}

/* A driver that means to go dark stops sending brightness first. One that goes on has missed a reset or a shutdown.
 * A blank picture is no evidence until it has stood for a while, since the next may be drawn behind it. */
static bool check_wasted_brightness(const struct chip *chip)
{
    struct suspect closest = {.blocks = SIZE_MAX};
    const sim_time last_brightness = consider_brightness(chip, &closest);
    for (const struct why_link *link = closest.chain.links; link < closest.chain.links + closest.chain.count; link++) {
        const sim_time since = link->written.time;
        if (link->blocks && since >= core_of(chip)->history.first_lit && since < last_brightness &&
            (role_of(chip, link) == ROLE_CONTROL || last_brightness - since >= LONG_DARKNESS)) {
            report_dark(chip, RULE_ENDS_DARK, link->written,
                        "the LEDs are dark from here to the end, although more brightness was sent", &closest);
            return true;
        }
    }
    return false;
}

/* The LED has been dark at least since the oldest of its blocks was written. */
static struct stamp oldest_block(const struct why_chain *chain)
{
    struct stamp oldest = nowhere;
    for (const struct why_link *link = chain->links; link < chain->links + chain->count; link++) {
        oldest = link->blocks && link->written.time < oldest.time ? link->written : oldest;
    }
    return oldest;
}

/* A flash that is over before anyone could see it leaves a display as dead as no light at all. */
static void check_brief_light(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    const sim_time first_lit = core->history.first_lit;
    struct suspect last = {0};
    struct stamp went_dark = {first_lit, 0};
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (is_fitted(chip, channel) && has_lit(chip, channel)) {
            struct suspect suspect = {.blocks = SIZE_MAX};
            consider_channel(chip, channel, &suspect);
            const struct stamp since = oldest_block(&suspect.chain);
            if (since.time < first_lit || since.time - first_lit >= BRIEF_LIGHT) {
                return;
            }
            if (since.time >= went_dark.time) {
                went_dark = since;
                last = suspect;
            }
        }
    }
    if (last.blocks > 0 && core->now - went_dark.time >= LONG_DARKNESS) {
        char opening[96] = "";
        text_append(opening, sizeof opening, "the LEDs are dark from here to the end, after no more than %s of light",
                    quantity_rounded(QUANTITY_TIME, went_dark.time - first_lit).text);
        report_dark(chip, RULE_ENDS_DARK, went_dark, opening, &last);
    }
}

static void report_too_dim(const struct chip *chip)
{
    chip_report(chip, RULE_TOO_DIM, nowhere, 0,
                "no LED ever got more than %s, which is too little to see: raise the global current, the scaling or "
                "the PWM",
                quantity_rounded(QUANTITY_CURRENT, core_of(chip)->history.brightest_na).text);
}

/* ---- Part of it dark ---- */

/* Whether the driver or the board means it: a scan size, an on/off bit, a fault. Scaling is sent like a picture, so
 * where it was never written it was probably missed in the same way. */
static bool is_chosen(const struct chip *chip, const struct why_link *link)
{
    const enum register_role role = role_of(chip, link);
    const struct place place = {(uint8_t)link->page, (uint8_t)link->reg};
    uint16_t channels[8];
    return role == ROLE_CONTROL ||
           (role != ROLE_BRIGHTNESS &&
            (was_sent(chip, place) || chip->type->register_channels(chip->type, place.page, place.reg, channels) > 1));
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
        uint16_t channels[8];
        const size_t count = chip->type->register_channels(chip->type, walk.place.page, walk.place.reg, channels);
        for (size_t i = 0; i < count; i++) {
            was_given[channels[i]] |= was_sent(chip, walk.place);
        }
    }
}

/* The first register that alone is left out, just after a burst's end. It has that burst's stamp. */
static struct noted_byte find_one_short(const struct chip *chip, const bool *was_given, const bool *is_unwritten)
{
    struct noted_byte missed = {0};
    for (struct brightness_walk walk = {0}; next_brightness(chip, &walk);) {
        const struct place place = walk.place;
        uint16_t channels[8];
        const bool is_in_use = chip->type->register_channels(chip->type, place.page, place.reg, channels) > 0 &&
                               (was_given[channels[0]] || is_unwritten[channels[0]]);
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
    uint16_t channels[8];
    const size_t count =
        missed.exists ? chip->type->register_channels(chip->type, missed.place.page, missed.place.reg, channels) : 0;
    /* An LED with several bytes counts if the burst reached only some of them. */
    uint16_t before[8];
    if (count == 1 &&
        chip->type->register_channels(chip->type, missed.place.page, (uint8_t)(missed.place.reg - 1), before) == 1 &&
        before[0] == channels[0]) {
        is_unwritten[channels[0]] = true;
    }
    char names[160] = "";
    if (append_names(chip, is_unwritten, names, sizeof names) == 0) {
        return;
    }
    if (count > 0 && is_unwritten[channels[0]]) {
        report_register(chip, RULE_NEVER_WRITTEN, missed.stamp, missed.place,
                        "is never written, because this burst ends one short. The pictures leave out %s: send one "
                        "byte more",
                        names);
    } else {
        chip_report(chip, RULE_NEVER_WRITTEN, nowhere, 0,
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

/* ---- Framing ---- */

/* One burst in 256 begins with its length by chance, so most of them must. Two bytes that begin with 01h are
 * common, as when a chip is woken and given its current, so those need more evidence. */
static void check_smbus_counts(const struct chip *chip)
{
    const struct block_tally *bursts = &core_of(chip)->history.bursts;
    const struct block_tally *pairs = &core_of(chip)->history.pairs;
    const bool in_bursts = bursts->counted > 0 && 2 * bursts->counted >= bursts->writes;
    const bool in_pairs = pairs->counted >= 3 && pairs->has_other_register && 4 * pairs->counted >= 3 * pairs->writes;
    if (in_bursts || in_pairs) {
        const bool pair_is_first = in_pairs && (!in_bursts || pairs->first.time < bursts->first.time);
        chip_report(chip, RULE_SMBUS_COUNT, pair_is_first ? pairs->first : bursts->first, 0,
                    "this burst begins with its own length, as an SMBus block write does. The chip stores that byte, "
                    "and the rest one register late: use an I2C block write");
    }
}

void audit_finish(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
    audit_last_look(chip);
    if (history->was_lit) {
        if (history->brightest_na < VISIBLE_NA) {
            report_too_dim(chip);
        }
        if (!audit_has_light(chip) && !check_wasted_brightness(chip)) {
            check_brief_light(chip);
        }
    } else if (history->brightness.exists) {
        report_never_lit(chip);
    } else if (history->was_addressed) {
        report_no_brightness(chip);
    }
    if (history->brightness.exists) {
        check_unwritten(chip);
    }
    if (history->unfitted.exists) {
        report_unfitted(chip);
    }
    check_smbus_counts(chip);
    if (model_of(chip)->finish) {
        model_of(chip)->finish(chip);
    }
}
