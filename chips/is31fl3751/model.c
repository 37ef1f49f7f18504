/* How the IS31FL3751 behaves. */
#include "chips/core/why.h"
#include "chips/is31fl3751/is31fl3751.h"

#include <string.h>

enum { RUN_BIT = 0x01, BREATH_BIT = 0x08, ONE_ROW = 8 };
enum { PHASE_DELAY_BIT = 0x80, EIGHT_BIT_PWM = 0x08, PULL_ALWAYS_BIT = 0x20, PULL_BIT = 0x10, DOT_SHUTDOWN_BIT = 0x10 };

/* In 1/384 ns at 8 MHz, so that both 460 us / 4096 and 337 ns / 3 are whole. */
#define UNITS_PER_NS 384
#define PWM_UNITS (SCAN_NS * UNITS_PER_NS)
#define STAGGER_UNITS (STAGGER_NS * UNITS_PER_NS / 3)
#define ACTIVE_UNITS (PWM_UNITS + 3 * STAGGER_UNITS)
#define SLOT_UNITS (ACTIVE_UNITS + BLANKING_NS * UNITS_PER_NS)

/* The conditions of V_OD and V_SD in the electrical characteristics: 1 mA and 6%. */
#define DETECTABLE_FEMTOAMPS UINT64_C(1000000000000)
#define UNDETECTABLE_PERCENT 6
#define SUPPLY_NA_PER_MHZ 40000 /* I_CC is 0.55 mA at 8 MHz, and 0.27 mA at 1 MHz */

enum {
    ASSUME_SOURCE_ROWS = OWN_ASSUMPTIONS,
    ASSUME_PWM_BYTES,
    ASSUME_SLOT_SCALING,
    ASSUME_OSCILLATOR,
    ASSUME_RESERVED_SIZE,
    ASSUME_PHASE_DELAY,
    ASSUME_DETECTION,
    ASSUME_BREATH,
    ASSUME_EIGHT_BIT_BREATH,
    ASSUME_OWN_CURRENT,
};

static const struct assumption assumptions[] = {
    {"source-rows", "A row of the PWM table is a source pin, and a column a sink.", SHAPES_STATE},
    {"pwm-bytes", "Each PWM byte acts alone; 8-bit mode uses the low one; ENB works in every mode.", SHAPES_STATE},
    {"slot-scaling", "The oscillator and 8-bit mode scale the whole slot, blanking included.", SHAPES_STATE},
    {"oscillator-codes", "PFS = 101, 110 and 111 give 24, 1 and 2 MHz.", SHAPES_STATE},
    {"reserved-scan-size", "An SWS code that is not allowed scans all nine pins.", SHAPES_STATE},
    {"phase-delay", "With PHC the pulses of SO2, SO4, SO6 and SO8 end with the PWM period.", SHAPES_PULSES},
    {"detect-limits", "Results take two scan cycles; an LED under 1 mA or at 6% or less passes as sound.",
     SHAPES_STATE},
    {"breath-rules", "Breath loops as on the 3733, in 256 steps to 4095; C6h and C7h are read at a restart.",
     SHAPES_STATE},
    {"eight-bit-breath", "In 8-bit mode ABM_EN does nothing.", SHAPES_STATE},
    {"own-current", "The chip's own current falls in a straight line from 8 MHz to 1 MHz, and is no higher above.",
     SHAPES_STATE},
};

enum { ADVICE_SLOW_TWELVE_BITS, ADVICE_ABME_FIRST };

static const struct advice advice[] = {
    [ADVICE_SLOW_TWELVE_BITS] = {.text = "chooses 12-bit PWM at 2MHz or less, where the scan is slow enough to "
                                         "flicker: choose 4MHz or more, or 8-bit PWM",
                                 .source = "datasheet, Table 10"},
    [ADVICE_ABME_FIRST] = {.text = "gets a bit while ABM_EN is already set. The model lets the LED join the breath, "
                                   "but a real chip may not: set the ABME bits first",
                           .source = "datasheet, under Table 7"},
};

static const struct breath_curve curve = {256, PWM_STEPS - 1};

static uint8_t setting(const struct chip *chip, unsigned reg)
{
    return registers_of(chip, PAGE_COMMON)[reg];
}

static struct place place_of(unsigned reg)
{
    return (struct place){PAGE_COMMON, (uint8_t)reg};
}

static uint8_t size_code(const struct chip *chip)
{
    return setting(chip, CONFIGURATION) >> 4;
}

static uint8_t active_pins(const struct chip *chip)
{
    return (uint8_t)(size_code(chip) <= 4 ? PIN_COUNT - size_code(chip) : PIN_COUNT);
}

static uint8_t slot_count(const struct chip *chip)
{
    return size_code(chip) == ONE_ROW ? 1 : active_pins(chip);
}

static bool is_scanned(const struct chip *chip, unsigned channel)
{
    return channel / SINK_COUNT < slot_count(chip) && sink_pin(channel) < active_pins(chip);
}

static uint32_t oscillator_mhz(const struct chip *chip)
{
    static const uint8_t megahertz[] = {8, 4, 2, 1, 16, 24, 1, 2};
    return megahertz[setting(chip, FREQUENCY) & 7];
}

static bool is_eight_bit(const struct chip *chip)
{
    return setting(chip, FREQUENCY) & EIGHT_BIT_PWM;
}

static bool breath_is_on(const struct chip *chip)
{
    return (setting(chip, CONFIGURATION) & BREATH_BIT) && !is_eight_bit(chip);
}

static bool breathes(const struct chip *chip, unsigned channel)
{
    return breath_is_on(chip) && bit_at(registers_of(chip, PAGE_COMMON) + BREATH_BITS, channel);
}

static bool is_dot_shut_down(const struct chip *chip, unsigned channel)
{
    return setting(chip, PWM + 2 * channel + 1) & DOT_SHUTDOWN_BIT;
}

static uint32_t breath_steps(const struct chip *chip)
{
    const struct is31fl3751 *self = chip->state;
    return breath_is_on(chip) ? breath_at(&self->engine, curve, run_now(chip)).level : 0;
}

/* Of PWM_STEPS, in either resolution. */
static uint32_t pwm_steps(const struct chip *chip, unsigned channel)
{
    const uint32_t low = setting(chip, PWM + 2 * channel);
    return is_eight_bit(chip) ? low << 4 : (setting(chip, PWM + 2 * channel + 1) & 0x0FU) << 8 | low;
}

static uint32_t lit_steps(const struct chip *chip, unsigned channel, uint32_t breath)
{
    if (!is_scanned(chip, channel) || is_dot_shut_down(chip, channel)) {
        return 0;
    }
    return breathes(chip, channel) ? breath : pwm_steps(chip, channel);
}

static unsigned scaling_sixteenths(const struct chip *chip, unsigned channel)
{
    return ((unsigned)setting(chip, SCALING + channel / 2) >> (channel % 2 * 4) & 0x0FU) + 1;
}

static unsigned global_quarters(const struct chip *chip)
{
    return 4U - setting(chip, GLOBAL_CURRENT);
}

static uint64_t peak_femtoamps(const struct chip *chip, unsigned channel)
{
    return rext_femtoamps(chip, REXT_VOLTS) * global_quarters(chip) * scaling_sixteenths(chip, channel) / 64;
}

/* ---- Detection. Assumed (detect-limits). ---- */

static bool is_detectable(const struct chip *chip, unsigned channel, uint32_t breath)
{
    return peak_femtoamps(chip, channel) >= DETECTABLE_FEMTOAMPS &&
           lit_steps(chip, channel, breath) * 100 > UNDETECTABLE_PERCENT * PWM_STEPS;
}

static void check_detection_setup(const struct chip *chip, uint32_t breath)
{
    struct is31fl3751 *self = chip->state;
    for (unsigned channel = 0; channel < LED_COUNT; channel++) {
        if (is_detectable(chip, channel, breath)) {
            return;
        }
    }
    report_register(chip, RULE_DETECT_SETUP, self->detection.started, place_of(CONFIGURATION),
                    "starts detection with no LED driven hard enough, so all pass as sound: give them over 6%% PWM and "
                    "at least 1mA first");
}

/* The LEDs are judged as they were when the results fell due, however far time has jumped past that. */
static void settle(const struct chip *chip)
{
    struct is31fl3751 *self = chip->state;
    if (detection_due(chip, &self->detection) > self->core.now) {
        return;
    }
    const run_time then = later(self->detection.due, self->engine.started);
    const uint32_t breath = breath_is_on(chip) ? breath_at(&self->engine, curve, then).level : 0;
    check_detection_setup(chip, breath);
    for (uint16_t channel = 0; channel < LED_COUNT; channel++) {
        set_bit_at(registers_of(chip, PAGE_COMMON) + RESULTS, channel,
                   is_detectable(chip, channel, breath) && detection_finds(chip, &self->detection, channel));
    }
    detection_end(chip, &self->detection);
}

static sim_time next_change(const struct chip *chip)
{
    const struct is31fl3751 *self = chip->state;
    const run_time lasts = breath_is_on(chip) ? breath_at(&self->engine, curve, run_now(chip)).lasts : TIME_NEVER;
    return earlier(detection_due(chip, &self->detection), run_after(chip, lasts));
}

/* ---- The bus ---- */

/* Assumed (breath-rules). */
static void restart_breath(const struct chip *chip)
{
    struct is31fl3751 *self = chip->state;
    const uint8_t *times = self->latched_times;
    const uint8_t codes[PHASE_COUNT] = {times[0] >> 4, times[0] & 0x0F, times[1] >> 4, times[1] & 0x0F};
    self->engine = breath_start(codes, setting(chip, BREATH_LOOP), setting(chip, BREATH_COUNT), run_now(chip));
    if (setting(chip, CONFIGURATION) & BREATH_BIT) {
        assume(chip, ASSUME_BREATH);
        assume_breath(chip, &self->engine);
    }
}

static void written(const struct chip *chip, const struct register_write *write)
{
    struct is31fl3751 *self = chip->state;
    if (write->reg == CONFIGURATION && (write->value & ~write->old_value & BREATH_BIT)) {
        memcpy(self->enabled_breath_bits, registers_of(chip, PAGE_COMMON) + BREATH_BITS, PIN_COUNT);
        restart_breath(chip);
    }
    if (write->reg == CONFIGURATION && detection_request_by_osde(chip, &self->detection, write, DETECT_OPEN)) {
        assume(chip, ASSUME_DETECTION);
    }
    if (write->reg == TIME_UPDATE && is_key_write(chip, write, 0x00, "take over the breath times")) {
        memcpy(self->latched_times, registers_of(chip, PAGE_COMMON) + BREATH_RISE, sizeof self->latched_times);
        restart_breath(chip);
    }
    if (write->reg == RESET && is_key_write(chip, write, 0xAE, "reset the chip")) {
        core_reset(chip);
    }
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    struct is31fl3751 *self = chip->state;
    if (place.reg >= RESULTS) {
        detection_check_read(chip, &self->detection, place, byte);
    } else if (place.reg == TIME_UPDATE && byte->value) {
        byte->known_bits = 0;
    }
}

static bool message_wrote(const struct chip *chip, uint8_t reg)
{
    return stamp_of(chip, PAGE_COMMON, reg).time == core_of(chip)->message.stamp.time;
}

static void check_combinations(const struct chip *chip)
{
    const struct stamp message = core_of(chip)->message.stamp;
    if ((setting(chip, CONFIGURATION) & BREATH_BIT) && is_eight_bit(chip) &&
        (message_wrote(chip, CONFIGURATION) || message_wrote(chip, FREQUENCY))) {
        assume(chip, ASSUME_EIGHT_BIT_BREATH);
        report_register(chip, RULE_RESERVED_VALUE, message, place_of(CONFIGURATION),
                        "has ABM_EN set in 8-bit mode, where nothing breathes: clear PWMR (D3 of C2h)");
    }
    if (setting(chip, SPREAD_SPECTRUM) && oscillator_mhz(chip) <= 4 &&
        (message_wrote(chip, SPREAD_SPECTRUM) || message_wrote(chip, FREQUENCY))) {
        report_register(chip, RULE_RESERVED_VALUE, message, place_of(SPREAD_SPECTRUM),
                        "has SSP set at %uMHz, where the datasheet advises against it. The model ignores SSP: clear "
                        "it, or choose 8MHz or more in C2h",
                        (unsigned)oscillator_mhz(chip));
    }
    if (core_of(chip)->drive.is_enabled && !is_eight_bit(chip) && oscillator_mhz(chip) <= 2) {
        advise(chip, ADVICE_SLOW_TWELVE_BITS, stamp_of(chip, PAGE_COMMON, FREQUENCY), place_of(FREQUENCY), "");
    }
    if (breath_is_on(chip)) {
        advice_note_breath(chip);
    }
}

static void message_ended(const struct chip *chip)
{
    const struct {
        bool applies;
        unsigned assumption;
    } uses[] = {
        {true, ASSUME_SOURCE_ROWS},
        {true, ASSUME_PWM_BYTES},
        {is_eight_bit(chip) || oscillator_mhz(chip) != 8, ASSUME_SLOT_SCALING},
        {oscillator_mhz(chip) != 8 && oscillator_mhz(chip) != 1, ASSUME_OWN_CURRENT},
        {(setting(chip, FREQUENCY) & 7) >= 5, ASSUME_OSCILLATOR},
        {size_code(chip) > 4 && size_code(chip) != ONE_ROW, ASSUME_RESERVED_SIZE},
        {setting(chip, FREQUENCY) & PHASE_DELAY_BIT, ASSUME_PHASE_DELAY},
    };
    for (size_t i = 0; i < COUNT_OF(uses); i++) {
        if (uses[i].applies) {
            assume(chip, uses[i].assumption);
        }
    }
    check_combinations(chip);
}

/* ---- The pins: each source in turn is high, and its sinks start in pairs ---- */

static struct drive drive(const struct chip *chip)
{
    /* Assumed (slot-scaling). */
    const uint32_t speedup = oscillator_mhz(chip) * (is_eight_bit(chip) ? 16 : 1);
    return (struct drive){.is_enabled = setting(chip, CONFIGURATION) & RUN_BIT,
                          .layout = {.slot_count = slot_count(chip),
                                     .active_units = ACTIVE_UNITS,
                                     .slot_units = SLOT_UNITS,
                                     .unit_numerator = 8,
                                     .unit_denominator = UNITS_PER_NS * speedup},
                          .saved_na = SUPPLY_NA_PER_MHZ * (8 - (uint32_t)earlier(8, oscillator_mhz(chip)))};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const uint32_t breath = breath_steps(chip);
    slot_plan_begin(plan, slot, PIN_HIGH);
    plan->other_pull = setting(chip, PULL) & PULL_BIT ? PIN_BIASED : PIN_FLOATING;
    plan->other_pulls_always = setting(chip, PULL) & PULL_ALWAYS_BIT;
    for (unsigned position = 0; position < SINK_COUNT; position++) {
        const uint16_t channel = (uint16_t)(slot * (unsigned)SINK_COUNT + position);
        const uint32_t width = lit_steps(chip, channel, breath) * (PWM_UNITS / PWM_STEPS);
        /* Assumed (phase-delay). Pins count from 0 here, so SO2 is odd. */
        const bool ends_late = (setting(chip, FREQUENCY) & PHASE_DELAY_BIT) && sink_pin(channel) % 2 == 1;
        const uint32_t start = position / 2 * STAGGER_UNITS + (ends_late ? PWM_UNITS - width : 0);
        slot_plan_add(plan, (struct pulse){peak_femtoamps(chip, channel), start, width, channel, sink_pin(channel)});
    }
}

/* ---- Diagnosis ---- */

static bool will_light(const struct chip *chip, uint16_t channel)
{
    const struct is31fl3751 *self = chip->state;
    return breathes(chip, channel) && lit_steps(chip, channel, 1) && breath_will_light(&self->engine, run_now(chip));
}

static bool is_breathing(const struct chip *chip)
{
    uint8_t any = 0;
    for (unsigned i = 0; i < PIN_COUNT; i++) {
        any |= setting(chip, BREATH_BITS + i);
    }
    return any && breath_is_on(chip);
}

static void review(const struct chip *chip)
{
    const struct is31fl3751 *self = chip->state;
    for (unsigned i = 0; breath_is_on(chip) && i < PIN_COUNT; i++) {
        const struct place place = place_of(BREATH_BITS + i);
        if (setting(chip, place.reg) & ~self->enabled_breath_bits[i]) {
            advise(chip, ADVICE_ABME_FIRST, stamp_at(chip, place), place, "");
        }
    }
}

static bool is_unused(const struct chip *chip, uint8_t reg)
{
    return reg >= BREATH_RISE && reg <= BREATH_COUNT && !breath_is_on(chip);
}

static void explain_duty(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct is31fl3751 *self = chip->state;
    const uint8_t low = (uint8_t)(PWM + 2 * channel);
    if (breathes(chip, channel)) {
        why_blocks_if(why_register(chip, chain, "breath", place_of(BREATH_BITS + channel / 8U), "%s: %u/4096",
                                   breath_describe(&self->engine, run_now(chip)), (unsigned)breath_steps(chip)),
                      breath_steps(chip) == 0, "%s, or clear D%u of %02Xh for PWM",
                      will_light(chip, channel) ? "wait for the next rise" : "restart it with 00h to C8h", channel % 8U,
                      BREATH_BITS + channel / 8U);
    } else if (is_eight_bit(chip)) {
        why_byte(chip, chain, "PWM", place_of(low));
    } else {
        const struct stamp high = stamp_of(chip, PAGE_COMMON, (uint8_t)(low + 1));
        const bool high_is_newer = high.time != TIME_NEVER && (!was_written(chip, PAGE_COMMON, low) ||
                                                               high.time > stamp_of(chip, PAGE_COMMON, low).time);
        why_blocks_if(why_register(chip, chain, "PWM", place_of(low + (unsigned)high_is_newer), "%u/4096",
                                   (unsigned)pwm_steps(chip, channel)),
                      pwm_steps(chip, channel) == 0, "write a value above 0 to %02Xh and %02Xh, low byte first", low,
                      low + 1U);
    }
}

static void explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const unsigned high = PWM + 2U * channel + 1;
    const bool is_shut_down = is_dot_shut_down(chip, channel);
    why_shutdown(chip, chain, place_of(CONFIGURATION), "set SSD (D0 of C0h)");
    why_blocks_if(why_register(chip, chain, "scan size", place_of(CONFIGURATION), "SO1 to SO%u%s", active_pins(chip),
                               slot_count(chip) == 1 ? ", with only SO1 as source" : ""),
                  !is_scanned(chip, channel), "lower SWS (D7:D4 of C0h) to scan more pins");
    why_blocks_if(
        why_register(chip, chain, "dot shutdown", place_of(high), "ENB=%s", is_shut_down ? "1, off" : "0, on"),
        is_shut_down, "clear D4 of %02Xh: PWM has only 12 bits", high);
    explain_duty(chip, channel, chain);
    if (breath_is_on(chip) && !breathes(chip, channel)) {
        why_register(chip, chain, "breath", place_of(BREATH_BITS + channel / 8U),
                     "enabled, but idle here: ABME (D%u) is 0", channel % 8U);
    }
    why_register(chip, chain, "scaling", place_of(SCALING + channel / 2U), "%u/16", scaling_sixteenths(chip, channel));
    why_register(chip, chain, "global current", place_of(GLOBAL_CURRENT), "%u/4", global_quarters(chip));
}

static void finish(const struct chip *chip)
{
    const struct is31fl3751 *self = chip->state;
    if (self->detection.kind != DETECT_NOTHING) {
        check_detection_setup(chip, breath_steps(chip));
    }
    if (setting(chip, CONFIGURATION) & BREATH_BIT) {
        report_unlatched(chip, place_of(BREATH_RISE), self->latched_times, sizeof self->latched_times,
                         "breath runs with the old times: write 00h to C8h after it");
    }
}

const struct chip_model is31fl3751_model = {
    .high_byte_flags = 0xF0,
    .deghosting = {.first = {PAGE_COMMON, PULL}, .bits = PULL_BIT, .fix = "set PEN and choose a pull voltage"},
    .breath_fix = "set an LED's ABME bit in B4h to BCh first",
    .advice = advice,
    .shared_assumptions =
        SCAN_ASSUMPTIONS | ASSUMES(ASSUME_SHORT_PAIR) | ASSUMES(ASSUME_BREATH_CURVE) | ASSUMES(ASSUME_BREATH_RESERVED),
    .assumptions = assumptions,
    .assumption_count = COUNT_OF(assumptions),
    .written = written,
    .reading = reading,
    .message_ended = message_ended,
    .will_light = will_light,
    .is_breathing = is_breathing,
    .review = review,
    .is_unused = is_unused,
    .explain = explain,
    .finish = finish,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = next_change,
};
