/* The IS31FL3731 as its datasheet tabulates it. */
#include "chips/is31fl3731/is31fl3731.h"

const struct assumption is31fl3731_assumptions[] = {
    {"page-select", "FDh starts at frame 1, and can be read.", SHAPES_STATE},
    {"running-read", "Frame memory read outside shutdown gives what is stored.", SHAPES_STATE},
    {"sdb-refuses", "With SDB low the address is not acknowledged.", SHAPES_STATE},
    {"blink-phase", "A blink starts lit when BE or A changes, and is lit half the time; A = 0 does not blink.",
     SHAPES_STATE},
    {"movie-wrap", "Auto play goes on from frame 8 to frame 1.", SHAPES_STATE},
    {"movie-control", "Each write of MODE = 01 restarts the movie; new counts and times apply at once.", SHAPES_STATE},
    {"movie-end", "With breath, INT is set after the last ET, and the resting frame then fades in.", SHAPES_STATE},
    {"fade", "A fade scales PWM in 128 steps, and clearing B_EN ends it at once.", SHAPES_STATE},
    {"audio-curves", "Audio thresholds are read from plots; the level stops at full, and AGCM has no effect.",
     SHAPES_STATE},
};

#define FRAME_NUMBERS "frame 1|frame 2|frame 3|frame 4|frame 5|frame 6|frame 7|frame 8"
#define FADE_TIMES "26ms|52ms|104ms|208ms|416ms|832ms|1.664s|3.328s"

static const struct register_field configuration_fields[] = {
    {FIELD("MODE", 4, 3), .labels = "picture|auto play|audio frame play|audio frame play"},
    {FIELD("FS", 2, 0), .labels = FRAME_NUMBERS},
    {0},
};
static const struct register_field picture_fields[] = {{FIELD("PFS", 2, 0), .labels = FRAME_NUMBERS}, {0}};
static const struct register_field count_fields[] = {
    {FIELD("CNS", 6, 4), .labels = "endless"}, {FIELD("FNS", 2, 0), .zero_is_full = true}, {0}};
static const struct register_field delay_fields[] = {
    {FIELD("FDT", 5, 0), .step = FRAME_DELAY_STEP, .zero_is_full = true}, {0}};
static const struct register_field option_fields[] = {
    {FIELD("IC", 5, 5), .labels = "own PWM|frame 1's PWM"},
    {FIELD("BE", 3, 3), .labels = "off|on"},
    {FIELD("BPT", 2, 0), .step = BLINK_PERIOD_STEP},
    {0},
};
static const struct register_field audio_fields[] = {{FIELD("AE", 0, 0), .labels = "off|on"}, {0}};
static const struct register_field state_fields[] = {
    {FIELD("INT", 4, 4)}, {FIELD("CFD", 2, 0), .labels = FRAME_NUMBERS}, {0}};
static const struct register_field fade_fields[] = {
    {FIELD("FOT", 6, 4), .labels = FADE_TIMES}, {FIELD("FIT", 2, 0), .labels = FADE_TIMES}, {0}};
static const struct register_field breath_fields[] = {
    {FIELD("B_EN", 4, 4), .labels = "off|on"},
    {FIELD("ET", 2, 0), .labels = "3.5ms|7ms|14ms|28ms|56ms|112ms|224ms|448ms"},
    {0}};
static const struct register_field shutdown_fields[] = {{FIELD("SSD", 0, 0), .labels = "shutdown|run"}, {0}};
static const struct register_field agc_fields[] = {
    {FIELD("AGCM", 4, 4), .labels = "slow|fast"},
    {FIELD("AGC", 3, 3), .labels = "off|on"},
    {FIELD("AGS", 2, 0), .labels = "0dB|3dB|6dB|9dB|12dB|15dB|18dB|21dB"},
    {0},
};
static const struct register_field rate_fields[] = {
    {FIELD("AAR", 7, 0), .step = SAMPLE_PERIOD_STEP, .zero_is_full = true}, {0}};
static const struct register_field ghost_fields[] = {{FIELD("GEN", 4, 4), .labels = "off|on"}, {0}};

static const struct register_page pages[] = {
    {PAGE_COMMON, "every page"},
    {0, "frame 1"},
    {1, "frame 2"},
    {2, "frame 3"},
    {3, "frame 4"},
    {4, "frame 5"},
    {5, "frame 6"},
    {6, "frame 7"},
    {7, "frame 8"},
    {FUNCTION_PAGE, "function"},
};

#define EACH_FRAME(from, to) SPAN(0, from, to), .last_page = FRAME_COUNT - 1, .undefined_at_power_on = true
#define FUNCTION(reg) AT(FUNCTION_PAGE, reg)

static const struct register_range ranges[] = {
    {AT(PAGE_COMMON, REGISTER_PAGE_SELECT), .name = "page select", .access = ACCESS_BOTH},
    {EACH_FRAME(ON_BITS, 0x11), .name = "on/off", .access = ACCESS_BOTH, .role = ROLE_ENABLE},
    {EACH_FRAME(BLINK_BITS, 0x23), .name = "blink", .access = ACCESS_BOTH, .role = ROLE_MEMORY},
    {EACH_FRAME(PWM, 0xB3), .name = "PWM", .access = ACCESS_BOTH, .role = ROLE_BRIGHTNESS},
    {FUNCTION(CONFIGURATION), .name = "configuration", .access = ACCESS_BOTH, .fields = configuration_fields},
    {FUNCTION(PICTURE), .name = "picture display", .access = ACCESS_BOTH, .fields = picture_fields},
    {FUNCTION(AUTO_PLAY_COUNTS), .name = "auto play control 1", .access = ACCESS_BOTH, .fields = count_fields},
    {FUNCTION(AUTO_PLAY_DELAY), .name = "auto play control 2", .access = ACCESS_BOTH, .fields = delay_fields},
    {FUNCTION(RESERVED), .name = "reserved", .access = ACCESS_BOTH, .undefined_at_power_on = true},
    {FUNCTION(DISPLAY_OPTION), .name = "display option", .access = ACCESS_BOTH, .fields = option_fields},
    {FUNCTION(AUDIO_SYNC), .name = "audio synchronization", .access = ACCESS_BOTH, .fields = audio_fields},
    {FUNCTION(FRAME_STATE), .name = "frame state", .access = ACCESS_READ, .fields = state_fields},
    {FUNCTION(BREATH_FADES), .name = "breath control 1", .access = ACCESS_BOTH, .fields = fade_fields},
    {FUNCTION(BREATH_CONTROL), .name = "breath control 2", .access = ACCESS_BOTH, .fields = breath_fields},
    {FUNCTION(SHUTDOWN), .name = "shutdown", .access = ACCESS_BOTH, .fields = shutdown_fields},
    {FUNCTION(AGC), .name = "AGC control", .access = ACCESS_BOTH, .fields = agc_fields},
    {FUNCTION(AUDIO_RATE), .name = "audio ADC rate", .access = ACCESS_BOTH, .fields = rate_fields},
    {FUNCTION(GHOST_PREVENTION), .name = "ghost image prevention", .access = ACCESS_BOTH, .fields = ghost_fields},
};

static struct channel_info describe_channel(const struct chip_type *type, uint16_t channel)
{
    (void)type;
    const uint8_t slot = (uint8_t)(channel / 16);
    const uint8_t position = channel % 16;
    struct channel_info info = {"", position, slot, source_pin(slot, position), (uint8_t)(position / 8 * 9 + slot)};
    text_append(info.name, sizeof info.name, "C%u-%u", slot + 1U, position + 1U);
    return info;
}

static void name_pin(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE])
{
    (void)type;
    text_copy(name, PIN_NAME_SIZE, pin < 9 ? "CA" : "CB");
    text_append(name, PIN_NAME_SIZE, "%u", pin % 9U + 1);
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
{
    (void)type;
    if (page >= FRAME_COUNT || reg >= PWM + LED_COUNT) {
        return 0;
    }
    const size_t count = reg >= PWM ? 1 : 8;
    for (size_t i = 0; i < count; i++) {
        channels[i] = (uint16_t)(reg >= PWM ? (size_t)(reg - PWM) : (size_t)(reg % BLINK_BITS) * 8 + i);
    }
    return count;
}

const struct chip_type is31fl3731_type = {
    .name = "is31fl3731",
    .title = "IS31FL3731",
    .summary = "144 LEDs with 8-bit PWM, eight frames, auto play, blink, breath, audio",
    .addresses = {0x74, 0x75, 0x76, 0x77},
    .address_count = 4,
    .fastest_clock_hz = 400000,
    .shortest_intervals = fast_mode_intervals,
    .channel_count = LED_COUNT,
    .matrix_pin_count = 18,
    .control_pins = 1 << PIN_SDB | 1 << PIN_INTB,
    .has_audio = true,
    /* The table of electrical characteristics. The headroom grows from its 0.8 V at 20k to Q14's 1 V at 15k. */
    .electrical = {.running_na = 2170000,
                   .software_shutdown_na = 230000,
                   .hardware_shutdown_na = 500,
                   .headroom_mv = 800,
                   .headroom_slope_mv = 600,
                   .thermal_mc_per_w = 51400,
                   OPERATING_RANGE(85),
                   .default_rext_ohms = 20000,
                   .smallest_rext_ohms = 18000,
                   .full_peak_na = NANOAMPS(REXT_VOLTS / 20.0),
                   .full_level_na =
                       NANOAMPS(REXT_VOLTS / 20.0 * 255 / 256 * SCAN_NS / (SCAN_NS + BLANKING_NS) / SLOT_COUNT)},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = describe_channel,
    .matrix_pin_name = name_pin,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl3731),
    .ops = &core_ops,
    .model = &is31fl3731_model,
};
