/* The bus a byte at a time: who is selected, how busy it was, and whether it kept to the chips' limits. */
#include "sim/internal.h"
#include "sim/units.h"

static const struct chip *selected_chip(const struct sim *sim)
{
    return sim->state.bus.selected == NO_CHIP ? NULL : &sim->chips[sim->state.bus.selected];
}

bool sim_bus_would_acknowledge(const struct sim *sim, uint8_t address, bool is_read)
{
    const int index = (int)sim->chip_at[address % ADDRESS_COUNT];
    return index != NO_CHIP && sim->chips[index].type->ops->would_acknowledge(&sim->chips[index], is_read);
}

bool sim_bus_is_selected(const struct sim *sim)
{
    const struct chip *chip = selected_chip(sim);
    return chip && chip_status(chip).is_selected;
}

static void end_message(struct sim *sim)
{
    const struct chip *chip = selected_chip(sim);
    if (chip) {
        chip->type->ops->advance(chip, sim->state.now);
        chip->type->ops->stop(chip);
    }
    sim->state.bus.selected = NO_CHIP;
}

void sim_bus_start(struct sim *sim)
{
    struct bus_state *bus = &sim->state.bus;
    end_message(sim);
    if (!bus->is_busy) {
        bus->is_busy = true;
        bus->transfer_start = sim->state.now;
        bus->addressed = 0;
    }
}

void sim_bus_refuse_address(struct sim *sim, uint8_t address)
{
    uint8_t *use = &sim->state.bus.address_uses[address % ADDRESS_COUNT];
    if (*use == ADDRESS_UNSEEN) {
        *use = ADDRESS_REFUSED;
    }
}

void sim_bus_miss_write(struct sim *sim, uint8_t address, const uint8_t *bytes, uint32_t length)
{
    const int index = (int)sim->chip_at[address % ADDRESS_COUNT];
    if (index == NO_CHIP) {
        bus_note_foreign_write(sim, address, bytes, length);
    } else {
        const struct chip *chip = &sim->chips[index];
        chip->type->ops->advance(chip, sim->state.now);
        chip->type->ops->miss_write(chip, bytes, length);
    }
}

bool sim_bus_address(struct sim *sim, uint8_t address, bool is_read)
{
    struct bus_state *bus = &sim->state.bus;
    const int index = (int)sim->chip_at[address % ADDRESS_COUNT];
    bus->address_uses[address % ADDRESS_COUNT] = ADDRESS_ANSWERED;
    if (index == NO_CHIP) {
        return false;
    }
    const struct chip *chip = &sim->chips[index];
    bus->addressed |= UINT32_C(1) << index;
    sim->records[index].was_addressed = true;
    sim->records[index].figures.bytes++;
    chip->type->ops->advance(chip, sim->state.now);
    if (!chip->type->ops->start(chip, is_read)) {
        return false;
    }
    bus->selected = (int8_t)index;
    return true;
}

void bus_write_burst(struct sim *sim, struct burst *burst)
{
    const struct chip *chip = selected_chip(sim);
    while (chip && burst->length > 0) {
        const size_t index = (size_t)sim->state.bus.selected;
        const uint32_t taken = chip->type->ops->write(chip, burst);
        sim->records[index].figures.bytes += taken;
        sim->state.now = later(sim->state.now, burst_time(burst, taken - 1));
        sync_update(sim, index);
        burst->bytes += taken;
        burst->length -= taken;
        burst->times = burst->times ? burst->times + taken : NULL;
        burst->bits_before += BITS_PER_BYTE * (uint64_t)taken;
    }
}

void sim_bus_write(struct sim *sim, uint8_t byte)
{
    const sim_time now = sim->state.now;
    bus_write_burst(sim, &(struct burst){.bytes = &byte, .length = 1, .times = &now});
}

struct read_byte sim_bus_read(struct sim *sim)
{
    const struct chip *chip = selected_chip(sim);
    if (!chip) {
        return (struct read_byte){0xFF, 0};
    }
    const size_t index = (size_t)sim->state.bus.selected;
    chip->type->ops->advance(chip, sim->state.now);
    const struct read_byte byte = chip->type->ops->read(chip);
    sim->records[index].figures.bytes++;
    sync_update(sim, index); /* a read can reset a chip */
    return byte;
}

static void check_timing(const struct sim *sim, const struct chip *chip, const struct bus_timing *timing,
                         uint32_t clock_hz)
{
    static const char *const names[BUS_INTERVAL_COUNT] = {
        "the bus free time (tBUF)",      "the START hold time (tHD;STA)", "the repeated START setup time (tSU;STA)",
        "the STOP setup time (tSU;STO)", "the data setup time (tSU;DAT)", "the SCL low time (tLOW)",
        "the SCL high time (tHIGH)"};
    const struct stamp at = {sim->state.bus.transfer_start, sim->surroundings.line};
    if (clock_hz > chip->type->fastest_clock_hz) {
        chip_report(chip, RULE_BUS_SPEED, at, 0,
                    "addressed at %s, above its limit of %s. The model follows, but a real chip may not: slow the bus",
                    quantity_rounded(QUANTITY_FREQUENCY, clock_hz).text,
                    quantity_exact(QUANTITY_FREQUENCY, chip->type->fastest_clock_hz).text);
        return;
    }
    for (uint32_t i = 0; timing && i < BUS_INTERVAL_COUNT; i++) {
        const sim_time limit = chip->type->shortest_intervals[i];
        if (timing->shortest[i] < limit && limit - timing->shortest[i] > timing->sample_period) {
            chip_report(chip, RULE_BUS_TIMING, at, i,
                        "%s is %s, below the least of %s. The model follows, but a real chip may misread: lengthen it",
                        names[i], quantity_exact(QUANTITY_TIME, timing->shortest[i]).text,
                        quantity_exact(QUANTITY_TIME, limit).text);
        }
    }
}

static void count_transfer(struct chip_record *record, sim_time start, sim_time stop, uint32_t clock_hz)
{
    record->figures.fastest_clock_hz = (uint32_t)later(record->figures.fastest_clock_hz, clock_hz);
    if (record->figures.transfers == 0 || start - record->last_stop >= BUSY_GAP) {
        record->stretch_start = start;
    }
    record->last_stop = stop;
    record->figures.transfers++;
    record->figures.busy += stop - start;
    record->figures.longest_stretch = later(record->figures.longest_stretch, stop - record->stretch_start);
}

void sim_bus_stop(struct sim *sim, const struct bus_timing *timing, uint32_t clock_hz)
{
    struct sim_state *state = &sim->state;
    end_message(sim);
    if (!state->bus.is_busy) {
        return;
    }
    state->bus.is_busy = false;
    state->bus.idle_since = state->now;
    state->bus.foreign_transfers += state->bus.addressed == 0;
    for (size_t i = 0; state->bus.addressed >> i; i++) {
        if (state->bus.addressed >> i & 1U) {
            count_transfer(&sim->records[i], later(state->bus.transfer_start, state->figures_from), state->now,
                           clock_hz);
            check_timing(sim, &sim->chips[i], timing, clock_hz);
            state->power_is_stale = true;
        }
    }
    if (state->power_is_stale && state->now - state->power_sampled_at >= POWER_SAMPLE_GAP) {
        power_sample(sim);
    }
}
