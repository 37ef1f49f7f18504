/* The IS31FL3751 as its datasheet tabulates it. */
#include "chips/is31fl3751/is31fl3751.h"

static const struct register_field configuration_fields[] = {
    {FIELD("SWS", 7, 4), .labels = "9 pins|8 pins|7 pins|6 pins|5 pins||||1x8",
     .if_reserved = "it scans all nine pins. Use 0 to 4, or 8"},
    {FIELD("ABM_EN", 3, 3), .labels = "off|on"},
    {OSDE_FIELD, .labels = "off|open|short|open"},
    {FIELD("SSD", 0, 0), .labels = "shutdown|run"},
    {0},
};
static const struct register_field current_fields[] = {{FIELD("GCC", 1, 0), .labels = "4/4|3/4|2/4|1/4"}, {0}};
static const struct register_field frequency_fields[] = {
    {FIELD("PHC", 7, 7), .labels = "off|on"},
    {FIELD("PWMR", 3, 3), .labels = "12-bit|8-bit"},
    {FIELD("PFS", 2, 0), .labels = "8MHz|4MHz|2MHz|1MHz|16MHz|24MHz|1MHz|2MHz"},
    {0},
};
static const struct register_field pull_fields[] = {
    {FIELD("PP", 5, 5), .labels = "in blanking|always"},
    {FIELD("PEN", 4, 4), .labels = "off|on"},
    {FIELD("PV", 2, 0), .labels = "PVCC-0.8V|PVCC-1.0V|PVCC-1.2V|PVCC-1.4V|PVCC-1.6V|PVCC-2.0V|PVCC-2.4V|PVCC-2.8V"},
    {0},
};
static const struct register_field rise_fields[] = {
    {FIELD("T1", 6, 4), .labels = BREATH_TIMES}, {FIELD("T2", 3, 0), BREATH_T2_CODES}, {0}};
static const struct register_field fall_fields[] = {
    {FIELD("T3", 6, 4), .labels = BREATH_TIMES}, {FIELD("T4", 3, 0), BREATH_T4_CODES}, {0}};
static const struct register_field spread_fields[] = {{FIELD("SSP", 4, 4), .labels = "off|on"}, {0}};

static const struct register_page pages[] = {{PAGE_COMMON, "registers"}};

static const struct register_range ranges[] = {
    {SPAN(PAGE_COMMON, PWM, 0x8F), .name = "PWM", .access = ACCESS_WRITE, .role = ROLE_BRIGHTNESS},
    {SPAN(PAGE_COMMON, SCALING, 0xB3), .name = "scaling", .access = ACCESS_WRITE, .role = ROLE_ENABLE},
    {SPAN(PAGE_COMMON, BREATH_BITS, 0xBC), .name = "breath enable", .access = ACCESS_WRITE, .role = ROLE_MEMORY},
    {AT(PAGE_COMMON, CONFIGURATION), .name = "configuration", .access = ACCESS_BOTH, .fields = configuration_fields},
    {AT(PAGE_COMMON, GLOBAL_CURRENT), .name = "global current", .access = ACCESS_BOTH, .fields = current_fields},
    {AT(PAGE_COMMON, FREQUENCY), .name = "PWM frequency", .access = ACCESS_BOTH, .fields = frequency_fields},
    {AT(PAGE_COMMON, PULL), .name = "pull voltage", .access = ACCESS_BOTH, .fields = pull_fields},
    {AT(PAGE_COMMON, BREATH_RISE), .name = "fade-in and hold", .access = ACCESS_BOTH, .fields = rise_fields},
    {AT(PAGE_COMMON, BREATH_FALL), .name = "fade-out and off", .access = ACCESS_BOTH, .fields = fall_fields},
    {AT(PAGE_COMMON, BREATH_LOOP), .name = "loop", .access = ACCESS_BOTH, .fields = breath_loop_fields},
    {AT(PAGE_COMMON, BREATH_COUNT), .name = "loop count", .access = ACCESS_BOTH, .fields = breath_count_fields},
    {AT(PAGE_COMMON, TIME_UPDATE), .name = "time update", .access = ACCESS_BOTH},
    {AT(PAGE_COMMON, SPREAD_SPECTRUM), .name = "spread spectrum", .access = ACCESS_BOTH, .fields = spread_fields},
    {SPAN(PAGE_COMMON, RESULTS, 0xD2), .name = "open/short", .access = ACCESS_READ, .role = ROLE_MEMORY},
    {AT(PAGE_COMMON, RESET), .name = "reset", .access = ACCESS_WRITE},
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

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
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
    /* The table of electrical characteristics. */
    .electrical = {.running_na = 550000,
                   .software_shutdown_na = 500,
                   .hardware_shutdown_na = 500,
                   .headroom_mv = 500,
                   .thermal_mc_per_w = 50200,
                   OPERATING_RANGE(125),
                   .default_rext_ohms = 13000,
                   .smallest_rext_ohms = 8200,
                   .full_peak_na = NANOAMPS(REXT_VOLTS / 13.0),
                   .full_level_na = NANOAMPS(REXT_VOLTS / 13.0 * 4095 / PWM_STEPS * SCAN_NS /
                                             (SCAN_NS + STAGGER_NS + BLANKING_NS) / PIN_COUNT)},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = describe_channel,
    .matrix_pin_name = name_pin,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl3751),
    .ops = &core_ops,
    .model = &is31fl3751_model,
};
