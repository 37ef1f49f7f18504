/* The chips and boards that a run is made of, as the user named them. */
#ifndef TRACES_BOARDS_SETUP_H
#define TRACES_BOARDS_SETUP_H

#include "sim/board.h"

#define SETUP_MAX_ITEMS BOARD_MAX_CHIPS
#define SETUP_SPEC_SIZE 512

/* The --chip and --board values of a run, in order. */
struct setup {
    size_t count;
    struct setup_item {
        enum event_kind kind; /* EVENT_CHIP or EVENT_BOARD */
        char spec[SETUP_SPEC_SIZE];
    } items[SETUP_MAX_ITEMS];
    struct power_on power_on;
};

bool setup_add(struct setup *setup, enum event_kind kind, const char *spec, struct error *error);

bool setup_item_build(const struct setup_item *item, struct board *board, const char *directory, struct error *error);

/* The caller destroys the board. Board files are looked for in `directory`, which may be NULL. */
struct board *setup_build_board(const struct setup *setup, const struct catalogue *catalogue, const char *directory,
                                struct error *error);

#endif
