#include "tests/reference/stepper/part.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define FUNCTION_PAGE 0x0B
#define FADE_STEPS 128

enum mode { PICTURE, AUTO_PLAY, AUDIO_PLAY };
enum stage { STEADY, FIT, FDT, FOT, ET };

static bool led_name(const struct part *part, unsigned led, char name[NAME_SIZE])
{
    (void)part;
    snprintf(name, NAME_SIZE, "C%u-%u", led / 16 + 1, led % 16 + 1);
    return true;
}

static unsigned opposite(unsigned led)
{
    const unsigned sink = led / 16;
    const unsigned source = led % 8 + (led % 8 >= sink);
    return 16 * source + (led & 8) + sink - (sink > source);
}

static void pin_name(const struct part *part, unsigned pin, char name[NAME_SIZE])
{
    (void)part;
    snprintf(name, NAME_SIZE, "C%c%u", pin < 9 ? 'A' : 'B', pin % 9 + 1);
}

static unsigned field(const struct device *chip, uint8_t reg, unsigned high, unsigned low)
{
    return bits(chip->is.registers[FUNCTION_PAGE][reg], high, low);
}

static unsigned or_else(unsigned code, unsigned zero_means)
{
    return code != 0 ? code : zero_means;
}

static enum mode mode(const struct device *chip)
{
    return field(chip, 0x00, 4, 4) ? AUDIO_PLAY : field(chip, 0x00, 3, 3);
}

static bool breathes(const struct device *chip)
{
    return field(chip, 0x09, 4, 4);
}

static uint64_t half_blink(const struct device *chip)
{
    return 135 * MS * field(chip, 0x05, 3, 3) * field(chip, 0x05, 2, 0);
}

static uint64_t sample_time(const struct device *chip)
{
    return 46 * US * or_else(field(chip, 0x0C, 7, 0), 256);
}

static uint64_t stage_time(const struct device *chip, enum stage stage)
{
    switch (stage) {
    case FIT:
        return breathes(chip) ? 26 * MS << field(chip, 0x08, 2, 0) : 0;
    case FDT:
        return 11 * MS * or_else(field(chip, 0x03, 5, 0), 64);
    case FOT:
        return breathes(chip) ? 26 * MS << field(chip, 0x08, 6, 4) : 0;
    case ET:
        return breathes(chip) ? 3500 * US << field(chip, 0x09, 2, 0) : 0;
    case STEADY:
        break;
    }
    return NOT_DUE;
}

struct progress {
    enum stage stage; /* STEADY once the sequence is over */
    uint64_t in_stage;
};

/* The age is held against the settings as they are now, which is how a change to them applies at once. */
static struct progress progress(const struct device *chip)
{
    static const enum stage stages[][5] = {
        [MOVIE_FRAME] = {FIT, FDT, FOT, ET}, [PICTURE_CHANGE] = {FOT, ET, FIT}, [COMING_TO_REST] = {FIT}};
    const enum stage *stage = stages[chip->is.frames.sequence];
    uint64_t left = chip->is.frames.age;
    for (; left >= stage_time(chip, *stage); stage++) {
        left -= stage_time(chip, *stage);
    }
    return (struct progress){*stage, left};
}

static unsigned movie_length(const struct device *chip)
{
    return or_else(field(chip, 0x02, 2, 0), 8);
}

static unsigned shown_frame(const struct device *chip)
{
    const struct frame_counters *frames = &chip->is.frames;
    if (frames->sequence == MOVIE_FRAME) {
        return (field(chip, 0x00, 2, 0) + frames->frames_played % movie_length(chip)) % 8;
    }
    const enum stage stage = progress(chip).stage;
    return mode(chip) != PICTURE || stage == FOT || stage == ET ? frames->kept_frame : field(chip, 0x01, 2, 0);
}

static void end_movie(struct device *chip)
{
    struct frame_counters *frames = &chip->is.frames;
    frames->sequence = COMING_TO_REST;
    frames->kept_frame = (field(chip, 0x00, 2, 0) + movie_length(chip)) % 8;
    frames->has_ended = true;
    chip->is.intb_is_low = true;
    chip->is.intb_low_for = 0;
}

/* A fast oscillator can pass the end of a frame within a tick of `time`. The next frame gets what is left of that. */
static void count_frames(struct device *chip, uint64_t time)
{
    struct frame_counters *frames = &chip->is.frames;
    const unsigned loops = field(chip, 0x02, 6, 4);
    frames->age += time;
    if (frames->sequence == MOVIE_FRAME && progress(chip).stage == STEADY) {
        frames->age = least(time, progress(chip).in_stage);
        frames->frames_played++;
    }
    if (frames->sequence == MOVIE_FRAME && loops != 0 && frames->frames_played >= loops * movie_length(chip)) {
        frames->age = least(time, frames->age);
        end_movie(chip);
    }
    if (progress(chip).stage == STEADY) {
        frames->sequence = STILL;
    }
}

static double swing_mv(const struct device *chip)
{
    return chip->audio_mv / 2.0 * pow(10, 3.0 * field(chip, 0x0B, 2, 0) / 20);
}

static void sample_audio(struct device *chip)
{
    static const double thresholds[7] = {190, 240, 310, 390, 510, 780, 1180};
    const double swing = swing_mv(chip);
    unsigned frame = 0;
    while (frame < 7 && swing >= thresholds[frame]) {
        frame++;
    }
    chip->is.frames.kept_frame = frame;
}

static void count(struct device *chip, uint64_t time)
{
    struct frame_counters *frames = &chip->is.frames;
    count_frames(chip, time);
    frames->in_half_blink += time;
    if (half_blink(chip) != 0 && frames->in_half_blink >= half_blink(chip)) {
        frames->in_half_blink -= half_blink(chip);
        frames->blink_is_dark = !frames->blink_is_dark;
    }
    frames->since_sample += time;
    while (mode(chip) == AUDIO_PLAY && frames->since_sample >= sample_time(chip)) {
        frames->since_sample -= sample_time(chip);
        sample_audio(chip);
    }
}

static uint64_t due(const struct device *chip)
{
    const struct frame_counters *frames = &chip->is.frames;
    const struct progress now = progress(chip);
    uint64_t time = NOT_DUE;
    if (now.stage != STEADY) {
        const uint64_t step = stage_time(chip, now.stage) / (now.stage == FIT || now.stage == FOT ? FADE_STEPS : 1);
        time = step - now.in_stage % step;
    }
    if (half_blink(chip) != 0) {
        time = least(time, half_blink(chip) - frames->in_half_blink);
    }
    if (mode(chip) == AUDIO_PLAY) {
        time = least(time, sample_time(chip) - frames->since_sample);
    }
    return time;
}

static void enter_mode(struct device *chip)
{
    struct frame_counters *frames = &chip->is.frames;
    frames->sequence = mode(chip) == AUTO_PLAY ? MOVIE_FRAME : STILL;
    frames->age = 0;
    frames->frames_played = 0;
    frames->since_sample = 0;
    if (mode(chip) == AUDIO_PLAY) {
        sample_audio(chip);
    }
}

static void write_function(struct device *chip, uint8_t reg, uint8_t value)
{
    static const uint8_t used_bits[256] = {0x1F, 0x07, 0x77, 0x3F, 0x00, 0x2F, 0x01,
                                           0x00, 0x77, 0x17, 0x01, 0x1F, 0xFF, [0xC2] = 0x10};
    struct frame_counters *frames = &chip->is.frames;
    const enum mode old_mode = mode(chip);
    if (reg == 0x01 && old_mode == PICTURE && progress(chip).stage == FIT) {
        return;
    }
    const unsigned old_frame = shown_frame(chip);
    const unsigned changed = (chip->is.registers[FUNCTION_PAGE][reg] ^ value) & used_bits[reg];
    chip->is.registers[FUNCTION_PAGE][reg] = value & used_bits[reg];
    if (reg == 0x00 && (mode(chip) == AUTO_PLAY || mode(chip) != old_mode)) {
        enter_mode(chip);
    } else if (reg == 0x01 && changed && old_mode == PICTURE && frames->sequence == STILL) {
        frames->sequence = PICTURE_CHANGE;
        frames->age = 0;
        frames->kept_frame = old_frame;
    } else if (reg == 0x05 && bits(changed, 3, 0)) {
        frames->in_half_blink = 0;
        frames->blink_is_dark = false;
    }
}

static void write_register(struct device *chip, uint8_t reg, uint8_t value)
{
    if (reg == 0xFD) {
        chip->is.page = value;
    } else if (chip->is.page == FUNCTION_PAGE) {
        write_function(chip, reg, value);
    } else if (chip->is.page < 8 && reg <= 0xB3) {
        chip->is.registers[chip->is.page][reg] = value;
    }
}

static void lose_settings(struct device *chip)
{
    write_function(chip, 0xC2, 0);
    for (uint8_t reg = 0x0D; reg-- > 0;) {
        write_function(chip, reg, 0);
    }
}

static int read_register(struct device *chip, uint8_t reg)
{
    if (reg == 0xFD) {
        return chip->is.page;
    }
    if (chip->is.page != FUNCTION_PAGE) {
        return chip->is.page < 8 ? chip->is.registers[chip->is.page][reg] : 0;
    }
    if (reg == 0x07) {
        const bool had_ended = chip->is.frames.has_ended;
        chip->is.frames.has_ended = false;
        return (had_ended ? 0x10 : 0) + (int)shown_frame(chip);
    }
    return reg == 0x04 ? UNDEFINED_BYTE : chip->is.registers[FUNCTION_PAGE][reg];
}

static void power_on(struct device *chip)
{
    for (unsigned frame = 0; frame < 8; frame++) {
        memset(chip->is.registers[frame], chip->noise, 0xB4);
    }
}

static bool answers(const struct device *chip, bool is_read)
{
    (void)is_read;
    return !chip->sdb_is_low;
}

static bool is_awake(const struct device *chip)
{
    return field(chip, 0x0A, 0, 0);
}

static struct scan_shape shape(const struct device *chip)
{
    (void)chip;
    return (struct scan_shape){.slots = 9, .active = 115 * US * GRAINS_PER_NS, .length = 135 * US * GRAINS_PER_NS};
}

static unsigned fade_level(const struct device *chip)
{
    const struct progress now = progress(chip);
    if (now.stage != FIT && now.stage != FOT) {
        return now.stage == ET ? 0 : 255;
    }
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a stage in progress has a length */
    const unsigned step = (unsigned)(now.in_stage / (stage_time(chip, now.stage) / FADE_STEPS));
    return gamma_level(now.stage == FIT ? step : FADE_STEPS - 1 - step, FADE_STEPS, 255);
}

static double audio_factor(const struct device *chip)
{
    if (!field(chip, 0x06, 0, 0)) {
        return 1;
    }
    const double swing = swing_mv(chip);
    const double lowest = field(chip, 0x0B, 3, 3) && swing > 80 ? 0.17 : 0;
    /* Figure 10 of the note, as the sum of its pieces: each starts at a swing in mV, and adds so many mA. */
    static const double starts[] = {220, 276, 476, 676, 876, 1076, 1276, 1576};
    static const double rises[] = {25, 50, 57, 66, 72, 75, 117};
    double milliamps = 0;
    for (unsigned i = 0; i < 7; i++) {
        milliamps += rises[i] * fmin(1, fmax(0, (swing - starts[i]) / (starts[i + 1] - starts[i])));
    }
    return fmax(lowest, milliamps / 462);
}

static void load_slot(const struct device *chip, unsigned slot, struct slot_data *data)
{
    const uint8_t *frame = chip->is.registers[shown_frame(chip)];
    const uint8_t *intensities = field(chip, 0x05, 5, 5) ? chip->is.registers[0] : frame;
    const double peak = 680 / chip->kilohms * audio_factor(chip);
    const unsigned fade = fade_level(chip);
    rest_pins(data, 0, 18, FLOATING, field(chip, 0xC2, 4, 4) ? BIASED : FLOATING);
    data->while_active[slot] = LOW;
    data->while_active[9 + slot] = LOW;
    data->pulse_drive = HIGH;
    for (unsigned led = 16 * slot; led < 16 * slot + 16; led++) {
        const bool blinks_off = chip->is.frames.blink_is_dark && bit(frame[0x12 + led / 8], led % 8);
        if (bit(frame[led / 8], led % 8) && !blinks_off) {
            const unsigned pin = 9 * (led / 8 % 2) + led % 8 + (led % 8 >= slot);
            const unsigned pwm = (unsigned)(intensities[0x24 + led] * fade / 255.0 + 0.5);
            add_pulse(data, (struct led_pulse){led, pin, 0, 115 * US * GRAINS_PER_NS / 256 * pwm, peak});
        }
    }
}

static uint64_t intb_time(const struct device *chip)
{
    (void)chip;
    return 7 * MS;
}

const struct part part_3731 = {
    .name = "is31fl3731",
    .led_count = 144,
    .pin_count = 18,
    .led_name = led_name,
    .pin_name = pin_name,
    .opposite = opposite,
    .power_on = power_on,
    .answers = answers,
    .full_peak = 680,
    .headroom = 0.8,
    .lose_settings = lose_settings,
    .write = write_register,
    .read = read_register,
    .is_awake = is_awake,
    .shape = shape,
    .load_slot = load_slot,
    .due = due,
    .count = count,
    .intb_time = intb_time,
};
