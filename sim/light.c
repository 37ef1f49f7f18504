/* From the chips' channels to the board's LEDs: levels and exposures. */
#include "sim/internal.h"

#include <string.h>

static uint32_t sum_of_channels(const struct board_led *led, const uint32_t *channel_levels)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < led->channel_count; i++) {
        sum += channel_levels[led->channels[i]];
    }
    return (uint32_t)earlier(sum, UINT32_MAX);
}

/* Returns how many LEDs are lit. `nanoamps` may be NULL. */
static uint64_t gather_levels(const struct sim *sim, uint32_t *nanoamps)
{
    const struct board *board = sim->board;
    uint64_t lit = 0;
    for (size_t chip = 0; chip < board->chip_count; chip++) {
        uint32_t levels[CHIP_MAX_CHANNELS];
        chip_levels(&sim->chips[chip], MEASURE_LIGHT, levels);
        for (uint16_t channel = 0; channel < board->chips[chip].type->channel_count; channel++) {
            const int16_t led = board->chips[chip].led_of[channel];
            if (led == NOT_FITTED || board->leds[led].channels[0] != channel) {
                continue;
            }
            const uint32_t level = sum_of_channels(&board->leds[led], levels);
            lit += level > 0;
            if (nanoamps) {
                nanoamps[led] = level;
            }
        }
    }
    return lit;
}

void sim_levels(const struct sim *sim, uint32_t *nanoamps)
{
    gather_levels(sim, nanoamps);
}

uint64_t sim_lit_count(const struct sim *sim)
{
    return gather_levels(sim, NULL);
}

uint64_t sim_selection_level(const struct sim *sim, const struct selection *selection)
{
    uint64_t sum = 0;
    for (const struct selected *item = selection->items; item < selection->items + selection->count; item++) {
        if (item->led != NOT_FITTED) {
            uint32_t levels[CHIP_MAX_CHANNELS];
            chip_levels(&sim->chips[item->chip], MEASURE_LIGHT, levels);
            sum += sum_of_channels(&sim->board->leds[item->led], levels);
        }
    }
    return sum;
}

void shutter_open(struct sim *sim, enum shutter_user user, sim_time duration)
{
    sim->state.shutters[user] = (struct shutter){sim->state.now + duration, duration};
    sim->state.pulses_were_observed = true;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        memset(sim->records[i].femtoamps[user], 0, sizeof sim->records[i].femtoamps[user]);
    }
}

static uint32_t exposure_of(const struct sim *sim, enum shutter_user user, size_t index)
{
    const struct board_led *led = &sim->board->leds[index];
    uint64_t femtoamps = 0;
    for (size_t i = 0; i < led->channel_count; i++) {
        femtoamps += sim->records[led->chip].femtoamps[user][led->channels[i]];
    }
    return nanoamps_of(earlier(femtoamps, UINT32_MAX * FEMTOAMPS_PER_NANOAMP));
}

uint64_t shutter_selection(const struct sim *sim, enum shutter_user user, const struct selection *selection)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < selection->count; i++) {
        sum += selection->items[i].led == NOT_FITTED ? 0 : exposure_of(sim, user, (size_t)selection->items[i].led);
    }
    return sum;
}

uint64_t shutter_lit_count(const struct sim *sim, enum shutter_user user)
{
    uint64_t lit = 0;
    for (size_t led = 0; led < sim->board->led_count; led++) {
        lit += exposure_of(sim, user, led) > 0;
    }
    return lit;
}

void sim_begin_exposure(struct sim *sim, sim_time duration)
{
    shutter_open(sim, SHUTTER_CALLER, duration);
}

void sim_exposure(const struct sim *sim, uint32_t *nanoamps)
{
    for (size_t led = 0; led < sim->board->led_count; led++) {
        nanoamps[led] = exposure_of(sim, SHUTTER_CALLER, led);
    }
}
