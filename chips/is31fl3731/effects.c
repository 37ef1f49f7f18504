/* Which of the IS31FL3731's frames shows, and how brightly: auto play, breath, blink and audio. */
#include "chips/is31fl3731/is31fl3731.h"
#include "chips/parts/audio_gain.h"
#include "chips/parts/breath.h"

#define INTB_PULSE (7 * MILLISECOND)             /* "interrupt control" */
#define SHORTEST_FADE (26 * MILLISECOND)         /* Table 15 */
#define SHORTEST_EXTINGUISH (3500 * MICROSECOND) /* Table 16 */
#define BREATH_BIT 0x10
#define AGC_BIT 0x08
#define AGC_THRESHOLD_MICROVOLTS 80000 /* Q10, Figure 10 */
#define AGC_LEAST_SHARE (AUDIO_FULL * 17 / 100)

static const struct breath_curve fade_curve = {128, FADE_FULL};

/* ---- Settings ---- */

enum display_mode is31fl3731_mode(const struct chip *chip)
{
    return (enum display_mode)earlier(function_register(chip, CONFIGURATION) >> 3, MODE_AUDIO);
}

bool is31fl3731_breathes(const struct chip *chip)
{
    return function_register(chip, BREATH_CONTROL) & BREATH_BIT;
}

static run_time fade_in_time(const struct chip *chip)
{
    return is31fl3731_breathes(chip) ? SHORTEST_FADE << (function_register(chip, BREATH_FADES) & 7) : 0;
}

static run_time fade_out_time(const struct chip *chip)
{
    return is31fl3731_breathes(chip) ? SHORTEST_FADE << (function_register(chip, BREATH_FADES) >> 4) : 0;
}

static run_time extinguish_time(const struct chip *chip)
{
    return is31fl3731_breathes(chip) ? SHORTEST_EXTINGUISH << (function_register(chip, BREATH_CONTROL) & 7) : 0;
}

static unsigned code_or_full(unsigned code, unsigned full)
{
    return code ? code : full;
}

static run_time frame_delay(const struct chip *chip)
{
    return FRAME_DELAY_STEP * code_or_full(function_register(chip, AUTO_PLAY_DELAY), 64);
}

static unsigned movie_frames(const struct chip *chip)
{
    return code_or_full(function_register(chip, AUTO_PLAY_COUNTS) & 7, FRAME_COUNT);
}

/* 0 is endless. */
static unsigned movie_loops(const struct chip *chip)
{
    return function_register(chip, AUTO_PLAY_COUNTS) >> 4;
}

/* Assumed (movie-wrap). */
static uint8_t movie_frame(const struct chip *chip, uint64_t offset)
{
    return (uint8_t)((function_register(chip, CONFIGURATION) + offset) % FRAME_COUNT);
}

static run_time sample_period(const struct chip *chip)
{
    return SAMPLE_PERIOD_STEP * code_or_full(function_register(chip, AUDIO_RATE), 256);
}

bool is31fl3731_blinks(const struct chip *chip)
{
    const uint8_t option = function_register(chip, DISPLAY_OPTION);
    return (option & BLINK_BIT) && (option & BLINK_PERIOD_MASK);
}

/* ---- Audio. Assumed (audio-curves): the figures are read from the application note's plots. ---- */

static uint64_t swing_microvolts(const struct chip *chip, sim_time time)
{
    const struct audio_input *audio = &chip->surroundings->audio;
    return amplified_microvolts(audio, later(time, audio->since), function_register(chip, AGC) & 7) / 2;
}

/* Q10, Figure 10: the whole chip's current at each swing, joined by straight lines. */
static uint64_t share_of_swing(uint64_t microvolts)
{
    static const struct {
        uint64_t microvolts;
        uint64_t milliamps;
    } curve[] = {{220000, 0},   {276000, 25},   {476000, 75},   {676000, 132},
                 {876000, 198}, {1076000, 270}, {1276000, 345}, {1576000, 462}};
    const size_t last = COUNT_OF(curve) - 1;
    const uint64_t swing = later(curve[0].microvolts, earlier(microvolts, curve[last].microvolts));
    size_t i = 1;
    while (swing > curve[i].microvolts) {
        i++;
    }
    const uint64_t blend =
        curve[i - 1].milliamps * (curve[i].microvolts - swing) + curve[i].milliamps * (swing - curve[i - 1].microvolts);
    return blend * AUDIO_FULL / (curve[last].milliamps * (curve[i].microvolts - curve[i - 1].microvolts));
}

uint32_t is31fl3731_audio_share(const struct chip *chip)
{
    if (!function_register(chip, AUDIO_SYNC)) {
        return AUDIO_FULL;
    }
    const uint64_t swing = swing_microvolts(chip, core_of(chip)->now);
    const bool is_lifted = (function_register(chip, AGC) & AGC_BIT) && swing > AGC_THRESHOLD_MICROVOLTS;
    return (uint32_t)later(share_of_swing(swing), is_lifted ? AGC_LEAST_SHARE : 0);
}

static uint8_t frame_for_audio(const struct chip *chip, sim_time time)
{
    /* The swing in microvolts from which each of frames 2 to 8 shows: Q10, Figure 11. */
    static const uint32_t thresholds[FRAME_COUNT - 1] = {190000, 240000, 310000, 390000, 510000, 780000, 1180000};
    const uint64_t swing = swing_microvolts(chip, time);
    uint8_t frame = 0;
    while (frame < COUNT_OF(thresholds) && swing >= thresholds[frame]) {
        frame++;
    }
    return frame;
}

/* ---- What shows now ---- */

static struct showing fading(uint8_t frame, bool is_rising, run_time elapsed, run_time duration)
{
    const struct breath_level ramp = breath_ramp(fade_curve, is_rising, elapsed, duration);
    return (struct showing){.frame = frame, .fade = (uint8_t)ramp.level, .lasts = ramp.lasts};
}

/* FOT and then ET. */
static struct showing going_out(const struct chip *chip, uint8_t frame, run_time elapsed)
{
    if (elapsed < fade_out_time(chip)) {
        return fading(frame, false, elapsed, fade_out_time(chip));
    }
    return (struct showing){.frame = frame, .lasts = fade_out_time(chip) + extinguish_time(chip) - elapsed};
}

static struct showing movie_showing(const struct chip *chip, run_time now)
{
    const struct is31fl3731 *self = chip->state;
    const uint8_t frame = movie_frame(chip, self->movie_steps % movie_frames(chip));
    const run_time elapsed = now - self->step_started;
    const run_time hold_end = fade_in_time(chip) + frame_delay(chip);
    if (elapsed < fade_in_time(chip)) {
        return fading(frame, true, elapsed, fade_in_time(chip));
    }
    if (elapsed < hold_end) {
        return (struct showing){.frame = frame, .fade = FADE_FULL, .lasts = hold_end - elapsed};
    }
    return going_out(chip, frame, elapsed - hold_end);
}

static run_time fade_in_start(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    return self->fade_started + (self->fade == FADE_CHANGE ? fade_out_time(chip) + extinguish_time(chip) : 0);
}

static uint8_t still_frame(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    const enum display_mode mode = is31fl3731_mode(chip);
    if (mode == MODE_PICTURE) {
        return function_register(chip, PICTURE);
    }
    return mode == MODE_AUTO_PLAY ? self->resting_frame : self->audio_frame;
}

static struct showing frame_showing(const struct chip *chip, run_time now)
{
    const struct is31fl3731 *self = chip->state;
    if (self->movie_is_playing) {
        return movie_showing(chip, now);
    }
    if (self->fade == FADE_NONE) {
        return (struct showing){.frame = still_frame(chip), .fade = FADE_FULL, .is_still = true, .lasts = TIME_NEVER};
    }
    if (now < fade_in_start(chip)) {
        return going_out(chip, self->fading_frame, now - self->fade_started);
    }
    return fading(still_frame(chip), true, now - fade_in_start(chip), fade_in_time(chip));
}

struct showing is31fl3731_showing(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    const run_time now = run_now(chip);
    struct showing showing = frame_showing(chip, now);
    if (is31fl3731_blinks(chip)) {
        /* Assumed (blink-phase). */
        const run_time half = BLINK_PERIOD_STEP / 2 * (function_register(chip, DISPLAY_OPTION) & BLINK_PERIOD_MASK);
        showing.is_blinked_off = (now - self->blink_started) / half % 2;
        showing.lasts = earlier(showing.lasts, half - (now - self->blink_started) % half);
    }
    return showing;
}

uint8_t is31fl3731_frames_in_use(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    const struct audio_input *audio = &chip->surroundings->audio;
    unsigned frames = 1U << is31fl3731_showing(chip).frame;
    if (self->movie_is_playing) {
        for (unsigned offset = 0; offset < movie_frames(chip) + (movie_loops(chip) > 0); offset++) {
            frames |= 1U << movie_frame(chip, offset);
        }
    } else if (is31fl3731_mode(chip) == MODE_AUDIO) {
        const sim_time now = core_of(chip)->now;
        /* A falling envelope passes through every frame down to the steady tone's. */
        const unsigned falling = (2U << frame_for_audio(chip, now)) - (1U << frame_for_audio(chip, TIME_LIMIT));
        frames |= audio_is_playing(audio, now) ? 0xFF : falling;
    } else {
        frames |= 1U << still_frame(chip);
    }
    return (uint8_t)frames;
}

/* ---- Time passing ---- */

static void end_movie(const struct chip *chip, run_time at)
{
    struct is31fl3731 *self = chip->state;
    const struct run_clock *clock = &self->core.clock;
    self->movie_is_playing = false;
    self->resting_frame = movie_frame(chip, movie_frames(chip));
    registers_of(chip, FUNCTION_PAGE)[FRAME_STATE] |= MOVIE_END_BIT;
    self->intb_low_until = later(run_clock_when(clock, at), self->settled_at) + run_clock_span(clock, INTB_PULSE);
    if (is31fl3731_breathes(chip)) {
        assume(chip, ASSUME_MOVIE_END);
        self->fade = FADE_IN_ONLY;
        self->fade_started = at;
    }
}

/* Assumed (movie-control): the frame on display keeps its age when a setting changes. If the new settings leave it
 * or the movie no time, they end at that moment. */
static void settle_movie(const struct chip *chip, run_time now)
{
    struct is31fl3731 *self = chip->state;
    const run_time step = fade_in_time(chip) + frame_delay(chip) + fade_out_time(chip) + extinguish_time(chip);
    const run_time before = later(self->step_started, run_clock_read(&self->core.clock, self->settled_at));
    if (before - self->step_started >= step) {
        self->step_started = before - step;
    }
    const uint64_t total = movie_loops(chip) ? movie_loops(chip) * movie_frames(chip) : UINT64_MAX;
    if (self->movie_steps >= total) {
        end_movie(chip, before);
        return;
    }
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the frame delay alone is at least 11 ms */
    const uint64_t steps = earlier((now - self->step_started) / step, total - self->movie_steps);
    self->movie_steps += steps;
    self->step_started += steps * step;
    if (self->movie_steps == total) {
        end_movie(chip, self->step_started);
    }
}

void is31fl3731_settle(const struct chip *chip)
{
    struct is31fl3731 *self = chip->state;
    const run_time now = run_now(chip);
    self->settled_at = later(self->settled_at, self->core.clock.origin);
    if (self->movie_is_playing) {
        settle_movie(chip, now);
    }
    /* Assumed (fade): without B_EN the fade takes no time, so it is over. */
    if (self->fade != FADE_NONE && now >= fade_in_start(chip) + fade_in_time(chip)) {
        self->fade = FADE_NONE;
    }
    if (is31fl3731_mode(chip) == MODE_AUDIO && now - self->audio_sampled >= sample_period(chip)) {
        self->audio_sampled = now - (now - self->audio_sampled) % sample_period(chip);
        self->audio_frame = frame_for_audio(chip, run_clock_when(&self->core.clock, self->audio_sampled));
    }
    uint8_t *state = &registers_of(chip, FUNCTION_PAGE)[FRAME_STATE];
    *state = (uint8_t)((*state & MOVIE_END_BIT) | frame_showing(chip, now).frame);
    self->settled_at = self->core.now;
}

sim_time is31fl3731_next_change(const struct chip *chip)
{
    const struct is31fl3731 *self = chip->state;
    const sim_time now = self->core.now;
    const sim_time intb_rises = self->intb_low_until > now ? self->intb_low_until : TIME_NEVER;
    if (!self->core.clock.is_running) {
        return intb_rises;
    }
    sim_time next = earlier(intb_rises, run_after(chip, is31fl3731_showing(chip).lasts));
    if (function_register(chip, AUDIO_SYNC)) {
        next = earlier(next, audio_next_change(&chip->surroundings->audio, now));
    }
    if (is31fl3731_mode(chip) == MODE_AUDIO && (frame_for_audio(chip, now) != self->audio_frame ||
                                                audio_next_change(&chip->surroundings->audio, now) != TIME_NEVER)) {
        next = earlier(next, run_clock_when(&self->core.clock, self->audio_sampled + sample_period(chip)));
    }
    return next;
}

/* ---- Writes ---- */

static void write_mode(const struct chip *chip, const struct register_write *write)
{
    struct is31fl3731 *self = chip->state;
    const enum display_mode mode = is31fl3731_mode(chip);
    const bool is_new_mode = mode != earlier(write->old_value >> 3, MODE_AUDIO);
    if (is_new_mode || mode == MODE_AUTO_PLAY) {
        self->fade = FADE_NONE;
        self->movie_is_playing = mode == MODE_AUTO_PLAY;
        self->movie_steps = 0;
        self->step_started = self->audio_sampled = run_now(chip);
        self->audio_frame = frame_for_audio(chip, self->core.now);
    }
}

/* With breath, a new frame fades the old one out first. One chosen during a fade-in is dropped. */
static void write_picture(const struct chip *chip, const struct register_write *write)
{
    struct is31fl3731 *self = chip->state;
    if (is31fl3731_mode(chip) != MODE_PICTURE || !is31fl3731_breathes(chip) || write->value == write->old_value) {
        return;
    }
    if (self->fade == FADE_NONE) {
        self->fade = FADE_CHANGE;
        self->fade_started = run_now(chip);
        self->fading_frame = write->old_value;
    } else if (run_now(chip) >= fade_in_start(chip)) {
        core_undo_write(chip, write);
        report_register(chip, RULE_IGNORED_WRITE, self->core.message.stamp, (struct place){FUNCTION_PAGE, PICTURE},
                        "asks for frame %u while frame %u is fading in, and is ignored: wait for FOT + ET + FIT after "
                        "each change",
                        write->value + 1U, write->old_value + 1U);
    }
}

void is31fl3731_written(const struct chip *chip, const struct register_write *write)
{
    struct is31fl3731 *self = chip->state;
    const bool had_movie = self->movie_is_playing;
    if (write->reg == CONFIGURATION) {
        write_mode(chip, write);
    } else if (write->reg == PICTURE) {
        write_picture(chip, write);
    } else if (write->reg == RESERVED) {
        core_undo_write(chip, write); /* Q7: it reads as noise, whatever was written */
        memory_of(chip, FUNCTION_PAGE)->noise[RESERVED] = 1;
    } else if (write->reg == DISPLAY_OPTION && ((write->value ^ write->old_value) & (BLINK_BIT | BLINK_PERIOD_MASK))) {
        self->blink_started = run_now(chip);
    }
    const bool shapes_movie = write->reg == AUTO_PLAY_COUNTS || write->reg == AUTO_PLAY_DELAY ||
                              write->reg == BREATH_FADES || write->reg == BREATH_CONTROL;
    if (had_movie && (write->reg == CONFIGURATION || (shapes_movie && write->value != write->old_value))) {
        assume(chip, ASSUME_MOVIE_CONTROL);
    }
    if (self->movie_is_playing && movie_frame(chip, 0) + movie_frames(chip) + (movie_loops(chip) > 0) > FRAME_COUNT) {
        assume(chip, ASSUME_MOVIE_WRAP);
    }
    if (is31fl3731_breathes(chip) && (self->movie_is_playing || self->fade != FADE_NONE)) {
        self->core.advice.has_breathed = true;
        assume(chip, ASSUME_FADE);
        assume(chip, ASSUME_BREATH_CURVE);
    }
}
