#include "chips/core/advice.h"

#include "chips/core/core_internal.h"
#include "chips/core/supply.h"

void advise(const struct chip *chip, unsigned number, struct stamp at, struct place place, const char *detail)
{
    struct advice_notes *notes = &core_of(chip)->advice;
    const struct advice *advice = &model_of(chip)->advice[number];
    if (notes->given >> number & 1U) {
        return;
    }
    notes->given |= UINT32_C(1) << number;
    struct finding finding = register_finding(chip, RULE_VENDOR_ADVICE, at, place);
    finding.subject = advice->is_about_other_part ? SUBJECT_OTHER_PART : number;
    text_append(finding.message, sizeof finding.message, "%s%s (%s)", detail, advice->text, advice->source);
    finding_send(chip->surroundings, &finding);
}

void advice_note_breath(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    if (!core->advice.was_breath_enabled) {
        core->advice.was_breath_enabled = true;
        core->advice.breath_enabled = core->message.stamp;
    }
}

static bool is_deghosted(const struct chip *chip)
{
    const struct deghosting *deghosting = &model_of(chip)->deghosting;
    const uint8_t *values = registers_of(chip, deghosting->first.page) + deghosting->first.reg;
    return (values[0] | values[deghosting->has_second]) & deghosting->bits;
}

/* What was true at any time in the run. */
static void observe(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    struct advice_notes *notes = &core->advice;
    if (!notes->was_deghosted && core->clock.is_running) {
        notes->was_deghosted = is_deghosted(chip);
    }
    if (notes->was_breath_enabled && !notes->has_breathed && model_of(chip)->is_breathing) {
        notes->has_breathed = model_of(chip)->is_breathing(chip);
    }
}

static void review(const struct chip *chip)
{
    if (!core_of(chip)->wiring.sdb_low) {
        supply_check_settings(chip);
    }
    if (core_of(chip)->clock.is_running && model_of(chip)->review) {
        model_of(chip)->review(chip);
    }
}

void advice_before_input(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    observe(chip);
    if (core->now - later(core->advice.last_input, core->history.last_message_end) >= REVIEW_DELAY) {
        review(chip);
    }
    core->advice.last_input = core->now;
}

static bool is_lit(const struct chip *chip)
{
    uint32_t levels[CHIP_MAX_CHANNELS];
    uint32_t any = 0;
    outputs_levels(chip, MEASURE_LIGHT, levels);
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        any |= levels[channel];
    }
    return any;
}

/* A driver that resets the chip as it leaves has not switched de-ghosting off. */
static void check_deghosting(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    const struct deghosting *deghosting = &model_of(chip)->deghosting;
    if (!deghosting->bits || !core->history.was_lit || is_deghosted(chip) ||
        (core->advice.was_deghosted && !is_lit(chip))) {
        return;
    }
    const struct stamp written = stamp_at(chip, deghosting->first);
    report_register(chip, RULE_DEGHOST_OFF, written, deghosting->first,
                    "%s, so on a real board dark LEDs may glow faintly: %s",
                    written.time == TIME_NEVER ? "was never written" : "leaves de-ghosting off", deghosting->fix);
}

void advice_finish(const struct chip *chip)
{
    const struct advice_notes *notes = &core_of(chip)->advice;
    observe(chip);
    review(chip);
    check_deghosting(chip);
    if (notes->was_breath_enabled && !notes->has_breathed) {
        chip_report(chip, RULE_BREATH_IDLE, notes->breath_enabled, 0,
                    "breath is enabled here, but nothing ever breathes: %s", model_of(chip)->breath_fix);
    }
}
