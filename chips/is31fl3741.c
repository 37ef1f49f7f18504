/* IS31FL3741, after the IS31FL3741A's datasheet, Rev. C (2020): 9 x 39 LEDs with 8-bit PWM and 8-bit scaling.
 * Pins: SW1 to SW9, CS1 to CS39, SDB, INTB, ADDR and ISET.
 *
 * It has no on/off bits, no breath and no SYNC. SW is the anode, and active high.
 * Not modelled: LGC's logic levels, ghost light, and thermal shutdown. */
#include "chips/core/why.h"
#include "chips/parts/detection.h"
#include "chips/parts/grid.h"

enum page { PWM_PAGE = 0, SCALING_PAGE = 2, FUNCTION_PAGE = 4 };
enum { CONFIGURATION = 0x00, GLOBAL_CURRENT = 0x01, PULLS = 0x02, RESULTS = 0x03, FREQUENCY = 0x36, RESET = 0x3F };
enum { REGISTER_ID = 0xFC, AUTO_CLEAR_BIT = 0x10, SINKS_ONLY = 8 };

#define ROWS 9
#define COLUMNS 39
#define LED_COUNT (ROWS * COLUMNS)
#define FIRST_PAGE_LEDS 180
#define MAIN_COLUMNS 30
#define RESULT_BYTES_PER_ROW 5
#define REXT_VOLTS 383 /* Formula 3: the full peak is this over R_ISET */
#define FULL_PEAK_MA (REXT_VOLTS / 10.0 * 255 / 256 * 255 / 256)

/* In 1/38 ns, so that CS39 starts tNOL2 = 2 us after CS1, with equal steps between them. */
#define UNITS_PER_NS (COLUMNS - 1)
#define STAGGER_UNITS 2000
#define PWM_STEP_UNITS (125 * UNITS_PER_NS)

struct is31fl3741 {
    struct chip_core core;
    struct detection detection;
    struct interrupt interrupt;
};

enum {
    ASSUME_FEWER_ROWS = OWN_ASSUMPTIONS,
    ASSUME_SLOWEST,
    ASSUME_SPREAD,
    ASSUME_PULLS,
    ASSUME_RESET,
    ASSUME_DETECTION
};

static const struct assumption assumptions[] = {
    {"fewer-rows", "With n rows the duty is 32/36/n; with sinks only there is one slot, from SW1's data.",
     SHAPES_STATE},
    {"pwm-frequency", "PFS = 1011 makes a slot 32 times as long, and a code not in the table acts as 0000.",
     SHAPES_STATE},
    {"sink-spread", "The sinks start one after another, evenly over 2 us.", SHAPES_PULSES},
    {"pull-fields", "PUR (D2:D0 of 02h) pulls SW down and PDR pulls CS up, whatever their names say.", SHAPES_PULSES},
    {"reset-page", "A reset selects page 0.", SHAPES_STATE},
    {"detect-time", "Results take two scan cycles, at any current, and interrupt as on the 3733.", SHAPES_STATE},
};

static const struct grid grid = {.rows = ROWS, .columns = COLUMNS, .rows_are_anodes = true};

#define PULL_RESISTORS "none|0.5k|1k|2k|4k|8k|16k|32k"

static const struct register_field mask_fields[] = {
    {FIELD("IAC", 4, 4)}, {FIELD("IS", 1, 1)}, {FIELD("IO", 0, 0)}, {0}};
static const struct register_field status_fields[] = {{FIELD("SB", 1, 1)}, {FIELD("OB", 0, 0)}, {0}};
static const struct register_field configuration_fields[] = {
    {FIELD("SWS", 7, 4), .labels = "9 rows|8 rows|7 rows|6 rows|5 rows|4 rows|3 rows|2 rows|sinks only|"
                                   "9 rows|9 rows|9 rows|9 rows|9 rows|9 rows|9 rows"},
    {FIELD("LGC", 3, 3), .labels = "1.4V/0.4V|2.4V/0.6V"},
    {OSDE_FIELD, .labels = "off|open|short|open"},
    {FIELD("SSD", 0, 0), .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{FIELD("GCC", 7, 0)}, {0}};
static const struct register_field pull_fields[] = {
    {FIELD("PDR", 6, 4), .labels = PULL_RESISTORS}, {FIELD("PUR", 2, 0), .labels = PULL_RESISTORS}, {0}};
static const struct register_field frequency_fields[] = {
    {FIELD("PFS", 3, 0), .labels = "29kHz|||3.6kHz||||1.8kHz||||900Hz",
     .if_reserved = "it acts as 29kHz. Use 0, 3, 7 or 11"},
    {0},
};

static const struct register_page pages[] = {
    {PAGE_COMMON, "every page"}, {0, "PWM 1"}, {1, "PWM 2"}, {2, "scaling 1"}, {3, "scaling 2"},
    {FUNCTION_PAGE, "function"}};

static const struct register_range ranges[] = {
    {AT(PAGE_COMMON, REGISTER_WRITE_LOCK), .name = "write lock", .access = ACCESS_BOTH},
    {AT(PAGE_COMMON, REGISTER_PAGE_SELECT), .name = "page select", .access = ACCESS_WRITE},
    {SPAN(0, 0x00, 0xB3), .name = "PWM", .access = ACCESS_BOTH, .role = ROLE_BRIGHTNESS},
    {SPAN(1, 0x00, 0xAA), .name = "PWM", .access = ACCESS_BOTH, .role = ROLE_BRIGHTNESS},
    {SPAN(2, 0x00, 0xB3), .name = "scaling", .access = ACCESS_BOTH, .role = ROLE_ENABLE},
    {SPAN(3, 0x00, 0xAA), .name = "scaling", .access = ACCESS_BOTH, .role = ROLE_ENABLE},
    {AT(PAGE_COMMON, 0xF0), .name = "interrupt mask", .access = ACCESS_WRITE, .fields = mask_fields},
    {AT(PAGE_COMMON, 0xF1), .name = "interrupt status", .access = ACCESS_READ, .fields = status_fields},
    {AT(PAGE_COMMON, REGISTER_ID), .name = "ID", .access = ACCESS_READ},
    {AT(FUNCTION_PAGE, CONFIGURATION), .name = "configuration", .access = ACCESS_BOTH, .fields = configuration_fields},
    {AT(FUNCTION_PAGE, GLOBAL_CURRENT), .name = "global current", .access = ACCESS_BOTH, .fields = current_fields},
    {AT(FUNCTION_PAGE, PULLS), .name = "pull resistors", .access = ACCESS_BOTH, .reset_value = 0x55,
     .fields = pull_fields},
    {SPAN(FUNCTION_PAGE, RESULTS, 0x2F), .name = "open/short", .access = ACCESS_READ, .role = ROLE_MEMORY},
    {AT(FUNCTION_PAGE, FREQUENCY), .name = "PWM frequency", .access = ACCESS_BOTH, .fields = frequency_fields},
    {AT(FUNCTION_PAGE, RESET), .name = "reset", .access = ACCESS_WRITE},
};

/* CS1 to CS30 of every row come first, then CS31 to CS39 of every row, across a pair of pages. */
static struct place place_of(enum page first_page, unsigned channel)
{
    const unsigned row = channel / COLUMNS;
    const unsigned column = channel % COLUMNS;
    const unsigned index = column < MAIN_COLUMNS
                               ? row * MAIN_COLUMNS + column
                               : ROWS * MAIN_COLUMNS + row * (COLUMNS - MAIN_COLUMNS) + column - MAIN_COLUMNS;
    return (struct place){(uint8_t)(first_page + index / FIRST_PAGE_LEDS), (uint8_t)(index % FIRST_PAGE_LEDS)};
}

static unsigned result_bit(unsigned channel)
{
    return channel / COLUMNS * RESULT_BYTES_PER_ROW * 8 + channel % COLUMNS;
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg, uint16_t channels[8])
{
    (void)type;
    if (page == FUNCTION_PAGE) {
        const unsigned row = (uint8_t)(reg - RESULTS) / RESULT_BYTES_PER_ROW;
        const unsigned column = (uint8_t)(reg - RESULTS) % RESULT_BYTES_PER_ROW * 8U;
        size_t count = 0;
        for (; row < ROWS && count < 8 && column + count < COLUMNS; count++) {
            channels[count] = (uint16_t)(row * COLUMNS + column + count);
        }
        return count;
    }
    const unsigned index = page % 2U * FIRST_PAGE_LEDS + reg;
    if (page > FUNCTION_PAGE || reg >= FIRST_PAGE_LEDS || index >= LED_COUNT) {
        return 0;
    }
    const unsigned extra = index - ROWS * MAIN_COLUMNS;
    channels[0] = (uint16_t)(index < ROWS * MAIN_COLUMNS ? index / MAIN_COLUMNS * COLUMNS + index % MAIN_COLUMNS
                                                         : extra / (COLUMNS - MAIN_COLUMNS) * COLUMNS + MAIN_COLUMNS +
                                                               extra % (COLUMNS - MAIN_COLUMNS));
    return 1;
}

static uint8_t value_at(const struct chip *chip, struct place place)
{
    return registers_of(chip, place.page)[place.reg];
}

static uint8_t setting(const struct chip *chip, uint8_t reg)
{
    return registers_of(chip, FUNCTION_PAGE)[reg];
}

static uint8_t row_count(const struct chip *chip)
{
    const uint8_t code = setting(chip, CONFIGURATION) >> 4;
    return (uint8_t)(code <= SINKS_ONLY ? ROWS - code : ROWS);
}

/* ---- Detection and interrupts. Assumed (detect-time). ---- */

static void store_detection(const struct chip *chip)
{
    struct is31fl3741 *self = chip->state;
    unsigned found = 0;
    for (uint16_t channel = 0; channel < LED_COUNT; channel++) {
        const unsigned fault =
            channel / COLUMNS < row_count(chip) ? detection_finds(chip, &self->detection, channel) : DETECT_NOTHING;
        set_bit_at(registers_of(chip, FUNCTION_PAGE) + RESULTS, result_bit(channel), fault != DETECT_NOTHING);
        found |= fault;
    }
    interrupt_raise_faults(chip, &self->interrupt, found, detection_due(chip, &self->detection));
    detection_end(chip, &self->detection);
}

static sim_time next_change(const struct chip *chip)
{
    const struct is31fl3741 *self = chip->state;
    return earlier(detection_due(chip, &self->detection),
                   interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT));
}

static void settle(const struct chip *chip)
{
    const struct is31fl3741 *self = chip->state;
    registers_of(chip, PAGE_COMMON)[REGISTER_ID] = (uint8_t)(chip->setup->address << 1);
    for (sim_time at = next_change(chip); at <= self->core.now; at = next_change(chip)) {
        if (at == interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT)) {
            interrupt_clear(chip);
        } else {
            store_detection(chip);
        }
    }
}

/* ---- The bus ---- */

static void written(const struct chip *chip, const struct register_write *write)
{
    struct is31fl3741 *self = chip->state;
    if (write->reg == CONFIGURATION && detection_request_by_osde(chip, &self->detection, write, DETECT_OPEN)) {
        assume(chip, ASSUME_DETECTION);
    } else if (write->reg == RESET && is_key_write(chip, write, 0xAE, "reset the chip")) {
        core_of(chip)->page = 0;
        core_reset(chip);
        assume(chip, ASSUME_RESET);
    }
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    struct is31fl3741 *self = chip->state;
    if (place.page == FUNCTION_PAGE && place.reg >= RESULTS && place.reg < FREQUENCY) {
        detection_check_read(chip, &self->detection, place, byte);
    } else if (place.page == PAGE_COMMON && place.reg == REGISTER_INTERRUPT_STATUS) {
        interrupt_clear(chip);
    }
}

static void message_ended(const struct chip *chip)
{
    struct is31fl3741 *self = chip->state;
    const uint8_t frequency = setting(chip, FREQUENCY);
    detection_check_current(chip, &self->detection, (struct place){FUNCTION_PAGE, GLOBAL_CURRENT});
    assume(chip, ASSUME_SPREAD);
    if (setting(chip, PULLS) >> 4 != (setting(chip, PULLS) & 7)) {
        assume(chip, ASSUME_PULLS);
    }
    if (row_count(chip) < ROWS) {
        assume(chip, ASSUME_FEWER_ROWS);
    }
    if (frequency != 0 && frequency != 3 && frequency != 7) {
        assume(chip, ASSUME_SLOWEST);
    }
}

/* ---- The pins: 32 us of PWM, 2 us over which the sinks start, and 2 us with everything off ---- */

static struct drive drive(const struct chip *chip)
{
    static const uint8_t slowdowns[16] = {[3] = 8, [7] = 16, [11] = 32};
    const uint32_t slowdown = (uint32_t)later(1, slowdowns[setting(chip, FREQUENCY)]);
    return (struct drive){.is_enabled = setting(chip, CONFIGURATION) & 1,
                          .layout = {.slot_count = row_count(chip),
                                     .active_units = 34000 * UNITS_PER_NS,
                                     .slot_units = 36000 * UNITS_PER_NS,
                                     .unit_numerator = slowdown,
                                     .unit_denominator = UNITS_PER_NS}};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const uint64_t full = rext_femtoamps(chip, REXT_VOLTS) * setting(chip, GLOBAL_CURRENT) / 256;
    slot_plan_begin(plan, slot, PIN_HIGH);
    plan->switch_pin_count = ROWS;
    /* Assumed (pull-fields): the codes that Table 13 lists under each field count, and not the field's name. */
    plan->switch_pull = setting(chip, PULLS) & 7 ? PIN_LOW : PIN_FLOATING;
    plan->other_pull = setting(chip, PULLS) >> 4 ? PIN_HIGH : PIN_FLOATING;
    if (row_count(chip) == 1) {
        plan->common_count = 0; /* sinks only: the LEDs' anodes are at the supply */
    }
    for (uint8_t column = 0; column < COLUMNS; column++) {
        const uint16_t channel = (uint16_t)(slot * COLUMNS + column);
        slot_plan_add(plan, (struct pulse){full * value_at(chip, place_of(SCALING_PAGE, channel)) / 256,
                                           column * (uint32_t)STAGGER_UNITS,
                                           value_at(chip, place_of(PWM_PAGE, channel)) * (uint32_t)PWM_STEP_UNITS,
                                           channel, (uint8_t)(ROWS + column)});
    }
}

static void explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct place configuration = {FUNCTION_PAGE, CONFIGURATION};
    why_shutdown(chip, chain, configuration, "set SSD (D0 of 00h on page 4)");
    why_blocks_if(why_register(chip, chain, "scan size", configuration, "SW1 to SW%u", row_count(chip)),
                  channel / COLUMNS >= row_count(chip), "lower SWS (D7:D4 of 00h on page 4) to scan more rows");
    why_byte(chip, chain, "PWM", place_of(PWM_PAGE, channel));
    why_byte(chip, chain, "scaling", place_of(SCALING_PAGE, channel));
    why_byte(chip, chain, "global current", (struct place){FUNCTION_PAGE, GLOBAL_CURRENT});
}

static const struct chip_model model = {
    .paging = PAGING_LOCKED,
    .sdb_rise_drops_transfer = true,
    .deghosting = {.first = {FUNCTION_PAGE, PULLS}, .bits = 0x77, .fix = "choose pull resistors"},
    .shared_assumptions =
        SCAN_ASSUMPTIONS | ASSUMES(ASSUME_RESERVED_PAGE) | ASSUMES(ASSUME_UNLOCK) | ASSUMES(ASSUME_INTERRUPT_MASK),
    .assumptions = assumptions,
    .assumption_count = COUNT_OF(assumptions),
    .pulls_intb_low = interrupt_is_pending,
    .written = written,
    .reading = reading,
    .message_ended = message_ended,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = next_change,
    .explain = explain,
};

const struct chip_type is31fl3741_type = {
    .name = "is31fl3741",
    .title = "IS31FL3741",
    .alias = "is31fl3741a",
    .summary = "9x39 LEDs with 8-bit PWM and 8-bit scaling, open/short detection",
    .addresses = {0x30, 0x31, 0x32, 0x33},
    .address_count = 4,
    .fastest_clock_hz = 1000000,
    .shortest_intervals = fast_mode_plus_intervals,
    .channel_count = LED_COUNT,
    .matrix_pin_count = ROWS + COLUMNS,
    .control_pins = 1 << PIN_SDB | 1 << PIN_INTB,
    .electrical = {.running_na = 4000000,
                   .software_shutdown_na = 1000,
                   .hardware_shutdown_na = 1000,
                   .headroom_mv = 900,
                   .thermal_mc_per_w = 33100,
                   OPERATING_RANGE(125),
                   .default_rext_ohms = 10000,
                   .full_peak_na = NANOAMPS(FULL_PEAK_MA),
                   .full_level_na = NANOAMPS(FULL_PEAK_MA * 255 / 256 * 32 / 36 / ROWS)},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = grid_channel,
    .matrix_pin_name = grid_pin_name,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl3741),
    .ops = &core_ops,
    .model = &model,
    .variant = &grid,
};
