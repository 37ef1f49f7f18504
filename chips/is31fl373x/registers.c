/* The register table that the parts share, and what sets each apart. */
#include "chips/is31fl373x/is31fl373x.h"

#define PULL_RESISTORS "none|0.5k|1k|2k|4k|8k|16k|32k"

static const struct register_field mask_fields[] = {
    {FIELD("IAC", 3, 3)}, {FIELD("IAB", 2, 2)}, {FIELD("IS", 1, 1)}, {FIELD("IO", 0, 0)}, {0}};
static const struct register_field status_fields[] = {
    {FIELD("ABM3", 4, 4)}, {FIELD("ABM2", 3, 3)}, {FIELD("ABM1", 2, 2)}, {FIELD("SB", 1, 1)}, {FIELD("OB", 0, 0)}, {0}};
static const struct register_field mode_fields[] = {{FIELD("ABMS", 1, 0), .labels = "PWM|ABM-1|ABM-2|ABM-3"}, {0}};
static const struct register_field configuration_fields[] = {
    {FIELD("SYNC", 7, 6), .labels = "off|master|slave|off"},
    {FIELD("OSD", 2, 2), .labels = "off|detect"},
    {FIELD("B_EN", 1, 1), .labels = "off|on"},
    {FIELD("SSD", 0, 0), .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{FIELD("GCC", 7, 0)}, {0}};
static const struct register_field rise_fields[] = {
    {FIELD("T1", 7, 5), .labels = BREATH_TIMES}, {FIELD("T2", 4, 1), BREATH_T2_CODES}, {0}};
static const struct register_field fall_fields[] = {
    {FIELD("T3", 7, 5), .labels = BREATH_TIMES}, {FIELD("T4", 4, 1), BREATH_T4_CODES}, {0}};
static const struct register_field pull_up_fields[] = {{FIELD("PUR", 2, 0), .labels = PULL_RESISTORS}, {0}};
static const struct register_field pull_down_fields[] = {{FIELD("PDR", 2, 0), .labels = PULL_RESISTORS}, {0}};

/* What the B parts have instead. Their 68k and second 0.5k are as both datasheets print them. */
static const struct register_field b_configuration_fields[] = {
    {FIELD("SYNC", 7, 6), .labels = "off|master|slave|off"},
    {FIELD("PFS", 5, 3), .labels = "8.4kHz|4.2kHz|26.7kHz|2.1kHz|1.05kHz",
     .if_reserved = "it acts as 8.4kHz. Use 0 to 4"},
    {FIELD("OSD", 2, 2), .labels = "off|detect"},
    {FIELD("B_EN", 1, 1), .labels = "off|on"},
    {FIELD("SSD", 0, 0), .labels = "shutdown|run"},
    {0},
};
static const struct register_field b_pull_up_fields[] = {
    {FIELD("PUR", 2, 0), .labels = "none|0.5k|0.5k|3k always|4k always|8k always|16k always|32k"}, {0}};
static const struct register_field b_pull_down_fields[] = {
    {FIELD("PDR", 2, 0), .labels = "none|0.5k|0.5k|3k always|68k always|8k always|16k always|32k"}, {0}};

static const struct register_page pages[] = {{PAGE_COMMON, "every page"},
                                             {CONTROL_PAGE, "LED control"},
                                             {PWM_PAGE, "PWM"},
                                             {MODE_PAGE, "breath mode"},
                                             {FUNCTION_PAGE, "function"}};

/* clang-format off */
#define FUNCTION(reg) AT(FUNCTION_PAGE, reg), .access = ACCESS_WRITE
#define ENGINE(reg, title)                                                                                     \
    {FUNCTION(reg), .name = title " fade-in and hold", .fields = rise_fields},                                 \
    {FUNCTION((reg) + 1), .name = title " fade-out and off", .fields = fall_fields},                           \
    {FUNCTION((reg) + 2), .name = title " loop", .fields = breath_loop_fields},                                \
    {FUNCTION((reg) + 3), .name = title " loop count", .fields = breath_count_fields}

/* Tables 2 to 12. `prefix` chooses the B parts' fields, and the other arguments set the part's PWM page apart. */
#define RANGES(prefix, ...)                                                                                    \
    {AT(PAGE_COMMON, REGISTER_WRITE_LOCK), .name = "write lock", .access = ACCESS_BOTH},                       \
    {AT(PAGE_COMMON, REGISTER_PAGE_SELECT), .name = "page select", .access = ACCESS_WRITE},                    \
    {SPAN(PWM_PAGE, 0x00, 0xBF), .name = "PWM", .access = ACCESS_WRITE, .role = ROLE_BRIGHTNESS, __VA_ARGS__}, \
    {SPAN(CONTROL_PAGE, ON_BITS, 0x17), .name = "on/off", .access = ACCESS_WRITE, .role = ROLE_ENABLE},        \
    {SPAN(CONTROL_PAGE, OPEN_BITS, 0x2F), .name = "open", .access = ACCESS_READ, .role = ROLE_MEMORY},         \
    {SPAN(CONTROL_PAGE, SHORT_BITS, 0x47), .name = "short", .access = ACCESS_READ, .role = ROLE_MEMORY},       \
    {SPAN(MODE_PAGE, 0x00, 0xBF), .name = "breath mode", .access = ACCESS_WRITE, .role = ROLE_MEMORY,          \
     .fields = mode_fields},                                                                                   \
    {AT(PAGE_COMMON, 0xF0), .name = "interrupt mask", .access = ACCESS_WRITE, .fields = mask_fields},          \
    {AT(PAGE_COMMON, 0xF1), .name = "interrupt status", .access = ACCESS_READ, .fields = status_fields},       \
    {FUNCTION(CONFIGURATION), .name = "configuration", .fields = prefix##configuration_fields},                \
    {FUNCTION(GLOBAL_CURRENT), .name = "global current", .fields = current_fields},                            \
    ENGINE(0x02, "ABM-1"), ENGINE(0x06, "ABM-2"), ENGINE(0x0A, "ABM-3"),                                       \
    {FUNCTION(TIME_UPDATE), .name = "time update"},                                                            \
    {FUNCTION(SWITCH_PULL_UP), .name = "SW pull-up", .fields = prefix##pull_up_fields},                        \
    {FUNCTION(SOURCE_PULL_DOWN), .name = "CS pull-down", .fields = prefix##pull_down_fields},                  \
    {AT(FUNCTION_PAGE, RESET), .name = "reset", .access = ACCESS_READ}
/* clang-format on */

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
{
    const bool is_bits = page == CONTROL_PAGE && reg < SHORT_BITS + OPEN_BITS;
    const bool is_byte = (page == PWM_PAGE || page == MODE_PAGE) && reg < CELL_COUNT;
    const unsigned first_cell = is_bits ? reg % OPEN_BITS * 8U : reg;
    size_t count = 0;
    for (unsigned i = 0; i < (is_bits ? 8U : is_byte); i++) {
        const int channel = channel_of_cell(type->variant, first_cell + i);
        if (channel != NO_LED && (count == 0 || channels[count - 1] != channel)) {
            channels[count++] = (uint16_t)channel;
        }
    }
    return count;
}

#define FAMILY(number, printed, rows, columns)                                                                         \
    .name = "is31fl" #number, .title = "IS31FL" #printed, .fastest_clock_hz = 1000000,                                 \
    .shortest_intervals = fast_mode_plus_intervals, .channel_count = (rows) * (columns),                               \
    .matrix_pin_count = (rows) + (columns),                                                                            \
    .registers = {pages, COUNT_OF(pages), ranges_##number, COUNT_OF(ranges_##number)}, .channel = grid_channel,        \
    .matrix_pin_name = grid_pin_name, .register_channels = register_channels, .state_size = sizeof(struct is31fl373x), \
    .ops = &core_ops, .model = &is31fl373x_model, .variant = &part_##number

#define ONE_STRAP .addresses = {0x50, 0x55, 0x5A, 0x5F}, .address_count = 4
#define TWO_STRAPS                                                                                                 \
    .addresses = {0x50, 0x51, 0x52, 0x53, 0x54, 0x55, 0x56, 0x57, 0x58, 0x59, 0x5A, 0x5B, 0x5C, 0x5D, 0x5E, 0x5F}, \
    .address_count = 16
#define PINS (1 << PIN_SDB | 1 << PIN_INTB | 1 << PIN_SYNC)

/* Formulas 1 to 3 at 20k, for an LED of so many cells at once and in all. The other electrical figures are from each
 * datasheet's table of electrical characteristics. */
#define CELL_PEAK_MA (REXT_VOLTS / 20.0 * 255 / 256)
#define CURRENTS(at_once, in_all)                                                 \
    .default_rext_ohms = 20000, .full_peak_na = (at_once)*NANOAMPS(CELL_PEAK_MA), \
    .full_level_na = (in_all)*NANOAMPS(CELL_PEAK_MA * 255 / SLOT_STEPS / SLOT_COUNT)

/* Datasheet: Rev. B (2016). */
static const struct is31fl373x_part part_3733 = {
    .b_part = "IS31FL3733B",
    .grid = {.rows = 12, .columns = 16},
    .source_of = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
};
static const struct register_range ranges_3733[] = {RANGES(, .gap_columns = 0)};

const struct chip_type is31fl3733_type = {
    FAMILY(3733, 3733, 12, 16),
    TWO_STRAPS,
    .summary = "12x16 LEDs with 8-bit PWM, three breath engines, open/short detection, SYNC",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 450,
                   .thermal_mc_per_w = 30000,
                   OPERATING_RANGE(125),
                   CURRENTS(1, 1)},
};

/* Datasheet: Rev. E (2024). */
static const struct is31fl373x_part part_3733b = {
    .grid = {.rows = 12, .columns = 16},
    .source_of = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    .is_b_part = true,
    .needs_rest_when_fast = true,
};
static const struct register_range ranges_3733b[] = {RANGES(b_, .gap_columns = 0)};

const struct chip_type is31fl3733b_type = {
    FAMILY(3733b, 3733B, 12, 16),
    TWO_STRAPS,
    .summary = "the 3733 with a choice of five PWM frequencies",
    .plain_part = &is31fl3733_type,
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 450,
                   .thermal_mc_per_w = 37500,
                   OPERATING_RANGE(125),
                   CURRENTS(1, 1)},
};

/* Datasheet: Rev. B (2017). */
static const struct is31fl373x_part part_3736 = {
    .grid = {.rows = 12, .columns = 8},
    .source_of = {0, NO_LED, 1, NO_LED, 2, NO_LED, 3, NO_LED, 4, NO_LED, 5, NO_LED, 6, NO_LED, 7, NO_LED},
};
static const struct register_range ranges_3736[] = {RANGES(, .gap_columns = 0xAAAA)};

const struct chip_type is31fl3736_type = {
    FAMILY(3736, 3736, 12, 8),
    TWO_STRAPS,
    .summary = "12x8 LEDs, otherwise as the 3733",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 1300000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 320,
                   .thermal_mc_per_w = 24960,
                   OPERATING_RANGE(125),
                   CURRENTS(1, 1)},
};

/* Datasheet: July 2017, with the figures of Rev. A (2016). */
static const struct is31fl373x_part part_3737 = {
    .b_part = "IS31FL3737B",
    .grid = {.rows = 12, .columns = 12},
    .source_of = {0, 1, 2, 3, 4, 5, NO_LED, NO_LED, 6, 7, 8, 9, 10, 11, NO_LED, NO_LED},
};
static const struct register_range ranges_3737[] = {RANGES(, .gap_columns = 0xC0C0, .undefined_at_power_on = true)};

const struct chip_type is31fl3737_type = {
    FAMILY(3737, 3737, 12, 12),
    ONE_STRAP,
    .summary = "12x12 LEDs, otherwise as the 3733",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 400,
                   .thermal_mc_per_w = 24960,
                   OPERATING_RANGE(125),
                   CURRENTS(1, 1)},
};

/* Datasheet: Rev. B (2020). */
static const struct is31fl373x_part part_3737b = {
    .grid = {.rows = 12, .columns = 12},
    .source_of = {0, 1, 2, 3, 4, 5, NO_LED, NO_LED, 6, 7, 8, 9, 10, 11, NO_LED, NO_LED},
    .is_b_part = true,
    .has_test_mode = true,
};
static const struct register_range ranges_3737b[] = {
    RANGES(b_, .gap_columns = 0xC0C0),
    {FUNCTION(THERMAL_TEST), .name = "test mode data 4"},
    {FUNCTION(TEST_ENABLE), .name = "test mode enable"},
    {SPAN(FUNCTION_PAGE, TEST_DATA, 0xE3), .name = "test mode data", .access = ACCESS_WRITE},
};

const struct chip_type is31fl3737b_type = {
    FAMILY(3737b, 3737B, 12, 12),
    ONE_STRAP,
    .summary = "the 3737 with a choice of five PWM frequencies",
    .plain_part = &is31fl3737_type,
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 400,
                   .thermal_mc_per_w = 31000,
                   OPERATING_RANGE(125),
                   CURRENTS(1, 1)},
};

/* Datasheet: February 2018. */
static const struct is31fl373x_part part_3738 = {
    .grid = {.rows = 6, .columns = 8},
    .source_of = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7},
};
static const struct register_range ranges_3738[] = {RANGES(, .gap_columns = 0)};

const struct chip_type is31fl3738_type = {
    FAMILY(3738, 3738, 6, 8),
    ONE_STRAP,
    .summary = "6x8 LEDs of four cells each, otherwise as the 3733",
    .control_pins = PINS,
    .electrical = {.running_na = 2170000,
                   .software_shutdown_na = 3000,
                   .hardware_shutdown_na = 3000,
                   .headroom_mv = 700,
                   .thermal_mc_per_w = 41500,
                   OPERATING_RANGE(125),
                   CURRENTS(2, 4)},
};
