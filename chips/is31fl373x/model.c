/* How the IS31FL3733, 3736, 3737 and 3738 and their B parts behave. */
#include "chips/is31fl373x/is31fl373x.h"

#include <string.h>

enum { BREATH_INTERRUPT_BIT = 0x04, AUTO_CLEAR_BIT = 0x08 };

#define TEST_KEY 0xF7

enum {
    ASSUME_RESET = OWN_ASSUMPTIONS,
    ASSUME_CELLS,
    ASSUME_BREATH_RESTART,
    ASSUME_BREATH_PEAK,
    ASSUME_BREATH_FINISH,
    ASSUME_DETECTION,
    ASSUME_SYNC,
    ASSUME_FREQUENCY,
    ASSUME_BREATH_RATE,
    ASSUME_TEST_MODE,
};

static const struct assumption assumptions[] = {
    {"reset-keeps-page", "Reading 11h leaves page 3 selected, and clears PWM on the 3737 too.", SHAPES_STATE},
    {"four-cells", "An LED's cells obey their own bits, in address order; the second reports faults.", SHAPES_STATE},
    {"breath-restart", "A rise of B_EN restarts all engines, and so does 00h to 0Eh; no other value latches.",
     SHAPES_STATE},
    {"breath-peak", "A breathing cell peaks at a PWM of 255.", SHAPES_STATE},
    {"breath-finish", "An engine interrupts at its very end, whether an LED uses it or not.", SHAPES_STATE},
    {"detect-conditions", "Detection needs no PWM, and gives results at any global current.", SHAPES_STATE},
    {"sync-slave",
     "A slave shares its master's oscillator, and its scan phase if their slots are equal; it is dark without it.",
     SHAPES_STATE},
    {"pwm-frequency",
     "The blanking is 1/16 of tSCAN at every PFS; 001 and 100 are 2 and 8 times 000; other codes act as 000.",
     SHAPES_STATE},
    {"breath-rate", "When PFS changes, a running engine keeps its place and goes on at the new rate.", SHAPES_STATE},
    {"test-mode", "The test registers are write-only, and change nothing.", SHAPES_STATE},
};

static bool lacks_assumption(const struct chip_type *type, size_t number)
{
    const struct is31fl373x_part *part = type->variant;
    return ((number == ASSUME_FREQUENCY || number == ASSUME_BREATH_RATE) && !part->is_b_part) ||
           (number == ASSUME_TEST_MODE && !part->has_test_mode) || (number == ASSUME_CELLS && !has_four_cells(type)) ||
           (number == ASSUME_IICRST && !chip_has_pin(type, PIN_IICRST));
}

struct timing {
    uint32_t scan_ns;     /* tSCAN */
    uint32_t breath_rate; /* of RATE_TYPICAL */
};

/* Formula 2; for the B parts, their electrical characteristics and Table 15. Assumed (pwm-frequency). */
static struct timing timing_of(const struct chip *chip)
{
    static const struct timing plain = {128000, RATE_TYPICAL};
    static const struct timing by_code[] = {
        {110000, RATE_TYPICAL},     /* 8.4 kHz */
        {220000, RATE_TYPICAL / 2}, /* 4.2 kHz */
        {35000, RATE_TYPICAL * 3},  /* 26.7 kHz */
        {440000, RATE_TYPICAL / 4}, /* 2.1 kHz */
        {880000, RATE_TYPICAL / 8}, /* 1.05 kHz */
    };
    const struct is31fl373x_part *part = chip->type->variant;
    return part->is_b_part ? by_code[frequency_code(chip) < COUNT_OF(by_code) ? frequency_code(chip) : 0] : plain;
}

/* When the breath clock reads `reading`, which may be TIME_NEVER. */
static sim_time breath_when(const struct chip *chip, run_time reading)
{
    const struct is31fl373x *self = chip->state;
    return run_clock_when(&self->core.clock, run_clock_when(&self->breath_clock, reading));
}

/* ---- Breath, detection and interrupts ---- */

/* Assumed (breath-restart). */
static void restart_engines(const struct chip *chip)
{
    struct is31fl373x *self = chip->state;
    self->unfinished = 0;
    self->breath_clock =
        (struct run_clock){.is_running = true, .rate = timing_of(chip).breath_rate, .origin = run_now(chip)};
    for (size_t i = 0; i < ENGINE_COUNT && breath_is_on(chip); i++) {
        const uint8_t *setting = &self->latched[i * ENGINE_REGISTERS];
        const uint8_t codes[PHASE_COUNT] = {setting[0] >> 5, setting[0] >> 1 & 0x0F, setting[1] >> 5,
                                            setting[1] >> 1 & 0x0F};
        self->engines[i] = breath_start(codes, setting[2], setting[3], breath_now(chip));
        self->unfinished |= (uint8_t)((self->engines[i].loops > 0) << i);
        assume(chip, ASSUME_BREATH_RESTART);
        assume(chip, ASSUME_BREATH_PEAK);
        assume_breath(chip, &self->engines[i]);
    }
}

/* An LED that is switched off keeps its old result. */
static void store_detection(const struct chip *chip)
{
    struct is31fl373x *self = chip->state;
    uint8_t *results = registers_of(chip, CONTROL_PAGE);
    unsigned found = 0;
    for (uint16_t channel = 0; channel < chip->type->channel_count; channel++) {
        const struct cells cells = cells_of(chip, channel);
        bool is_on = false;
        for (size_t i = 0; i < cells.count; i++) {
            is_on |= cell_is_on(chip, cells.addresses[i]);
        }
        if (is_on) {
            /* Assumed (four-cells): the last cell of the first slot reports. */
            const enum detection_kind fault = detection_finds(chip, &self->detection, channel);
            set_bit_at(results + OPEN_BITS, cells.addresses[cells.per_slot - 1], fault == DETECT_OPEN);
            set_bit_at(results + SHORT_BITS, cells.addresses[cells.per_slot - 1], fault == DETECT_SHORT);
            found |= fault;
        }
    }
    interrupt_raise_faults(chip, &self->interrupt, found, detection_due(chip, &self->detection));
    detection_end(chip, &self->detection);
}

static sim_time engine_end_time(const struct chip *chip, size_t engine)
{
    const struct is31fl373x *self = chip->state;
    return self->unfinished >> engine & 1 ? breath_when(chip, breath_end(&self->engines[engine])) : TIME_NEVER;
}

static sim_time next_event(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    sim_time next =
        earlier(detection_due(chip, &self->detection), interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT));
    for (size_t i = 0; self->unfinished >> i; i++) {
        next = earlier(next, engine_end_time(chip, i));
    }
    return next;
}

/* In order of time, because an automatic clear wipes only the events before it. */
static void settle(const struct chip *chip)
{
    struct is31fl373x *self = chip->state;
    if (!self->unfinished && self->detection.kind == DETECT_NOTHING && !interrupt_is_pending(chip)) {
        return;
    }
    for (sim_time at = next_event(chip); at <= self->core.now; at = next_event(chip)) {
        if (at == interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT)) {
            interrupt_clear(chip);
        }
        if (at == detection_due(chip, &self->detection)) {
            store_detection(chip);
        }
        for (size_t i = 0; i < ENGINE_COUNT; i++) {
            if (at == engine_end_time(chip, i)) {
                self->unfinished &= (uint8_t) ~(1U << i);
                interrupt_raise(chip, &self->interrupt, BREATH_INTERRUPT_BIT, (uint8_t)(BREATH_INTERRUPT_BIT << i), at);
                assume(chip, ASSUME_BREATH_FINISH);
            }
        }
    }
}

static sim_time next_change(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    run_time lasts = TIME_NEVER;
    unsigned modes_in_use = 0;
    for (unsigned cell = 0; breath_is_on(chip) && cell < CELL_COUNT; cell++) {
        modes_in_use |= 1U << (registers_of(chip, MODE_PAGE)[cell] & 3);
    }
    for (size_t i = 0; i < ENGINE_COUNT; i++) {
        if (modes_in_use >> (i + 1) & 1U) {
            lasts = earlier(lasts, breath_at(&self->engines[i], BREATH_CURVE, breath_now(chip)).lasts);
        }
    }
    return earlier(next_event(chip), lasts == TIME_NEVER ? TIME_NEVER : breath_when(chip, breath_now(chip) + lasts));
}

/* ---- The bus ---- */

static void write_configuration(const struct chip *chip, const struct register_write *write)
{
    struct is31fl373x *self = chip->state;
    const struct is31fl373x_part *part = chip->type->variant;
    const uint8_t changed = write->value ^ write->old_value;
    if (changed & BREATH_BIT) {
        self->times_are_new &= !breath_is_on(chip);
        restart_engines(chip);
    } else if (breath_is_on(chip) && (changed & FREQUENCY_BITS)) {
        run_clock_set(&self->breath_clock, run_now(chip), true, timing_of(chip).breath_rate);
        assume(chip, ASSUME_BREATH_RATE);
    }
    if (frequency_code(chip)) {
        assume(chip, ASSUME_FREQUENCY);
    }
    if (breath_is_on(chip)) {
        advice_note_breath(chip);
    }
    if (detection_request(chip, &self->detection, write->value & DETECT_BIT ? DETECT_BOTH : DETECT_NOTHING,
                          changed & DETECT_BIT)) {
        assume(chip, ASSUME_DETECTION);
    }
    if (write->sent & ~write->value & FREQUENCY_BITS) {
        char detail[96] = "";
        text_append(detail, sizeof detail, "gets bits in D5:D3, which choose the PWM frequency on the %s",
                    part->b_part ? part->b_part : "B parts");
        advise(chip, ADVICE_FREQUENCY_BITS, self->core.message.stamp, (struct place){FUNCTION_PAGE, CONFIGURATION},
               detail);
    }
}

/* Only the key in E0h lets a write reach the other test registers. Assumed (test-mode). */
static void write_test_register(const struct chip *chip, const struct register_write *write)
{
    assume(chip, ASSUME_TEST_MODE);
    if (write->reg != TEST_ENABLE && function_register(chip, TEST_ENABLE) != TEST_KEY) {
        core_undo_write(chip, write);
    } else if (write->reg >= TEST_DATA && write->value) {
        report_register(
            chip, RULE_RESERVED_VALUE, core_of(chip)->message.stamp, (struct place){write->page, write->reg},
            "gets %02Xh, which stops the scan or trims a real chip, and does nothing in the model: write 00h",
            write->value);
    }
}

static void written(const struct chip *chip, const struct register_write *write)
{
    struct is31fl373x *self = chip->state;
    if (write->reg == CONFIGURATION) {
        write_configuration(chip, write);
    } else if (write->reg >= ENGINES && write->reg < TIME_UPDATE) {
        self->times_are_new |= write->value != write->old_value;
    } else if (write->reg == TIME_UPDATE && is_key_write(chip, write, 0x00, "take over the breath settings")) {
        memcpy(self->latched, registers_of(chip, FUNCTION_PAGE) + ENGINES, sizeof self->latched);
        self->were_taken_early = self->times_are_new;
        restart_engines(chip);
        is31fl373x_check_rests(chip);
    } else if (write->page == FUNCTION_PAGE && write->reg >= THERMAL_TEST) {
        write_test_register(chip, write);
    }
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    struct is31fl373x *self = chip->state;
    if (place.page == CONTROL_PAGE) {
        detection_check_read(chip, &self->detection, place, byte);
    } else if (place.page == FUNCTION_PAGE) {
        byte->known_bits = 0;
        core_reset(chip);
        assume(chip, ASSUME_RESET);
    } else if (place.reg == REGISTER_INTERRUPT_STATUS) {
        interrupt_clear(chip);
    }
}

static void message_ended(const struct chip *chip)
{
    struct is31fl373x *self = chip->state;
    detection_check_current(chip, &self->detection, (struct place){FUNCTION_PAGE, GLOBAL_CURRENT});
    if (core_of(chip)->drive.clock_role == CLOCK_SLAVE) {
        assume(chip, ASSUME_SYNC);
    }
    if (has_four_cells(chip->type)) {
        assume(chip, ASSUME_CELLS);
    }
}

/* ---- The pins: twelve slots, with SW active low ---- */

static struct drive drive(const struct chip *chip)
{
    static const enum clock_role roles[] = {CLOCK_OWN, CLOCK_MASTER, CLOCK_SLAVE, CLOCK_OWN};
    const uint8_t configuration = function_register(chip, CONFIGURATION);
    return (struct drive){.is_enabled = configuration & RUN_BIT,
                          .clock_role = roles[configuration >> 6],
                          .layout = {.slot_count = SLOT_COUNT,
                                     .active_units = PWM_STEPS,
                                     .slot_units = SLOT_STEPS,
                                     .unit_numerator = timing_of(chip).scan_ns,
                                     .unit_denominator = PWM_STEPS}};
}

/* The B parts' Tables 19 and 20. */
static bool pulls_always(const struct chip *chip, enum is31fl373x_register reg)
{
    const struct is31fl373x_part *part = chip->type->variant;
    return part->is_b_part && function_register(chip, reg) >= 3 && function_register(chip, reg) <= 6;
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const struct is31fl373x *self = chip->state;
    const struct is31fl373x_part *part = chip->type->variant;
    const uint64_t peak = rext_femtoamps(chip, REXT_VOLTS) * function_register(chip, GLOBAL_CURRENT) / 256;
    const unsigned row = row_of_slot(part, slot);
    uint16_t engine_levels[ENGINE_COUNT] = {0};
    for (size_t i = 0; breath_is_on(chip) && i < ENGINE_COUNT; i++) {
        engine_levels[i] = breath_at(&self->engines[i], BREATH_CURVE, breath_now(chip)).level;
    }

    slot_plan_begin(plan, (uint8_t)row, PIN_LOW);
    plan->switch_pin_count = part->grid.rows;
    plan->switch_pull = function_register(chip, SWITCH_PULL_UP) ? PIN_HIGH : PIN_FLOATING;
    plan->other_pull = function_register(chip, SOURCE_PULL_DOWN) ? PIN_LOW : PIN_FLOATING;
    plan->switch_pulls_always = pulls_always(chip, SWITCH_PULL_UP);
    plan->other_pulls_always = pulls_always(chip, SOURCE_PULL_DOWN);
    for (unsigned column = 0; column < CELL_COLUMNS; column++) {
        const unsigned cell = slot * (unsigned)CELL_COLUMNS + column;
        const int source = (int)part->source_of[column];
        if (source != NO_LED && cell_is_on(chip, cell)) {
            const struct breath *engine = engine_of(chip, cell);
            const uint32_t steps = engine ? engine_levels[engine - self->engines] : registers_of(chip, PWM_PAGE)[cell];
            slot_plan_add(plan, (struct pulse){peak, 0, steps, (uint16_t)(row * part->grid.columns + (unsigned)source),
                                               (uint8_t)(part->grid.rows + source)});
        }
    }
}

const struct chip_model is31fl373x_model = {
    .paging = PAGING_LOCKED,
    .deghosting = {.first = {FUNCTION_PAGE, SWITCH_PULL_UP},
                   .has_second = true,
                   .bits = 0x07,
                   .fix = "choose pull resistors in 0Fh and 10h"},
    .breath_fix = "give an LED that is switched on one of the three engines, on page 2",
    .advice = is31fl373x_advice,
    .shared_assumptions =
        (ASSUMES(OWN_ASSUMPTIONS) - 1) & ~(ASSUMES(ASSUME_AUDIO_ENVELOPE) | ASSUMES(ASSUME_SHORT_PAIR)),
    .assumptions = assumptions,
    .assumption_count = COUNT_OF(assumptions),
    .lacks_assumption = lacks_assumption,
    .written = written,
    .reading = reading,
    .message_ended = message_ended,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = next_change,
    .pulls_intb_low = interrupt_is_pending,
    .will_light = is31fl373x_will_light,
    .shows_noise = is31fl373x_shows_noise,
    .is_breathing = is31fl373x_is_breathing,
    .review = is31fl373x_review,
    .is_unused = is31fl373x_is_unused,
    .explain = is31fl373x_explain,
    .finish = is31fl373x_finish,
};
