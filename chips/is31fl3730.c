/* IS31FL3730, after its datasheet, Rev. A (2011): two matrices of on/off dots, with one brightness for all.
 * Pins: R1 to R8 and C1 to C8 (C9 to C11 are R8 to R6), SDB, AD, and IN and C_FILT for audio.
 *
 * It takes no reads, has no pages, and runs from power-on. Dots are staged until 0Ch is written.
 * Not modelled: the audio input's frequency response, and ghost light. */
#include "chips/core/why.h"
#include "chips/parts/audio_gain.h"

#include "sim/units.h"

/* Tables 2 to 7. */
enum { CONFIGURATION = 0x00, MATRIX_1 = 0x01, UPDATE = 0x0C, EFFECT = 0x0D, MATRIX_2 = 0x0E, PWM = 0x19, RESET = 0xFF };
enum { SHUTDOWN_BIT = 0x80, AUDIO_BIT = 0x04 };
enum matrix_choice { SHOW_MATRIX_1, SHOW_MATRIX_2, SHOW_RESERVED, SHOW_BOTH };

#define COLUMNS 11
#define DOTS_PER_MATRIX 82
#define SCAN_NS 32000      /* tSCAN, Figure 10 */
#define BLANKING_NS 1000   /* tSCANOL */
#define PWM_STEPS 128      /* Figure 9 */
#define DEFAULT_PEAK_MA 40 /* CS = 0000 in 0Dh, and the most that audio gives */
#define HIGHEST_PEAK_MA 75
#define FEMTOAMPS_PER_MILLIAMP UINT64_C(1000000000000)

struct is31fl3730 {
    struct chip_core core;
    uint8_t shown[2][COLUMNS];
    struct stamp shown_from[2][COLUMNS];
    bool has_updated;
};

enum {
    ASSUME_MATRIX_2_SCAN = OWN_ASSUMPTIONS,
    ASSUME_RESET,
    ASSUME_NO_READS,
    ASSUME_RESERVED,
    ASSUME_SDB,
    ASSUME_AUDIO
};

static const struct assumption assumptions[] = {
    {"matrix-2-scan", "Matrix 2 on its own is scanned by rows, in as many slots as it has rows.", SHAPES_STATE},
    {"reset-clears-shown", "FFh clears the dots on display as well as the staged ones.", SHAPES_STATE},
    {"read-refused", "A read address is not acknowledged.", SHAPES_STATE},
    {"reserved-codes", "CS = 1111 gives 40 mA, and DM = 10 shows matrix 1.", SHAPES_STATE},
    {"write-with-sdb-low", "Writes are taken while SDB is low.", SHAPES_STATE},
    {"audio-linear", "With A_EN the current is in proportion to the input, up to 40 mA at 2.5 Vpp.", SHAPES_STATE},
};

static const struct register_field configuration_fields[] = {
    {FIELD("SSD", 7, 7), .labels = "run|shutdown"},
    {FIELD("DM", 4, 3), .labels = "matrix 1|matrix 2||both",
     .if_reserved = "it shows matrix 1. Use 3 for both matrices"},
    {FIELD("A_EN", 2, 2), .labels = "off|on"},
    {FIELD("ADM", 1, 0), .labels = "8x8|7x9|6x10|5x11"},
    {0},
};

static const struct register_field effect_fields[] = {
    {FIELD("AGS", 6, 4), .labels = "0dB|+3dB|+6dB|+9dB|+12dB|+15dB|+18dB|-6dB"},
    {FIELD("CS", 3, 0), .labels = "40mA|45mA|50mA|55mA|60mA|65mA|70mA|75mA|5mA|10mA|15mA|20mA|25mA|30mA|35mA",
     .if_reserved = "it gives 40mA. Use 0 to 14"},
    {0},
};

static const struct register_field pwm_fields[] = {
    {FIELD("FULL", 7, 7), .labels = "no|yes"}, {FIELD("PWM", 6, 0)}, {0}};

static const struct register_page pages[] = {{PAGE_COMMON, "registers"}};

static const struct register_range ranges[] = {
    {AT(PAGE_COMMON, CONFIGURATION), .name = "configuration", .access = ACCESS_WRITE, .fields = configuration_fields},
    {SPAN(PAGE_COMMON, MATRIX_1, 0x0B), .name = "matrix 1 data", .access = ACCESS_WRITE, .role = ROLE_BRIGHTNESS},
    {AT(PAGE_COMMON, UPDATE), .name = "update", .access = ACCESS_WRITE},
    {AT(PAGE_COMMON, EFFECT), .name = "lighting effect", .access = ACCESS_WRITE, .fields = effect_fields},
    {SPAN(PAGE_COMMON, MATRIX_2, 0x18), .name = "matrix 2 data", .access = ACCESS_WRITE, .role = ROLE_BRIGHTNESS},
    {AT(PAGE_COMMON, PWM), .name = "PWM", .access = ACCESS_WRITE, .reset_value = 0x80, .fields = pwm_fields},
    {AT(PAGE_COMMON, RESET), .name = "reset", .access = ACCESS_WRITE},
};

/* ---- Dots and pins, which are numbered R1 to R8 and then C1 to C8 ---- */

struct dot {
    uint8_t matrix;
    uint8_t column;
    uint8_t row;
};

/* Where each column starts among a matrix's channels: the last three have fewer rows. */
static const uint8_t column_starts[COLUMNS + 1] = {0, 8, 16, 24, 32, 40, 48, 56, 64, 71, 77, DOTS_PER_MATRIX};
static const uint8_t first_data_register[2] = {MATRIX_1, MATRIX_2};

static uint16_t channel_of(struct dot dot)
{
    return (uint16_t)(dot.matrix * DOTS_PER_MATRIX + column_starts[dot.column] + dot.row);
}

static struct dot dot_of(uint16_t channel)
{
    struct dot dot = {.matrix = (uint8_t)(channel / DOTS_PER_MATRIX)};
    while (column_starts[dot.column + 1] <= channel % DOTS_PER_MATRIX) {
        dot.column++;
    }
    dot.row = (uint8_t)(channel % DOTS_PER_MATRIX - column_starts[dot.column]);
    return dot;
}

static uint8_t column_pin(uint8_t column)
{
    return (uint8_t)(column < 8 ? 8 + column : 15 - column);
}

static struct channel_info describe_channel(const struct chip_type *type, uint16_t channel)
{
    (void)type;
    const struct dot dot = dot_of(channel);
    struct channel_info info = {.x = (uint8_t)(dot.matrix * (COLUMNS + 1) + dot.column),
                                .y = dot.row,
                                .anode_pin = dot.matrix ? column_pin(dot.column) : dot.row,
                                .cathode_pin = dot.matrix ? dot.row : column_pin(dot.column)};
    text_append(info.name, sizeof info.name, "M%u.C%u.R%u", dot.matrix + 1U, dot.column + 1U, dot.row + 1U);
    return info;
}

static void name_pin(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE])
{
    static const char *const names[] = {"R1", "R2", "R3", "R4", "R5", "R6/C11", "R7/C10", "R8/C9",
                                        "C1", "C2", "C3", "C4", "C5", "C6",     "C7",     "C8"};
    (void)type;
    text_copy(name, PIN_NAME_SIZE, names[pin]);
}

static size_t register_channels(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS])
{
    (void)type, (void)page;
    const uint8_t matrix = reg >= MATRIX_2;
    const uint8_t column = (uint8_t)(reg - first_data_register[matrix]);
    uint8_t row = 0;
    for (; column < COLUMNS && column_starts[column] + row < column_starts[column + 1]; row++) {
        channels[row] = channel_of((struct dot){matrix, column, row});
    }
    return row;
}

/* ---- Settings ---- */

static uint8_t setting(const struct chip *chip, uint8_t reg)
{
    return registers_of(chip, PAGE_COMMON)[reg];
}

static uint8_t column_count(const struct chip *chip)
{
    return (uint8_t)(8 + (setting(chip, CONFIGURATION) & 3));
}

static uint8_t row_count(const struct chip *chip)
{
    return (uint8_t)(16 - column_count(chip));
}

static bool shows_matrix(const struct chip *chip, uint8_t matrix)
{
    const enum matrix_choice mode = (enum matrix_choice)(setting(chip, CONFIGURATION) >> 3 & 3);
    return mode == SHOW_BOTH || (mode == SHOW_MATRIX_2) == (matrix == 1);
}

static bool is_in_mode(const struct chip *chip, struct dot dot)
{
    return dot.column < column_count(chip) && dot.row < row_count(chip);
}

static bool is_shown_on(const struct chip *chip, struct dot dot)
{
    const struct is31fl3730 *self = chip->state;
    return bit_at(&self->shown[dot.matrix][dot.column], dot.row);
}

static uint32_t pwm_steps(const struct chip *chip)
{
    return (uint32_t)earlier(setting(chip, PWM), PWM_STEPS);
}

static bool follows_audio(const struct chip *chip)
{
    return setting(chip, CONFIGURATION) & AUDIO_BIT;
}

static uint64_t peak_femtoamps(const struct chip *chip)
{
    static const uint8_t milliamps[16] = {40, 45, 50, 55, 60, 65, 70, 75, 5, 10, 15, 20, 25, 30, 35, 40};
    if (!follows_audio(chip)) {
        return milliamps[setting(chip, EFFECT) & 0x0F] * FEMTOAMPS_PER_MILLIAMP;
    }
    /* Assumed (audio-linear). */
    const int gain = setting(chip, EFFECT) >> 4;
    const uint64_t full_scale = AUDIO_FULL_SCALE_MV * UINT64_C(1000);
    const uint64_t input = amplified_microvolts(&chip->surroundings->audio, core_of(chip)->now, gain == 7 ? -2 : gain);
    return scale_down(DEFAULT_PEAK_MA * FEMTOAMPS_PER_MILLIAMP, earlier(input, full_scale), full_scale);
}

/* ---- The bus ---- */

static const struct refusal *refusal(const struct chip *chip, bool is_read)
{
    static const struct refusal no_reads = {RULE_WRITE_ONLY_READ, ASSUME_NO_READS,
                                            "it cannot be read, so it does not answer: keep a copy in the driver"};
    (void)chip;
    return is_read ? &no_reads : NULL;
}

static void show_staged_dots(const struct chip *chip)
{
    struct is31fl3730 *self = chip->state;
    self->has_updated = true;
    for (size_t matrix = 0; matrix < 2; matrix++) {
        for (size_t column = 0; column < COLUMNS; column++) {
            const uint8_t reg = (uint8_t)(first_data_register[matrix] + column);
            self->shown[matrix][column] = setting(chip, reg);
            self->shown_from[matrix][column] = stamp_of(chip, PAGE_COMMON, reg);
        }
    }
}

static void written(const struct chip *chip, const struct register_write *write)
{
    if (write->reg == UPDATE) {
        show_staged_dots(chip);
    } else if (write->reg == RESET) {
        core_reset(chip);
        assume(chip, ASSUME_RESET);
    }
}

static void note_assumptions(const struct chip *chip)
{
    if (!shows_matrix(chip, 0)) {
        assume(chip, ASSUME_MATRIX_2_SCAN);
    }
    if ((setting(chip, CONFIGURATION) >> 3 & 3) == SHOW_RESERVED || (setting(chip, EFFECT) & 0x0F) == 0x0F) {
        assume(chip, ASSUME_RESERVED);
    }
    if (core_of(chip)->wiring.sdb_low) {
        assume(chip, ASSUME_SDB);
    }
    if (follows_audio(chip)) {
        assume(chip, ASSUME_AUDIO);
        assume(chip, ASSUME_AUDIO_ENVELOPE);
    }
}

/* ---- The scan: matrix 1 by columns, then matrix 2 by rows ---- */

static uint8_t matrix_1_slots(const struct chip *chip)
{
    return shows_matrix(chip, 0) ? column_count(chip) : 0;
}

static struct drive drive(const struct chip *chip)
{
    const uint8_t slots = (uint8_t)(matrix_1_slots(chip) + (shows_matrix(chip, 1) ? row_count(chip) : 0));
    return (struct drive){.is_enabled = !(setting(chip, CONFIGURATION) & SHUTDOWN_BIT),
                          .layout = {.slot_count = slots,
                                     .active_units = SCAN_NS,
                                     .slot_units = SCAN_NS + BLANKING_NS,
                                     .unit_numerator = 1,
                                     .unit_denominator = 1,
                                     .arrangement = matrix_1_slots(chip)}};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const bool is_matrix_2 = slot >= matrix_1_slots(chip);
    const uint8_t line = (uint8_t)(is_matrix_2 ? slot - matrix_1_slots(chip) : slot);
    const uint64_t peak = peak_femtoamps(chip);
    slot_plan_begin(plan, is_matrix_2 ? line : column_pin(line), PIN_LOW);
    const uint8_t dots = is_matrix_2 ? column_count(chip) : row_count(chip);
    for (uint8_t i = 0; i < dots; i++) {
        const struct dot dot = is_matrix_2 ? (struct dot){1, i, line} : (struct dot){0, line, i};
        if (is_shown_on(chip, dot)) {
            slot_plan_add(plan, (struct pulse){peak, 0, pwm_steps(chip) * SCAN_NS / PWM_STEPS, channel_of(dot),
                                               is_matrix_2 ? column_pin(i) : i});
        }
    }
}

static sim_time next_change(const struct chip *chip)
{
    const bool is_listening = follows_audio(chip) && core_of(chip)->clock.is_running;
    return is_listening ? audio_next_change(&chip->surroundings->audio, core_of(chip)->now) : TIME_NEVER;
}

/* ---- Diagnosis ---- */

static bool will_light(const struct chip *chip, uint16_t channel)
{
    if (!follows_audio(chip) || !audio_is_playing(&chip->surroundings->audio, core_of(chip)->now)) {
        return false;
    }
    const struct dot dot = dot_of(channel);
    return pwm_steps(chip) && shows_matrix(chip, dot.matrix) && is_in_mode(chip, dot) && is_shown_on(chip, dot);
}

static void explain_dot(const struct chip *chip, struct dot dot, struct why_chain *chain)
{
    const struct is31fl3730 *self = chip->state;
    const struct place data = {PAGE_COMMON, (uint8_t)(first_data_register[dot.matrix] + dot.column)};
    const bool is_staged_on = bit_at(registers_of(chip, PAGE_COMMON) + data.reg, dot.row);
    if (is_staged_on == is_shown_on(chip, dot)) {
        why_on_bit(chip, chain, "data bit", data, dot.row);
        return;
    }
    struct why_link *link = why_register(chip, chain, "data bit", data, "D%u=1, %s", dot.row,
                                         is_staged_on ? "staged" : "on display; 0 is staged");
    link->written = is_staged_on ? link->written : self->shown_from[dot.matrix][dot.column];
    why_blocks_if(why_register(chip, chain, "update", (struct place){PAGE_COMMON, UPDATE}, "%s",
                               self->has_updated ? "not written since the data" : "never written"),
                  is_staged_on, "write any value to 0Ch after the data");
}

static void explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct dot dot = dot_of(channel);
    const struct place configuration = {PAGE_COMMON, CONFIGURATION};
    why_shutdown(chip, chain, configuration, "clear SSD (D7 of 00h): on this chip 1 means shutdown");
    why_blocks_if(why_register(chip, chain, "display mode", configuration, "matrix %u is %s", dot.matrix + 1U,
                               shows_matrix(chip, dot.matrix) ? "shown" : "not shown"),
                  !shows_matrix(chip, dot.matrix), "set DM (D4:D3 of 00h) to %s, or to 11 for both",
                  dot.matrix ? "01" : "00");
    why_blocks_if(why_register(chip, chain, "matrix size", configuration, "%ux%u", row_count(chip), column_count(chip)),
                  !is_in_mode(chip, dot), "set ADM (D1:D0 of 00h) to a size that has column %u and row %u",
                  dot.column + 1U, dot.row + 1U);
    explain_dot(chip, dot, chain);
    why_blocks_if(
        why_register(chip, chain, "PWM", (struct place){PAGE_COMMON, PWM}, "%u/128", (unsigned)pwm_steps(chip)),
        pwm_steps(chip) == 0, "write a value above 0 to 19h");
    const uint64_t peak = peak_femtoamps(chip);
    why_blocks_if(why_register(chip, chain, follows_audio(chip) ? "audio level" : "current",
                               (struct place){PAGE_COMMON, follows_audio(chip) ? CONFIGURATION : EFFECT}, "%s peak",
                               quantity_rounded(QUANTITY_CURRENT, nanoamps_of(peak)).text),
                  peak == 0, "feed the IN pin (audio 1.25Vpp), or clear A_EN (D2 of 00h)");
}

static void finish(const struct chip *chip)
{
    const struct is31fl3730 *self = chip->state;
    for (size_t matrix = 0; matrix < 2; matrix++) {
        report_unlatched(chip, (struct place){PAGE_COMMON, first_data_register[matrix]}, self->shown[matrix], COLUMNS,
                         "the old dots stay on display: write any value to 0Ch after it");
    }
}

static const struct chip_model model = {
    .shared_assumptions = BASIC_ASSUMPTIONS | ASSUMES(ASSUME_AUDIO_ENVELOPE),
    .assumptions = assumptions,
    .assumption_count = COUNT_OF(assumptions),
    .refusal = refusal,
    .written = written,
    .message_ended = note_assumptions,
    .drive = drive,
    .plan_slot = plan_slot,
    .next_change = next_change,
    .will_light = will_light,
    .explain = explain,
    .finish = finish,
};

const struct chip_type is31fl3730_type = {
    .name = "is31fl3730",
    .title = "IS31FL3730",
    .summary = "two matrices of 8x8 to 5x11 on/off dots, audio",
    .addresses = {0x60, 0x61, 0x62, 0x63},
    .address_count = 4,
    .fastest_clock_hz = 400000,
    .shortest_intervals = fast_mode_intervals,
    .channel_count = 2 * DOTS_PER_MATRIX,
    .matrix_pin_count = 16,
    .control_pins = 1 << PIN_SDB,
    .has_audio = true,
    /* The table of electrical characteristics. */
    .electrical = {.running_na = 7000000,
                   .software_shutdown_na = 1700,
                   .hardware_shutdown_na = 200,
                   .headroom_mv = 500,
                   OPERATING_RANGE(85),
                   .full_peak_na = NANOAMPS(HIGHEST_PEAK_MA),
                   .full_level_na = NANOAMPS(DEFAULT_PEAK_MA / 8.0 * SCAN_NS / (SCAN_NS + BLANKING_NS))},
    .registers = {pages, COUNT_OF(pages), ranges, COUNT_OF(ranges)},
    .channel = describe_channel,
    .matrix_pin_name = name_pin,
    .register_channels = register_channels,
    .state_size = sizeof(struct is31fl3730),
    .ops = &core_ops,
    .model = &model,
};
