/* The IS31FL3751 as its datasheet tabulates it. */
#include "chips/is31fl3751/is31fl3751.h"

static const struct register_field configuration_fields[] = {
    {"SWS", 4, 4, .labels = "9 pins|8 pins|7 pins|6 pins|5 pins||||1x8", .reserved_codes = 0xFEE0,
     .if_reserved = "it scans all nine pins. Use 0 to 4, or 8"},
    {"ABM_EN", 3, 1, .labels = "off|on"},
    OSDE_FIELD,
    {"SSD", 0, 1, .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{"GCC", 0, 2, .labels = "4/4|3/4|2/4|1/4"}, {0}};
static const struct register_field frequency_fields[] = {
    {"PHC", 7, 1, .labels = "off|on"},
    {"PWMR", 3, 1, .labels = "12-bit|8-bit"},
    {"PFS", 0, 3, .labels = "8MHz|4MHz|2MHz|1MHz|16MHz|24MHz|1MHz|2MHz"},
    {0},
};
static const struct register_field pull_fields[] = {
    {"PP", 5, 1, .labels = "in blanking|always"},
    {"PEN", 4, 1, .labels = "off|on"},
    {"PV", 0, 3, .labels = "PVCC-0.8V|PVCC-1.0V|PVCC-1.2V|PVCC-1.4V|PVCC-1.6V|PVCC-2.0V|PVCC-2.4V|PVCC-2.8V"},
    {0},
};
static const struct register_field rise_fields[] = {BREATH_RAMP_FIELD("T1", 4), BREATH_LIT_FIELD(0), {0}};
static const struct register_field fall_fields[] = {BREATH_RAMP_FIELD("T3", 4), BREATH_DARK_FIELD(0), {0}};
static const struct register_field spread_fields[] = {{"SSP", 4, 1, .labels = "off|on"}, {0}};

static const struct register_page pages[] = {{PAGE_COMMON, "registers"}};

#define SETTING(reg, name, field_list)                                      \
    {                                                                       \
        PAGE_COMMON, 0, reg, reg, name, ACCESS_BOTH, .fields = (field_list) \
    }

static const struct register_range ranges[] = {
    {PAGE_COMMON, 0, PWM, SCALING - 1, "PWM", ACCESS_WRITE, .role = ROLE_BRIGHTNESS},
    {PAGE_COMMON, 0, SCALING, BREATH_BITS - 1, "scaling", ACCESS_WRITE, .role = ROLE_ENABLE},
    {PAGE_COMMON, 0, BREATH_BITS, BREATH_BITS + PIN_COUNT - 1, "breath enable", ACCESS_WRITE, .role = ROLE_MEMORY},
    SETTING(CONFIGURATION, "configuration", configuration_fields),
    SETTING(GLOBAL_CURRENT, "global current", current_fields),
    SETTING(FREQUENCY, "PWM frequency", frequency_fields),
    SETTING(PULL, "pull voltage", pull_fields),
    SETTING(BREATH_RISE, "fade-in and hold", rise_fields),
    SETTING(BREATH_FALL, "fade-out and off", fall_fields),
    SETTING(BREATH_LOOP, "loop", breath_loop_fields),
    SETTING(BREATH_COUNT, "loop count", breath_count_fields),
    SETTING(TIME_UPDATE, "time update", NULL),
    SETTING(SPREAD_SPECTRUM, "spread spectrum", spread_fields),
    {PAGE_COMMON, 0, RESULTS, RESULTS + PIN_COUNT - 1, "open/short", ACCESS_READ, .role = ROLE_MEMORY},
    {PAGE_COMMON, 0, RESET, RESET, "reset", .access = ACCESS_WRITE},
};

static struct channel_info describe_channel(const struct chip_type *type, uint16_t channel)
{
    (void)type;
    const uint8_t source = (uint8_t)(channel / SINK_COUNT);
    struct channel_info info = {"", sink_pin(channel), source, source, sink_pin(channel)};
    text_append(info.name, sizeof info.name, "SO%u.SO%u", source + 1U, sink_pin(channel) + 1U);
    return info;
}

static void name_pin(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE])
{
    (void)type;
    text_copy(name, PIN_NAME_SIZE, "SO");
    text_append(name, PIN_NAME_SIZE, "%u", pin + 1U);
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg, uint16_t channels[8])
{
    static const struct {
        uint8_t first;
        uint8_t bits_per_led;
    } blocks[] = {{PWM, 16}, {SCALING, 4}, {BREATH_BITS, 1}, {RESULTS, 1}};
    (void)type, (void)page;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(blocks); i++) {
        const unsigned first_bit = (uint8_t)(reg - blocks[i].first) * 8U;
        for (unsigned bit = 0; bit < 8 && first_bit < LED_COUNT * blocks[i].bits_per_led;
             bit += blocks[i].bits_per_led) {
            channels[count++] = (uint16_t)((first_bit + bit) / blocks[i].bits_per_led);
        }
    }
    return count;
}

const struct chip_type is31fl3751_type = {
    .name = "is31fl3751",
    .title = "IS31FL3751",
    .summary = "72 LEDs with 12-bit PWM and 4-bit scaling, breath, open/short detection",
    .addresses = {0x5C, 0x5D, 0x5E, 0x5F},
    .address_count = 4,
    .channel_count = LED_COUNT,
    .matrix_pin_count = PIN_COUNT,
    .control_pins = 1 << PIN_SDB,
    .fastest_clock_hz = 1000000,
    .shortest_intervals = fast_mode_plus_intervals,
    .electrical = {.running_na = 550000,
                   .software_shutdown_na = 500,
                   .hardware_shutdown_na = 500,
                   .headroom_mv = 500,
                   .thermal_mc_per_w = 50200,
                   .default_rext_ohms = 13000,
                   .smallest_rext_ohms = 8200,
                   .full_peak_na = 20000000,
                   .full_level_na = 2177481},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = describe_channel,
    .matrix_pin_name = name_pin,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl3751),
    .ops = &core_ops,
    .model = &is31fl3751_model,
};
