/* IS31FL3743A, after its datasheet, Rev. A (2018): 11 x 18 LEDs with 8-bit PWM and 8-bit scaling.
 * Pins: SW1 to SW11, CS1 to CS18, SDB, SYNC, ADDR1, ADDR2 and ISET.
 *
 * Not modelled: LGC's logic levels, spread spectrum, thermal roll-off, and ghost light. */
#include "chips/is31fl374x/is31fl374x.h"

/* Tables 5 and 8. */
enum { PWM_PAGE, SCALING_PAGE, FUNCTION_PAGE };
enum { FIRST_LED = 0x01, TEMPERATURE = 0x24, SPREAD_SPECTRUM = 0x25, RESET = 0x2F };
enum { PHASE_DELAY_BIT = 0x80, SWITCH_ALWAYS_BIT = 0x40, SINK_ALWAYS_BIT = 0x04 };

#define ROWS 11
#define COLUMNS 18
#define REXT_VOLTS 343 /* Formula 3 */
#define FULL_PEAK_MA (REXT_VOLTS / 10.0 * 255 / 256 * 255 / 256)

/* Formula 2 and Figure 12. The units make a PWM step and the steps between the sinks' starts whole. */
#define SCAN_NS 33000
#define STAGGER_NS 300  /* tNOL2: from CS1 to CS18 */
#define BLANKING_NS 830 /* tNOL1 */
#define SLOT_NS (SCAN_NS + STAGGER_NS + BLANKING_NS)
#define UNITS_PER_NS (32 * (COLUMNS - 1))

enum { ASSUME_ID = PART_ASSUMPTIONS, ASSUME_PHASE_DELAY, ASSUME_SYNC };

static const struct assumption assumptions[] = {
    {"fewer-rows", "A slot keeps its length with fewer rows; with sinks only there is one, from SW1's data.",
     SHAPES_STATE},
    {"sink-spread", "The sinks start one after another, evenly over 0.3 us.", SHAPES_PULSES},
    {"reset-page", "A reset selects page 0.", SHAPES_STATE},
    {"detect-time",
     "Results replace the old ones two scan cycles after any change of OSDE to 01 or 10, with any setup.",
     SHAPES_STATE},
    {"id", "FCh reads as twice the address.", SHAPES_STATE},
    {"phase-delay", "With PHC the pulses of the even-numbered CS pins end with the PWM period.", SHAPES_PULSES},
    {"sync-slave",
     "A slave shares its master's oscillator, and its scan phase if they scan as many rows; it is dark without it.",
     SHAPES_STATE},
};

#define PULL_RESISTORS "none|0.5k|1k|2k|1k always|2k always|4k always|8k always"

/* Tables 9 to 14. */
static const struct register_field configuration_fields[] = {
    {FIELD("SWS", 7, 4), .labels = "11 rows|10 rows|9 rows|8 rows|7 rows|6 rows|5 rows|4 rows|3 rows|2 rows|sinks only",
     .if_reserved = "it scans all eleven rows. Use 0 to 10"},
    {FIELD("LGC", 3, 3), .labels = "1.4V/0.4V|2.4V/0.6V"},
    {OSDE_FIELD, .labels = "off|open|short|off"},
    {FIELD("SSD", 0, 0), .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{FIELD("GCC", 7, 0)}, {0}};
static const struct register_field pull_fields[] = {
    {FIELD("PHC", 7, 7), .labels = "off|on"},
    {FIELD("SWPDR", 6, 4), .labels = PULL_RESISTORS},
    {FIELD("CSPUR", 2, 0), .labels = PULL_RESISTORS},
    {0},
};
static const struct register_field temperature_fields[] = {
    {FIELD("TS", 3, 2), .labels = "140C|120C|100C|90C"}, {FIELD("TROF", 1, 0), .labels = "100%|75%|55%|30%"}, {0}};
static const struct register_field spread_fields[] = {
    {FIELD("SYNC", 7, 6), .labels = "off|off|slave|master"},
    {FIELD("SSP", 4, 4), .labels = "off|on"},
    {FIELD("RNG", 3, 2), .labels = "5%|15%|24%|34%"},
    {FIELD("CLT", 1, 0), .labels = "1980us|1200us|820us|660us"},
    {0},
};

static const struct register_page pages[] = {
    {PAGE_COMMON, "every page"}, {PWM_PAGE, "PWM"}, {SCALING_PAGE, "scaling"}, {FUNCTION_PAGE, "function"}};

#define SETTING(reg) AT(FUNCTION_PAGE, reg), .access = ACCESS_BOTH

/* Tables 2, 5 and 8. */
static const struct register_range ranges[] = {
    {AT(PAGE_COMMON, REGISTER_WRITE_LOCK), .name = "write lock", .access = ACCESS_BOTH},
    {AT(PAGE_COMMON, REGISTER_PAGE_SELECT), .name = "page select", .access = ACCESS_WRITE},
    {SPAN(PWM_PAGE, FIRST_LED, 0xC6), .name = "PWM", .access = ACCESS_BOTH, .role = ROLE_BRIGHTNESS},
    {SPAN(SCALING_PAGE, FIRST_LED, 0xC6), .name = "scaling", .access = ACCESS_BOTH, .role = ROLE_ENABLE},
    {AT(PAGE_COMMON, REGISTER_ID), .name = "ID", .access = ACCESS_READ},
    {SETTING(CONFIGURATION), .name = "configuration", .fields = configuration_fields},
    {SETTING(GLOBAL_CURRENT), .name = "global current", .fields = current_fields},
    {SETTING(PULLS), .name = "pull resistors", .reset_value = 0x33, .fields = pull_fields},
    {SPAN(FUNCTION_PAGE, RESULTS, 0x23), .name = "open/short", .access = ACCESS_READ, .role = ROLE_MEMORY},
    {SETTING(TEMPERATURE), .name = "temperature status", .fields = temperature_fields},
    {SETTING(SPREAD_SPECTRUM), .name = "spread spectrum", .fields = spread_fields},
    {AT(FUNCTION_PAGE, RESET), .name = "reset", .access = ACCESS_WRITE},
};

/* Figure 9. */
static struct place pwm_place(unsigned channel)
{
    return (struct place){PWM_PAGE, (uint8_t)(FIRST_LED + channel)};
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
{
    if (page == FUNCTION_PAGE) {
        return is31fl374x_result_channels(type, reg, channels);
    }
    channels[0] = (uint8_t)(reg - FIRST_LED);
    return page < FUNCTION_PAGE && channels[0] < ROWS * COLUMNS;
}

static const struct is31fl374x_part part = {
    .grid = {.rows = ROWS, .columns = COLUMNS, .rows_are_anodes = true},
    .function_page = FUNCTION_PAGE,
    .reset_register = RESET,
    .results_per_byte = 6,
    .osde_11 = DETECT_NOTHING,
    .rext_volts = REXT_VOLTS,
    .pwm_step_units = SCAN_NS * UNITS_PER_NS / 256,
    .stagger_units = STAGGER_NS * UNITS_PER_NS / (COLUMNS - 1),
    .pwm_place = pwm_place,
    .scaling_page_offset = SCALING_PAGE - PWM_PAGE,
};

static sim_time next_change(const struct chip *chip)
{
    const struct is31fl374x *self = chip->state;
    return detection_due(chip, &self->detection);
}

static void settle(const struct chip *chip)
{
    is31fl374x_set_id(chip);
    if (next_change(chip) <= core_of(chip)->now) {
        is31fl374x_store_results(chip);
    }
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    is31fl374x_reading(chip, place, byte);
    if (place.page == PAGE_COMMON && place.reg == REGISTER_ID) {
        assume(chip, ASSUME_ID);
    }
}

/* "Open/short detect function" gives two setups: GCC 0Fh to 40h with no pulls, or 01h to 40h with 02h = 30h. */
static void check_detection_setup(const struct chip *chip)
{
    struct is31fl374x *self = chip->state;
    const unsigned pulls = function_register(chip, PULLS) & ~(unsigned)PHASE_DELAY_BIT;
    const uint8_t current = function_register(chip, GLOBAL_CURRENT);
    if (pulls != 0x00 && pulls != 0x30) {
        detection_report_setup(chip, &self->detection, (struct place){FUNCTION_PAGE, PULLS},
                               "write 00h or 30h to it first, and 0Fh to 01h");
    } else if (current < (pulls ? 0x01 : 0x0F) || current > 0x40) {
        detection_report_setup(chip, &self->detection, (struct place){FUNCTION_PAGE, GLOBAL_CURRENT},
                               "write 0Fh to it first");
    }
}

static void message_ended(const struct chip *chip)
{
    check_detection_setup(chip);
    if (function_register(chip, PULLS) & PHASE_DELAY_BIT) {
        assume(chip, ASSUME_PHASE_DELAY);
    }
    if (core_of(chip)->drive.clock_role == CLOCK_SLAVE) {
        assume(chip, ASSUME_SYNC);
    }
}

static struct drive drive(const struct chip *chip)
{
    static const enum clock_role roles[] = {CLOCK_OWN, CLOCK_OWN, CLOCK_SLAVE, CLOCK_MASTER};
    return (struct drive){.is_enabled = function_register(chip, CONFIGURATION) & 1,
                          .clock_role = roles[function_register(chip, SPREAD_SPECTRUM) >> 6],
                          .layout = {.slot_count = is31fl374x_rows(chip),
                                     .active_units = (SCAN_NS + STAGGER_NS) * UNITS_PER_NS,
                                     .slot_units = SLOT_NS * UNITS_PER_NS,
                                     .unit_numerator = 1,
                                     .unit_denominator = UNITS_PER_NS}};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const uint8_t pulls = function_register(chip, PULLS);
    is31fl374x_plan_slot(chip, slot, plan);
    plan->switch_pull = pulls & 0x70 ? PIN_LOW : PIN_FLOATING;
    plan->other_pull = pulls & 0x07 ? PIN_HIGH : PIN_FLOATING;
    plan->switch_pulls_always = pulls & SWITCH_ALWAYS_BIT;
    plan->other_pulls_always = pulls & SINK_ALWAYS_BIT;
    /* Assumed (phase-delay). Columns count from 0 here, so CS2 is odd. */
    for (size_t i = 0; (pulls & PHASE_DELAY_BIT) && i < plan->pulse_count; i++) {
        struct pulse *pulse = &plan->pulses[i];
        pulse->start += pulse->channel % COLUMNS % 2 ? SCAN_NS * UNITS_PER_NS - pulse->width : 0;
    }
}

static void explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    grid_explain_clock(chip, chain, (struct place){FUNCTION_PAGE, SPREAD_SPECTRUM});
    is31fl374x_explain(chip, channel, chain);
}

static const struct chip_model model = {
    .paging = PAGING_LOCKED,
    .sdb_rise_drops_transfer = true,
    .shared_assumptions = SCAN_ASSUMPTIONS | ASSUMES(ASSUME_RESERVED_PAGE) | ASSUMES(ASSUME_UNLOCK),
    .assumptions = assumptions,
    .assumption_count = COUNT_OF(assumptions),
    .written = is31fl374x_written,
    .reading = reading,
    .message_ended = message_ended,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = next_change,
    .explain = explain,
};

const struct chip_type is31fl3743a_type = {
    .name = "is31fl3743a",
    .title = "IS31FL3743A",
    .summary = "11x18 LEDs with 8-bit PWM and 8-bit scaling, open/short detection, SYNC",
    .addresses = {0x20, 0x21, 0x22, 0x23, 0x24, 0x25, 0x26, 0x27, 0x28, 0x29, 0x2A, 0x2B, 0x2C, 0x2D, 0x2E, 0x2F},
    .address_count = 16,
    .fastest_clock_hz = 1000000,
    .shortest_intervals = fast_mode_plus_intervals,
    .channel_count = ROWS * COLUMNS,
    .matrix_pin_count = ROWS + COLUMNS,
    .control_pins = 1 << PIN_SDB | 1 << PIN_SYNC,
    .sync_wire = 1,
    /* The table of electrical characteristics. */
    .electrical = {.running_na = 1800000,
                   .software_shutdown_na = 1300,
                   .hardware_shutdown_na = 1300,
                   .headroom_mv = 550 + 450,
                   .thermal_mc_per_w = 41600,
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
