/* What a reader of one input format is made of, and what it is handed. traces/input.c lists the formats. */
#ifndef TRACES_READER_FORMAT_H
#define TRACES_READER_FORMAT_H

#include "sim/event.h"
#include "traces/io/lines.h"
#include "traces/reader/input_options.h"

/* The start of an input, up to SOURCE_HEAD_SIZE bytes. Its last line may be cut. */
struct head {
    const uint8_t *bytes;
    size_t size;
    const char *text; /* the same as UTF-8 with LF line ends, up to the first NUL */
    const char *name;
    bool is_zip;
    bool is_whole; /* the input has no more */
};

/* The surest format reads the input; among equals, the first in the table. */
enum match { MATCH_NONE, MATCH_LAST_RESORT, MATCH_POSSIBLE, MATCH_LIKELY, MATCH_CERTAIN };

/* One reading of an input. Every function that takes it returns false to stop: either the error is set, or the sink has
 * had enough. A reader just passes that on. */
struct reading {
    struct source *source;
    const struct input_options *options;
    struct event_sink sink;
    struct error *error; /* the cause alone: the name and `line` are put in front of it afterwards */
    uint32_t line;       /* 0 for none */
    bool has_enough;
    bool allows_nul; /* for a reader to set before read_lines */
    const char *name;
    size_t notice_count;   /* in this reading */
    size_t *notices_given; /* in all readings of the input */
};

struct input_format {
    const char *name;
    const char *summary;
    /* Either may be NULL. The second is shown each of the head's lines but comments, and may change it. */
    enum match (*detect)(const struct head *head);
    enum match (*detect_line)(char *line);
    bool (*read)(struct reading *reading);
    bool reads_once; /* it never goes back, so a pipe need not be kept */
    bool has_items;  /* it can hold any item of a trace, such as chips and marks */
};

/* Calls `take` for each line from the first, with reading->line set. It may be called again for another pass. */
bool read_lines(struct reading *reading, bool (*take)(void *context, struct line *line), void *context);

bool send_event(struct reading *reading, const struct event *event);

/* Tells the user "NAME: ...". When the input is read again, its notices are not repeated. */
void notice(struct reading *reading, const char *format, ...) PRINTF_LIKE(2);

/* Tells the user that this line, the last, may have been cut short. */
void notice_open_end(struct reading *reading);

void notice_seconds_assumed(struct reading *reading);

/* Removes a terminal's colour codes, and tells whether there were any. */
bool drop_colours(char *line);

/* The same, and the spaces at either end. Returns the new start. */
char *clean_line(char *line);

/* For detection: copies the line at `*cursor`, cut to fit, and moves on. False at the end of the text. */
bool next_head_line(const char **cursor, char *line, size_t size);

#endif
