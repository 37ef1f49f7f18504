#include "tests/reference/stepper/device.h"

#include <math.h>
#include <string.h>

enum damage damage_of(const struct device *chip, unsigned led)
{
    return chip->part->opposite && chip->damage[chip->part->opposite(led)] == SHORTED ? SHORTED : chip->damage[led];
}

void clear_registers(struct device *chip)
{
    struct silicon *is = &chip->is;
    memset(is->registers, 0, sizeof is->registers);
    memset(is->latched, 0, sizeof is->latched);
    memset(is->breathers, 0, sizeof is->breathers);
    is->lock = 0;
    is->interrupt_mask = 0;
    is->interrupt_status = 0;
    is->intb_is_low = false;
    is->detection_left = 0;
}

void rest_pins(struct slot_data *data, unsigned first, unsigned count, enum drive active, enum drive blank)
{
    memset(data->while_active + first, (int)active, count);
    memset(data->while_blank + first, (int)blank, count);
}

void add_pulse(struct slot_data *data, struct led_pulse pulse)
{
    if (pulse.fall > pulse.rise && pulse.milliamps > 0) {
        data->pulses[data->pulse_count++] = pulse;
    }
}

/* A 3 V LED starts to conduct at 2.1 V. The 3731 needs 0.6 V more for twice its usual current. */
static void limit_to_supply(const struct device *chip, struct slot_data *data)
{
    const double more = chip->part == &part_3731 ? fmax(0, round(600 * (20 / chip->kilohms - 1)) / 1000) : 0;
    const double share = (chip->volts - 2.1) / (3 - 2.1 + chip->part->headroom + more);
    const double limit = chip->part->full_peak / (chip->kilohms > 0 ? chip->kilohms : 1) * share;
    for (unsigned i = 0; chip->volts > 0 && share < 1 && i < data->pulse_count; i++) {
        struct led_pulse *pulse = &data->pulses[i];
        if (damage_of(chip, pulse->led) == SHORTED) {
            continue;
        }
        pulse->milliamps = fmin(pulse->milliamps, limit);
        if (i > 0 && pulse[-1].led == pulse->led) {
            const double both = fmin(limit, 2 * pulse->milliamps);
            (pulse->fall < pulse[-1].fall ? pulse : pulse - 1)->milliamps = both - pulse->milliamps;
        }
    }
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    data->pulse_count = 0;
    chip->part->load_slot(chip, slot, data);
    limit_to_supply(chip, data);
}

void device_set_resistor(struct device *chip, double kilohms)
{
    struct slot_data *data = &chip->is.scan.data;
    for (unsigned i = 0; i < data->pulse_count; i++) {
        data->pulses[i].milliamps *= chip->kilohms / kilohms;
    }
    chip->kilohms = kilohms;
}

void device_power_on(struct device *chip)
{
    memset(&chip->is, 0, sizeof chip->is);
    chip->is.rate = chip->own_rate;
    if (chip->part->power_on) {
        chip->part->power_on(chip);
    }
}

static bool same_shape(struct scan_shape a, struct scan_shape b)
{
    return a.variant == b.variant && a.slots == b.slots && a.length == b.length;
}

void device_follow_input(struct device *chip, const struct device *master)
{
    struct silicon *is = &chip->is;
    const bool is_slave = chip->part->role && chip->part->role(chip) == SYNC_SLAVE;
    const bool follows = is_slave && master;
    const bool runs = chip->part->is_awake(chip) && !chip->sdb_is_low && (follows || !is_slave);
    const uint32_t rate = follows ? master->own_rate : chip->own_rate;
    const struct scan_shape shape = chip->part->shape(chip);
    const bool is_in_step = follows && same_shape(shape, master->is.scan.shape);
    const bool has_slipped =
        is_in_step && (is->scan.slot != master->is.scan.slot || is->scan.grains != master->is.scan.grains);

    if (!is->is_running || rate != is->rate) {
        is->run_fraction = 0;
    }
    if (!is->is_running || follows != is->is_following || has_slipped || !same_shape(shape, is->scan.shape)) {
        is->scan.shape = shape;
        is->scan.slot = is_in_step ? master->is.scan.slot : 0;
        is->scan.grains = is_in_step ? master->is.scan.grains : 0;
        is->scan.wants_data = true;
    }
    is->is_running = runs;
    is->is_following = follows;
    is->rate = rate;
}

void device_latch(struct device *chip)
{
    struct scan_counters *scan = &chip->is.scan;
    if (chip->is.is_running && scan->wants_data) {
        load_slot(chip, scan->slot, &scan->data);
        scan->wants_data = false;
    }
}

static uint64_t ticks_to_fill(uint64_t room, uint64_t each)
{
    return (room + each - 1) / each;
}

uint64_t device_scan_due(const struct device *chip)
{
    const struct scan_counters *scan = &chip->is.scan;
    if (!chip->is.is_running) {
        return NOT_DUE;
    }
    uint64_t next = scan->grains < scan->shape.active ? scan->shape.active : scan->shape.length;
    for (unsigned i = 0; i < scan->data.pulse_count; i++) {
        const struct led_pulse *pulse = &scan->data.pulses[i];
        if (scan->grains < pulse->fall) {
            next = least(next, scan->grains < pulse->rise ? pulse->rise : pulse->fall);
        }
    }
    return ticks_to_fill(next - scan->grains, chip->is.rate * GRAINS_PER_PPM);
}

static uint64_t intb_limit(const struct device *chip)
{
    return chip->is.intb_is_low ? ticks_to_fill(chip->part->intb_time(chip) * MILLION, chip->is.rate) : 0;
}

uint64_t device_effect_due(const struct device *chip)
{
    const struct silicon *is = &chip->is;
    uint64_t due = NOT_DUE;
    if (is->is_running) {
        uint64_t chip_time = chip->part->due ? chip->part->due(chip) : NOT_DUE;
        if (is->detection_left != 0) {
            chip_time = least(chip_time, is->detection_left);
        }
        if (chip_time != NOT_DUE) {
            due = ticks_to_fill(chip_time * MILLION - is->run_fraction, is->rate);
        }
    }
    if (intb_limit(chip) > is->intb_low_for) {
        due = least(due, intb_limit(chip) - is->intb_low_for);
    }
    return due;
}

static void gather_light(struct device *chip, uint64_t from, uint64_t until)
{
    const struct slot_data *data = &chip->is.scan.data;
    for (unsigned i = 0; i < data->pulse_count; i++) {
        const struct led_pulse *pulse = &data->pulses[i];
        const uint64_t first = from > pulse->rise ? from : pulse->rise;
        const uint64_t last = least(until, pulse->fall);
        if (first < last && damage_of(chip, pulse->led) == SOUND) {
            chip->charge[pulse->led] +=
                pulse->milliamps * (double)(last - first) / (double)(chip->is.rate * GRAINS_PER_PPM);
        }
    }
}

static void tick_scan(struct device *chip, uint64_t time, bool shutter_is_open)
{
    struct scan_counters *scan = &chip->is.scan;
    const uint64_t before = scan->grains;
    scan->grains += time * chip->is.rate * GRAINS_PER_PPM;
    if (shutter_is_open) {
        gather_light(chip, before, scan->grains);
    }
    while (scan->grains >= scan->shape.length) {
        scan->grains -= scan->shape.length;
        scan->slot = scan->slot + 1 == scan->shape.slots ? 0 : scan->slot + 1;
        scan->wants_data = true;
    }
    /* A slot that starts within a nanosecond gives light before it takes its data: that of the data as it stands. */
    if (shutter_is_open && scan->wants_data) {
        load_slot(chip, scan->slot, &scan->data);
        gather_light(chip, 0, scan->grains);
    }
}

static void tick_run_clock(struct device *chip, uint64_t time)
{
    struct silicon *is = &chip->is;
    is->run_fraction += time * is->rate;
    const uint64_t whole = is->run_fraction / MILLION;
    is->run_fraction %= MILLION;
    if (chip->part->count) {
        chip->part->count(chip, whole);
    }
    if (is->detection_left != 0) {
        is->detection_left -= least(whole, is->detection_left);
        if (is->detection_left == 0) {
            chip->part->detect(chip);
        }
    }
}

static void tick_intb(struct device *chip, uint64_t time)
{
    struct silicon *is = &chip->is;
    is->intb_low_for = is->intb_is_low ? is->intb_low_for + time : 0;
    if (intb_limit(chip) != 0 && is->intb_low_for >= intb_limit(chip)) {
        is->intb_is_low = false;
        is->intb_low_for = 0;
        is->interrupt_status = 0;
    }
}

void device_tick(struct device *chip, uint64_t time, bool shutter_is_open)
{
    tick_intb(chip, time);
    if (chip->is.is_running) {
        tick_scan(chip, time, shutter_is_open);
    }
    tick_run_clock(chip, chip->is.is_running ? time : 0);
}

void device_pins(const struct device *chip, char *drives)
{
    const struct scan_counters *scan = &chip->is.scan;
    const unsigned count = chip->part->pin_count;
    drives[count] = chip->is.intb_is_low ? LOW : HIGH;
    if (!chip->is.is_running) {
        memset(drives, FLOATING, count);
        return;
    }
    memcpy(drives, scan->grains < scan->shape.active ? scan->data.while_active : scan->data.while_blank, count);
    for (unsigned i = 0; i < scan->data.pulse_count; i++) {
        const struct led_pulse *pulse = &scan->data.pulses[i];
        if (scan->grains >= pulse->rise && scan->grains < pulse->fall) {
            drives[pulse->pin] = scan->data.pulse_drive;
        }
    }
}

void device_levels(const struct device *chip, double *milliamps)
{
    const struct scan_shape shape = chip->is.scan.shape;
    memset(milliamps, 0, MOST_LEDS * sizeof *milliamps);
    for (unsigned slot = 0; chip->is.is_running && slot < shape.slots; slot++) {
        struct slot_data data;
        load_slot(chip, slot, &data);
        for (unsigned i = 0; i < data.pulse_count; i++) {
            const struct led_pulse *pulse = &data.pulses[i];
            if (damage_of(chip, pulse->led) == SOUND) {
                milliamps[pulse->led] +=
                    pulse->milliamps * (double)(pulse->fall - pulse->rise) / (double)(shape.length * shape.slots);
            }
        }
    }
}
