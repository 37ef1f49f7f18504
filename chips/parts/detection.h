/* Open and short detection, and the interrupt registers F0h and F1h that report it. */
#ifndef CHIPS_PARTS_DETECTION_H
#define CHIPS_PARTS_DETECTION_H

#include "chips/core/core.h"

#define REGISTER_INTERRUPT_MASK 0xF0
#define REGISTER_INTERRUPT_STATUS 0xF1

/* The two-bit OSDE field, in D2:D1. */
#define OSDE_FIELD FIELD("OSDE", 2, 1)

enum detection_kind { DETECT_NOTHING = 0, DETECT_OPEN = 1, DETECT_SHORT = 2, DETECT_BOTH = 3 };

struct detection {
    enum detection_kind kind; /* of the one under way */
    run_time due;
    struct stamp started;
    bool setup_was_reported;
    /* A bit for each address. Results that were read before a request that started nothing are stale. */
    uint8_t was_read[32];
    uint8_t is_stale[32];
};

/* A write has left the field that starts detection asking for `kind`. Only a change of the field starts one, whose
 * results come after two scan cycles. Returns whether it did. */
bool detection_request(const struct chip *chip, struct detection *detection, enum detection_kind kind,
                       bool has_changed);

/* The same for a write to OSDE, whose code 11 asks for `third`. */
bool detection_request_by_osde(const struct chip *chip, struct detection *detection, const struct register_write *write,
                               enum detection_kind third);

/* When the results arrive; TIME_NEVER if none are awaited or the chip is not running. */
sim_time detection_due(const struct chip *chip, const struct detection *detection);

/* What the detection under way makes of a channel: DETECT_OPEN, DETECT_SHORT or DETECT_NOTHING. */
enum detection_kind detection_finds(const struct chip *chip, const struct detection *detection, uint16_t channel);

void detection_end(const struct chip *chip, struct detection *detection);

/* A result register is about to give `byte`, which is undefined until the results are ready. */
void detection_check_read(const struct chip *chip, struct detection *detection, struct place place,
                          struct read_byte *byte);

/* The message on the bus has left the setting at `place` unfit for a detection. Reports it if one is under way. */
void detection_report_setup(const struct chip *chip, struct detection *detection, struct place place, const char *fix);

/* The same, unless the global current is 01h. */
void detection_check_current(const struct chip *chip, struct detection *detection, struct place global_current);

struct interrupt {
    sim_time fell_at;
};

/* INTB is low while F1h has a bit set. `auto_clear` is the IAC bit of F0h. */
bool interrupt_is_pending(const struct chip *chip);
sim_time interrupt_release_time(const struct chip *chip, const struct interrupt *interrupt, uint8_t auto_clear);
void interrupt_clear(const struct chip *chip);

/* Sets `status_bit` at time `at`, if F0h has `enable_bit`. */
void interrupt_raise(const struct chip *chip, struct interrupt *interrupt, uint8_t enable_bit, uint8_t status_bit,
                     sim_time at);

/* Raises the interrupt for each kind of fault in `found`. */
void interrupt_raise_faults(const struct chip *chip, struct interrupt *interrupt, unsigned found, sim_time at);

#endif
