/* The "W 50 FE R 50 ??" part of a trace line. */
#ifndef TRACES_NATIVE_TRACE_TRANSFER_H
#define TRACES_NATIVE_TRACE_TRANSFER_H

#include "sim/event.h"

/* What a parsed transfer points into. */
struct transfer_store {
    struct message messages[TRANSFER_MAX_MESSAGES];
    uint8_t bytes[TRANSFER_MAX_BYTES];
    uint8_t marks[TRANSFER_MAX_BYTES];
};

/* Whether the text opens with the word W or R. */
bool is_transfer_text(const char *text, const char *end);

/* The text must open so. */
bool transfer_parse(struct transfer_store *store, const char *text, const char *end, struct transfer *transfer,
                    struct error *error);

enum read_spelling { READS_AS_RECORDED, READS_AS_UNKNOWN };

/* Hands the transfer's text to `put` in pieces, with no line end. It uses neither stdio nor the heap. */
void transfer_write(const struct transfer *transfer, enum read_spelling reads,
                    void (*put)(void *context, const char *text, size_t length), void *context);

/* Writes " C5", with no NUL, and returns what follows. */
static inline char *spell_hex_byte(char *to, uint8_t byte)
{
    to[0] = ' ';
    to[1] = "0123456789ABCDEF"[byte >> 4];
    to[2] = "0123456789ABCDEF"[byte & 15];
    return to + 3;
}

#endif
