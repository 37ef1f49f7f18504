/* One chip of the reference stepper: its counters, and what each part number must say about itself.
 *
 * Nothing in this folder includes a header of the model. It is a second reading of the datasheets, so keep it so. */
#ifndef TESTS_REFERENCE_STEPPER_PART_H
#define TESTS_REFERENCE_STEPPER_PART_H

#include "tests/reference/stepper/breather.h"

#define MOST_LEDS 351
#define MOST_PINS 48
#define MOST_PULSES 39
#define NAME_SIZE 24

#define US UINT64_C(1000)
#define MS UINT64_C(1000000)
#define MILLION UINT64_C(1000000)

/* The scan counts in grains. Every edge of every part is a whole number of them, and so is a real nanosecond at any
 * oscillator rate: 4 x 9 x 17 x 19 covers 460 us / 4096 at 24 MHz, a third of 337 ns, 300 ns / 17 and 2 us / 38. */
#define GRAINS_PER_PPM UINT64_C(11628)
#define GRAINS_PER_NS (GRAINS_PER_PPM * MILLION)

enum drive { LOW = '0', HIGH = '1', FLOATING = 'z', BIASED = 'b' };
enum damage { SOUND, OPEN, SHORTED };
enum sync_role { SYNC_NONE, SYNC_MASTER, SYNC_SLAVE };

/* Times are in grains from the start of the slot. */
struct scan_shape {
    unsigned variant; /* tells apart layouts that have the same numbers */
    unsigned slots;
    uint64_t active;
    uint64_t length;
};

struct led_pulse {
    unsigned led;
    unsigned pin;
    uint64_t rise;
    uint64_t fall;
    double milliamps;
};

/* What a slot takes as it starts. */
struct slot_data {
    char while_active[MOST_PINS]; /* an enum drive for each pin, but for the pulses */
    char while_blank[MOST_PINS];
    char pulse_drive;
    unsigned pulse_count;
    struct led_pulse pulses[MOST_PULSES];
};

struct scan_counters {
    struct scan_shape shape;
    unsigned slot;
    uint64_t grains;
    bool wants_data;
    struct slot_data data;
};

/* The 3731's. A sequence is a row of stages: a frame of a movie, a change of picture, or the fade-in after a movie. */
enum frame_sequence { STILL, MOVIE_FRAME, PICTURE_CHANGE, COMING_TO_REST };

struct frame_counters {
    enum frame_sequence sequence;
    uint64_t age; /* of the sequence */
    unsigned frames_played;
    unsigned kept_frame; /* the picture that is fading out, the end of a movie, or the last audio sample's */
    bool has_ended;
    uint64_t in_half_blink;
    bool blink_is_dark;
    uint64_t since_sample;
};

/* All that a power cycle clears. */
struct silicon {
    uint8_t registers[12][256];
    uint8_t page;
    uint8_t pointer;
    uint8_t lock;
    uint8_t interrupt_mask;
    uint8_t interrupt_status;
    bool intb_is_low;
    uint64_t intb_low_for; /* real nanoseconds */

    bool is_running;
    bool is_following;
    uint32_t rate;
    uint64_t run_fraction; /* millionths of a chip nanosecond */
    struct scan_counters scan;

    uint64_t detection_left; /* 0 if none is under way */
    enum damage sought;
    struct breath_settings latched[3];
    struct breather breathers[3];
    uint64_t breath_eighths; /* of a breath nanosecond, which PFS stretches */
    struct frame_counters frames;
};

struct device {
    const struct part *part;
    uint8_t address;
    double kilohms;
    double volts;      /* the supply, or 0 for plenty. Every LED takes 3 V */
    uint32_t own_rate; /* millionths of the typical */
    uint8_t noise;     /* what undefined memory holds */
    bool sdb_is_low;
    bool iicrst_is_high;
    unsigned audio_mv;
    enum damage damage[MOST_LEDS];
    double charge[MOST_LEDS]; /* mA x ns of light since the shutter opened */
    struct silicon is;
};

#define UNDEFINED_BYTE (-1)

/* Its times are chip nanoseconds. Calls that a part has no use for are NULL. */
struct part {
    const char *name;
    unsigned led_count;
    unsigned pin_count;
    unsigned columns; /* CS lines */
    bool has_iicrst;
    double full_peak; /* an LED's, in mA x kOhm; in mA without a resistor */
    double headroom;  /* volts, at the default resistor */
    /* False for a number that no LED has. */
    bool (*led_name)(const struct part *part, unsigned led, char name[NAME_SIZE]);
    void (*pin_name)(const struct part *part, unsigned pin, char name[NAME_SIZE]);

    /* The LED that points the other way between the same two pins. */
    unsigned (*opposite)(unsigned led);

    void (*power_on)(struct device *chip);
    /* Puts the function registers back to their power-on values, as a dip does while SDB is low. */
    void (*lose_settings)(struct device *chip);
    bool (*answers)(const struct device *chip, bool is_read);
    void (*write)(struct device *chip, uint8_t reg, uint8_t value);
    int (*read)(struct device *chip, uint8_t reg);

    bool (*is_awake)(const struct device *chip);
    enum sync_role (*role)(const struct device *chip);
    struct scan_shape (*shape)(const struct device *chip);
    void (*load_slot)(const struct device *chip, unsigned slot, struct slot_data *data);

    /* Counters of its own on the run clock: how long until one of them rolls over, and their ticking. */
    uint64_t (*due)(const struct device *chip);
    void (*count)(struct device *chip, uint64_t time);
    void (*detect)(struct device *chip);
    /* How long INTB stays low by itself, or 0 for ever. NULL without that pin. */
    uint64_t (*intb_time)(const struct device *chip);
};

extern const struct part part_3730, part_3731, part_3733, part_3736, part_3737, part_3738, part_3741, part_3751;
extern const struct part part_3733b, part_3737b, part_3743a;

static inline unsigned bits(unsigned value, unsigned high, unsigned low)
{
    return (value >> low) & ((2U << (high - low)) - 1);
}

static inline bool bit(unsigned value, unsigned number)
{
    return (value >> number) & 1U;
}

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* A short across the opposite LED is across this one too. */
enum damage damage_of(const struct device *chip, unsigned led);

/* For a reset register: clears the registers and all that they set going, but not the page or the pointer. */
void clear_registers(struct device *chip);

/* For load_slot: gives a run of pins their levels outside the pulses, and adds a pulse. */
void rest_pins(struct slot_data *data, unsigned first, unsigned count, enum drive active, enum drive blank);
void add_pulse(struct slot_data *data, struct led_pulse pulse);

#endif
