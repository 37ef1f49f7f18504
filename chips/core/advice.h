/* Notes on a driver that works in the model but may not on a board: the vendor's advice, de-ghosting that is off,
 * and breath that is enabled in vain. */
#ifndef CHIPS_CORE_ADVICE_H
#define CHIPS_CORE_ADVICE_H

#include "chips/core/audit.h"

/* Settings count as meant, and not as a step on the way to others, once they have stood for this long. */
#define REVIEW_DELAY (100 * MILLISECOND)

/* Something that the vendor tells firmware to do or to avoid. */
struct advice {
    const char *text;   /* the mistake and the fix, to follow the register's name */
    const char *source; /* the passage */
    bool is_about_other_part;
};

/* A power cycle keeps these. */
struct advice_notes {
    uint32_t given; /* a bit for each entry of the model's table */
    sim_time last_input;
    bool was_deghosted;
    bool was_breath_enabled;
    bool has_breathed;
    struct stamp breath_enabled;
};

/* Gives entry `number` of the model's table, once in a run. `detail` goes in front of its text, and may be empty. */
void advise(const struct chip *chip, unsigned number, struct stamp at, struct place place, const char *detail);

/* The message on the bus has left breath enabled. */
void advice_note_breath(const struct chip *chip);

/* Call it before a message, a pin or the supply changes the chip. */
void advice_before_input(const struct chip *chip);

void advice_finish(const struct chip *chip);

#endif
