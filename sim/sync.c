/* The SYNC wires. Each joins every chip of one family on the bus. */
#include "sim/internal.h"

static bool share_wire(const struct sim *sim, size_t a, size_t b)
{
    const struct chip_type *type = sim->chips[b].type;
    return chip_has_pin(type, PIN_SYNC) && type->sync_wire == sim->chips[a].type->sync_wire;
}

/* The first master on the chip's wire, other than itself. */
static int master_of(const struct sim *sim, size_t chip)
{
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        if (sim->records[i].clock_role == CLOCK_MASTER && i != chip && share_wire(sim, chip, i)) {
            return (int)i;
        }
    }
    return NO_CHIP;
}

static bool is_same_clock(struct shared_clock a, struct shared_clock b)
{
    return a.is_running == b.is_running && a.rate == b.rate && a.scan_origin == b.scan_origin &&
           a.cycle_length == b.cycle_length;
}

static void share_clock(struct sim *sim, size_t changed)
{
    struct shared_clock clock = {0};
    for (size_t i = 0; i < sim->board->chip_count && !clock.is_running; i++) {
        if (sim->records[i].clock_role == CLOCK_MASTER && share_wire(sim, changed, i)) {
            clock = sim->records[i].clock;
        }
    }
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        const struct chip *chip = &sim->chips[i];
        if (share_wire(sim, changed, i)) {
            chip->type->ops->advance(chip, sim->state.now);
            chip->type->ops->feed_clock(chip, clock);
        }
    }
}

void sync_update(struct sim *sim, size_t chip)
{
    const struct chip *changed = &sim->chips[chip];
    if (!chip_has_pin(changed->type, PIN_SYNC)) {
        return;
    }
    struct chip_record *record = &sim->records[chip];
    const struct chip_status status = chip_status(changed);
    const bool has_new_role = status.clock_role != record->clock_role;
    if (!has_new_role && (status.clock_role != CLOCK_MASTER || is_same_clock(status.clock, record->clock))) {
        return;
    }
    record->clock_role = status.clock_role;
    record->clock = status.clock;
    const int rival = master_of(sim, chip);
    if (has_new_role) {
        record->role_chosen = sim_stamp(sim);
    }
    if (has_new_role && status.clock_role == CLOCK_MASTER && rival != NO_CHIP) {
        chip_report(
            changed, RULE_SYNC, sim_stamp(sim), CLOCK_MASTER,
            "it is made a clock master, and so is 0x%02X, so both drive SYNC. The model keeps them apart, but real "
            "chips fight over the wire: make one of them a slave",
            sim->board->chips[rival].address);
    }
    share_clock(sim, chip);
}

void sync_finish(const struct sim *sim)
{
    for (size_t i = 0; i < sim->board->chip_count; i++) {
        const struct chip *chip = &sim->chips[i];
        const struct chip_status status = chip_status(chip);
        if (status.clock_role != CLOCK_SLAVE || !status.wants_to_run || status.is_running) {
            continue;
        }
        const int master = master_of(sim, i);
        if (master == NO_CHIP) {
            chip_report(chip, RULE_SYNC, sim->records[i].role_chosen, CLOCK_SLAVE,
                        "it is a clock slave, but no chip is the master, so it has no clock and stays dark: make "
                        "another chip the master, or clear this one's SYNC field");
        } else {
            chip_report(chip, RULE_SYNC, sim->records[i].role_chosen, CLOCK_SLAVE,
                        "it is a clock slave, but its master 0x%02X is shut down, so it has no clock and stays dark: "
                        "wake the master, or shut this one down too",
                        sim->board->chips[master].address);
        }
    }
}
