/* The LEDs at one position of a board file: "C1-1", "C1-1+C1-2" in parallel, "C8-7/C5-6/C6-6" as red, green and blue,
 * or "." for none. A name may have its chip's address in front: "74:C1-1". */
#ifndef TRACES_BOARDS_LED_CELL_H
#define TRACES_BOARDS_LED_CELL_H

#include "traces/boards/settings.h"

/* The chips of one board file, by the addresses that it gives them. They may have been moved since. */
struct file_chips {
    size_t first; /* on the board */
    size_t count;
    uint8_t addresses[BOARD_MAX_CHIPS];
};

/* Gives the chip's index on the board. */
bool file_chip_at(const struct file_chips *chips, const char *address, int *chip, struct error *error);

struct cell_place {
    struct board *board;
    const struct file_chips *chips;
    const struct settings *settings;
    int chip; /* for names without an address; -1 if they need one */
    float x;
    float y;
    struct outline outline;
};

/* Returns the number of dies that it added (0, 1 or 3), or -1. */
int cell_add(const struct cell_place *place, const char *text, size_t length, struct error *error);

#endif
