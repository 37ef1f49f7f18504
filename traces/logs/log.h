/* What the readers of decoded logs share. A log is read twice: a survey, in which nothing is sent and bad rows are
 * left for later, and then the replay. A reader makes the same calls in both. */
#ifndef TRACES_LOGS_LOG_H
#define TRACES_LOGS_LOG_H

#include "traces/logs/survey.h"
#include "traces/reader/capture.h"
#include "traces/reader/csv.h"

#define BLANKS " \t"

/* What a reader learns in the survey, for use in the replay. */
struct log_facts {
    enum usual_width width;
    bool marks_transactions; /* it has STARTs or STOPs, so an address without either follows a repeated START */
    bool has_packet_ids;
    bool is_usually_bare_hex;
    sim_time shortest_gap; /* between two rows; 0 if unknown */
    sim_time resolution;   /* 0 to go by the times' decimals */
};

struct log {
    struct reading *reading;
    struct error *error;
    bool is_survey;
    struct log_facts facts;
    enum radix radix;
    bool in_message;
    bool is_read;
    const char *cut_end; /* the end of this line, if it is the last and has no ending; or NULL */

    /* The rest is log.c's own. */
    const struct log_dialect *dialect;
    void *state;
    struct capture *capture;
    struct survey survey;
    char bus[BUS_NAME_SIZE];
    const char *chosen_bus; /* NULL in the survey, or if no bus has an address */
    unsigned address_bits;
    timestamp decimal_step;
    bool has_start;
    bool has_traffic;
    bool told_of_unit;
    uint64_t passed_over;
    uint32_t first_passed_over;
};

struct log_dialect {
    enum usual_width width;
    size_t state_size; /* the state is all zero at the start of each pass */
    /* Not called for a blank line. Spaces at either end are gone. */
    bool (*take_line)(struct log *log, void *state, char *line);
    bool (*finish)(struct log *log, void *state); /* may be NULL */
};

bool log_read(struct reading *reading, const struct log_dialect *dialect);

/* Names the bus or analyzer of this line, and tells whether it is the one to read. If not, the line is passed over. */
bool log_on_bus(struct log *log, const char *name);

/* Counts this line as not traffic. Always true. */
bool log_pass_over(struct log *log);

/* A byte in the log's radix. */
bool log_value(struct log *log, const char *text, const char *what, uint8_t *value);

/* Refuses half a byte at `cut_end`, and tells the user of any other value there. log_value does this itself. */
bool log_check_cut(struct log *log, const char *value, size_t length);

/* NO_TIMESTAMP for "". */
bool log_time(struct log *log, const char *text, sim_time unit, timestamp *time);

/* The same, in the unit of the table's heading or else in seconds. */
bool log_row_time(struct log *log, const struct table *table, const char *text, timestamp *time);

/* As in capture.h. Times are those at which things start, and the address is as the log prints it. */
bool log_start(struct log *log, timestamp time);
bool log_address(struct log *log, uint8_t printed, bool is_read, bool is_acked, timestamp time);
bool log_byte(struct log *log, uint8_t value, enum byte_mark mark, timestamp time);
void log_nack(struct log *log);
bool log_stop(struct log *log);
void log_measure(struct log *log, sim_time span, uint32_t bits);
bool log_truncated(struct log *log, const char *format, ...) PRINTF_LIKE(2);

/* A tool writes one where it leaves out the rest of a long message. */
bool starts_with_ellipsis(const char *text);

/* What Saleae's analyzer says of a byte's ninth bit. */
enum answer { ANSWER_ACK, ANSWER_NAK, ANSWER_MISSING, ANSWER_UNREADABLE };
enum answer answer_parse(const char *text);

/* A byte whose answer is missing was cut short, and is dropped. */
bool log_answered_byte(struct log *log, uint8_t value, enum answer answer, timestamp time);

#endif
