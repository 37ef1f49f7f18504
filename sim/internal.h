/* What the files that implement sim.h share. Nothing outside sim/ includes this. */
#ifndef SIM_INTERNAL_H
#define SIM_INTERNAL_H

#include "sim/sim.h"

#define NO_CHIP (-1)

/* An `expect ... over` may fall inside the caller's own exposure, so each has a shutter. */
enum shutter_user { SHUTTER_CALLER, SHUTTER_EXPECT, SHUTTER_COUNT };

struct shutter {
    sim_time until; /* open while the present is before it */
    sim_time duration;
};

/* What the simulation keeps about one chip. */
struct chip_record {
    struct chip_figures figures;
    bool was_addressed;
    bool is_overheated;
    sim_time stretch_start;
    sim_time last_stop;
    enum clock_role clock_role;
    struct stamp role_chosen;
    struct shared_clock clock;
    uint64_t femtoamps[SHUTTER_COUNT][CHIP_MAX_CHANNELS];
};

enum address_use { ADDRESS_UNSEEN, ADDRESS_REFUSED, ADDRESS_ANSWERED };

#define FOREIGN_WRITES_KEPT 8

/* How the first writes to an address with no chip began. */
struct foreign_writes {
    uint8_t count;
    uint8_t registers[FOREIGN_WRITES_KEPT];
    uint8_t values[FOREIGN_WRITES_KEPT];
};

struct bus_state {
    bool is_busy;
    sim_time transfer_start;
    sim_time idle_since;
    int8_t selected;
    uint32_t addressed; /* a bit for each chip, in this transfer */
    uint64_t foreign_transfers;
    uint8_t address_uses[ADDRESS_COUNT]; /* enum address_use */
    struct foreign_writes foreign_writes[ADDRESS_COUNT];
};

/* All of the simulation's own that a snapshot holds. */
struct sim_state {
    sim_time now;
    uint32_t clock_hz;
    sim_time bit_time; /* at that clock, if it is a whole number of nanoseconds; else 0 */
    struct power_on power_on;
    struct bus_state bus;
    struct shutter shutters[SHUTTER_COUNT];
    bool pulses_were_observed;
    bool power_is_stale;
    sim_time power_sampled_at;
    sim_time figures_from;
};

struct sim {
    const struct board *board;
    struct surroundings surroundings;
    struct observer *observers;
    int8_t chip_at[ADDRESS_COUNT];
    struct chip chips[BOARD_MAX_CHIPS];
    struct sim_state state;
    struct chip_record *records; /* followed in memory by the chips' states */
    size_t records_size;
};

static inline struct stamp sim_stamp(const struct sim *sim)
{
    return (struct stamp){sim->state.now, sim->surroundings.line};
}

/* scheduler.c: moves every chip to `to`, through the observers and open shutters. */
void sim_advance(struct sim *sim, sim_time to);
/* The same when nobody is watching. */
void sim_jump(struct sim *sim, sim_time to);
/* Whether anyone looks at the simulation before `until`. */
bool sim_is_watched(const struct sim *sim, sim_time until);

/* sync.c: call after anything that may have changed the chip's part in SYNC. */
void sync_update(struct sim *sim, size_t chip);
void sync_finish(const struct sim *sim);

/* bus.c: uses up the burst on the selected chip. The present moves to its last byte, and other chips lag. */
void bus_write_burst(struct sim *sim, struct burst *burst);

/* no_traffic.c */
void bus_note_foreign_write(struct sim *sim, uint8_t address, const uint8_t *bytes, uint32_t length);
void report_unaddressed_chips(const struct sim *sim);

/* transfer.c: `live` is NULL for a recording. */
sim_time transfer_end(const struct sim *sim, const struct transfer *transfer, sim_time start);
void transfer_play(struct sim *sim, const struct transfer *transfer, struct live_result *live);

/* light.c */
void shutter_open(struct sim *sim, enum shutter_user user, sim_time duration);
uint64_t shutter_selection(const struct sim *sim, enum shutter_user user, const struct selection *selection);
uint64_t shutter_lit_count(const struct sim *sim, enum shutter_user user);
uint64_t sim_lit_count(const struct sim *sim);

/* expect.c: finds what the expectation names, and then tries it. */
struct expect_target {
    struct selection leds;
    enum control_pin pin;
    uint32_t pin_chips;
};
bool expect_resolve(const struct sim *sim, const struct event *event, struct expect_target *target,
                    struct error *error);
bool expect_holds(struct sim *sim, const struct event *event, const struct expect_target *target, struct error *reason);

/* power.c */
#define POWER_SAMPLE_GAP (50 * MILLISECOND)
void power_connect(struct sim *sim);
void power_sample(struct sim *sim);
void power_finish(struct sim *sim);

#endif
