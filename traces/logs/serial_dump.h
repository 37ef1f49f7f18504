/* The lines in which ESPHome and Zephyr log their own I2C traffic. One transfer may take several. */
#ifndef TRACES_LOGS_SERIAL_DUMP_H
#define TRACES_LOGS_SERIAL_DUMP_H

#include "traces/reader/capture.h"

/* All zero but for `reading` and `capture`, to which the traffic goes without times. */
struct dump {
    struct reading *reading;
    struct capture *capture;
    bool is_open;
    bool awaits_status;
    bool has_address;
    uint8_t address;
    bool is_read;
    uint32_t missing;     /* of the bytes that the message's length promises */
    uint32_t next_length; /* of ESPHome's next write, if a line has stated it */
    bool stops;           /* after this message */
    bool is_other_bus;
    bool told_of_buses;
    char bus[64];
};

struct dump_line {
    const char *start;                                             /* of its words, after the prefix */
    const char *rest;                                              /* what follows them */
    bool opens;                                                    /* a transfer, which has this line's time */
    bool (*take)(struct dump *dump, const struct dump_line *line); /* NULL if it is no such line */
};

struct dump_line dump_recognise(const struct dump *dump, const char *line);

/* Sends the transfer under way, and reports what it lacks. */
bool dump_finish(struct dump *dump);

/* For any other line: sends the transfer under way, unless more of it must come. */
bool dump_interrupt(struct dump *dump);

/* The rest is for the two dialects. */
struct dump_line esphome_recognise(const struct dump *dump, const char *line);
struct dump_line zephyr_recognise(const struct dump *dump, const char *line);

bool dump_read_address(struct dump *dump, const char *text);
bool dump_open_message(struct dump *dump, bool is_read, uint64_t length);
bool dump_end_message(struct dump *dump);
bool dump_report_damage(struct dump *dump, const char *text);
bool dump_take_nothing(struct dump *dump, const struct dump_line *line);

bool is_hex_pair(const char *text);
/* Takes pairs of hex digits, with or without `between` them, and moves past them. */
bool dump_take_pairs(struct dump *dump, const char **text, const char *between, uint32_t *count);

#endif
