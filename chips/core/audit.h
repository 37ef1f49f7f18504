/* What a chip remembers only in order to judge its driver. None of it changes how the chip behaves. */
#ifndef CHIPS_CORE_AUDIT_H
#define CHIPS_CORE_AUDIT_H

#include "sim/board.h"

#define MEMORY_PAGES 13 /* the common one, and 00h to 0Bh */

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
    uint64_t reported; /* a bit for each rule, which a message breaks at most once */
    uint32_t data_count;
    uint8_t first_register;
    uint8_t first_bytes[2];
    uint8_t previous_byte;
    bool wrote_control;
    /* A page select that failed. The advice depends on what follows it, so it waits for the end of the message. */
    bool select_failed;
    bool select_was_locked;
    uint8_t wanted_page;
    /* The latest run of brightness bytes. */
    struct place brightness_start;
    uint16_t brightness_count;
    /* Bytes that went to no register. They are reported when the burst does not come back to one. */
    uint32_t stray_count;
    struct place stray_start;
    bool stray_has_data;
};

/* What a power cycle forgets. */
struct audit {
    bool light_is_stale;  /* something was written that may light an LED, or show noise, for the first time */
    uint16_t noisy_bytes; /* that power-on left undefined, and that still are */
    bool select_is_lost;  /* the bus refused a page select, and none has come since */
    struct stamp lost_select;
    int16_t lost_page; /* NO_REGISTER if the input does not show it */
    /* For each brightness byte, the bits that it has held under the present settings. They need no second look. */
    bool has_tried;
    uint8_t tried[MEMORY_PAGES][256];
};

/* A byte that a finding may blame later. */
struct noted_byte {
    bool exists;
    struct stamp stamp;
    struct place place;
    uint8_t value;
};

/* The first time that undefined memory could be seen. */
struct noise_period {
    enum { NOISE_UNSEEN, NOISE_SHOWING, NOISE_OVER } state;
    struct stamp start;
    struct place source;
    uint16_t most_leds;
    uint16_t witness; /* a channel that showed it at the last look */
};

/* Writes of one size, and those of them that begin with their own length. */
struct block_tally {
    uint64_t writes;
    uint64_t counted;
    struct stamp first;
    uint8_t first_register;
    bool has_other_register;
};

/* What is known of the whole run. A power cycle keeps it. */
struct chip_history {
    uint64_t relied_on; /* a bit for each assumption */
    sim_time last_message_end;
    bool was_addressed;
    bool was_awake;
    bool was_lit;
    sim_time first_lit;
    uint32_t brightest_na;            /* followed only until it can be seen */
    uint16_t pages_selected;          /* a bit for each */
    struct noted_byte brightness;     /* the first that was not zero */
    struct noted_byte enable;         /* the same for on/off bits and scaling */
    struct noted_byte unfitted;       /* the same for brightness where the board has no LED */
    struct noted_byte select_as_data; /* a page select with a spare byte in front */
    bool is_unfitted_target[CHIP_MAX_CHANNELS];
    struct noise_period noise;
    struct block_tally bursts;
    struct block_tally pairs;

    /* The summary's counts, which can be restarted. */
    uint64_t stored_bytes;
    uint64_t unchanged_bytes;
    uint64_t picture_updates;
    sim_time update_started; /* TIME_NEVER between updates */
    uint16_t lit_leds;
    bool all_have_lit;
    uint8_t has_lit[BOARD_MAX_LEDS / 8]; /* a bit for each of the board's LEDs */
};

#endif
