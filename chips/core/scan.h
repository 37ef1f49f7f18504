/* The scan engine. A chip gives the layout of its slots and the pulses of each; levels, exposures, pin levels and
 * supply current all come from those pulses.
 *
 * Edges are exact fractions of a nanosecond, counted from the scan's origin. A pin shows an edge from the first
 * whole nanosecond at or after it. */
#ifndef CHIPS_CORE_SCAN_H
#define CHIPS_CORE_SCAN_H

#include "sim/chip.h"

#define SLOT_MAX_PULSES 39

/* Lengths are in units of the chip's choosing, fine enough that every edge falls on one. */
struct scan_layout {
    uint8_t slot_count;
    uint32_t active_units; /* a slot is this, then blanking */
    uint32_t slot_units;
    uint32_t unit_numerator; /* a unit is numerator / denominator nanoseconds at the typical oscillator */
    uint32_t unit_denominator;
    uint8_t arrangement; /* tells apart layouts of equal timing whose slots mean other things */
};

struct pulse {
    uint64_t peak_fa;
    uint32_t start;
    uint32_t width;
    uint16_t channel;
    uint8_t pin; /* the one that it drives, against the slot's common pin */
};

struct slot_plan {
    uint8_t common_count;
    uint8_t common_pins[2];
    enum pin_level common_level;
    /* De-ghosting: the level of undriven pins in the blanking, for those below `switch_pin_count` and the rest. */
    uint8_t switch_pin_count;
    enum pin_level switch_pull;
    enum pin_level other_pull;
    bool switch_pulls_always; /* and not only in the blanking */
    bool other_pulls_always;
    uint8_t pulse_count;
    struct pulse pulses[SLOT_MAX_PULSES];
};

/* Starts a plan with no pulse and no pull. */
static inline void slot_plan_begin(struct slot_plan *plan, uint8_t common_pin, enum pin_level common_level)
{
    plan->common_count = 1;
    plan->common_pins[0] = common_pin;
    plan->common_level = common_level;
    plan->switch_pin_count = 0;
    plan->switch_pull = plan->other_pull = PIN_FLOATING;
    plan->switch_pulls_always = plan->other_pulls_always = false;
    plan->pulse_count = 0;
}

static inline void slot_plan_add(struct slot_plan *plan, struct pulse pulse)
{
    if (pulse.width > 0 && pulse.peak_fa > 0) {
        plan->pulses[plan->pulse_count++] = pulse;
    }
}

/* Gives a slot's plan from the chip's present data. */
struct planner {
    void (*plan)(const struct chip *chip, uint8_t slot, struct slot_plan *plan);
    const struct chip *chip;
};

struct scan {
    struct scan_layout layout;
    uint32_t rate;
    sim_time origin;
    uint64_t cycle_length; /* in the chip's own nanoseconds */
    /* Fine steps divide both a unit and a nanosecond exactly. */
    uint64_t fine_per_unit;
    uint64_t fine_per_ns;
    uint64_t turn; /* slots since the origin */
    sim_time slot_start;
    sim_time slot_end;
    /* A slot takes its data as it starts. Until time has moved on from that instant, it is not yet latched. */
    bool is_latched;
    struct slot_plan latched;
};

bool scan_layout_equal(const struct scan_layout *a, const struct scan_layout *b);

/* In the chip's own nanoseconds, rounded up. */
uint64_t scan_cycles_length(const struct scan_layout *layout, uint32_t cycles);

/* `origin` is before `now` for a chip that joins another's scan. */
void scan_start(struct scan *scan, const struct scan_layout *layout, uint32_t rate, sim_time origin, sim_time now);

/* Moves to the slot that holds `time`, which is then not latched. */
void scan_seek(struct scan *scan, sim_time time);

sim_time scan_slot_start_at(const struct scan *scan, sim_time time);

static inline uint8_t scan_slot(const struct scan *scan)
{
    return (uint8_t)(scan->turn % scan->layout.slot_count);
}

/* Adds each channel's mean over a cycle. */
void scan_add_levels(const struct scan_layout *layout, struct planner planner, uint64_t *femtoamps);

/* The largest sum of simultaneous pulses, of the channels for which `conducts` is true. */
uint64_t scan_peak(const struct scan_layout *layout, struct planner planner, const bool *conducts);

/* Adds each channel's charge from `from` (in the present slot) to `until`, divided by `whole`. */
void scan_expose(const struct scan *scan, struct planner planner, sim_time from, sim_time until, sim_time whole,
                 uint64_t *femtoamps);

/* Returns the time of the next edge. */
sim_time scan_pins(const struct scan *scan, struct planner planner, sim_time time, enum pin_level *levels,
                   uint8_t pin_count);

#endif
