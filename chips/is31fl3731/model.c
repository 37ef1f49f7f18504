/* The IS31FL3731 on the bus and at its pins, and what keeps its LEDs dark. */
#include "chips/core/why.h"
#include "chips/is31fl3731/is31fl3731.h"
#include "sim/units.h"

/* In 1/32 ns, so that a PWM step of 115 us / 256 is whole. */
#define UNITS_PER_NS 32
#define ACTIVE_UNITS (SCAN_NS * UNITS_PER_NS)
#define SLOT_UNITS ((SCAN_NS + BLANKING_NS) * UNITS_PER_NS)

enum { ADVICE_AUDIO_MODE, ADVICE_AUDIO_BREATH, ADVICE_SHUTDOWN_ORDER, ADVICE_REFRESH };

static const struct advice advice[] = {
    [ADVICE_AUDIO_MODE] =
        {.text =
             "has AE set outside picture mode. The model combines the two, but a real chip may not: clear AE or MODE",
         .source = "application note, Q10"},
    [ADVICE_AUDIO_BREATH] =
        {.text =
             "has AE set together with breath. The model combines the two, but a real chip may not: clear AE or B_EN",
         .source = "application note, Q12"},
    [ADVICE_SHUTDOWN_ORDER] = {.text = "still has the chip running as SDB falls: write 00h to it first",
                               .source = "application note, Q17 and Figure 20"},
    [ADVICE_REFRESH] = {.text = "is shown again after a shutdown without being written again. The model keeps it, but "
                                "a real chip may have cleared it: write the on/off bits and PWM after each wake-up",
                        .source = "application note, Q17"},
};

static struct place function_place(enum is31fl3731_register reg)
{
    return (struct place){FUNCTION_PAGE, (uint8_t)reg};
}

/* With IC every frame takes its PWM from frame 1. */
static struct place pwm_place(const struct chip *chip, uint8_t frame, uint16_t channel)
{
    const bool is_shared = function_register(chip, DISPLAY_OPTION) & SHARED_INTENSITY_BIT;
    return (struct place){is_shared ? 0 : frame, (uint8_t)(PWM + channel)};
}

static uint8_t pwm_of(const struct chip *chip, uint8_t frame, uint16_t channel)
{
    const struct place place = pwm_place(chip, frame, channel);
    return value_at(chip, place);
}

static uint32_t faded(uint8_t pwm, uint8_t fade)
{
    return ((uint32_t)pwm * fade + FADE_FULL / 2) / FADE_FULL;
}

static bool is_lit_in(const struct chip *chip, uint8_t frame, uint16_t channel)
{
    return bit_at(registers_of(chip, frame) + ON_BITS, channel) && pwm_of(chip, frame, channel);
}

/* ---- The bus ---- */

static const struct refusal *refusal(const struct chip *chip, bool is_read)
{
    static const struct refusal shut_down = {
        RULE_SHUTDOWN_ACCESS, ASSUME_SDB_REFUSES,
        "addressed while SDB is low, so it does not answer and the message is lost: drive SDB high first"};
    (void)is_read;
    return core_of(chip)->wiring.sdb_low ? &shut_down : NULL;
}

static void reading(const struct chip *chip, struct place place, struct read_byte *byte)
{
    if (place.page == PAGE_COMMON) {
        assume(chip, ASSUME_PAGE_SELECT);
    } else if (place.page == FUNCTION_PAGE && place.reg == FRAME_STATE) {
        registers_of(chip, FUNCTION_PAGE)[FRAME_STATE] &= (uint8_t)~MOVIE_END_BIT;
    } else if (place.page != FUNCTION_PAGE && function_register(chip, SHUTDOWN)) {
        byte->known_bits = 0;
        assume(chip, ASSUME_RUNNING_READ);
        if (is_first_in_message(chip, RULE_FRAME_READ_RUNNING)) {
            report_register(chip, RULE_FRAME_READ_RUNNING, core_of(chip)->message.stamp, place,
                            "is read while the chip runs. The model gives what is stored, but the datasheet allows it "
                            "only in software shutdown: keep a copy in the driver");
        }
    }
}

static void message_ended(const struct chip *chip)
{
    const struct stamp message = core_of(chip)->message.stamp;
    if (function_register(chip, DISPLAY_OPTION) & BLINK_BIT) {
        assume(chip, ASSUME_BLINK_PHASE);
        if (!is31fl3731_blinks(chip) && stamp_of(chip, FUNCTION_PAGE, DISPLAY_OPTION).time == message.time) {
            report_register(chip, RULE_RESERVED_VALUE, message, function_place(DISPLAY_OPTION),
                            "enables blink with a period of 0, so nothing blinks: put 1 to 7 in D2:D0");
        }
    }
    if (function_register(chip, AUDIO_SYNC) || is31fl3731_mode(chip) == MODE_AUDIO) {
        assume(chip, ASSUME_AUDIO_CURVES);
        assume(chip, ASSUME_AUDIO_ENVELOPE);
    }
    if (is31fl3731_breathes(chip)) {
        advice_note_breath(chip);
    }
    if (function_register(chip, AUDIO_SYNC) && function_register(chip, SHUTDOWN)) {
        if (is31fl3731_mode(chip) != MODE_PICTURE) {
            advise(chip, ADVICE_AUDIO_MODE, message, function_place(AUDIO_SYNC), "");
        }
        if (is31fl3731_breathes(chip)) {
            advise(chip, ADVICE_AUDIO_BREATH, message, function_place(AUDIO_SYNC), "");
        }
    }
}

static void settle(const struct chip *chip)
{
    struct is31fl3731 *self = chip->state;
    if (self->was_running && !self->core.clock.is_running) {
        self->stopped_at = self->core.now;
        if (self->core.drive.is_enabled) {
            advise(chip, ADVICE_SHUTDOWN_ORDER, self->core.wiring.sdb_driven, function_place(SHUTDOWN), "");
        }
    }
    self->was_running = self->core.clock.is_running;
    is31fl3731_settle(chip);
}

/* ---- The pins ---- */

static struct drive drive(const struct chip *chip)
{
    return (struct drive){.is_enabled = function_register(chip, SHUTDOWN),
                          .layout = {.slot_count = SLOT_COUNT,
                                     .active_units = ACTIVE_UNITS,
                                     .slot_units = SLOT_UNITS,
                                     .unit_numerator = 1,
                                     .unit_denominator = UNITS_PER_NS}};
}

static void plan_slot(const struct chip *chip, uint8_t slot, struct slot_plan *plan)
{
    const struct showing showing = is31fl3731_showing(chip);
    const uint8_t *frame = registers_of(chip, showing.frame);
    const uint64_t peak = scale_down(rext_femtoamps(chip, REXT_VOLTS), is31fl3731_audio_share(chip), AUDIO_FULL);
    slot_plan_begin(plan, slot, PIN_LOW);
    plan->common_pins[plan->common_count++] = (uint8_t)(SLOT_COUNT + slot);
    plan->other_pull = function_register(chip, GHOST_PREVENTION) ? PIN_BIASED : PIN_FLOATING;
    for (unsigned position = 0; position < 16; position++) {
        const uint16_t channel = (uint16_t)(16U * slot + position);
        if (bit_at(frame + ON_BITS, channel) && !(showing.is_blinked_off && bit_at(frame + BLINK_BITS, channel))) {
            const uint32_t steps = faded(pwm_of(chip, showing.frame, channel), showing.fade);
            slot_plan_add(plan,
                          (struct pulse){peak, 0, steps * (ACTIVE_UNITS / 256), channel, source_pin(slot, position)});
        }
    }
}

static bool pulls_intb_low(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    return self->core.now < self->intb_low_until;
}

/* ---- Diagnosis ---- */

static bool will_light(const struct chip *chip, uint16_t channel)
{
    unsigned lit_in = 0;
    for (uint8_t frame = 0; frame < FRAME_COUNT; frame++) {
        lit_in |= (unsigned)is_lit_in(chip, frame, channel) << frame;
    }
    return lit_in && (lit_in & is31fl3731_frames_in_use(chip)) &&
           (is31fl3731_audio_share(chip) || audio_is_playing(&chip->surroundings->audio, core_of(chip)->now));
}

/* Noise is harmless behind a written on/off bit or PWM byte that is 0. */
static bool frame_shows_noise(const struct chip *chip, uint8_t frame, uint16_t channel, struct place *source)
{
    const struct place on = {frame, (uint8_t)(ON_BITS + channel / 8)};
    const struct place blink = {frame, (uint8_t)(BLINK_BITS + channel / 8)};
    const struct place pwm = pwm_place(chip, frame, channel);
    const bool has_on = was_written(chip, on.page, on.reg);
    const bool has_pwm = was_written(chip, pwm.page, pwm.reg);
    if ((has_on && !bit_at(registers_of(chip, frame) + ON_BITS, channel)) ||
        (has_pwm && !pwm_of(chip, frame, channel))) {
        return false;
    }
    *source = !has_on ? on : !has_pwm ? pwm : blink;
    return !has_on || !has_pwm || (is31fl3731_blinks(chip) && !was_written(chip, blink.page, blink.reg));
}

static bool shows_noise(const struct chip *chip, uint16_t channel, struct place *source)
{
    const unsigned frames = is31fl3731_frames_in_use(chip);
    for (uint8_t frame = 0; frames >> frame; frame++) {
        if ((frames >> frame & 1U) && frame_shows_noise(chip, frame, channel, source)) {
            return true;
        }
    }
    return false;
}

/* A frame that is not on display and has a brightness for the LED, or FRAME_COUNT. */
static uint8_t frame_with_data(const struct chip *chip, uint8_t shown, uint16_t channel)
{
    uint8_t frame = 0;
    while (frame < FRAME_COUNT && (frame == shown || !was_written(chip, frame, (uint8_t)(PWM + channel)) ||
                                   !registers_of(chip, frame)[PWM + channel])) {
        frame++;
    }
    return frame;
}

static void explain_frame(const struct chip *chip, uint16_t channel, struct showing showing, struct why_chain *chain)
{
    static const char *const modes[] = {"picture mode", "auto play", "audio frame play"};
    const enum display_mode mode = is31fl3731_mode(chip);
    why_register(chip, chain, "frame shown", function_place(mode == MODE_PICTURE ? PICTURE : CONFIGURATION),
                 "frame %u, in %s", showing.frame + 1U, modes[mode]);
    why_on_bit(chip, chain, "on/off bit", (struct place){showing.frame, ON_BITS}, channel);
    const struct place pwm = pwm_place(chip, showing.frame, channel);
    struct why_link *link = why_byte(chip, chain, "PWM", pwm);
    const uint8_t other = frame_with_data(chip, pwm.page, channel);
    if (pwm.page != showing.frame) {
        text_append(link->value, sizeof link->value, ", from frame 1 because of IC");
    } else if (link->blocks && other < FRAME_COUNT) {
        why_blocks_if(link, true, "frame %u is shown, but its brightness is in frame %u: %s", showing.frame + 1U,
                      other + 1U, mode == MODE_PICTURE ? "choose that with 01h on page B" : "wait for that frame");
    }
}

static void explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct showing showing = is31fl3731_showing(chip);
    const uint8_t pwm = pwm_of(chip, showing.frame, channel);
    why_shutdown(chip, chain, function_place(SHUTDOWN), "write 01h to 0Ah on page B");
    explain_frame(chip, channel, showing, chain);
    if (is31fl3731_blinks(chip)) {
        const bool has_bit = bit_at(registers_of(chip, showing.frame) + BLINK_BITS, channel);
        const char *state = showing.is_blinked_off ? "1, in the dark half" : "1, in the lit half";
        why_blocks_if(why_register(chip, chain, "blink",
                                   (struct place){showing.frame, (uint8_t)(BLINK_BITS + channel / 8)}, "D%u=%s",
                                   channel % 8U, has_bit ? state : "0, steady"),
                      has_bit && showing.is_blinked_off, "wait for the lit half, or clear the blink bit");
    }
    if (showing.fade != FADE_FULL) {
        why_blocks_if(
            why_register(chip, chain, "breath", function_place(BREATH_CONTROL), "faded to %u/255", showing.fade),
            showing.fade == 0 || (pwm && !faded(pwm, showing.fade)),
            "wait for the fade, or clear B_EN (D4 of 09h on page B)");
    } else if (is31fl3731_breathes(chip) && showing.is_still) {
        why_register(chip, chain, "breath", function_place(BREATH_CONTROL),
                     "enabled, but idle: only a change of frame fades");
    }
    if (function_register(chip, AUDIO_SYNC)) {
        const uint32_t share = is31fl3731_audio_share(chip);
        why_blocks_if(why_register(chip, chain, "audio level", function_place(AUDIO_SYNC), "%s of the current",
                                   quantity_rounded(QUANTITY_SHARE, share).text),
                      share == 0, "feed the IN pin (audio 2Vpp), or clear AE (06h on page B)");
    }
}

/* Q17 wants the picture written again whenever the chip leaves a shutdown. */
static void review(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    const uint8_t frame = is31fl3731_showing(chip).frame;
    for (uint16_t channel = 0; self->stopped_at && channel < LED_COUNT; channel++) {
        const struct place pwm = pwm_place(chip, frame, channel);
        if (is_fitted(chip, channel) && is_lit_in(chip, frame, channel) &&
            stamp_at(chip, pwm).time < self->stopped_at) {
            const struct stamp woken = stamp_of(chip, FUNCTION_PAGE, SHUTDOWN);
            const struct stamp sdb = self->core.wiring.sdb_driven;
            advise(chip, ADVICE_REFRESH, sdb.time != TIME_NEVER && sdb.time > woken.time ? sdb : woken, pwm, "");
            return;
        }
    }
}

static bool is_unused(const struct chip *chip, uint8_t reg)
{
    const enum display_mode mode = is31fl3731_mode(chip);
    return ((reg == AUTO_PLAY_COUNTS || reg == AUTO_PLAY_DELAY) && mode != MODE_AUTO_PLAY) ||
           (reg == BREATH_FADES && !is31fl3731_breathes(chip)) || (reg == AUDIO_RATE && mode != MODE_AUDIO) ||
           (reg == AGC && mode != MODE_AUDIO && !function_register(chip, AUDIO_SYNC));
}

/* Q1: the current for an LED that is missing finds a way through others. */
static void finish(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    const unsigned frames = core->history.was_lit || core->clock.is_running ? is31fl3731_frames_in_use(chip) : 0;
    for (unsigned index = 0; index < FRAME_COUNT * LED_COUNT; index++) {
        const uint16_t channel = (uint16_t)(index % LED_COUNT);
        const struct place on = {(uint8_t)(index / LED_COUNT), (uint8_t)(ON_BITS + channel / 8)};
        const bool is_open = core->wiring.faults[channel] == FAULT_OPEN;
        if ((frames >> on.page & 1U) && (is_open || !is_fitted(chip, channel)) && was_written(chip, on.page, on.reg) &&
            bit_at(registers_of(chip, on.page) + ON_BITS, channel)) {
            report_register(
                chip, RULE_UNFITTED_ON, stamp_at(chip, on), on,
                "switches on %s, which is %s. Any PWM there makes other LEDs glow: clear the bits of %s LEDs",
                chip->setup->channels[channel].name, is_open ? "open" : "not fitted", is_open ? "open" : "unfitted");
            return;
        }
    }
}

const struct chip_model is31fl3731_model = {
    .paging = PAGING_OPEN,
    .deghosting = {.first = {FUNCTION_PAGE, GHOST_PREVENTION}, .bits = 0x10, .fix = "write 10h to it"},
    .breath_fix = "only a change of frame fades, so alternate two frames in 01h, or use auto play",
    .advice = advice,
    .shared_assumptions = BASIC_ASSUMPTIONS | ASSUMES(ASSUME_READS_ZERO) | ASSUMES(ASSUME_RESERVED_PAGE) |
                          ASSUMES(ASSUME_PULSE_POSITION) | ASSUMES(ASSUME_PAUSE_IN_SHUTDOWN) |
                          ASSUMES(ASSUME_BREATH_CURVE) | ASSUMES(ASSUME_AUDIO_ENVELOPE),
    .assumptions = is31fl3731_assumptions,
    .assumption_count = COUNT_OF(is31fl3731_assumptions),
    .refusal = refusal,
    .written = is31fl3731_written,
    .reading = reading,
    .message_ended = message_ended,
    .drive = drive,
    .plan_slot = plan_slot,
    .settle = settle,
    .next_change = is31fl3731_next_change,
    .pulls_intb_low = pulls_intb_low,
    .will_light = will_light,
    .shows_noise = shows_noise,
    .review = review,
    .is_unused = is_unused,
    .explain = explain,
    .finish = finish,
};
