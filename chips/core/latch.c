#include "chips/core/core_internal.h"
#include "chips/core/supply.h"

#include <string.h>

static void settle(const struct chip *chip)
{
    if (model_of(chip)->settle) {
        model_of(chip)->settle(chip);
    }
}

static bool awaits_latch(const struct chip_core *core, sim_time time)
{
    return core->clock.is_running && !core->scan.is_latched && time > core->scan.slot_start;
}

static void plan_slot(const struct chip *chip)
{
    struct scan *scan = &core_of(chip)->scan;
    supply_plan_slot(chip, scan_slot(scan), &scan->latched);
    scan->is_latched = true;
}

void latch_advance(const struct chip *chip, sim_time to)
{
    struct chip_core *core = core_of(chip);
    if (to <= core->now) {
        return;
    }
    if (core->latch.pace == PACE_UNKNOWN) {
        core->latch.pace = core_next_change(chip) == TIME_NEVER ? PACE_STEADY : PACE_MOVING;
    }
    if (core->clock.is_running && to >= core->scan.slot_end) {
        scan_seek(&core->scan, to);
        core->latch.has_old_page = false;
    }
    if (core->latch.pace == PACE_STEADY) {
        core->now = to;
        return;
    }
    /* The slots that were skipped are over, so only the last needs its data. */
    if (awaits_latch(core, to)) {
        core->now = later(core->now, core->scan.slot_start);
        settle(chip);
        plan_slot(chip);
    }
    core->now = to;
    settle(chip);
}

void latch_slot(const struct chip *chip)
{
    struct latch *latch = &core_of(chip)->latch;
    if (latch->has_old_page) {
        uint8_t *values = registers_of(chip, latch->page);
        uint8_t present[sizeof latch->old_values];
        memcpy(present, values, sizeof present);
        memcpy(values, latch->old_values, sizeof present);
        plan_slot(chip);
        memcpy(values, present, sizeof present);
        latch->has_old_page = false;
    } else if (latch->pace == PACE_STEADY && awaits_latch(core_of(chip), core_of(chip)->now)) {
        plan_slot(chip);
    }
}

void latch_before_change(const struct chip *chip)
{
    struct latch *latch = &core_of(chip)->latch;
    if (latch->pace == PACE_STEADY) {
        settle(chip);
        latch_slot(chip);
    }
    latch->pace = PACE_UNKNOWN;
}

void latch_before_brightness(const struct chip *chip, uint8_t page)
{
    struct latch *latch = &core_of(chip)->latch;
    if (latch->has_old_page && latch->page != page) {
        latch_slot(chip);
    } else if (!latch->has_old_page && latch->pace == PACE_STEADY && awaits_latch(core_of(chip), core_of(chip)->now)) {
        latch->has_old_page = true;
        latch->page = page;
        memcpy(latch->old_values, registers_of(chip, page), sizeof latch->old_values);
    }
}
