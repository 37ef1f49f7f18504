/* A chip's life: power, reset, shutdown and pins. */
#include "chips/core/core_internal.h"
#include "chips/core/supply.h"

#include <string.h>

const uint16_t fast_mode_intervals[BUS_INTERVAL_COUNT] = {
    [BUS_FREE] = 1300,      [BUS_START_HOLD] = 600, [BUS_RESTART_SETUP] = 600, [BUS_STOP_SETUP] = 600,
    [BUS_DATA_SETUP] = 100, [BUS_CLOCK_LOW] = 1300, [BUS_CLOCK_HIGH] = 700};

const uint16_t fast_mode_plus_intervals[BUS_INTERVAL_COUNT] = {
    [BUS_FREE] = 500,      [BUS_START_HOLD] = 260, [BUS_RESTART_SETUP] = 260, [BUS_STOP_SETUP] = 260,
    [BUS_DATA_SETUP] = 50, [BUS_CLOCK_LOW] = 500,  [BUS_CLOCK_HIGH] = 260};

static bool wants_to_run(const struct chip_core *core)
{
    return core->drive.is_enabled && !core->wiring.sdb_low;
}

sim_time core_next_change(const struct chip *chip)
{
    return model_of(chip)->next_change ? model_of(chip)->next_change(chip) : TIME_NEVER;
}

bool core_update_drive(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    const enum clock_role old_role = core->drive.clock_role;
    const bool was_running = core->clock.is_running;
    core->drive = model_of(chip)->drive(chip);

    const bool is_slave = core->drive.clock_role == CLOCK_SLAVE;
    const struct shared_clock *sync = &core->wiring.sync;
    const bool runs = wants_to_run(core) && (!is_slave || sync->is_running);
    const uint32_t rate = is_slave && sync->is_running ? sync->rate : chip->setup->rate;
    const bool is_in_step = is_slave && sync->cycle_length == scan_cycles_length(&core->drive.layout, 1);
    /* Assumed (scan-restart). */
    const bool restarts = runs && (!was_running || rate != core->scan.rate ||
                                   !scan_layout_equal(&core->drive.layout, &core->scan.layout) ||
                                   (is_in_step && sync->scan_origin != core->scan.origin));
    if (was_running && !runs && core_next_change(chip) != TIME_NEVER) {
        assume(chip, ASSUME_PAUSE_IN_SHUTDOWN);
    }
    run_clock_set(&core->clock, core->now, runs, rate);
    if (restarts) {
        scan_start(&core->scan, &core->drive.layout, rate, is_in_step ? sync->scan_origin : core->now, core->now);
    }
    if (model_of(chip)->settle) {
        model_of(chip)->settle(chip);
    }
    return restarts || runs != was_running || core->drive.clock_role != old_role;
}

static void clear_model_state(const struct chip *chip)
{
    memset(core_of(chip) + 1, 0, chip->type->state_size - sizeof(struct chip_core));
    core_of(chip)->is_detecting = false;
}

static void power_on(const struct chip *chip, sim_time now, struct power_on fill)
{
    struct chip_core *core = core_of(chip);
    if (!core->wiring.is_powered) {
        core->wiring.is_powered = true;
        core->wiring.rext_ohms = core->wiring.least_rext_ohms = chip->setup->rext_ohms;
        core->wiring.sdb_driven.time = TIME_NEVER;
        core->history.update_started = TIME_NEVER;
        for (uint16_t channel = 0; channel < CHIP_MAX_CHANNELS; channel++) {
            core->wiring.culprits[channel] = channel;
            core->wiring.faults_set[channel].time = TIME_NEVER;
        }
    } else {
        advice_before_input(chip);
    }
    memset(core, 0, offsetof(struct chip_core, history));
    core->now = now;
    core->page = model_of(chip)->paging == PAGING_NONE ? PAGE_COMMON : 0;
    core->last_reset = now || chip->surroundings->line ? stamp_now(chip) : NO_STAMP;
    clear_model_state(chip);
    memory_power_on(chip, fill);
    core_update_drive(chip);
    audit_light(chip);
}

/* Assumed (power-dip). */
static void power_dip(const struct chip *chip, struct power_on fill)
{
    latch_before_change(chip);
    assume(chip, ASSUME_POWER_DIP);
    advice_before_input(chip);
    if (!core_of(chip)->wiring.sdb_low) {
        power_on(chip, core_of(chip)->now, fill);
        return;
    }
    if (core_of(chip)->phase != BUS_DESELECTED) {
        protocol_stop(chip);
    }
    supply_lose_settings(chip);
    core_update_drive(chip);
}

static void set_rext(const struct chip *chip, uint32_t ohms)
{
    latch_before_change(chip);
    supply_set_rext(chip, ohms);
    audit_light(chip);
}

void core_reset(const struct chip *chip)
{
    struct chip_core *core = core_of(chip);
    clear_model_state(chip);
    memory_power_on(chip, (struct power_on){POWER_ON_ZERO, 0});
    core->last_reset = core->message.stamp;
    if (model_of(chip)->paging != PAGING_NONE) {
        registers_of(chip, PAGE_COMMON)[REGISTER_PAGE_SELECT] = core->page;
    }
    memory_define_noise(chip, core->last_reset);
}

static void drive_pin(const struct chip *chip, enum control_pin pin, bool high)
{
    latch_before_change(chip);
    struct chip_core *core = core_of(chip);
    const bool sdb_rises = pin == PIN_SDB && high && core->wiring.sdb_low;
    const bool took_writes = protocol_would_acknowledge(chip, false);
    advice_before_input(chip);
    if (pin == PIN_SDB) {
        core->wiring.sdb_low = !high;
        core->wiring.sdb_driven = stamp_now(chip);
    } else {
        core->wiring.iicrst_high = high;
    }
    if (core->phase != BUS_DESELECTED && (!protocol_would_acknowledge(chip, core->phase == BUS_READING) ||
                                          (sdb_rises && model_of(chip)->sdb_rise_drops_transfer))) {
        protocol_stop(chip);
    }
    if (sdb_rises && took_writes) {
        supply_check_settings(chip);
    }
    core_update_drive(chip);
    audit_light(chip);
}

/* The channel whose LED points the other way between the same two pins; with none, the channel itself. */
static uint16_t opposite_of(const struct chip *chip, uint16_t channel)
{
    const struct channel_info *channels = chip->setup->channels;
    for (uint16_t other = 0; other < chip->type->channel_count; other++) {
        if (channels[other].anode_pin == channels[channel].cathode_pin &&
            channels[other].cathode_pin == channels[channel].anode_pin) {
            return other;
        }
    }
    return channel;
}

static void update_fault(const struct chip *chip, uint16_t channel, uint16_t opposite)
{
    struct chip_wiring *wiring = &core_of(chip)->wiring;
    const bool is_bypassed = wiring->own_faults[opposite] == FAULT_SHORT && wiring->own_faults[channel] != FAULT_SHORT;
    wiring->culprits[channel] = is_bypassed ? opposite : channel;
    if (wiring->faults[channel] != wiring->own_faults[wiring->culprits[channel]]) {
        wiring->faults[channel] = wiring->own_faults[wiring->culprits[channel]];
        wiring->faults_set[channel] = stamp_now(chip);
    }
}

static void set_fault(const struct chip *chip, uint16_t channel, enum led_fault fault)
{
    latch_before_change(chip);
    const uint16_t opposite = opposite_of(chip, channel);
    core_of(chip)->wiring.own_faults[channel] = (uint8_t)fault;
    update_fault(chip, channel, opposite);
    update_fault(chip, opposite, channel);
    audit_light(chip);
}

static enum led_fault fault_of(const struct chip *chip, uint16_t channel)
{
    return (enum led_fault)core_of(chip)->wiring.own_faults[channel];
}

static bool is_shorted(const struct chip *chip, uint16_t channel)
{
    return core_of(chip)->wiring.faults[channel] == FAULT_SHORT;
}

static void feed_clock(const struct chip *chip, struct shared_clock clock)
{
    latch_before_change(chip);
    core_of(chip)->wiring.sync = clock;
    if (core_update_drive(chip) && core_of(chip)->phase == BUS_DESELECTED) {
        audit_light(chip);
    }
}

static bool start(const struct chip *chip, bool is_read)
{
    advice_before_input(chip);
    return protocol_start(chip, is_read);
}

static void finish(const struct chip *chip)
{
    audit_last_look(chip);
    audit_darkness(chip);
    audit_coverage(chip);
    audit_smbus_counts(chip);
    if (model_of(chip)->finish) {
        model_of(chip)->finish(chip);
    }
    advice_finish(chip);
}

static void notice_audio(const struct chip *chip)
{
    latch_before_change(chip);
    audit_light(chip);
}

static struct chip_status status(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    const struct electrical_data *data = &chip->type->electrical;
    const uint32_t shutdown_na = core->wiring.sdb_low ? data->hardware_shutdown_na : data->software_shutdown_na;
    return (struct chip_status){
        .is_selected = core->phase != BUS_DESELECTED,
        .is_running = core->clock.is_running,
        .wants_to_run = wants_to_run(core),
        .least_rext_ohms = core->wiring.least_rext_ohms,
        .supply_na = wants_to_run(core) ? data->running_na - core->drive.saved_na : shutdown_na,
        .clock_role = core->drive.clock_role,
        .clock = {core->clock.is_running, core->clock.rate, core->scan.origin, core->scan.cycle_length},
        .cursor = {core->page, core->pointer, core->phase == BUS_AWAITS_POINTER},
        .stored_bytes = core->history.stored_bytes,
        .unchanged_bytes = core->history.unchanged_bytes,
        .picture_updates = core->history.picture_updates,
        .lit_leds = core->history.lit_leds,
    };
}

const struct chip_ops core_ops = {
    .power_on = power_on,
    .advance = latch_advance,
    .next_change = core_next_change,
    .finish = finish,
    .restart_counts = audit_restart_counts,
    .would_acknowledge = protocol_would_acknowledge,
    .start = start,
    .write = protocol_write,
    .read = protocol_read,
    .stop = protocol_stop,
    .miss_write = protocol_miss_write,
    .connect_supply = supply_connect,
    .power_dip = power_dip,
    .set_rext = set_rext,
    .drive_pin = drive_pin,
    .set_fault = set_fault,
    .feed_clock = feed_clock,
    .notice_audio = notice_audio,
    .status = status,
    .fault = fault_of,
    .is_shorted = is_shorted,
    .peek = memory_peek,
    .explain = why_explain,
    .assumption = assumption_at,
    .levels = outputs_levels,
    .peak_current = outputs_peak_current,
    .scan_position = outputs_scan_position,
    .control_level = outputs_control_level,
    .matrix_levels = outputs_matrix_levels,
    .expose = outputs_expose,
};
