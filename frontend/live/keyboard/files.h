/* Paths in a QMK tree or a build's folder, and the files there. */
#ifndef FRONTEND_LIVE_KEYBOARD_FILES_H
#define FRONTEND_LIVE_KEYBOARD_FILES_H

#include "sim/error.h"
#include "traces/io/system.h"

struct tree_path {
    char text[PATH_MAX];
};

/* A path that is too long comes out empty, so that it leads to no file. */
struct tree_path path_of(const char *format, ...) PRINTF_LIKE(1);

/* With a NUL after it, for the caller to free. Errors name the file. */
char *load_text(const char *path, size_t *length, struct error *error);

#endif
