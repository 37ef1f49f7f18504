/* Moving a chip through time, and the data that each slot takes as it starts. Assumed (slot-latch).
 *
 * Working out a slot's pulses costs more than a short write does, and almost nobody looks at them. So while no effect
 * runs, it is put off until someone asks. A page of brightness that is written meanwhile is first copied as it was. */
#ifndef CHIPS_CORE_LATCH_H
#define CHIPS_CORE_LATCH_H

#include "sim/chip.h"

struct latch {
    /* STEADY: until the next input, only the scan moves. It is judged again after every input but brightness. */
    enum { PACE_UNKNOWN, PACE_STEADY, PACE_MOVING } pace;
    bool has_old_page;
    uint8_t page;
    uint8_t old_values[256]; /* as the slot in progress started */
};

/* As the `advance` op. */
void latch_advance(const struct chip *chip, sim_time to);

/* Call it before reading the scan's latched plan. */
void latch_slot(const struct chip *chip);

/* Call one of these before changing anything that a slot's pulses or a running effect depend on. */
void latch_before_change(const struct chip *chip);
void latch_before_brightness(const struct chip *chip, uint8_t page);

#endif
