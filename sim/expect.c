/* Trying an `expect` line, and saying how it failed. */
#include "sim/internal.h"
#include "sim/units.h"

#include <inttypes.h>

bool expect_resolve(const struct sim *sim, const struct event *event, struct expect_target *target, struct error *error)
{
    if (event->expect.exposure > EXPOSURE_LIMIT) {
        return fail(error, "an exposure can be at most 1h");
    }
    if (event->expect.kind == EXPECT_LIT_COUNT) {
        return true;
    }
    if (event->expect.kind != EXPECT_PIN) {
        return board_select(sim->board, event->text, &target->leds, error);
    }
    return board_select_pin(sim->board, event->text, &target->pin, &target->pin_chips, error);
}

static bool pin_holds(const struct sim *sim, const struct event *event, const struct expect_target *target,
                      struct error *reason)
{
    const bool is_high = sim_pin_is_high(sim, target->pin, target->pin_chips);
    return is_high == (event->expect.value != 0) ||
           fail(reason, "%.40s is %d, not %" PRIu64, event->text, is_high, event->expect.value);
}

static bool current_holds(const struct expectation *expect, uint64_t nanoamps)
{
    if (expect->kind != EXPECT_CURRENT) {
        return (nanoamps > 0) == (expect->kind == EXPECT_ON);
    }
    const uint64_t difference = later(nanoamps, expect->value) - earlier(nanoamps, expect->value);
    return difference <= scale_up(expect->value, expect->tolerance_ppm, 1000000);
}

static void append_cause(const struct sim *sim, const struct selected *led, struct error *reason)
{
    struct why_chain chain;
    chip_explain(&sim->chips[led->chip], led->channel, &chain);
    for (size_t i = 0; i < chain.count; i++) {
        if (chain.links[i].blocks) {
            text_append(reason->text, sizeof reason->text, "; it is held dark by %s (%s)", chain.links[i].name,
                        chain.links[i].value);
            return;
        }
    }
}

static void describe_miss(const struct event *event, uint64_t nanoamps, struct error *reason)
{
    const struct expectation *expect = &event->expect;
    error_set(reason, "%.40s is %s", event->text, nanoamps ? quantity_exact(QUANTITY_CURRENT, nanoamps).text : "off");
    if (expect->exposure) {
        text_append(reason->text, sizeof reason->text, " over %s",
                    quantity_exact(QUANTITY_TIME, expect->exposure).text);
    }
    if (expect->kind == EXPECT_CURRENT) {
        text_append(reason->text, sizeof reason->text, ", not %s +-%s",
                    quantity_exact(QUANTITY_CURRENT, expect->value).text,
                    quantity_exact(QUANTITY_SHARE, expect->tolerance_ppm).text);
    } else {
        text_append(reason->text, sizeof reason->text, ", not %s", expect->kind == EXPECT_ON ? "on" : "off");
    }
}

bool expect_holds(struct sim *sim, const struct event *event, const struct expect_target *target, struct error *reason)
{
    const struct expectation *expect = &event->expect;
    if (expect->exposure) {
        shutter_open(sim, SHUTTER_EXPECT, expect->exposure);
        sim_advance(sim, sim->state.now + expect->exposure);
    }
    if (expect->kind == EXPECT_PIN) {
        return pin_holds(sim, event, target, reason);
    }
    if (expect->kind == EXPECT_LIT_COUNT) {
        const uint64_t lit = expect->exposure ? shutter_lit_count(sim, SHUTTER_EXPECT) : sim_lit_count(sim);
        return lit == expect->value ||
               fail(reason, "%" PRIu64 " %s lit, not %" PRIu64, lit, lit == 1 ? "LED is" : "LEDs are", expect->value);
    }
    const uint64_t nanoamps = expect->exposure ? shutter_selection(sim, SHUTTER_EXPECT, &target->leds)
                                               : sim_selection_level(sim, &target->leds);
    if (current_holds(expect, nanoamps)) {
        return true;
    }
    describe_miss(event, nanoamps, reason);
    if (nanoamps == 0) {
        append_cause(sim, &target->leds.items[0], reason);
    }
    return false;
}
