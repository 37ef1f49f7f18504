/* At the end of the input: a display that stayed dark, went dark or was too dim to see, and why. */
#include "chips/core/core_internal.h"

#include "sim/units.h"

#include <string.h>

#define LONGEST_CAUSES 290 /* leaves room in a finding for the words around them */
#define BRIEF_LIGHT (10 * MILLISECOND)
#define LONG_DARKNESS (100 * MILLISECOND)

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
    const struct byte_channels channels = channels_at(chip, place);
    for (unsigned i = 0; i < channels.count; i++) {
        if (asks_for(value, channels.count, i)) {
            consider_channel(chip, channels.items[i], closest);
        }
    }
}

/* Of the LEDs that hold a brightness, takes the one closest to lighting. Returns when the last was given one, or 0. */
static sim_time consider_brightness(const struct chip *chip, struct suspect *closest)
{
    sim_time newest = 0;
    for (struct brightness_walk walk = {0}; next_brightness(chip, &walk);) {
        const struct place place = walk.place;
        const uint8_t value = brightness_bits(chip, place.reg, value_at(chip, place));
        if (value && was_sent(chip, place)) {
            consider_byte(chip, place, value, closest);
            newest = later(newest, stamp_at(chip, place).time);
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
        chip_report(chip, RULE_ALL_DARK, NO_STAMP, 0, "it was addressed, but the board gives it no LED to light");
    } else if (history->enable.exists && !history->was_awake) {
        report_dark(chip, RULE_NEVER_LIT, history->enable.stamp,
                    "LEDs were enabled here, but the chip never left shutdown", &closest);
    } else {
        report_dark(chip, RULE_ALL_DARK, NO_STAMP, "no LED ever lit, as no brightness above zero arrived", &closest);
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
            (why_link_role(chip->type, link) == ROLE_CONTROL || last_brightness - since >= LONG_DARKNESS)) {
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
    struct stamp oldest = NO_STAMP;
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
    chip_report(chip, RULE_TOO_DIM, NO_STAMP, 0,
                "no LED ever got more than %s, which is too little to see: raise the global current, the scaling or "
                "the PWM",
                quantity_rounded(QUANTITY_CURRENT, core_of(chip)->history.brightest_na).text);
}

void audit_darkness(const struct chip *chip)
{
    const struct chip_history *history = &core_of(chip)->history;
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
}
