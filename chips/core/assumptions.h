/* The assumptions that several chips share. Each chip's module lists its own. */
#ifndef CHIPS_CORE_ASSUMPTIONS_H
#define CHIPS_CORE_ASSUMPTIONS_H

#include "sim/chip.h"

/* For the tables: whether an assumption can show anywhere, or only in exposures and waveforms. */
#define SHAPES_STATE false
#define SHAPES_PULSES true

enum shared_assumption {
    ASSUME_POINTER,
    ASSUME_READS_ZERO,
    ASSUME_RESERVED_PAGE,
    ASSUME_UNLOCK,
    ASSUME_PULSE_POSITION,
    ASSUME_SLOT_LATCH,
    ASSUME_SCAN_RESTART,
    ASSUME_PAUSE_IN_SHUTDOWN,
    ASSUME_BREATH_CURVE,
    ASSUME_BREATH_RESERVED,
    ASSUME_AUDIO_ENVELOPE,
    ASSUME_IICRST,
    ASSUME_INTERRUPT_MASK,
    ASSUME_UNFITTED_OPEN,
    ASSUME_SHORT_PAIR,
    ASSUME_LOW_SUPPLY,
    ASSUME_POWER_DIP,
    OWN_ASSUMPTIONS,
};

#define ASSUMES(assumption) (UINT32_C(1) << (assumption))

/* Those of every chip. */
#define BASIC_ASSUMPTIONS \
    (ASSUMES(ASSUME_POINTER) | ASSUMES(ASSUME_SCAN_RESTART) | ASSUMES(ASSUME_LOW_SUPPLY) | ASSUMES(ASSUME_POWER_DIP))

/* Those of a scanned chip with detection, whose datasheet shows no waveform. */
#define SCAN_ASSUMPTIONS                                                                                            \
    (BASIC_ASSUMPTIONS | ASSUMES(ASSUME_READS_ZERO) | ASSUMES(ASSUME_PULSE_POSITION) | ASSUMES(ASSUME_SLOT_LATCH) | \
     ASSUMES(ASSUME_PAUSE_IN_SHUTDOWN) | ASSUMES(ASSUME_UNFITTED_OPEN))

struct breath;

/* Notes what a running breath engine relies on. */
void assume_breath(const struct chip *chip, const struct breath *breath);

/* As the `assumption` op. */
const struct assumption *assumption_at(const struct chip_type *type, size_t index, const struct chip *chip,
                                       bool *relied_on);

#endif
