/* Board files. docs/boards.md describes the format. */
#ifndef TRACES_BOARDS_BOARD_FILE_H
#define TRACES_BOARDS_BOARD_FILE_H

#include "traces/boards/settings.h"
#include "traces/io/json_file.h"

#define BOARD_FILE_VERSION 2
#define BOARD_POSITION_LIMIT 1000

/* Adds the file's chips, and its LEDs to the right of those so far. What `overrides` gives overrules the file. */
bool board_add_document(struct board *board, const struct json_document *document, const struct settings *overrides,
                        struct error *error);

#endif
