/* What the chips with SW rows and CS columns share. Channels go row by row, and the SW pins come first. */
#ifndef CHIPS_PARTS_GRID_H
#define CHIPS_PARTS_GRID_H

#include "chips/core/why.h"

struct pin_grid {
    uint8_t rows;
    uint8_t columns;
    bool rows_are_anodes;
};

/* For a chip type whose `variant` points to a struct that starts with a grid. */
struct channel_info grid_channel(const struct chip_type *type, uint16_t channel);
void grid_pin_name(const struct chip_type *type, uint8_t pin, char name[PIN_NAME_SIZE]);

/* For a clock slave, adds the link of its master. SYNC is in D7:D6 of the register at `place`. */
void grid_explain_clock(const struct chip *chip, struct why_chain *chain, struct place place);

#endif
