/* What a built program no longer knows of its tables: how many items were written, and on which lines. This finds
 * them in the preprocessor's output, and can cut them out for a file that does not compile whole. */
#ifndef FRONTEND_LIVE_KEYBOARD_TABLE_SOURCE_H
#define FRONTEND_LIVE_KEYBOARD_TABLE_SOURCE_H

#include "frontend/live/keyboard/keyboard.h"

#include <stdio.h>

#define WRITTEN_MAX_LINES 256

/* The items between a pair of braces. */
struct written_list {
    struct tree_path file; /* of the first item; empty if the list was not found */
    size_t count;
    bool has_designators;              /* as in [3] = ..., so the order says nothing */
    uint32_t lines[WRITTEN_MAX_LINES]; /* of the first so many */
};

struct table_source {
    struct written_list table;    /* g_is31fl37xx_leds */
    struct written_list key_rows; /* this and the next two are the members of g_led_config */
    struct written_list positions;
    struct written_list flags;
};

/* Adds one file's lists, which replace those found before. `cut` gets the tables, and what they cannot do without:
 * the keyboard's enums and its ..._matrix_led_index function. */
void table_source_add(struct table_source *source, const char *preprocessed, FILE *cut);

/* Of the item, or of the list if that is all that is known. */
struct source_line written_place(const struct written_list *list, size_t item);

#endif
