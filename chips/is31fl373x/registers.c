/* The register table that the four parts share, and what sets each apart. */
#include "chips/is31fl373x/is31fl373x.h"

#define PULL_RESISTORS "none|0.5k|1k|2k|4k|8k|16k|32k"

static const struct register_field mask_fields[] = {
    {"IAC", 3, .width = 1}, {"IAB", 2, .width = 1}, {"IS", 1, .width = 1}, {"IO", 0, .width = 1}, {0}};
static const struct register_field status_fields[] = {{"ABM3", 4, .width = 1}, {"ABM2", 3, .width = 1},
                                                      {"ABM1", 2, .width = 1}, {"SB", 1, .width = 1},
                                                      {"OB", 0, .width = 1},   {0}};
static const struct register_field mode_fields[] = {{"ABMS", 0, 2, .labels = "PWM|ABM-1|ABM-2|ABM-3"}, {0}};
static const struct register_field configuration_fields[] = {
    {"SYNC", 6, 2, .labels = "off|master|slave|off"},
    {"OSD", 2, 1, .labels = "off|detect"},
    {"B_EN", 1, 1, .labels = "off|on"},
    {"SSD", 0, 1, .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{"GCC", 0, .width = 8}, {0}};
static const struct register_field rise_fields[] = {BREATH_RAMP_FIELD("T1", 5), BREATH_LIT_FIELD(1), {0}};
static const struct register_field fall_fields[] = {BREATH_RAMP_FIELD("T3", 5), BREATH_DARK_FIELD(1), {0}};
static const struct register_field pull_up_fields[] = {{"PUR", 0, 3, .labels = PULL_RESISTORS}, {0}};
static const struct register_field pull_down_fields[] = {{"PDR", 0, 3, .labels = PULL_RESISTORS}, {0}};

static const struct register_page pages[] = {{PAGE_COMMON, "every page"},
                                             {CONTROL_PAGE, "LED control"},
                                             {PWM_PAGE, "PWM"},
                                             {MODE_PAGE, "breath mode"},
                                             {FUNCTION_PAGE, "function"}};

#define COMMON(reg, name, access, field_list)                          \
    {                                                                  \
        PAGE_COMMON, 0, reg, reg, name, access, .fields = (field_list) \
    }
#define FUNCTION(reg, name, field_list)                                        \
    {                                                                          \
        FUNCTION_PAGE, 0, reg, reg, name, ACCESS_WRITE, .fields = (field_list) \
    }
#define ENGINE(reg, name)                                                                                             \
    FUNCTION(reg, name " fade-in and hold", rise_fields), FUNCTION((reg) + 1, name " fade-out and off", fall_fields), \
        FUNCTION((reg) + 2, name " loop", breath_loop_fields),                                                        \
        FUNCTION((reg) + 3, name " loop count", breath_count_fields)

#define CELL_BYTES(page, name, ...)                                 \
    {                                                               \
        page, 0, 0, CELL_COUNT - 1, name, ACCESS_WRITE, __VA_ARGS__ \
    }
#define CELL_BITS(first, name, access)                                      \
    {                                                                       \
        CONTROL_PAGE, 0, first, (first) + CELL_COUNT / 8 - 1, name, access, \
            .role = (access) == ACCESS_WRITE ? ROLE_ENABLE : ROLE_MEMORY    \
    }

/* The arguments say what sets the part's PWM page apart. */
/* clang-format off */
#define RANGES(...) {                                                                        \
    COMMON(REGISTER_WRITE_LOCK, "write lock", ACCESS_BOTH, NULL),                            \
    COMMON(REGISTER_PAGE_SELECT, "page select", ACCESS_WRITE, NULL),                         \
    CELL_BYTES(PWM_PAGE, "PWM", ROLE_BRIGHTNESS, __VA_ARGS__),                               \
    CELL_BITS(ON_BITS, "on/off", ACCESS_WRITE),                                              \
    CELL_BITS(OPEN_BITS, "open", ACCESS_READ),                                               \
    CELL_BITS(SHORT_BITS, "short", ACCESS_READ),                                             \
    CELL_BYTES(MODE_PAGE, "breath mode", ROLE_MEMORY, .fields = mode_fields),                \
    COMMON(REGISTER_INTERRUPT_MASK, "interrupt mask", ACCESS_WRITE, mask_fields),            \
    COMMON(REGISTER_INTERRUPT_STATUS, "interrupt status", ACCESS_READ, status_fields),       \
    FUNCTION(CONFIGURATION, "configuration", configuration_fields),                          \
    FUNCTION(GLOBAL_CURRENT, "global current", current_fields),                              \
    ENGINE(ENGINES, "ABM-1"),                                                                \
    ENGINE(ENGINES + 4, "ABM-2"),                                                            \
    ENGINE(ENGINES + 8, "ABM-3"),                                                            \
    FUNCTION(TIME_UPDATE, "time update", NULL),                                              \
    FUNCTION(SWITCH_PULL_UP, "SW pull-up", pull_up_fields),                                  \
    FUNCTION(SOURCE_PULL_DOWN, "CS pull-down", pull_down_fields),                            \
    {FUNCTION_PAGE, 0, RESET, RESET, "reset", .access = ACCESS_READ},                        \
}
/* clang-format on */

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg, uint16_t channels[8])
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

#define FAMILY(number, rows, columns)                                                                                  \
    .name = "is31fl" #number, .title = "IS31FL" #number, .fastest_clock_hz = 1000000,                                  \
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
#define CELL_LEVEL_NA 3268433

static const struct is31fl373x_part part_3733 = {
    .grid = {.rows = 12, .columns = 16},
    .source_of = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
};
static const struct register_range ranges_3733[] = RANGES(.gap_columns = 0);

const struct chip_type is31fl3733_type = {
    FAMILY(3733, 12, 16),
    TWO_STRAPS,
    .summary = "12x16 LEDs with 8-bit PWM, three breath engines, open/short detection, SYNC",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 450,
                   .thermal_mc_per_w = 30000,
                   .default_rext_ohms = 20000,
                   .full_peak_na = 41835938,
                   .full_level_na = CELL_LEVEL_NA},
};

static const struct is31fl373x_part part_3736 = {
    .grid = {.rows = 12, .columns = 8},
    .source_of = {0, NO_LED, 1, NO_LED, 2, NO_LED, 3, NO_LED, 4, NO_LED, 5, NO_LED, 6, NO_LED, 7, NO_LED},
};
static const struct register_range ranges_3736[] = RANGES(.gap_columns = 0xAAAA);

const struct chip_type is31fl3736_type = {
    FAMILY(3736, 12, 8),
    TWO_STRAPS,
    .summary = "12x8 LEDs, otherwise as the 3733",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 1300000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 320,
                   .thermal_mc_per_w = 24960,
                   .default_rext_ohms = 20000,
                   .full_peak_na = 41835938,
                   .full_level_na = CELL_LEVEL_NA},
};

static const struct is31fl373x_part part_3737 = {
    .grid = {.rows = 12, .columns = 12},
    .source_of = {0, 1, 2, 3, 4, 5, NO_LED, NO_LED, 6, 7, 8, 9, 10, 11, NO_LED, NO_LED},
};
static const struct register_range ranges_3737[] = RANGES(.gap_columns = 0xC0C0, .undefined_at_power_on = true);

const struct chip_type is31fl3737_type = {
    FAMILY(3737, 12, 12),
    ONE_STRAP,
    .summary = "12x12 LEDs, otherwise as the 3733",
    .control_pins = PINS | 1 << PIN_IICRST,
    .electrical = {.running_na = 2000000,
                   .software_shutdown_na = 2000,
                   .hardware_shutdown_na = 2000,
                   .headroom_mv = 400,
                   .thermal_mc_per_w = 24960,
                   .default_rext_ohms = 20000,
                   .full_peak_na = 41835938,
                   .full_level_na = CELL_LEVEL_NA},
};

static const struct is31fl373x_part part_3738 = {
    .grid = {.rows = 6, .columns = 8},
    .source_of = {0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7},
};
static const struct register_range ranges_3738[] = RANGES(.gap_columns = 0);

const struct chip_type is31fl3738_type = {
    FAMILY(3738, 6, 8),
    ONE_STRAP,
    .summary = "6x8 LEDs of four cells each, otherwise as the 3733",
    .control_pins = PINS,
    .electrical = {.running_na = 2170000,
                   .software_shutdown_na = 3000,
                   .hardware_shutdown_na = 3000,
                   .headroom_mv = 700,
                   .thermal_mc_per_w = 41500,
                   .default_rext_ohms = 20000,
                   .full_peak_na = 2 * 41835938,
                   .full_level_na = 4 * CELL_LEVEL_NA},
};
