/* Supply current and dissipation, and the notes on a board's electrical design. */
#include "sim/internal.h"
#include "sim/units.h"

#include <inttypes.h>

#define SUBJECT_SUPPLY (SUBJECT_OTHER_PART + 1)
#define PICOWATTS_PER_MICROWATT 1000000

static uint16_t forward_mv(const struct board_led *led)
{
    return led->forward_mv ? led->forward_mv : led->color.typical_forward_mv;
}

void power_connect(struct sim *sim)
{
    const struct board *board = sim->board;
    for (const struct chip *chip = sim->chips; chip < sim->chips + board->chip_count; chip++) {
        uint16_t forward[CHIP_MAX_CHANNELS];
        for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
            const int16_t led = chip->setup->led_of[channel];
            forward[channel] = led == NOT_FITTED ? 0 : forward_mv(&board->leds[led]);
        }
        chip->type->ops->connect_supply(chip, board->supply_mv, forward);
    }
}

/* What the LED leaves of the supply for the chip to drop. */
static uint32_t dropped_mv(const struct sim *sim, const struct chip *chip, uint16_t channel)
{
    const uint16_t supply = sim->board->supply_mv;
    const bool is_shorted = chip->type->ops->is_shorted(chip, channel);
    const uint16_t forward = is_shorted ? 0 : forward_mv(&sim->board->leds[chip->setup->led_of[channel]]);
    return supply > forward ? (uint32_t)(supply - forward) : 0;
}

struct power sim_power(const struct sim *sim, size_t chip)
{
    const struct chip *part = &sim->chips[chip];
    const uint64_t own_na = chip_status(part).supply_na;
    uint32_t levels[CHIP_MAX_CHANNELS];
    chip_levels(part, MEASURE_CURRENT, levels);

    struct power power = {.mean_na = own_na, .peak_na = own_na + part->type->ops->peak_current(part)};
    uint64_t picowatts = 0;
    for (uint16_t channel = 0; channel < part->type->channel_count; channel++) {
        power.mean_na += levels[channel];
        if (levels[channel] && sim->board->supply_mv) {
            picowatts += (uint64_t)levels[channel] * dropped_mv(sim, part, channel);
        }
    }
    power.led_path_microwatts = picowatts / PICOWATTS_PER_MICROWATT;
    power.microwatts = (picowatts + own_na * sim->board->supply_mv) / PICOWATTS_PER_MICROWATT;
    return power;
}

static void check_heat(struct sim *sim, size_t index, uint64_t microwatts)
{
    const struct chip *chip = &sim->chips[index];
    const int hottest = chip->type->electrical.hottest_celsius;
    const int64_t rise_mc = (int64_t)(microwatts * chip->type->electrical.thermal_mc_per_w / 1000000);
    const int64_t junction_mc = rise_mc + sim->board->ambient_celsius * INT64_C(1000);
    if (rise_mc > 0 && junction_mc > hottest * INT64_C(1000) && !sim->records[index].is_overheated) {
        sim->records[index].is_overheated = true;
        chip_report(chip, RULE_OVERHEAT, sim_stamp(sim), 0,
                    "this picture dissipates %" PRIu64 " mW, which if held takes the junction to %" PRId64
                    " C, above %d C. The model runs on, but a real chip may shut down: lower the supply or the current",
                    microwatts / 1000, junction_mc / 1000, hottest);
    }
}

void power_sample(struct sim *sim)
{
    sim->state.power_is_stale = false;
    sim->state.power_sampled_at = sim->state.now;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        const struct power now = sim_power(sim, i);
        struct power *highest = &sim->records[i].figures.highest;
        highest->mean_na = later(highest->mean_na, now.mean_na);
        highest->peak_na = later(highest->peak_na, now.peak_na);
        highest->led_path_microwatts = later(highest->led_path_microwatts, now.led_path_microwatts);
        highest->microwatts = later(highest->microwatts, now.microwatts);
        check_heat(sim, i, now.microwatts);
    }
}

static void check_design(const struct sim *sim, size_t index)
{
    const struct board *board = sim->board;
    const struct chip *chip = &sim->chips[index];
    const uint32_t smallest = chip->type->electrical.smallest_rext_ohms;
    const uint32_t rext_ohms = chip_status(chip).least_rext_ohms;
    if (rext_ohms < smallest) {
        chip_report(chip, RULE_REXT_LOW, NO_STAMP, 0,
                    "its resistor is %s, below what the datasheet recommends. The model follows the formula, but a "
                    "real chip may fall short of it or overheat: use %s or more",
                    quantity_exact(QUANTITY_RESISTANCE, rext_ohms).text,
                    quantity_exact(QUANTITY_RESISTANCE, smallest).text);
    }
    const struct electrical_data *data = &chip->type->electrical;
    if (board->supply_mv && (board->supply_mv < data->lowest_supply_mv || board->supply_mv > data->highest_supply_mv)) {
        chip_report(chip, RULE_VENDOR_ADVICE, NO_STAMP, SUBJECT_SUPPLY,
                    "a supply of %s is outside its range. The model runs on, but a real chip may not: use %s to %s "
                    "(datasheet, electrical characteristics)",
                    quantity_exact(QUANTITY_VOLTAGE, board->supply_mv).text,
                    quantity_exact(QUANTITY_VOLTAGE, data->lowest_supply_mv).text,
                    quantity_exact(QUANTITY_VOLTAGE, data->highest_supply_mv).text);
    }
    uint64_t highest_mv = 0;
    for (size_t i = 0; i < board->led_count; i++) {
        highest_mv = board->leds[i].chip == index ? later(highest_mv, forward_mv(&board->leds[i])) : highest_mv;
    }
    const uint64_t needed_mv = chip_headroom_mv(chip->type, rext_ohms);
    if (board->supply_mv && board->supply_mv < highest_mv + needed_mv) {
        chip_report(
            chip, RULE_HEADROOM, NO_STAMP, 0,
            "a supply of %s cannot cover an LED's %s and the chip's %s, so such LEDs cannot reach full current, "
            "and their levels are estimates: raise the supply or lower the current",
            quantity_exact(QUANTITY_VOLTAGE, board->supply_mv).text, quantity_exact(QUANTITY_VOLTAGE, highest_mv).text,
            quantity_exact(QUANTITY_VOLTAGE, needed_mv).text);
    }
}

void power_finish(struct sim *sim)
{
    power_sample(sim);
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        check_design(sim, i);
    }
}
