/* The pins of a board's chips as wires of a VCD, a scope to each chip. */
#ifndef FRONTEND_EXPORT_PIN_WIRES_H
#define FRONTEND_EXPORT_PIN_WIRES_H

#include "traces/wires/vcd_output.h"

struct pin_wires {
    struct vcd_output *output;
    size_t first[BOARD_MAX_CHIPS]; /* a chip's matrix pins, then DEGHOST, then its control pins */
};

void pin_wires_declare(struct pin_wires *wires, struct vcd_output *output, const struct board *board);

/* Writes an observer's span. False if that takes the file past `change_limit` changes; it then stops short. */
bool pin_wires_write(const struct pin_wires *wires, const struct sim *sim, sim_time until, uint64_t change_limit);

#endif
