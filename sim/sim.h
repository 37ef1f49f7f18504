/* A simulation: a board's chips on one bus, at one moment. It does no I/O, and allocates only when it is created. */
#ifndef SIM_SIM_H
#define SIM_SIM_H

#include "sim/board.h"

/* A shorter pause between two transfers does not end a busy stretch. */
#define BUSY_GAP (500 * MICROSECOND)

struct sim;

/* The board must outlive the simulation. `findings.take` may be NULL. Returns NULL without memory. */
struct sim *sim_create(const struct board *board, struct power_on power_on, struct finding_sink findings);
void sim_destroy(struct sim *sim);

/* A snapshot: gives `to`, which has the same board, the state of `from`. It keeps its own sink and observers. */
void sim_copy(struct sim *to, const struct sim *from);
/* A new simulation in the same state, with no sink and no observers. NULL without memory. */
struct sim *sim_clone(const struct sim *sim);
/* The bytes that one simulation of this board occupies. */
size_t sim_size(const struct board *board);

const struct board *sim_board(const struct sim *sim);
/* Only to be looked at: its registers, levels and pins are those of the simulation's present time. */
const struct chip *sim_chip(const struct sim *sim, size_t index);
sim_time sim_now(const struct sim *sim);
uint32_t sim_clock_hz(const struct sim *sim);

/* When the event would start: at its time, or now if that has passed or it has none. */
sim_time sim_event_start(const struct sim *sim, const struct event *event);

/* Whether the wait for a settled picture starts anew. Other devices' traffic does not count: a polled sensor would
 * keep every picture from settling. */
bool sim_event_unsettles(const struct sim *sim, const struct event *event);

/* Applies a recorded event. False for one that cannot be applied, such as an unknown LED or a time past the limit;
 * then nothing has changed. A failed `expect` is a finding. `chip` and `board` events are passed over. */
bool sim_apply(struct sim *sim, const struct event *event, struct error *error);

/* Idles until `time`, if that is later. At most TIME_LIMIT. */
void sim_run_to(struct sim *sim, sim_time time);

/* The input has ended: reports what only the end can show. It changes no chip, so the run can go on afterwards. */
void sim_finish(struct sim *sim);

/* A master that is running now, and not a recording: the first byte that nothing acknowledges ends the transfer
 * with a STOP. That includes an address with no chip, and a byte that the event marks as NACKed. */
struct live_result {
    int32_t refused;     /* index of that byte on the wire, the first address being 0; or -1 */
    uint32_t read_count; /* bytes put in read_bytes */
    uint8_t *read_bytes; /* the caller's, with room for every read of the transfer */
};
bool sim_transfer_live(struct sim *sim, const struct event *event, struct live_result *result, struct error *error);

/* Tries an `expect` event as sim_apply does, but gives the outcome instead of a finding. */
enum verdict { VERDICT_HOLDS, VERDICT_FAILS, VERDICT_BAD_EVENT };
enum verdict sim_expect(struct sim *sim, const struct event *event, struct error *reason);

/* ---- The bus a byte at a time, for a master that works in edges. Each call acts at the present time. ---- */

/* Whether an address would be acknowledged, or for a data byte whether the chip is still listening. */
bool sim_bus_would_acknowledge(const struct sim *sim, uint8_t address, bool is_read);
bool sim_bus_is_selected(const struct sim *sim);

/* A START or repeated START. */
void sim_bus_start(struct sim *sim);
bool sim_bus_address(struct sim *sim, uint8_t address, bool is_read);
void sim_bus_write(struct sim *sim, uint8_t byte);
/* In place of sim_bus_address, for an address that is refused whether a chip is there or not. */
void sim_bus_refuse_address(struct sim *sim, uint8_t address);
/* For the findings: a write was refused at its address or one of its first two bytes, or no chip has the address.
 * `bytes` are as many of the write's bytes as are known. */
void sim_bus_miss_write(struct sim *sim, uint8_t address, const uint8_t *bytes, uint32_t length);
/* FFh with no known bits if no chip is selected. */
struct read_byte sim_bus_read(struct sim *sim);
/* Checks `timing` (or NULL) and `clock_hz` (or 0) against the limits of each chip that the transfer addressed. */
void sim_bus_stop(struct sim *sim, const struct bus_timing *timing, uint32_t clock_hz);

/* ---- Light and pins ---- */

/* The level of each of the board's LEDs, in nanoamps. */
void sim_levels(const struct sim *sim, uint32_t *nanoamps);
/* The sum over a selection. */
uint64_t sim_selection_level(const struct sim *sim, const struct selection *selection);

/* The level of one wire that joins that pin of those chips, a bit for each: low if any of them is. */
bool sim_pin_is_high(const struct sim *sim, enum control_pin pin, uint32_t chips);

/* Until then, with no input, no level and no control pin changes. */
sim_time sim_next_change(const struct sim *sim);

/* Opens the shutter for `duration` (1 ns to EXPOSURE_LIMIT) from now, dropping an exposure under way. Events go on
 * being applied. Once that time has passed, sim_exposure gives each LED's mean in nanoamps. */
void sim_begin_exposure(struct sim *sim, sim_time duration);
void sim_exposure(const struct sim *sim, uint32_t *nanoamps);

/* ---- Figures ---- */

struct power {
    uint64_t mean_na;             /* from the supply, over a scan cycle, the chip's own current included */
    uint64_t peak_na;             /* at the worst instant of that cycle */
    uint64_t led_path_microwatts; /* lost in the chip's sources and sinks; 0 if the board states no supply */
    uint64_t microwatts;          /* that, and the chip's own */
};

/* At the present levels. */
struct power sim_power(const struct sim *sim, size_t chip);

struct chip_figures {
    uint64_t transfers;
    uint64_t bytes; /* on the wire, addresses included */
    sim_time busy;
    sim_time longest_stretch;
    uint64_t stored_bytes; /* see struct chip_status */
    uint64_t unchanged_bytes;
    uint64_t picture_updates;
    uint16_t lit_leds;
    uint32_t fastest_clock_hz; /* 0 if it is not known */
    /* The most of each, sampled at every settled picture, every 50 ms of a busy bus, at up to 64 moments of each
     * idle time while an effect runs, and by sim_finish. */
    struct power highest;
};

struct chip_figures sim_figures(const struct sim *sim, size_t chip);
/* Forgets the figures so far, as for a boot that is not to count. Findings are not affected. */
void sim_restart_figures(struct sim *sim);
sim_time sim_figures_from(const struct sim *sim);
/* Transfers in which no modelled chip was addressed. */
uint64_t sim_foreign_transfers(const struct sim *sim);

/* Counts from 0 until NULL, through all of the chip's assumptions. */
const struct assumption *sim_assumption(const struct sim *sim, size_t chip, size_t index, bool *relied_on);

/* ---- Observers ---- */

enum bus_symbol_kind { SYMBOL_START, SYMBOL_RESTART, SYMBOL_ADDRESS, SYMBOL_WRITE, SYMBOL_READ, SYMBOL_STOP };

/* A piece of a transfer, as it is on the wire. */
struct bus_symbol {
    enum bus_symbol_kind kind;
    sim_time start;
    sim_time end;
    uint8_t value; /* an address is 8-bit here; a read gives the model's byte, or the recorded one if no chip sent it */
    bool acknowledged;         /* the ninth bit is low */
    int chip;                  /* the index of the chip that takes or sends the byte, or -1 */
    struct chip_cursor cursor; /* of that chip, before a data byte */
};

/* Any of its calls may be NULL. None of them may apply events. The caller owns it, and may change its times. */
struct observer {
    void *context;

    /* Called when the simulation is about to leave `wake_at`, so after all input of that instant, even in
     * mid-transfer. `wake_at` has been set to TIME_NEVER; set a later time to be called again. */
    sim_time wake_at;
    void (*wake)(struct observer *observer, struct sim *sim);

    /* Covers [span_from, span_until) with calls in which only the scan moves, from now to `until`. */
    sim_time span_from;
    sim_time span_until;
    void (*span)(struct observer *observer, const struct sim *sim, sim_time until);

    /* Called as each piece of a transfer event starts. */
    void (*symbol)(struct observer *observer, const struct sim *sim, const struct bus_symbol *symbol);

    struct observer *next; /* the simulation's */
};

void sim_observe(struct sim *sim, struct observer *observer);
void sim_stop_observing(struct sim *sim, struct observer *observer);

/* sim_run_to, and then wakes the observers that wait for that very instant. */
void sim_run_through(struct sim *sim, sim_time time);

#endif
