/* One line of a serial log: the trace's item behind its prefix, whole or damaged. */
#ifndef TRACES_LOGS_SERIAL_LINE_H
#define TRACES_LOGS_SERIAL_LINE_H

#include "traces/reader/numbers.h"

/* What the lines so far have shown. Starts as zeros. */
struct serial_history {
    bool is_known[128];                                        /* addresses of whole transfers, or of the chips given */
    enum { DIGITS_UNKNOWN, DIGITS_TWO, DIGITS_FEWEST } digits; /* 0Bh as 0B, or as B */
    bool has_lines;
    bool has_traffic;
    bool follows_traffic;
};

enum serial_kind {
    SERIAL_CHATTER,
    SERIAL_TRANSFER, /* perhaps damaged after its address */
    SERIAL_FRAGMENT, /* of a transfer, without its start */
    SERIAL_ITEM,     /* any other item, or a near miss of one */
};

struct serial_line {
    enum serial_kind kind;
    const char *item;   /* with its "@time"; the line's start for chatter */
    size_t length;      /* of the item, as far as it is whole */
    const char *damage; /* where a transfer stops making sense, or NULL */
    bool is_cut;        /* the damage is a last byte with one digit */
    bool is_adorned;    /* with a colon after its address, which is blanked out, or with a remark */
};

/* `is_log` says that a printf wrote the bytes, so that they all have the same width. */
struct serial_line serial_find_item(struct serial_history *history, char *line, bool is_ended, bool is_log);

/* Control characters, or anything outside ASCII. */
bool is_noise(char letter);

#endif
