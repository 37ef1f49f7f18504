#include "traces/boards/setup.h"

#include "traces/boards/board_spec.h"

#include <string.h>

bool setup_add(struct setup *setup, enum event_kind kind, const char *spec, struct error *error)
{
    if (setup->count == SETUP_MAX_ITEMS) {
        return fail(error, "too many chips and boards: the limit is %d", SETUP_MAX_ITEMS);
    }
    if (strlen(spec) >= SETUP_SPEC_SIZE) {
        return fail(error, "'%.40s...' is too long: the limit is %d bytes", spec, SETUP_SPEC_SIZE - 1);
    }
    struct setup_item *item = &setup->items[setup->count++];
    item->kind = kind;
    text_copy(item->spec, sizeof item->spec, spec);
    return true;
}

bool setup_item_build(const struct setup_item *item, struct board *board, const char *directory, struct error *error)
{
    return item->kind == EVENT_CHIP ? board_add_chip_spec(board, item->spec, error)
                                    : board_add_board_spec(board, item->spec, directory, error);
}

struct board *setup_build_board(const struct setup *setup, const struct catalogue *catalogue, const char *directory,
                                struct error *error)
{
    struct board *board = board_create(catalogue);
    if (!board) {
        error_set(error, "out of memory");
        return NULL;
    }
    for (size_t i = 0; i < setup->count; i++) {
        if (!setup_item_build(&setup->items[i], board, directory, error)) {
            board_destroy(board);
            return NULL;
        }
    }
    return board;
}
