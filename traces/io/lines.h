/* A source read line by line, as UTF-8, whatever its encoding and line ends. */
#ifndef TRACES_IO_LINES_H
#define TRACES_IO_LINES_H

#include "traces/io/source.h"

#define LINE_LIMIT 1048576

/* Without its ending, and with a NUL after it and none inside. The reader may change it. It holds until the next. */
struct line {
    char *text;
    size_t length;
    uint32_t number; /* from 1; also set when reading fails */
    bool is_ended;   /* false for a last line that may have been cut short */
};

enum lines_status { LINES_MORE, LINES_END, LINES_FAILED };

struct lines;

/* Starts at the beginning of the source. */
struct lines *lines_open(struct source *source, struct error *error);
void lines_close(struct lines *lines);

/* From now on a NUL byte is no error, and reads as another control character. */
void lines_allow_nul(struct lines *lines);

enum lines_status lines_next(struct lines *lines, struct line *line, struct error *error);

#endif
