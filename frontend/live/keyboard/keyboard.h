/* A keyboard's folder in a QMK tree: its configuration, its chip's driver and its own C files. */
#ifndef FRONTEND_LIVE_KEYBOARD_KEYBOARD_H
#define FRONTEND_LIVE_KEYBOARD_KEYBOARD_H

#include "frontend/live/keyboard/files.h"
#include "sim/chip.h"
#include "traces/io/json_file.h"

#define KEYBOARD_MAX_FOLDERS 8 /* QMK allows five */
#define KEYBOARD_MAX_SOURCES 16

/* Where the user wrote something. */
struct source_line {
    const char *file;
    uint32_t line; /* 0 for the whole file */
};

struct keyboard {
    struct tree_path tree;
    struct tree_path name; /* "drop/ctrl/v2" */
    size_t folder_count;
    struct tree_path folders[KEYBOARD_MAX_FOLDERS]; /* each one from below keyboards/ down to the keyboard's own */

    size_t document_count;
    struct keyboard_document {
        struct tree_path path;
        struct json_document *json;
    } documents[KEYBOARD_MAX_FOLDERS + 1];
    cJSON *settings;               /* those documents merged */
    struct json_document *mapping; /* the tree's list of which setting makes which #define */

    const char *feature; /* "rgb_matrix" or "led_matrix" */
    bool is_rgb;
    bool is_feature_on;
    bool has_custom_driver; /* its own code calls the chip's driver */
    bool has_custom_effects;
    char processor[32];
    const struct chip_type *chip;
    char driver_name[32];    /* "is31fl3731-mono" */
    struct tree_path driver; /* its C file */
    size_t source_count;
    struct tree_path sources[KEYBOARD_MAX_SOURCES]; /* the keyboard's own C files, the deepest last */
};

/* `folder` may also be its keyboard.json. */
struct keyboard *keyboard_open(const char *folder, struct error *error);
void keyboard_close(struct keyboard *keyboard);

#endif
