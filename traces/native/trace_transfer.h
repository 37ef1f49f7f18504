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

#endif
