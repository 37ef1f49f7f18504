#include "chips/core/scan.h"

static uint64_t fine_per_slot(const struct scan *scan)
{
    return scan->layout.slot_units * scan->fine_per_unit;
}

/* The quotient is the turn, and the remainder the fine steps into it. */
static struct division position_at(const struct scan *scan, sim_time time)
{
    return wide_divide(time - scan->origin, scan->fine_per_ns, 0, fine_per_slot(scan));
}

static sim_time edge_time(const struct scan *scan, uint64_t turn, uint32_t units)
{
    const uint64_t rounded_up = units * scan->fine_per_unit + scan->fine_per_ns - 1;
    return scan->origin + wide_divide(turn, fine_per_slot(scan), rounded_up, scan->fine_per_ns).quotient;
}

bool scan_layout_equal(const struct scan_layout *a, const struct scan_layout *b)
{
    return a->slot_count == b->slot_count && a->arrangement == b->arrangement && a->active_units == b->active_units &&
           a->slot_units == b->slot_units &&
           (uint64_t)a->unit_numerator * b->unit_denominator == (uint64_t)b->unit_numerator * a->unit_denominator;
}

uint64_t scan_cycles_length(const struct scan_layout *layout, uint32_t cycles)
{
    return scale_up((uint64_t)cycles * layout->slot_count * layout->slot_units, layout->unit_numerator,
                    layout->unit_denominator);
}

void scan_start(struct scan *scan, const struct scan_layout *layout, uint32_t rate, sim_time origin, sim_time now)
{
    scan->layout = *layout;
    scan->rate = rate;
    scan->origin = origin;
    scan->cycle_length = scan_cycles_length(layout, 1);
    scan->fine_per_unit = (uint64_t)layout->unit_numerator * RATE_TYPICAL;
    scan->fine_per_ns = (uint64_t)layout->unit_denominator * rate;
    scan_seek(scan, now);
}

void scan_seek(struct scan *scan, sim_time time)
{
    const struct division position = position_at(scan, time);
    scan->turn = position.quotient;
    scan->slot_start = time - position.remainder / scan->fine_per_ns;
    scan->slot_end = time + (fine_per_slot(scan) - position.remainder + scan->fine_per_ns - 1) / scan->fine_per_ns;
    scan->is_latched = false;
}

sim_time scan_slot_start_at(const struct scan *scan, sim_time time)
{
    return time - position_at(scan, time).remainder / scan->fine_per_ns;
}

void scan_add_levels(const struct scan_layout *layout, struct planner planner, uint64_t *femtoamps)
{
    const uint64_t cycle_units = (uint64_t)layout->slot_count * layout->slot_units;
    for (uint8_t slot = 0; slot < layout->slot_count; slot++) {
        struct slot_plan plan;
        planner.plan(planner.chip, slot, &plan);
        for (const struct pulse *pulse = plan.pulses; pulse < plan.pulses + plan.pulse_count; pulse++) {
            femtoamps[pulse->channel] += scale_up(pulse->peak_fa, pulse->width, cycle_units);
        }
    }
}

static bool covers(const struct pulse *pulse, uint32_t units)
{
    return units >= pulse->start && units - pulse->start < pulse->width;
}

uint64_t scan_peak(const struct scan_layout *layout, struct planner planner, const bool *conducts)
{
    uint64_t peak = 0;
    for (uint8_t slot = 0; slot < layout->slot_count; slot++) {
        struct slot_plan plan;
        planner.plan(planner.chip, slot, &plan);
        uint64_t total = 0;
        for (struct pulse *pulse = plan.pulses; pulse < plan.pulses + plan.pulse_count; pulse++) {
            pulse->peak_fa = conducts[pulse->channel] ? pulse->peak_fa : 0;
            total += pulse->peak_fa;
        }
        /* The sum can only rise as a pulse starts, and never past the total. Most pulses overlap the last start. */
        for (size_t i = plan.pulse_count; i-- > 0 && peak < total;) {
            if (i > 0 && plan.pulses[i].start == plan.pulses[i - 1].start) {
                continue;
            }
            uint64_t sum = 0;
            for (const struct pulse *pulse = plan.pulses; pulse < plan.pulses + plan.pulse_count; pulse++) {
                sum += covers(pulse, plan.pulses[i].start) ? pulse->peak_fa : 0;
            }
            peak = later(peak, sum);
        }
    }
    return peak;
}

/* The part of an exposure that one plan accounts for: some whole turns, and the fine steps [from, until) of one. */
struct coverage {
    uint64_t whole_turns;
    uint64_t from;
    uint64_t until;
};

static void expose_plan(const struct scan *scan, const struct slot_plan *plan, struct coverage coverage, sim_time whole,
                        uint64_t *femtoamps)
{
    for (const struct pulse *pulse = plan->pulses; pulse < plan->pulses + plan->pulse_count; pulse++) {
        const uint64_t start = pulse->start * scan->fine_per_unit;
        const uint64_t width = pulse->width * scan->fine_per_unit;
        const uint64_t from = later(start, coverage.from);
        const uint64_t partial = later(from, earlier(start + width, coverage.until)) - from;
        const struct division lit_ns = wide_divide(coverage.whole_turns, width, partial, scan->fine_per_ns);
        const uint64_t fraction = scale_up(pulse->peak_fa, lit_ns.remainder, scan->fine_per_ns);
        femtoamps[pulse->channel] += wide_divide(pulse->peak_fa, lit_ns.quotient, fraction + whole - 1, whole).quotient;
    }
}

static const struct slot_plan *plan_of_turn(const struct scan *scan, struct planner planner, uint64_t turn,
                                            struct slot_plan *scratch)
{
    if (turn == scan->turn && scan->is_latched) {
        return &scan->latched;
    }
    planner.plan(planner.chip, (uint8_t)(turn % scan->layout.slot_count), scratch);
    return scratch;
}

void scan_expose(const struct scan *scan, struct planner planner, sim_time from, sim_time until, sim_time whole,
                 uint64_t *femtoamps)
{
    const struct division first = position_at(scan, from);
    const struct division last = position_at(scan, until);
    const uint64_t later_turns = last.quotient - first.quotient;
    struct slot_plan scratch;
    const struct coverage head = {0, first.remainder, later_turns ? fine_per_slot(scan) : last.remainder};
    expose_plan(scan, plan_of_turn(scan, planner, first.quotient, &scratch), head, whole, femtoamps);

    /* Each slot's whole turns are counted by division, so a long exposure costs no more than a cycle. */
    const uint8_t slots = scan->layout.slot_count;
    for (uint64_t ahead = 1; ahead <= earlier(later_turns, slots); ahead++) {
        const bool holds_the_end = (later_turns - ahead) % slots == 0;
        const struct coverage rest = {(later_turns - ahead) / slots + !holds_the_end, 0,
                                      holds_the_end ? last.remainder : 0};
        expose_plan(scan, plan_of_turn(scan, planner, first.quotient + ahead, &scratch), rest, whole, femtoamps);
    }
}

sim_time scan_pins(const struct scan *scan, struct planner planner, sim_time time, enum pin_level *levels,
                   uint8_t pin_count)
{
    const struct division position = position_at(scan, time);
    const uint32_t units = (uint32_t)(position.remainder / scan->fine_per_unit);
    const bool is_active = units < scan->layout.active_units;
    struct slot_plan scratch;
    const struct slot_plan *plan = plan_of_turn(scan, planner, position.quotient, &scratch);

    for (uint8_t pin = 0; pin < pin_count; pin++) {
        const bool is_switch = pin < plan->switch_pin_count;
        const bool pulls = !is_active || (is_switch ? plan->switch_pulls_always : plan->other_pulls_always);
        levels[pin] = !pulls ? PIN_FLOATING : is_switch ? plan->switch_pull : plan->other_pull;
    }
    for (size_t i = 0; is_active && i < plan->common_count; i++) {
        levels[plan->common_pins[i]] = plan->common_level;
    }
    uint64_t next = is_active ? scan->layout.active_units : scan->layout.slot_units;
    for (const struct pulse *pulse = plan->pulses; pulse < plan->pulses + plan->pulse_count; pulse++) {
        if (covers(pulse, units)) {
            levels[pulse->pin] = plan->common_level == PIN_LOW ? PIN_HIGH : PIN_LOW;
            next = earlier(next, pulse->start + pulse->width);
        } else if (pulse->start > units) {
            next = earlier(next, pulse->start);
        }
    }
    return edge_time(scan, position.quotient, (uint32_t)next);
}
