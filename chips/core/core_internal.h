/* What the files that implement core.h share. A chip's module has no need of it. */
#ifndef CHIPS_CORE_CORE_INTERNAL_H
#define CHIPS_CORE_CORE_INTERNAL_H

#include "chips/core/core.h"

static inline struct stamp stamp_now(const struct chip *chip)
{
    return (struct stamp){core_of(chip)->now, chip->surroundings->line};
}

/* Those that one register byte belongs to. */
struct byte_channels {
    size_t count;
    uint16_t items[8];
};

static inline struct byte_channels channels_at(const struct chip *chip, struct place place)
{
    struct byte_channels channels = {0};
    channels.count = chip->type->register_channels(chip->type, place.page, place.reg, channels.items);
    return channels;
}

/* core.c */
/* Starts, stops or restarts the scan as the registers and pins now ask. Returns whether anything changed. */
bool core_update_drive(const struct chip *chip);

/* memory.c */
void memory_power_on(const struct chip *chip, struct power_on fill);
/* What power-on leaves undefined, a reset defines. */
void memory_define_noise(const struct chip *chip, struct stamp at);
/* Stores bytes at the pointer, and counts what they changed. Does not move the pointer. */
void memory_store(const struct chip *chip, const struct register_range *range, const uint8_t *bytes, uint32_t count);
struct register_byte memory_peek(const struct chip *chip, uint8_t page, uint8_t reg);

/* Steps through the brightness registers of every page. All zero is the start. */
struct brightness_walk {
    const struct register_range *range;
    struct place place;
};

bool next_brightness(const struct chip *chip, struct brightness_walk *walk);

/* A reset gives undefined memory a value, but the driver has not sent one. */
bool was_sent(const struct chip *chip, struct place place);

/* The page that holds the range's bytes while the present page is selected. */
static inline uint8_t page_holding(const struct chip *chip, const struct register_range *range)
{
    return range->page == PAGE_COMMON ? PAGE_COMMON : core_of(chip)->page;
}

/* protocol.c */
bool protocol_would_acknowledge(const struct chip *chip, bool is_read);
bool protocol_start(const struct chip *chip, bool is_read);
uint32_t protocol_write(const struct chip *chip, const struct burst *burst);
struct read_byte protocol_read(const struct chip *chip);
void protocol_miss_write(const struct chip *chip, const uint8_t *bytes, uint32_t length);
void protocol_stop(const struct chip *chip);

/* outputs.c */
void outputs_levels(const struct chip *chip, enum measure measure, uint32_t *nanoamps);
uint64_t outputs_peak_current(const struct chip *chip);
struct scan_position outputs_scan_position(const struct chip *chip);
enum pin_level outputs_control_level(const struct chip *chip, enum control_pin pin);
sim_time outputs_matrix_levels(const struct chip *chip, sim_time time, enum pin_level *levels);
void outputs_expose(const struct chip *chip, sim_time until, sim_time whole, uint64_t *femtoamps);

/* audit.c */
#define VISIBLE_NA 1000 /* a mean current below this is hard to see, even in the dark */
/* Looks at the LEDs after an input that may have changed them. */
void audit_light(const struct chip *chip);
/* The same, once the message on the bus has ended. */
void audit_setting_changed(const struct chip *chip);
/* Call it before plain memory takes the bytes. */
void audit_store(const struct chip *chip, enum register_role role, struct place first, const uint8_t *bytes,
                 uint32_t count);
void audit_control(const struct chip *chip, const struct register_range *range, const struct register_write *write);
void audit_message(const struct chip *chip);
void audit_restart_counts(const struct chip *chip);
void audit_last_look(const struct chip *chip);
/* Whether an LED is lit, or a running effect is about to light one. */
bool audit_has_light(const struct chip *chip);

/* The channel must be fitted. */
static inline bool has_lit(const struct chip *chip, uint16_t channel)
{
    return bit_at(core_of(chip)->history.has_lit, (unsigned)chip->setup->led_of[channel]);
}

static inline uint8_t brightness_bits(const struct chip *chip, uint8_t reg, uint8_t value)
{
    return reg % 2 ? value & (uint8_t)~model_of(chip)->high_byte_flags : value;
}

/* A brightness byte that serves several LEDs has a bit for each. */
static inline bool asks_for(uint8_t value, size_t led_count, unsigned index)
{
    return led_count == 1 ? value != 0 : bit_at(&value, index);
}

static inline void note_byte(const struct chip *chip, struct noted_byte *note, struct place place, uint8_t value)
{
    if (!note->exists) {
        *note = (struct noted_byte){true, core_of(chip)->message.stamp, place, value};
    }
}

/* audit_darkness.c, audit_coverage.c and audit_framing.c. All but audit_framing are for the end of the input. */
void audit_darkness(const struct chip *chip);
void audit_coverage(const struct chip *chip);
void audit_framing(const struct chip *chip);
void audit_smbus_counts(const struct chip *chip);

/* report.c */
/* A finding whose message has only the register's address so far. */
struct finding register_finding(const struct chip *chip, enum rule rule, struct stamp at, struct place place);
/* The message that has just ended tried to select a page, and FDh was locked or the page does not exist. */
void report_failed_select(const struct chip *chip);
/* Data is arriving at the pointer, after a page select that the bus refused. */
void report_lost_select(const struct chip *chip);

/* why.c */
void why_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain);

#endif
