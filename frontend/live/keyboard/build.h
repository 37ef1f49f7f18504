/* Compiles a keyboard's lighting with the host's compiler, in a temporary folder. */
#ifndef FRONTEND_LIVE_KEYBOARD_BUILD_H
#define FRONTEND_LIVE_KEYBOARD_BUILD_H

#include "frontend/cli/child.h"
#include "frontend/cli/private_folder.h"
#include "frontend/live/keyboard/table_source.h"

struct build {
    const struct keyboard *keyboard;
    const char *effect;  /* to be built in whatever the settings say, or NULL */
    bool is_tables_only; /* do not try the keyboard's files whole */

    struct private_folder folder;
    struct tree_path program;
    struct tree_path companions; /* firmware.inc, and the headers and library of the QMK platform */
    struct table_source source;
    struct built_file {
        bool is_cut;      /* only its tables are in the program */
        char reason[240]; /* the compiler's words */
    } files[KEYBOARD_MAX_SOURCES];
};

/* Set the first three members and zero the rest. The compiler's own messages go to standard error if it fails.
 * Remove its folder afterwards, whatever this returns. */
bool build_firmware(struct build *build, struct error *error);

/* Runs the program, and releases the line. False unless it ends with status 0. */
bool build_run(const struct build *build, struct command_line *line, struct error *error);

/* What the program prints of its tables. */
struct json_document *build_describe(const struct build *build, struct error *error);

#endif
