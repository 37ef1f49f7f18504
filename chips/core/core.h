/* What every chip is built on: the byte protocol, the register file, shutdown, the scan and the common findings.
 *
 * A chip's state is a struct that starts with a `struct chip_core`. Its module supplies a register table and a
 * `struct chip_model`, and takes `core_ops` as its ops. */
#ifndef CHIPS_CORE_CORE_H
#define CHIPS_CORE_CORE_H

#include "chips/core/advice.h"
#include "chips/core/assumptions.h"
#include "chips/core/audit.h"
#include "chips/core/latch.h"
#include "chips/core/run_clock.h"
#include "chips/core/scan.h"

#define REGISTER_WRITE_LOCK 0xFE
#define REGISTER_PAGE_SELECT 0xFD

/* An array for each fact about a byte, so that a burst fills each in one sweep. */
struct memory_page {
    uint8_t values[256];
    uint8_t noise[256]; /* 1 while the byte is undefined */
    uint32_t lines[256];
    sim_time times[256]; /* TIME_NEVER until it is written */
};

enum bus_phase { BUS_DESELECTED, BUS_AWAITS_POINTER, BUS_WRITING, BUS_READING };

/* What the world does to the chip. A power cycle keeps it. */
struct chip_wiring {
    bool is_powered;
    bool sdb_low;
    bool iicrst_high;
    struct stamp sdb_driven;
    struct shared_clock sync;
    uint32_t rext_ohms;
    uint32_t least_rext_ohms;
    uint16_t supply_mv; /* 0 if the board states none */
    uint16_t forward_mv[CHIP_MAX_CHANNELS];
    uint8_t own_faults[CHIP_MAX_CHANNELS]; /* enum led_fault, as each was set */
    /* The same, with each short also on the LED that points the other way between its pins. */
    uint8_t faults[CHIP_MAX_CHANNELS];
    uint16_t culprits[CHIP_MAX_CHANNELS]; /* the channel whose own fault that is */
    struct stamp faults_set[CHIP_MAX_CHANNELS];
};

/* How the registers say the outputs should run. */
struct drive {
    bool is_enabled; /* out of software shutdown */
    enum clock_role clock_role;
    struct scan_layout layout;
    uint32_t saved_na; /* how much less than usual the chip itself draws */
};

struct chip_core {
    sim_time now;
    enum bus_phase phase;
    uint8_t page;
    uint8_t pointer;
    bool has_had_pointer;
    bool is_detecting; /* so a burst must arrive byte by byte: the results depend on memory at their own moment */
    bool has_dipped;   /* and nobody has looked yet whether the settings were written again */
    struct message_notes message;
    struct stamp last_reset;
    uint64_t stored_before_unlock; /* history.stored_bytes as FEh was last written */
    struct drive drive;
    struct run_clock clock;
    struct scan scan;
    struct latch latch;
    struct audit audit;
    struct chip_history history;
    struct advice_notes advice;
    struct chip_wiring wiring;
    struct memory_page memory[MEMORY_PAGES];
};

/* Why a chip does not acknowledge its address. */
struct refusal {
    enum rule rule;
    unsigned assumption;
    const char *message;
};

enum paging { PAGING_NONE, PAGING_OPEN, PAGING_LOCKED };

/* De-ghosting is on while one of `bits` is set in a register, or in the one after it. */
struct deghosting {
    struct place first;
    bool has_second;
    uint8_t bits; /* 0 if it is not judged */
    const char *fix;
};

/* What sets one chip apart. Only `drive`, `plan_slot` and `explain` are required. */
struct chip_model {
    enum paging paging;
    bool sdb_rise_drops_transfer;
    /* Where PWM takes two bytes: the bits of the second, at the odd address, that are not brightness. */
    uint8_t high_byte_flags;
    struct deghosting deghosting;
    const char *breath_fix; /* how to make an LED breathe once breath is enabled */
    const struct advice *advice;
    uint32_t shared_assumptions; /* a bit for each enum shared_assumption that applies */
    const struct assumption *assumptions;
    size_t assumption_count;
    /* For a model of several parts: whether this one has no use for that assumption. */
    bool (*lacks_assumption)(const struct chip_type *type, size_t number);

    const struct refusal *(*refusal)(const struct chip *chip, bool is_read);
    void (*written)(const struct chip *chip, const struct register_write *write);
    /* A readable register is about to give `byte`. */
    void (*reading)(const struct chip *chip, struct place place, struct read_byte *byte);
    /* For combinations, which a burst may set one byte at a time. Called if a control register was written. */
    void (*message_ended)(const struct chip *chip);

    struct drive (*drive)(const struct chip *chip);
    void (*plan_slot)(const struct chip *chip, uint8_t slot, struct slot_plan *plan);
    /* Time has moved or a setting has changed: carry out what has come due. */
    void (*settle)(const struct chip *chip);
    sim_time (*next_change)(const struct chip *chip);
    bool (*pulls_intb_low)(const struct chip *chip);

    /* Whether a running effect will light the channel with no more input. */
    bool (*will_light)(const struct chip *chip, uint16_t channel);
    /* Whether undefined memory can reach this fitted channel now, and from where. */
    bool (*shows_noise)(const struct chip *chip, uint16_t channel, struct place *source);
    /* Whether an LED is set to breathe. A model without it sets `advice.has_breathed` itself. */
    bool (*is_breathing)(const struct chip *chip);
    /* The running chip's settings have stood for REVIEW_DELAY, or the input has ended: judge them as a whole. */
    void (*review)(const struct chip *chip);
    /* Whether a setting belongs to an effect that is switched off, so that its value does not matter. */
    bool (*is_unused)(const struct chip *chip, uint8_t reg);
    /* Adds the links between SDB and the LED itself. */
    void (*explain)(const struct chip *chip, uint16_t channel, struct why_chain *chain);
    void (*finish)(const struct chip *chip);
};

extern const struct chip_ops core_ops;

/* For `struct electrical_data`: a supply of 2.7 V to 5.5 V, which all the datasheets give, and the top temperature. */
#define OPERATING_RANGE(celsius) .lowest_supply_mv = 2700, .highest_supply_mv = 5500, .hottest_celsius = (celsius)

/* The least setup, hold and clock times, for each enum bus_interval. */
extern const uint16_t fast_mode_intervals[BUS_INTERVAL_COUNT];
extern const uint16_t fast_mode_plus_intervals[BUS_INTERVAL_COUNT];

static inline struct chip_core *core_of(const struct chip *chip)
{
    return chip->state;
}

static inline const struct chip_model *model_of(const struct chip *chip)
{
    return chip->type->model;
}

static inline struct memory_page *memory_of(const struct chip *chip, uint8_t page)
{
    return &core_of(chip)->memory[(uint8_t)(page + 1)];
}

/* The page's 256 bytes. */
static inline uint8_t *registers_of(const struct chip *chip, uint8_t page)
{
    return memory_of(chip, page)->values;
}

static inline struct stamp stamp_of(const struct chip *chip, uint8_t page, uint8_t reg)
{
    return (struct stamp){memory_of(chip, page)->times[reg], memory_of(chip, page)->lines[reg]};
}

static inline uint8_t value_at(const struct chip *chip, struct place place)
{
    return registers_of(chip, place.page)[place.reg];
}

static inline struct stamp stamp_at(const struct chip *chip, struct place place)
{
    return stamp_of(chip, place.page, place.reg);
}

static inline bool was_written(const struct chip *chip, uint8_t page, uint8_t reg)
{
    return memory_of(chip, page)->times[reg] != TIME_NEVER;
}

/* Bit `index` of a run of registers, counted from the low bit of the first. */
static inline bool bit_at(const uint8_t *registers, unsigned index)
{
    return registers[index / 8] >> index % 8 & 1;
}

static inline void set_bit_at(uint8_t *registers, unsigned index, bool value)
{
    const unsigned mask = 1U << index % 8;
    registers[index / 8] = (uint8_t)(value ? registers[index / 8] | mask : registers[index / 8] & ~mask);
}

static inline bool is_fitted(const struct chip *chip, uint16_t channel)
{
    return chip->setup->led_of[channel] != NOT_FITTED;
}

static inline run_time run_now(const struct chip *chip)
{
    return run_clock_read(&core_of(chip)->clock, core_of(chip)->now);
}

/* The simulated time at which the run clock will have moved on by `delay`, which may be TIME_NEVER. */
static inline sim_time run_after(const struct chip *chip, run_time delay)
{
    return delay == TIME_NEVER ? TIME_NEVER : run_clock_when(&core_of(chip)->clock, run_now(chip) + delay);
}

/* Notes that the run has relied on a shared assumption, or on the model's own, which count from OWN_ASSUMPTIONS. */
static inline void assume(const struct chip *chip, unsigned assumption)
{
    core_of(chip)->history.relied_on |= UINT64_C(1) << assumption;
}

/* The current that `volts` / R_EXT gives, as the datasheets' formulas have it. */
static inline uint64_t rext_femtoamps(const struct chip *chip, uint64_t volts)
{
    return volts * UINT64_C(1000000000000000) / core_of(chip)->wiring.rext_ohms;
}

/* As the `next_change` op. */
sim_time core_next_change(const struct chip *chip);

/* Puts every register and the model's own state back to the power-on values. The page and the pointer stay. */
void core_reset(const struct chip *chip);

/* The byte that was just written does not count. */
void core_undo_write(const struct chip *chip, const struct register_write *write);

/* A finding about a register, blamed on `at`. Its message gets the register's address in front. */
void report_register(const struct chip *chip, enum rule rule, struct stamp at, struct place place, const char *format,
                     ...) PRINTF_LIKE(5);

/* True the first time that the message on the bus breaks the rule. */
bool is_first_in_message(const struct chip *chip, enum rule rule);

/* Reports the first of `count` registers from `first` that differs from its latched copy. */
void report_unlatched(const struct chip *chip, struct place first, const uint8_t *latched, size_t count,
                      const char *effect);

/* For a register that acts only on one value. If the write is another, reports it and returns false. */
bool is_key_write(const struct chip *chip, const struct register_write *write, uint8_t key, const char *action);

#endif
