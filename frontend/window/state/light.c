#include "frontend/window/state/light.h"

#include <math.h>
#include <string.h>

#define SCREEN_FRAME_NS (1e9 / 60)

static void open_shutter(struct observer *observer, struct sim *sim)
{
    sim_begin_exposure(sim, *(const sim_time *)observer->context);
}

static struct scan_position scan_of(const struct sim *sim, size_t index)
{
    const struct chip *chip = sim_chip(sim, index);
    return chip_scan_position(chip);
}

static void expose_slots(struct run *run, size_t chip, struct scan_position scan, uint32_t *nanoamps)
{
    const sim_time slot = scan.end - scan.start;
    const sim_time passing = run->is_playing ? (sim_time)ceil(run->speed * SCREEN_FRAME_NS / (double)slot) : 1;
    const sim_time slots = earlier(later(passing, 1), scan.slot_count);
    sim_time duration = slots * slot;
    struct observer shutter = {.context = &duration, .wake_at = scan.start, .wake = open_shutter};
    uint32_t exposed[BOARD_MAX_LEDS];
    sim_exposure(playhead_look_ahead(&run->heads[READS_LIGHT], scan.start + duration, &shutter), exposed);
    for (size_t led = 0; led < run->board->led_count; led++) {
        if (run->board->leds[led].chip == chip) {
            nanoamps[led] = (uint32_t)scale_up(exposed[led], slots, scan.slot_count);
        }
    }
}

void light_now(struct run *run, const struct sim *present, uint32_t *nanoamps)
{
    sim_levels(present, nanoamps);
    if (!run_shows_scan(run)) {
        return;
    }
    sim_time earliest = run->now;
    for (size_t chip = 0; chip < run->board->chip_count; chip++) {
        const struct scan_position scan = scan_of(present, chip);
        earliest = scan.end == TIME_NEVER ? earliest : earlier(earliest, scan.start);
    }
    playhead_seek(&run->heads[READS_LIGHT], earliest);
    for (size_t chip = 0; chip < run->board->chip_count; chip++) {
        const struct scan_position scan = scan_of(present, chip);
        if (scan.end != TIME_NEVER) {
            expose_slots(run, chip, scan, nanoamps);
        }
    }
}

static void sample(struct plot *plot, struct playhead *playhead, size_t point)
{
    uint32_t levels[BOARD_MAX_LEDS];
    sim_levels(playhead_look_at(playhead, (plot->first + point) * plot->step), levels);
    for (size_t die = 0; die < plot->lamp->die_count && die < PLOT_MAX_DIES; die++) {
        plot->nanoamps[point][die] = levels[plot->lamp->dies[die]];
    }
}

void plot_update(struct plot *plot, struct run *run, const struct lamp *lamp, sim_time span)
{
    /* A power of two, so that a run that is still growing seldom changes it. */
    sim_time step = 1;
    while (step * PLOT_POINTS < earlier(span, run->length)) {
        step *= 2;
    }
    const uint64_t points = run->length / step + 1;
    const size_t count = earlier(points, PLOT_POINTS);
    const uint64_t first = earlier(run->now / step - earlier(run->now / step, count / 2), points - count);
    const struct plot old = *plot;
    const bool is_alike = old.lamp == lamp && old.step == step && old.version == run->history->version;
    *plot = (struct plot){.lamp = lamp, .version = run->history->version, .step = step, .first = first, .count = count};
    /* In a growing run, the last point may have been taken before all the events of its instant were in. */
    const uint64_t old_end = old.first + old.count - (old.count > 0 && !run->is_complete ? 1 : 0);
    for (size_t i = 0; i < count; i++) {
        if (is_alike && first + i >= old.first && first + i < old_end) {
            memcpy(plot->nanoamps[i], old.nanoamps[first + i - old.first], sizeof plot->nanoamps[i]);
        } else {
            sample(plot, &run->heads[READS_PLOT], i);
        }
    }
}
