/* What the user has said about an input, and where its notices go. */
#ifndef TRACES_READER_INPUT_OPTIONS_H
#define TRACES_READER_INPUT_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>

/* For what the user should know but is no error: what was detected, assumed or passed over. */
struct notice_sink {
    void (*take)(void *context, const char *text);                  /* may be NULL */
    void (*progress)(void *context, uint64_t done, uint64_t total); /* may be NULL; total is 0 if unknown */
    void *context;
};

/* All zero means: detect everything. */
struct input_options {
    const char *format;
    const char *scl;
    const char *sda;
    const char *sdb;           /* a channel that drives the chips' SDB */
    const char *bus;           /* which of a log's buses or analyzers */
    const char *radix;         /* "hex", "decimal" or "ascii": of a log's bytes that have no 0x */
    uint64_t sample_rate_hz;   /* for a capture that lacks it */
    uint8_t address_bits;      /* 7, 8 or 0 */
    bool assume_start;         /* a capture that opens with SDA low opens with a START */
    bool known_addresses[128]; /* of the chips given, to settle the address width */
    struct notice_sink notices;
};

#endif
