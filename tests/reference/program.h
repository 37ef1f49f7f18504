/* Seeded random programs: a board of one or two chips, and what is done to it. */
#ifndef TESTS_REFERENCE_PROGRAM_H
#define TESTS_REFERENCE_PROGRAM_H

#include "tests/reference/stepper/stepper.h"

#include <stddef.h>

#define MOST_BYTES 260
#define MOST_STEPS 1000

enum step_kind {
    STEP_TRANSFER,    /* writes, read_count; amount: the bus clock */
    STEP_WAIT,        /* amount: how long */
    STEP_CLOSE_LOOK,  /* a wait in which every nanosecond is compared */
    STEP_BLIND_WAIT,  /* a long wait in which no pin is */
    STEP_EXPOSE,      /* amount: how long. Passed over while an exposure is under way */
    STEP_SDB,         /* amount: the level */
    STEP_IICRST,      /* amount: the level */
    STEP_FAULT,       /* led; amount: an enum damage */
    STEP_TONE,        /* amount: millivolts */
    STEP_POWER_CYCLE, /* nothing */
    STEP_POWER_DIP,   /* nothing */
    STEP_RESISTOR,    /* amount: ohms */
};

/* Chance alone would never put a write into the very nanosecond in which a slot starts, so a step can wait for one.
 * A transfer is timed so that its last byte acts then. */
enum aim { AIM_NOWHERE, AIM_AT_SLOT, AIM_AT_CHANGE };

struct step {
    enum step_kind kind;
    enum aim aim;
    int miss; /* nanoseconds after the moment aimed at */
    unsigned chip;
    unsigned led;
    uint64_t amount;
    unsigned read_count;
    unsigned write_count;
    uint8_t writes[MOST_BYTES];
};

/* What the programs of a scenario must have shown between them, for it to count as a test. */
enum feature { SHOWS_INTERRUPTS = 1, SHOWS_EFFECTS = 2, SHOWS_SYNC = 4, SHOWS_READS = 8, SHOWS_DETECTION = 16 };

struct scenario {
    const char *name;
    const struct recipe *recipe;
    const struct part *parts[MOST_CHIPS];
    uint64_t longest_wait;
    uint64_t longest_blind_wait; /* 0 for none */
    unsigned features;
};

#define SCENARIO_COUNT 23
extern const struct scenario scenarios[SCENARIO_COUNT];

struct program {
    const struct scenario *scenario;
    unsigned seed;
    unsigned chip_count;
    struct program_chip {
        const struct part *part;
        uint8_t address;
        uint32_t ohms;
        uint32_t rate;
    } chips[MOST_CHIPS];
    uint16_t supply_mv; /* 0 if the board states none */
    bool powers_on_with_ones;
    size_t step_count;
    struct step steps[MOST_STEPS];
};

void program_generate(struct program *program, const struct scenario *scenario, unsigned seed);

/* IS31SIM_SEEDS, or else `usual`; and IS31SIM_FIRST_SEED, or else 0. */
unsigned seed_count(unsigned usual);
unsigned first_seed(void);

/* Names the scenario, the seed and the step, for a failure's message. It holds until the next call. */
const char *program_place(const struct program *program, size_t step);

#endif
