/* The words and declarations of a VCD (IEEE 1364, "Value change dump files"). */
#ifndef TRACES_WIRES_VCD_PARSE_H
#define TRACES_WIRES_VCD_PARSE_H

#include "traces/wires/traffic.h"

/* White space of any kind divides words, and lines mean nothing. */
struct vcd_words {
    struct lines *lines;
    struct error *error;
    char *rest;     /* of the line; NULL before the first */
    uint32_t line;  /* of the last word */
    uint64_t count; /* words so far */
    bool has_failed;
};

/* The word holds until the next call. NULL at the end, or with `has_failed` set. */
char *vcd_next_word(struct vcd_words *words);

/* Reads up to the next "$end", and joins the words with spaces into `text`, cut to fit. */
bool vcd_read_section(struct vcd_words *words, char *text, size_t size);

#define VCD_SIGNAL_LIMIT 2000000
#define VCD_CODE_LIMIT 15
#define NO_SIGNAL UINT32_MAX

/* The signals' identifier codes, numbered in the order of their first declaration. Starts as zeros. */
struct vcd_codes {
    struct vcd_code {
        char text[VCD_CODE_LIMIT + 1]; /* empty in a free slot */
        uint32_t signal;
    } * slots;
    uint32_t slot_count; /* a power of two */
    uint32_t count;
};

uint32_t vcd_codes_find(const struct vcd_codes *codes, const char *code);
void vcd_codes_free(struct vcd_codes *codes);

/* Reads through $enddefinitions, and fills in the capture's channels and times. Each one-bit signal is a channel, and
 * so is a bit of a vector that an option names, such as "gpio[3]"; its `bit` counts from the right of a value. */
bool vcd_read_header(struct vcd_words *words, const struct input_options *options, struct vcd_codes *codes,
                     struct wire_capture *wires);

#endif
