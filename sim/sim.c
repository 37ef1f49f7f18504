/* A simulation's life: creation, snapshots, its end, and plain queries. */
#include "sim/internal.h"

#include <stdlib.h>
#include <string.h>

#define ALIGNMENT 16 /* as max_align_t, which MSVC lacks */

static size_t aligned(size_t size)
{
    return (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
}

size_t sim_size(const struct board *board)
{
    size_t size = aligned(sizeof(struct sim)) + aligned(board->chip_count * sizeof(struct chip_record));
    for (size_t i = 0; i < board->chip_count; i++) {
        size += aligned(board->chips[i].type->state_size);
    }
    return size;
}

struct sim *sim_create(const struct board *board, struct power_on power_on, struct finding_sink findings)
{
    const size_t size = sim_size(board);
    void *memory = calloc(1, size);
    if (!memory) {
        return NULL;
    }
    struct sim *sim = memory;
    unsigned char *next = (unsigned char *)memory + aligned(sizeof *sim);
    sim->board = board;
    sim->surroundings.findings = findings;
    audio_init(&sim->surroundings.audio, board->filter_nanofarads);
    sim->state = (struct sim_state){.clock_hz = DEFAULT_CLOCK_HZ,
                                    .bit_time = SECOND / DEFAULT_CLOCK_HZ,
                                    .power_on = power_on,
                                    .bus.selected = NO_CHIP};
    sim->records = (void *)next;
    sim->records_size = size - aligned(sizeof *sim);
    memset(sim->chip_at, NO_CHIP, sizeof sim->chip_at);

    next += aligned(board->chip_count * sizeof(struct chip_record));
    for (size_t i = 0; i < board->chip_count; i++) {
        const struct chip_setup *setup = &board->chips[i];
        sim->chips[i] = (struct chip){setup->type, setup, &sim->surroundings, next};
        sim->chip_at[setup->address] = (int8_t)i;
        setup->type->ops->power_on(&sim->chips[i], 0, power_on);
        next += aligned(setup->type->state_size);
    }
    power_connect(sim);
    return sim;
}

void sim_destroy(struct sim *sim)
{
    free(sim);
}

void sim_copy(struct sim *to, const struct sim *from)
{
    to->state = from->state;
    to->surroundings.audio = from->surroundings.audio;
    memmove(to->records, from->records, from->records_size);
}

struct sim *sim_clone(const struct sim *sim)
{
    struct sim *clone = sim_create(sim->board, (struct power_on){0}, (struct finding_sink){0});
    if (clone) {
        sim_copy(clone, sim);
    }
    return clone;
}

void sim_finish(struct sim *sim)
{
    report_unaddressed_chips(sim);
    sync_finish(sim);
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        sim->chips[i].type->ops->finish(&sim->chips[i]);
    }
    power_finish(sim);
}

const struct board *sim_board(const struct sim *sim)
{
    return sim->board;
}

const struct chip *sim_chip(const struct sim *sim, size_t index)
{
    return &sim->chips[index];
}

sim_time sim_now(const struct sim *sim)
{
    return sim->state.now;
}

uint32_t sim_clock_hz(const struct sim *sim)
{
    return sim->state.clock_hz;
}

bool sim_pin_is_high(const struct sim *sim, enum control_pin pin, uint32_t chips)
{
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        if ((chips >> i & 1U) && chip_control_level(&sim->chips[i], pin) == PIN_LOW) {
            return false;
        }
    }
    return true;
}

struct chip_figures sim_figures(const struct sim *sim, size_t chip)
{
    const struct chip_status status = chip_status(&sim->chips[chip]);
    struct chip_figures figures = sim->records[chip].figures;
    figures.stored_bytes = status.stored_bytes;
    figures.unchanged_bytes = status.unchanged_bytes;
    figures.picture_updates = status.picture_updates;
    figures.lit_leds = status.lit_leds;
    return figures;
}

void sim_restart_figures(struct sim *sim)
{
    sim->state.figures_from = sim->state.now;
    sim->state.bus.foreign_transfers = 0;
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        sim->records[i].figures = (struct chip_figures){0};
        sim->chips[i].type->ops->restart_counts(&sim->chips[i]);
    }
    power_sample(sim);
}

sim_time sim_figures_from(const struct sim *sim)
{
    return sim->state.figures_from;
}

uint64_t sim_foreign_transfers(const struct sim *sim)
{
    return sim->state.bus.foreign_transfers;
}

const struct assumption *sim_assumption(const struct sim *sim, size_t chip, size_t index, bool *relied_on)
{
    const struct chip_type *type = sim->chips[chip].type;
    const struct assumption *assumption = type->ops->assumption(type, index, &sim->chips[chip], relied_on);
    if (assumption && relied_on && assumption->shapes_pulses) {
        *relied_on = *relied_on && sim->state.pulses_were_observed;
    }
    return assumption;
}
