/* What a comparison found, in words and as a PNG of three panels: expected, actual, and the LEDs that differ. */
#ifndef FRONTEND_GOLDEN_DIFFERENCE_H
#define FRONTEND_GOLDEN_DIFFERENCE_H

#include "frontend/golden/comparison.h"

#include <limits.h>

/* "3 frames", or "51 samples" for a frame set by time. */
struct count_text {
    char text[40];
};
struct count_text frame_count_text(const struct frame_set *frames);

#define PICTURE_SUFFIX ".diff.png"

/* "INPUT.diff.png", or "stdin.diff.png" for an input that is not a file. */
struct picture_path {
    char text[PATH_MAX + sizeof PICTURE_SUFFIX];
};
struct picture_path picture_path_of(const char *input);

/* Not standard input, a pipe or a device. */
bool is_plain_file(const char *path);

/* False if only the boards or the marks differ. */
bool difference_has_picture(const struct comparison *comparison);

bool save_difference_picture(const struct comparison *comparison, const char *path, struct error *error);

/* Writes the difference, saves its picture and says where, or why not. False if the picture could not be saved. */
bool report_difference(const struct comparison *comparison, const char *picture_path, FILE *stream);

/* Suggests --every where settled pictures miss something. */
void write_advice(const struct frame_picker *picker, FILE *stream);

#endif
