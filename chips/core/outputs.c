/* What the chip puts out, as its LEDs and pins show it. */
#include "chips/core/core_internal.h"
#include "chips/core/supply.h"

static struct planner planner_of(const struct chip *chip)
{
    return (struct planner){supply_plan_slot, chip};
}

/* An open LED passes no current. A shorted one passes it, and gives no light. */
static bool counts(const struct chip *chip, enum measure measure, uint16_t channel)
{
    const uint8_t fault = core_of(chip)->wiring.faults[channel];
    return is_fitted(chip, channel) && (fault == FAULT_NONE || (fault == FAULT_SHORT && measure == MEASURE_CURRENT));
}

void outputs_levels(const struct chip *chip, enum measure measure, uint32_t *nanoamps)
{
    const struct chip_core *core = core_of(chip);
    uint64_t femtoamps[CHIP_MAX_CHANNELS] = {0};
    if (core->clock.is_running) {
        scan_add_levels(&core->scan.layout, planner_of(chip), femtoamps);
    }
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        nanoamps[channel] = femtoamps[channel] && counts(chip, measure, channel) ? nanoamps_of(femtoamps[channel]) : 0;
    }
}

uint64_t outputs_peak_current(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    if (!core->clock.is_running) {
        return 0;
    }
    bool conducts[CHIP_MAX_CHANNELS];
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        conducts[channel] = counts(chip, MEASURE_CURRENT, channel);
    }
    return scale_nearest(scan_peak(&core->scan.layout, planner_of(chip), conducts), 1, FEMTOAMPS_PER_NANOAMP);
}

void outputs_expose(const struct chip *chip, sim_time until, sim_time whole, uint64_t *femtoamps)
{
    latch_slot(chip);
    const struct chip_core *core = core_of(chip);
    if (!core->clock.is_running) {
        return;
    }
    uint64_t added[CHIP_MAX_CHANNELS] = {0};
    scan_expose(&core->scan, planner_of(chip), core->now, until, whole, added);
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        if (added[channel] && counts(chip, MEASURE_LIGHT, channel)) {
            femtoamps[channel] += added[channel];
        }
    }
}

struct scan_position outputs_scan_position(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    if (!core->clock.is_running) {
        return (struct scan_position){0, core->drive.layout.slot_count, core->clock.origin, TIME_NEVER};
    }
    const struct scan *scan = &core->scan;
    return (struct scan_position){scan_slot(scan), scan->layout.slot_count, scan->slot_start, scan->slot_end};
}

sim_time outputs_matrix_levels(const struct chip *chip, sim_time time, enum pin_level *levels)
{
    latch_slot(chip);
    const struct chip_core *core = core_of(chip);
    if (core->clock.is_running) {
        return scan_pins(&core->scan, planner_of(chip), time, levels, chip->type->matrix_pin_count);
    }
    for (size_t pin = 0; pin < chip->type->matrix_pin_count; pin++) {
        levels[pin] = PIN_FLOATING;
    }
    return TIME_NEVER;
}

enum pin_level outputs_control_level(const struct chip *chip, enum control_pin pin)
{
    const struct chip_core *core = core_of(chip);
    switch (pin) {
    case PIN_SDB:
        return core->wiring.sdb_low ? PIN_LOW : PIN_HIGH;
    case PIN_IICRST:
        return core->wiring.iicrst_high ? PIN_HIGH : PIN_LOW;
    case PIN_INTB:
        return model_of(chip)->pulls_intb_low && model_of(chip)->pulls_intb_low(chip) ? PIN_LOW : PIN_HIGH;
    default:
        /* The datasheets do not give the waveform on SYNC. High stands for "this chip drives it". */
        return core->drive.clock_role == CLOCK_MASTER && core->clock.is_running ? PIN_HIGH : PIN_FLOATING;
    }
}
