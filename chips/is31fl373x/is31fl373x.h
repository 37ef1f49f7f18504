/* IS31FL3733, 3736, 3737 and 3738: one design of 12 x 16 cells, wired out in four ways. The 3733B and 3737B add a
 * choice of PWM frequency. The datasheets number their tables and formulas alike; registers.c gives their revisions.
 * Pins: SW1 to SW12 and CS1 to CS16, or fewer; SDB, INTB, SYNC, IICRST (not the 3738), one or two ADDR, and R_EXT.
 *
 * Cell 16 x slot + column has its PWM and its breath mode at that address, and its on/off, open and short bits at
 * that bit. registers.c has the tables and the six descriptions, model.c the behaviour, and diagnosis.c the findings.
 * Not modelled: ghost light, the waveform on SYNC, thermal shutdown, and what the 3737B's test mode does. */
#ifndef CHIPS_IS31FL373X_IS31FL373X_H
#define CHIPS_IS31FL373X_IS31FL373X_H

#include "chips/parts/breath.h"
#include "chips/parts/detection.h"
#include "chips/parts/grid.h"

#define SLOT_COUNT 12
#define CELL_COLUMNS 16
#define CELL_COUNT (SLOT_COUNT * CELL_COLUMNS)
#define MAX_CELLS_PER_LED 4
#define NO_LED (-1)
#define ENGINE_COUNT 3
#define ENGINE_REGISTERS 4
#define BREATH_CURVE ((struct breath_curve){.steps = 128, .full = 255})
#define REXT_VOLTS 840 /* Formula 3: the full peak is this over R_EXT */
/* Formula 2: a slot is tSCAN, which is 256 PWM steps, and then tNOL, a sixteenth of that. */
#define PWM_STEPS 256
#define SLOT_STEPS (PWM_STEPS + 16)

enum page { CONTROL_PAGE, PWM_PAGE, MODE_PAGE, FUNCTION_PAGE };
enum control_register { ON_BITS = 0x00, OPEN_BITS = 0x18, SHORT_BITS = 0x30 }; /* Tables 7 to 9 */
enum is31fl373x_register {
    CONFIGURATION = 0x00,  /* Table 13 */
    GLOBAL_CURRENT = 0x01, /* Table 14 */
    ENGINES = 0x02,        /* Tables 15 to 18 */
    TIME_UPDATE = 0x0E,
    SWITCH_PULL_UP = 0x0F,   /* Table 19 */
    SOURCE_PULL_DOWN = 0x10, /* Table 20 */
    RESET = 0x11,
    /* Only on the 3737B. */
    THERMAL_TEST = 0x12, /* Table 27 */
    TEST_ENABLE = 0xE0,  /* Table 23 */
    TEST_DATA = 0xE1,    /* Tables 24 to 26 */
};

enum { RUN_BIT = 0x01, BREATH_BIT = 0x02, DETECT_BIT = 0x04, FREQUENCY_BITS = 0x38 };

/* How one part wires the cells to its pins, and what else sets it apart. */
struct is31fl373x_part {
    struct pin_grid grid;
    int8_t source_of[CELL_COLUMNS]; /* each column's CS pin from 0, or NO_LED */
    const char *b_part;             /* the version that has PFS in 00h, if this one lacks it */
    bool is_b_part;
    bool needs_rest_when_fast; /* T4 = 0 is forbidden at 26.7 kHz */
    bool has_test_mode;
};

/* Whether four cells feed each LED, as on the 3738. */
static inline bool has_four_cells(const struct chip_type *type)
{
    const struct is31fl373x_part *part = type->variant;
    return part->grid.rows < SLOT_COUNT;
}

/* A part with fewer SW pins than slots scans each of them several times in a row. */
static inline unsigned row_of_slot(const struct is31fl373x_part *part, unsigned slot)
{
    return slot * part->grid.rows / SLOT_COUNT;
}

/* NO_LED for a cell that is not wired out. */
static inline int channel_of_cell(const struct is31fl373x_part *part, unsigned cell)
{
    const int source = (int)part->source_of[cell % CELL_COLUMNS];
    return source == NO_LED ? NO_LED : (int)(row_of_slot(part, cell / CELL_COLUMNS) * part->grid.columns) + source;
}

struct is31fl373x {
    struct chip_core core;
    uint8_t latched[ENGINE_COUNT * ENGINE_REGISTERS];
    struct run_clock breath_clock; /* counts the run clock's time, at the speed that PFS chooses */
    struct breath engines[ENGINE_COUNT];
    uint8_t unfinished;    /* a bit for each engine whose end is still to come */
    bool times_are_new;    /* 02h to 0Dh have changed since B_EN last rose */
    bool were_taken_early; /* and 0Eh took them over all the same */
    struct detection detection;
    struct interrupt interrupt;
};

static inline uint8_t function_register(const struct chip *chip, enum is31fl373x_register reg)
{
    return registers_of(chip, FUNCTION_PAGE)[reg];
}

static inline bool breath_is_on(const struct chip *chip)
{
    return function_register(chip, CONFIGURATION) & BREATH_BIT;
}

static inline unsigned frequency_code(const struct chip *chip)
{
    return (unsigned)(function_register(chip, CONFIGURATION) & FREQUENCY_BITS) >> 3;
}

static inline run_time breath_now(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    return run_clock_read(&self->breath_clock, run_now(chip));
}

static inline bool cell_is_on(const struct chip *chip, unsigned cell)
{
    return bit_at(registers_of(chip, CONTROL_PAGE) + ON_BITS, cell);
}

/* NULL for a cell that follows its PWM byte. */
static inline const struct breath *engine_of(const struct chip *chip, unsigned cell)
{
    const struct is31fl373x *self = chip->state;
    const unsigned mode = breath_is_on(chip) ? registers_of(chip, MODE_PAGE)[cell] & 3U : 0;
    return mode ? &self->engines[mode - 1] : NULL;
}

struct cells {
    size_t count;
    size_t per_slot;
    uint8_t addresses[MAX_CELLS_PER_LED];
};

static inline struct cells cells_of(const struct chip *chip, uint16_t channel)
{
    const struct is31fl373x_part *part = chip->type->variant;
    const unsigned slots = SLOT_COUNT / part->grid.rows;
    const unsigned first = (unsigned)channel / part->grid.columns * slots * CELL_COLUMNS;
    struct cells cells = {0};
    for (unsigned cell = first; cell < first + slots * CELL_COLUMNS; cell++) {
        if (part->source_of[cell % CELL_COLUMNS] == channel % part->grid.columns) {
            cells.addresses[cells.count++] = (uint8_t)cell;
        }
    }
    cells.per_slot = cells.count / slots;
    return cells;
}

/* diagnosis.c: for `struct chip_model`, but for the check of T4, which is also due when 0Eh is written. */
enum { ADVICE_BREATH_ORDER, ADVICE_FOUR_BITS, ADVICE_FOUR_MODES, ADVICE_FREQUENCY_BITS };
extern const struct advice is31fl373x_advice[];
bool is31fl373x_will_light(const struct chip *chip, uint16_t channel);
bool is31fl373x_shows_noise(const struct chip *chip, uint16_t channel, struct place *source);
bool is31fl373x_is_breathing(const struct chip *chip);
void is31fl373x_check_rests(const struct chip *chip);
void is31fl373x_review(const struct chip *chip);
bool is31fl373x_is_unused(const struct chip *chip, uint8_t reg);
void is31fl373x_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain);
void is31fl373x_finish(const struct chip *chip);

extern const struct chip_model is31fl373x_model;

#endif
