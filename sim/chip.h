/* The chip interface: all that the simulation knows of a chip. It never names one.
 *
 * A channel is a place where the chip can drive an LED. A board says which channels have one. */
#ifndef SIM_CHIP_H
#define SIM_CHIP_H

#include "sim/audio.h"
#include "sim/finding.h"
#include "sim/power_on.h"
#include "sim/registers.h"

#define CHIP_MAX_CHANNELS 351
#define REGISTER_MAX_CHANNELS 8 /* one to each bit */
#define CHIP_MAX_PINS 56
#define CHANNEL_NAME_SIZE 12
#define PIN_NAME_SIZE 8

enum pin_level {
    PIN_LOW,
    PIN_HIGH,
    PIN_FLOATING,
    PIN_BIASED, /* held between the rails, against ghosting */
};

/* The pins that are not part of the matrix. Each chip has some of them. */
enum control_pin { PIN_SDB, PIN_IICRST, PIN_INTB, PIN_SYNC, CONTROL_PIN_COUNT };

const char *control_pin_name(enum control_pin pin);

/* In either case. CONTROL_PIN_COUNT if there is none. */
enum control_pin control_pin_named(const char *name);

struct channel_info {
    char name[CHANNEL_NAME_SIZE];
    uint8_t x; /* its place on a bare chip */
    uint8_t y;
    uint8_t anode_pin; /* matrix pins */
    uint8_t cathode_pin;
};

/* A behaviour that no source settles. Its name is stable. */
struct assumption {
    const char *name;
    const char *text;
    bool shapes_pulses; /* only exposures and waveforms depend on it */
};

struct electrical_data {
    uint32_t running_na; /* the chip's own supply current */
    uint32_t software_shutdown_na;
    uint32_t hardware_shutdown_na;
    uint16_t headroom_mv;       /* source and sink together, at the default resistor */
    uint16_t headroom_slope_mv; /* how much more for twice that current */
    uint32_t thermal_mc_per_w;  /* junction to ambient, in thousandths of a degree; 0 if not published */
    uint8_t hottest_celsius;    /* the top of its operating range */
    uint16_t lowest_supply_mv;
    uint16_t highest_supply_mv;
    uint32_t default_rext_ohms;  /* 0 if it has no such pin */
    uint32_t smallest_rext_ohms; /* 0 if none is recommended */
    uint32_t full_peak_na;       /* of a channel at full current, with the default resistor */
    uint32_t full_level_na;      /* of a fully lit channel, with the default resistor and the power-on scan */
};

/* For the tables: a constant formula in milliamps, to the nearest nanoamp. */
#define NANOAMPS(milliamps) ((uint32_t)((milliamps)*2e6 + 1) / 2)

struct chip_ops;

struct chip_type {
    const char *name;  /* "is31fl3737" */
    const char *title; /* "IS31FL3737" */
    const char *alias; /* another name that it is sold under, or NULL */
    const char *summary;
    uint8_t addresses[16]; /* the first has its strap at GND */
    uint8_t address_count;
    uint32_t fastest_clock_hz;
    const uint16_t *shortest_intervals; /* in nanoseconds, for each enum bus_interval */
    uint16_t channel_count;
    uint8_t matrix_pin_count;
    uint8_t control_pins; /* a bit for each enum control_pin */
    uint8_t sync_wire;    /* chips share a SYNC wire if this is equal: families do not understand each other's clock */
    bool has_audio;
    struct electrical_data electrical;
    struct register_table registers;
    struct channel_info (*channel)(const struct chip_type *type, uint16_t channel);
    void (*matrix_pin_name)(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE]);
    /* The channels that a register byte belongs to: how many it wrote to `channels`. */
    size_t (*register_channels)(const struct chip_type *type, uint8_t page, uint8_t reg,
                                uint16_t channels[REGISTER_MAX_CHANNELS]);
    size_t state_size;
    const struct chip_ops *ops;
    const struct chip_type *plain_part; /* for a B part, the one that it replaces; else NULL */
    const void *model;                  /* for the ops */
    const void *variant;                /* for a model that serves several parts */
};

static inline bool chip_has_pin(const struct chip_type *type, enum control_pin pin)
{
    return (type->control_pins >> pin) & 1U;
}

/* How a board uses one chip. */
struct chip_setup {
    const struct chip_type *type;
    uint8_t address;
    uint32_t rext_ohms;
    uint32_t rate;                     /* of its oscillator; see RATE_TYPICAL */
    int16_t led_of[CHIP_MAX_CHANNELS]; /* each channel's index among the board's LEDs, or NOT_FITTED */
    struct channel_info channels[CHIP_MAX_CHANNELS];
};

#define NOT_FITTED (-1)

/* The nanoamps of a fully lit channel in the power-on scan mode: the scale of pictures. */
uint32_t chip_full_level(const struct chip_setup *setup);

/* What the chip's sources and sinks need of the supply, with that resistor. */
uint32_t chip_headroom_mv(const struct chip_type *type, uint32_t rext_ohms);

/* What a chip can see of the world outside it. */
struct surroundings {
    struct audio_input audio;
    struct finding_sink findings;
    uint32_t line; /* of the event that is being applied */
};

/* One chip in a simulation. Its state holds no pointers, so memcpy can save and restore it. */
struct chip {
    const struct chip_type *type;
    const struct chip_setup *setup;
    const struct surroundings *surroundings;
    void *state;
};

/* Reports a finding about the chip. `at` says which input is to blame. */
void chip_report(const struct chip *chip, enum rule rule, struct stamp at, uint32_t subject, const char *format, ...)
    PRINTF_LIKE(5);

/* The subject of the `vendor-advice` about bits that only another part has. */
#define SUBJECT_OTHER_PART UINT32_C(0x10000)

/* A finding about the chip with no message yet, for a caller that also knows the register. */
struct finding chip_finding(const struct chip *chip, enum rule rule, struct stamp at, uint32_t subject);
void finding_send(const struct surroundings *surroundings, const struct finding *finding);

/* Written bytes, and when each acts. */
struct burst {
    const uint8_t *bytes;
    uint32_t length;
    const sim_time *times; /* or NULL: byte i acts bits_before + 9 (i + 1) bit times after `origin` */
    sim_time origin;
    uint64_t bits_before;
    uint32_t clock_hz;
};

static inline sim_time burst_time(const struct burst *burst, uint32_t index)
{
    if (burst->times) {
        return burst->times[index];
    }
    return burst->origin + (burst->bits_before + BITS_PER_BYTE * ((uint64_t)index + 1)) * SECOND / burst->clock_hz;
}

struct read_byte {
    uint8_t value;
    uint8_t known_bits; /* those that the datasheet defines */
};

/* Where the next data byte goes. */
struct chip_cursor {
    uint8_t page; /* PAGE_COMMON on a chip without pages */
    uint8_t reg;
    bool awaits_pointer; /* the next byte written is a register address */
};

enum clock_role { CLOCK_OWN, CLOCK_MASTER, CLOCK_SLAVE };

/* What the SYNC wire carries. */
struct shared_clock {
    bool is_running;
    uint32_t rate;
    sim_time scan_origin;
    uint64_t cycle_length; /* a slave scans in step only if its own is the same */
};

#define FEMTOAMPS_PER_NANOAMP UINT64_C(1000000)

/* To the nearest, except that any light at all is at least 1. */
uint32_t nanoamps_of(uint64_t femtoamps);

struct chip_status {
    bool is_selected;         /* it is taking part in the message on the bus */
    bool is_running;          /* out of shutdown, with a clock */
    bool wants_to_run;        /* out of shutdown */
    uint32_t least_rext_ohms; /* of the whole run */
    uint32_t supply_na;       /* its own current, without the LEDs' */
    enum clock_role clock_role;
    struct shared_clock clock;
    struct chip_cursor cursor;
    uint64_t stored_bytes;    /* data bytes written to memory or settings */
    uint64_t unchanged_bytes; /* those of them that changed nothing */
    uint64_t picture_updates;
    uint16_t lit_leds; /* how many have ever lit */
};

/* The slot in progress. While the chip is not running it never ends. */
struct scan_position {
    uint8_t slot;
    uint8_t slot_count;
    sim_time start;
    sim_time end;
};

/* Light as an LED gives it, or current as the supply feels it. They differ for a shorted LED. */
enum measure { MEASURE_LIGHT, MEASURE_CURRENT };

#define WHY_MAX_LINKS 16

/* One link between the bus and an LED's light. */
struct why_link {
    const char *name; /* "software shutdown" */
    char value[96];   /* "SSD=0: shut down" */
    int16_t page;     /* NO_REGISTER where that does not apply */
    int16_t reg;
    struct stamp written;
    bool is_undefined; /* power-on noise */
    bool blocks;       /* on its own it keeps the LED dark */
    char fix[160];     /* if it blocks */
};

struct why_chain {
    size_t count;
    struct why_link links[WHY_MAX_LINKS];
};

static inline uint8_t why_link_page(const struct why_link *link)
{
    return link->page == NO_REGISTER ? PAGE_COMMON : (uint8_t)link->page;
}

/* ROLE_CONTROL for a link that no register decides, such as a pin. */
enum register_role why_link_role(const struct chip_type *type, const struct why_link *link);

/* Each op acts at the chip's present time, which only `advance` and `write` move. */
struct chip_ops {
    void (*power_on)(const struct chip *chip, sim_time now, struct power_on fill);
    /* Takes the same effort however far it goes. */
    void (*advance)(const struct chip *chip, sim_time to);
    /* Until then, with no input, only the scan moves: no breath step, frame change or interrupt. */
    sim_time (*next_change)(const struct chip *chip);
    /* The input has ended: report what was left undone. */
    void (*finish)(const struct chip *chip);
    /* The figures in its status count from here. */
    void (*restart_counts)(const struct chip *chip);

    bool (*would_acknowledge)(const struct chip *chip, bool is_read);
    bool (*start)(const struct chip *chip, bool is_read);
    /* Returns how many bytes it took, at least one. It stops after one that changes the shared clock. */
    uint32_t (*write)(const struct chip *chip, const struct burst *burst);
    struct read_byte (*read)(const struct chip *chip);
    void (*stop)(const struct chip *chip);
    /* A write that began with these bytes was refused on the bus before any data arrived. */
    void (*miss_write)(const struct chip *chip, const uint8_t *bytes, uint32_t length);

    /* The board's supply, and the forward voltage of each channel's LED. */
    void (*connect_supply)(const struct chip *chip, uint16_t supply_mv, const uint16_t *forward_mv);
    /* The supply sags and comes back. `fill` is for a dip that acts as a power cycle. */
    void (*power_dip)(const struct chip *chip, struct power_on fill);
    /* Only for a chip that has the pin. */
    void (*set_rext)(const struct chip *chip, uint32_t ohms);
    void (*drive_pin)(const struct chip *chip, enum control_pin pin, bool high);
    void (*set_fault)(const struct chip *chip, uint16_t channel, enum led_fault fault);
    void (*feed_clock)(const struct chip *chip, struct shared_clock clock);
    void (*notice_audio)(const struct chip *chip);

    struct chip_status (*status)(const struct chip *chip);
    /* As it was set. A short also lies across the LED that points the other way, which `is_shorted` tells. */
    enum led_fault (*fault)(const struct chip *chip, uint16_t channel);
    bool (*is_shorted)(const struct chip *chip, uint16_t channel);
    /* Without a read's side effects. */
    struct register_byte (*peek)(const struct chip *chip, uint8_t page, uint8_t reg);
    void (*explain)(const struct chip *chip, uint16_t channel, struct why_chain *chain);
    /* Counts from 0 until NULL. `relied_on` may be NULL, and then so may `chip`. */
    const struct assumption *(*assumption)(const struct chip_type *type, size_t index, const struct chip *chip,
                                           bool *relied_on);

    /* Each channel's level in nanoamps. Any light at all is at least 1. */
    void (*levels)(const struct chip *chip, enum measure measure, uint32_t *nanoamps);
    /* The most that the LEDs draw at one instant of a scan cycle, in nanoamps. */
    uint64_t (*peak_current)(const struct chip *chip);
    struct scan_position (*scan_position)(const struct chip *chip);
    /* INTB is open drain, and shown with its pull-up. */
    enum pin_level (*control_level)(const struct chip *chip, enum control_pin pin);

    /* These two look ahead, from the present up to next_change. */

    /* The matrix pins at `time`; returns when they may change next. */
    sim_time (*matrix_levels)(const struct chip *chip, sim_time time, enum pin_level *levels);
    /* Adds each channel's share of its mean over an exposure of length `whole`, in femtoamps. */
    void (*expose)(const struct chip *chip, sim_time until, sim_time whole, uint64_t *femtoamps);
};

/* The queries, for callers outside the simulation. */

static inline struct chip_status chip_status(const struct chip *chip)
{
    return chip->type->ops->status(chip);
}

static inline enum led_fault chip_fault(const struct chip *chip, uint16_t channel)
{
    return chip->type->ops->fault(chip, channel);
}

static inline struct register_byte chip_peek(const struct chip *chip, uint8_t page, uint8_t reg)
{
    return chip->type->ops->peek(chip, page, reg);
}

static inline void chip_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    chip->type->ops->explain(chip, channel, chain);
}

static inline void chip_levels(const struct chip *chip, enum measure measure, uint32_t *nanoamps)
{
    chip->type->ops->levels(chip, measure, nanoamps);
}

static inline struct scan_position chip_scan_position(const struct chip *chip)
{
    return chip->type->ops->scan_position(chip);
}

static inline enum pin_level chip_control_level(const struct chip *chip, enum control_pin pin)
{
    return chip->type->ops->control_level(chip, pin);
}

static inline sim_time chip_matrix_levels(const struct chip *chip, sim_time time, enum pin_level *levels)
{
    return chip->type->ops->matrix_levels(chip, time, levels);
}

/* The chip types that a program was built with. */
struct catalogue {
    const struct chip_type *const *types;
    size_t count;
};

/* By "is31fl3737", "3737" or the reel's "IS31FL3737-QFLS4-TR", in either case. */
const struct chip_type *catalogue_find(const struct catalogue *catalogue, const char *name);

bool chip_takes_address(const struct chip_type *type, uint8_t address);

#endif
