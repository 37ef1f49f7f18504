#include "chips/core/supply.h"

#include <string.h>

/* Assumed (low-supply): an LED starts to conduct at this share of its forward voltage. The figures are fitted to the
 * LED curves in the IS31FL3731's application note, Q14. */
#define BLUE_KNEE_PERCENT 70
#define RED_KNEE_PERCENT 83
#define LEAST_BLUE_FORWARD_MV 2600

static void note_low_supply(const struct chip *chip)
{
    for (uint16_t channel = 0; core_of(chip)->wiring.supply_mv && channel < chip->type->channel_count; channel++) {
        if (supply_limit(chip, channel) != UINT64_MAX) {
            assume(chip, ASSUME_LOW_SUPPLY);
        }
    }
}

void supply_connect(const struct chip *chip, uint16_t supply_mv, const uint16_t *forward_mv)
{
    struct chip_wiring *wiring = &core_of(chip)->wiring;
    wiring->supply_mv = supply_mv;
    memcpy(wiring->forward_mv, forward_mv, chip->type->channel_count * sizeof *forward_mv);
    note_low_supply(chip);
}

/* The current rises in a straight line, from nothing at the knee to full at the forward voltage plus the headroom. */
uint64_t supply_limit(const struct chip *chip, uint16_t channel)
{
    const struct chip_wiring *wiring = &core_of(chip)->wiring;
    const struct electrical_data *data = &chip->type->electrical;
    const uint64_t forward_mv = wiring->forward_mv[channel];
    const uint64_t needed_mv = forward_mv + chip_headroom_mv(chip->type, wiring->rext_ohms);
    if (!wiring->supply_mv || wiring->supply_mv >= needed_mv || wiring->faults[channel] == FAULT_SHORT) {
        return UINT64_MAX;
    }
    /* In hundredths of a millivolt. */
    const uint64_t knee = forward_mv * (forward_mv >= LEAST_BLUE_FORWARD_MV ? BLUE_KNEE_PERCENT : RED_KNEE_PERCENT);
    const uint64_t above_knee = later(knee, wiring->supply_mv * UINT64_C(100)) - knee;
    const uint64_t full_fa = data->full_peak_na * FEMTOAMPS_PER_NANOAMP;
    return scale_down(wiring->rext_ohms ? scale_down(full_fa, data->default_rext_ohms, wiring->rext_ohms) : full_fa,
                      above_knee, needed_mv * 100 - knee);
}

void supply_plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    model_of(chip)->plan_slot(chip, slot, plan);
    for (size_t i = 0; core_of(chip)->wiring.supply_mv && i < plan->pulse_count; i++) {
        struct pulse *pulse = &plan->pulses[i];
        const uint64_t limit = supply_limit(chip, pulse->channel);
        pulse->peak_fa = earlier(pulse->peak_fa, limit);
        /* Two pulses that feed one LED start together, so the shorter gets what the longer leaves. */
        if (i > 0 && pulse[-1].channel == pulse->channel) {
            struct pulse *shorter = pulse->width < pulse[-1].width ? pulse : pulse - 1;
            shorter->peak_fa = earlier(shorter->peak_fa, limit - shorter->peak_fa);
        }
    }
}

/* The resistor sets the current directly, so the slot under way follows it too. */
void supply_set_rext(const struct chip *chip, uint32_t ohms)
{
    struct chip_core *core = core_of(chip);
    struct slot_plan *plan = &core->scan.latched;
    for (size_t i = 0; core->scan.is_latched && i < plan->pulse_count; i++) {
        plan->pulses[i].peak_fa = scale_down(plan->pulses[i].peak_fa, core->wiring.rext_ohms, ohms);
    }
    core->wiring.rext_ohms = ohms;
    core->wiring.least_rext_ohms = (uint32_t)earlier(core->wiring.least_rext_ohms, ohms);
    note_low_supply(chip);
}

/* A function register that holds a value. Commands and the registers common to all pages are not. */
static bool is_setting(const struct chip *chip, const struct register_range *range)
{
    return range->role == ROLE_CONTROL && range->fields && (range->access & ACCESS_WRITE) &&
           (range->page != PAGE_COMMON || model_of(chip)->paging == PAGING_NONE);
}

/* Assumed (power-dip): the settings act as at power-on. From the last to the first, so that an effect is switched off
 * before the registers that would set it going. */
void supply_lose_settings(const struct chip *chip)
{
    const struct register_table *table = &chip->type->registers;
    for (size_t i = table->range_count; i-- > 0;) {
        const struct register_range *range = &table->ranges[i];
        if (is_setting(chip, range)) {
            struct memory_page *memory = memory_of(chip, range->page);
            const struct register_write write = {.page = range->page,
                                                 .reg = range->first,
                                                 .value = range->reset_value,
                                                 .old_value = memory->values[range->first]};
            memory->values[write.reg] = write.value;
            model_of(chip)->written(chip, &write);
            memory->noise[write.reg] = 1;
            memory->times[write.reg] = TIME_NEVER;
        }
    }
    core_of(chip)->has_dipped = true;
}

void supply_check_settings(const struct chip *chip)
{
    const struct register_table *table = &chip->type->registers;
    struct chip_core *core = core_of(chip);
    for (size_t i = 0; core->has_dipped && i < table->range_count; i++) {
        const struct register_range *range = &table->ranges[i];
        if (is_setting(chip, range) && memory_of(chip, range->page)->noise[range->first] &&
            !(model_of(chip)->is_unused && model_of(chip)->is_unused(chip, range->first))) {
            report_register(chip, RULE_UNINITIALIZED, core->wiring.sdb_driven,
                            (struct place){range->page, range->first},
                            "is undefined since the supply dipped, yet SDB is high again: after a dip, write every "
                            "function register before the chip runs");
            break;
        }
    }
    core->has_dipped = false;
}
