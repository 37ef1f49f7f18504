/* What a chip remembers only in order to judge its driver. None of it changes how the chip behaves. */
#ifndef CHIPS_CORE_AUDIT_H
#define CHIPS_CORE_AUDIT_H

#include "sim/chip.h"

struct place {
    uint8_t page;
    uint8_t reg;
};

/* A write to a control register, which has been stored. */
struct register_write {
    uint8_t page; /* PAGE_COMMON for a common register */
    uint8_t reg;
    uint8_t value;
    uint8_t old_value;
    struct stamp old_stamp;
    uint8_t sent; /* the value with its unused bits */
};

/* The message on the bus. */
struct message_notes {
    struct stamp stamp;
    uint32_t data_count;
    uint8_t first_bytes[2];
    uint8_t previous_byte;
    uint64_t reported; /* a bit for each rule, which a message breaks at most once */
    bool wrote_control;
    /* Bytes that went to no register. They are reported when the burst does not come back to one. */
    uint32_t stray_count;
    struct place stray_start;
    bool stray_has_data;
};

/* What is known of the whole run. A power cycle keeps it. */
struct chip_history {
    uint64_t relied_on; /* a bit for each assumption */
    bool was_lit;
    uint16_t lit_leds;
    struct stamp asked_for_light; /* the first non-zero brightness byte */
    struct place asked_at;
    uint8_t asked_value;
    uint64_t stored_bytes;
    uint64_t unchanged_bytes;
    uint64_t picture_updates;
    sim_time update_started; /* TIME_NEVER between updates */
    sim_time last_message_end;
    uint64_t bursts;
    uint64_t counted_bursts; /* those that begin with their own length */
    struct stamp first_counted_burst;
};

/* What a power cycle forgets. */
struct audit {
    bool light_is_stale;
};

#endif
