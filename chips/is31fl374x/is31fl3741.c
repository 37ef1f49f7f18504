/* IS31FL3741, after the IS31FL3741A's datasheet, Rev. C (2020): 9 x 39 LEDs with 8-bit PWM and 8-bit scaling.
 * Pins: SW1 to SW9, CS1 to CS39, SDB, INTB, ADDR and ISET.
 *
 * Not modelled: LGC's logic levels, ghost light, and thermal shutdown. */
#include "chips/is31fl374x/is31fl374x.h"

/* Tables 10 to 15. */
enum { FUNCTION_PAGE = 4, FREQUENCY = 0x36, RESET = 0x3F };
enum { AUTO_CLEAR_BIT = 0x10 };

#define ROWS 9
#define COLUMNS 39
#define FIRST_PAGE_LEDS 180 /* Figure 8 */
#define MAIN_COLUMNS 30
#define EXTRA_COLUMNS (COLUMNS - MAIN_COLUMNS)
#define REXT_VOLTS 383 /* Formula 3 */
#define FULL_PEAK_MA (REXT_VOLTS / 10.0 * 255 / 256 * 255 / 256)

/* Formula 2 and Figure 11, at 29 kHz. The units make the steps between the sinks' starts whole. */
#define SCAN_NS 32000
#define STAGGER_NS 2000  /* tNOL2: from CS1 to CS39 */
#define BLANKING_NS 2000 /* tNOL1 */
#define SLOT_NS (SCAN_NS + STAGGER_NS + BLANKING_NS)
#define UNITS_PER_NS (COLUMNS - 1)

enum { ASSUME_SLOWEST = PART_ASSUMPTIONS, ASSUME_PULLS };

static const struct assumption assumptions[] = {
    {"fewer-rows", "With n rows the duty is 32/36/n; with sinks only there is one slot, from SW1's data.",
     SHAPES_STATE},
    {"sink-spread", "The sinks start one after another, evenly over 2 us.", SHAPES_PULSES},
    {"reset-page", "A reset selects page 0.", SHAPES_STATE},
    {"detect-time",
     "Results take two scan cycles from any change of OSDE, at any current, and interrupt as on the 3733.",
     SHAPES_STATE},
    {"pwm-frequency", "PFS = 1011 makes a slot 32 times as long, and a code not in the table acts as 0000.",
     SHAPES_STATE},
    {"pull-fields", "PUR (D2:D0 of 02h) pulls SW down and PDR pulls CS up, whatever their names say.", SHAPES_PULSES},
};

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

/* Tables 2, 7 and 10. */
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
static struct place pwm_place(unsigned channel)
{
    const unsigned row = channel / COLUMNS;
    const unsigned column = channel % COLUMNS;
    const unsigned index = column < MAIN_COLUMNS ? row * MAIN_COLUMNS + column
                                                 : ROWS * MAIN_COLUMNS + row * EXTRA_COLUMNS + column - MAIN_COLUMNS;
    return (struct place){(uint8_t)(index / FIRST_PAGE_LEDS), (uint8_t)(index % FIRST_PAGE_LEDS)};
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
{
    if (page == FUNCTION_PAGE) {
        return is31fl374x_result_channels(type, reg, channels);
    }
    const unsigned index = page % 2U * FIRST_PAGE_LEDS + reg;
    const unsigned extra = index - ROWS * MAIN_COLUMNS;
    channels[0] = (uint16_t)(index < ROWS * MAIN_COLUMNS
                                 ? index / MAIN_COLUMNS * COLUMNS + index % MAIN_COLUMNS
                                 : extra / EXTRA_COLUMNS * COLUMNS + MAIN_COLUMNS + extra % EXTRA_COLUMNS);
    return page < FUNCTION_PAGE && reg < FIRST_PAGE_LEDS && index < ROWS * COLUMNS;
}

static const struct is31fl374x_part part = {
    .grid = {.rows = ROWS, .columns = COLUMNS, .rows_are_anodes = true},
    .function_page = FUNCTION_PAGE,
    .reset_register = RESET,
    .results_per_byte = 8,
    .osde_11 = DETECT_OPEN,
    .rext_volts = REXT_VOLTS,
    .pwm_step_units = SCAN_NS * UNITS_PER_NS / 256,
    .stagger_units = STAGGER_NS * UNITS_PER_NS / (COLUMNS - 1),
    .pwm_place = pwm_place,
    .scaling_page_offset = 2,
};

static sim_time next_change(const struct chip *chip)
{
    const struct is31fl374x *self = chip->state;
    return earlier(detection_due(chip, &self->detection),
                   interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT));
}

static void settle(const struct chip *chip)
{
    struct is31fl374x *self = chip->state;
    is31fl374x_set_id(chip);
    if (!self->core.is_detecting && !interrupt_is_pending(chip)) {
        return;
    }
    for (sim_time at = next_change(chip); at <= self->core.now; at = next_change(chip)) {
        if (at == interrupt_release_time(chip, &self->interrupt, AUTO_CLEAR_BIT)) {
            interrupt_clear(chip);
        } else {
            interrupt_raise_faults(chip, &self->interrupt, is31fl374x_store_results(chip), at);
        }
    }
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    is31fl374x_reading(chip, place, byte);
    if (place.page == PAGE_COMMON && place.reg == REGISTER_INTERRUPT_STATUS) {
        interrupt_clear(chip);
    }
}

static void message_ended(const struct chip *chip)
{
    struct is31fl374x *self = chip->state;
    const uint8_t frequency = function_register(chip, FREQUENCY);
    detection_check_current(chip, &self->detection, (struct place){FUNCTION_PAGE, GLOBAL_CURRENT});
    if (function_register(chip, PULLS) >> 4 != (function_register(chip, PULLS) & 7)) {
        assume(chip, ASSUME_PULLS);
    }
    if (frequency != 0 && frequency != 3 && frequency != 7) {
        assume(chip, ASSUME_SLOWEST);
    }
}

static struct drive drive(const struct chip *chip)
{
    static const uint8_t slowdowns[16] = {[3] = 8, [7] = 16, [11] = 32}; /* Table 15 */
    const uint32_t slowdown = (uint32_t)later(1, slowdowns[function_register(chip, FREQUENCY)]);
    return (struct drive){.is_enabled = function_register(chip, CONFIGURATION) & 1,
                          .layout = {.slot_count = is31fl374x_rows(chip),
                                     .active_units = (SCAN_NS + STAGGER_NS) * UNITS_PER_NS,
                                     .slot_units = SLOT_NS * UNITS_PER_NS,
                                     .unit_numerator = slowdown,
                                     .unit_denominator = UNITS_PER_NS}};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    is31fl374x_plan_slot(chip, slot, plan);
    /* Assumed (pull-fields): the codes that Table 13 lists under each field count, and not the field's name. */
    plan->switch_pull = function_register(chip, PULLS) & 7 ? PIN_LOW : PIN_FLOATING;
    plan->other_pull = function_register(chip, PULLS) >> 4 ? PIN_HIGH : PIN_FLOATING;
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
    .written = is31fl374x_written,
    .reading = reading,
    .message_ended = message_ended,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = next_change,
    .explain = is31fl374x_explain,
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
    .channel_count = ROWS * COLUMNS,
    .matrix_pin_count = ROWS + COLUMNS,
    .control_pins = 1 << PIN_SDB | 1 << PIN_INTB,
    /* The table of electrical characteristics, at 5 V. */
    .electrical = {.running_na = 4000000,
                   .software_shutdown_na = 1000,
                   .hardware_shutdown_na = 1000,
                   .headroom_mv = 900,
                   .thermal_mc_per_w = 33100,
                   OPERATING_RANGE(125),
                   .default_rext_ohms = 10000,
                   .full_peak_na = NANOAMPS(FULL_PEAK_MA),
                   .full_level_na = NANOAMPS(FULL_PEAK_MA * 255 / 256 * SCAN_NS / SLOT_NS / ROWS)},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = grid_channel,
    .matrix_pin_name = grid_pin_name,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl374x),
    .ops = &core_ops,
    .model = &model,
    .variant = &part,
};
