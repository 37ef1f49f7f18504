#include "tests/reference/stepper/stepper.h"

#include <string.h>

/* 2500 mV in 50 ms, with the default C_FILT. */
#define ENVELOPE_STEP (20 * US)
/* Keeps a stride's grains within 64 bits. */
#define LONGEST_STRIDE (500 * MS)
/* A blind run ends with its eyes open for longer than any slot, so that the last slot has the right data. */
#define LONGEST_SLOT (10 * MS)

static bool is_master(const struct device *chip)
{
    return chip->part->role && chip->part->role(chip) == SYNC_MASTER;
}

void stepper_follow_input(struct stepper *stepper)
{
    const struct device *master = NULL;
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        struct device *chip = &stepper->chips[i];
        if (is_master(chip)) {
            device_follow_input(chip, NULL);
            master = chip->is.is_running ? chip : master;
        }
    }
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        struct device *chip = &stepper->chips[i];
        chip->audio_mv = stepper->envelope_mv;
        device_follow_input(chip, master);
        device_tick(chip, 0, false); /* a counter may now be past a limit that was just lowered */
    }
}

void stepper_power_on(struct stepper *stepper)
{
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        device_power_on(&stepper->chips[i]);
    }
    stepper_follow_input(stepper);
}

void stepper_dip(struct stepper *stepper)
{
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        struct device *chip = &stepper->chips[i];
        if (chip->sdb_is_low) {
            chip->part->lose_settings(chip);
        } else {
            device_power_on(chip);
        }
    }
    stepper_follow_input(stepper);
}

void stepper_play_tone(struct stepper *stepper, unsigned millivolts)
{
    stepper->tone_mv = millivolts;
    stepper->in_envelope_step = 0;
    if (millivolts > stepper->envelope_mv) {
        stepper->envelope_mv = millivolts;
    }
    stepper_follow_input(stepper);
}

void stepper_open_shutter(struct stepper *stepper, uint64_t duration)
{
    stepper->shutter_closes = stepper->now + duration;
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        memset(stepper->chips[i].charge, 0, sizeof stepper->chips[i].charge);
    }
}

static void tick(struct stepper *stepper, uint64_t time)
{
    if (stepper->envelope_mv > stepper->tone_mv) {
        stepper->in_envelope_step += time;
        if (stepper->in_envelope_step == ENVELOPE_STEP) {
            stepper->in_envelope_step = 0;
            stepper->envelope_mv--;
        }
    }
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        stepper->chips[i].audio_mv = stepper->envelope_mv;
        device_tick(&stepper->chips[i], time, stepper->now < stepper->shutter_closes);
    }
    stepper->now += time;
}

static uint64_t stride(const struct stepper *stepper, uint64_t until, bool minds_scan)
{
    uint64_t time = least(until - stepper->now, LONGEST_STRIDE);
    if (stepper->now < stepper->shutter_closes) {
        time = least(time, stepper->shutter_closes - stepper->now);
    }
    if (stepper->envelope_mv > stepper->tone_mv) {
        time = least(time, ENVELOPE_STEP - stepper->in_envelope_step);
    }
    for (unsigned i = 0; i < stepper->chip_count; i++) {
        time = least(time, device_effect_due(&stepper->chips[i]));
        if (minds_scan) {
            time = least(time, device_scan_due(&stepper->chips[i]));
        }
    }
    return time;
}

void stepper_run_to(struct stepper *stepper, uint64_t time, enum gait gait)
{
    while (stepper->now < time) {
        if (gait == GAIT_BLIND && stepper->now >= stepper->shutter_closes && stepper->now + LONGEST_SLOT < time) {
            tick(stepper, stride(stepper, time - LONGEST_SLOT, false));
            continue;
        }
        for (unsigned i = 0; i < stepper->chip_count; i++) {
            device_latch(&stepper->chips[i]);
            if (gait != GAIT_BLIND) {
                char drives[MOST_PINS + 1];
                device_pins(&stepper->chips[i], drives);
                stepper->see_pins(stepper->context, i, stepper->now, drives);
            }
        }
        tick(stepper, gait == GAIT_TICKS ? 1 : stride(stepper, time, true));
    }
}

/* Counts bit times, carrying the part of a nanosecond that each leaves over. */
struct bit_clock {
    struct stepper *stepper;
    uint32_t hertz;
    uint64_t left_over;
};

static void pass_bits(struct bit_clock *clock, unsigned count)
{
    clock->left_over += 1000 * MS * count;
    stepper_run_to(clock->stepper, clock->stepper->now + clock->left_over / clock->hertz, GAIT_STRIDES);
    clock->left_over %= clock->hertz;
}

static bool send_address(struct bit_clock *clock, const struct device *chip, bool is_read)
{
    pass_bits(clock, 1 + 9);
    return !chip->iicrst_is_high && (!chip->part->answers || chip->part->answers(chip, is_read));
}

static bool send_writes(struct bit_clock *clock, struct device *chip, const struct bus_request *request)
{
    if (!send_address(clock, chip, false)) {
        return false;
    }
    pass_bits(clock, 9);
    chip->is.pointer = request->writes[0];
    for (unsigned i = 1; i < request->write_count; i++) {
        pass_bits(clock, 9);
        chip->part->write(chip, chip->is.pointer++, request->writes[i]);
        stepper_follow_input(clock->stepper);
    }
    return true;
}

static bool fetch_reads(struct bit_clock *clock, struct device *chip, unsigned count, int *reads)
{
    if (!send_address(clock, chip, true)) {
        return false;
    }
    for (unsigned i = 0; i < count; i++) {
        reads[i] = chip->part->read(chip, chip->is.pointer++);
        stepper_follow_input(clock->stepper);
        pass_bits(clock, 9);
    }
    return true;
}

bool stepper_transfer(struct stepper *stepper, const struct bus_request *request, int *reads)
{
    struct bit_clock clock = {stepper, request->clock_hz, 0};
    struct device *chip = &stepper->chips[request->chip];
    const bool was_taken = (request->write_count == 0 || send_writes(&clock, chip, request)) &&
                           (request->read_count == 0 || fetch_reads(&clock, chip, request->read_count, reads));
    pass_bits(&clock, 1);
    return was_taken;
}
