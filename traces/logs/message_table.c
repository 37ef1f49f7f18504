/* Tables with a row to a message. KingstVIS: "0.0010,0,0xE8,Write,0xFD 0x0B".
 * PicoScope: "1,1,0.001,0.0012,7,74,E8,Write,0,24,0", in hex, where an acknowledge is the level of its bit. */
#include "traces/logs/log.h"

#include <string.h>

#define BETWEEN_BYTES " \t,;"

enum column {
    TIME,
    PACKET,
    ADDRESS,
    DIRECTION,
    DATA,
    BUFFER,
    ADDRESS_BITS,
    ADDRESS_BYTE,
    ADDRESS_ANSWER,
    DATA_ANSWERS,
    COLUMN_COUNT
};

static const struct table_layout layout = {
    COLUMN_COUNT,
    {[TIME] = {{"starttime", ANY_TIME}, MAY_BE_ABSENT},
     [PACKET] = {{"packetid", "packet"}, MAY_BE_ABSENT},
     [ADDRESS] = {{"address"}, REQUIRED},
     [DIRECTION] = {{"readwrite", "rw"}, REQUIRED},
     [DATA] = {{"data"}, REQUIRED},
     [BUFFER] = {{"buffernumber"}, MAY_BE_ABSENT},
     [ADDRESS_BITS] = {{"addressbits"}, MAY_BE_ABSENT},
     [ADDRESS_BYTE] = {{"addressrw"}, MAY_BE_ABSENT},
     [ADDRESS_ANSWER] = {{"addressack"}, MAY_BE_ABSENT},
     [DATA_ANSWERS] = {{"dataack", "acknak", "ack"}, MAY_BE_ABSENT}},
};

struct state {
    struct table table;
    char last_message[64]; /* its packet, buffer, address and direction */
};

static bool is_picoscope(const struct table *table)
{
    return table->separator &&
           (table_has(table, ADDRESS_BYTE) || table_has(table, ADDRESS_ANSWER) || table_has(table, ADDRESS_BITS));
}

static bool parse_direction(const char *text, bool *is_read)
{
    *is_read = text_equal_nocase(text, "Read") || text_equal_nocase(text, "R") || text_equal_nocase(text, "1");
    return *is_read || text_equal_nocase(text, "Write") || text_equal_nocase(text, "W") || text_equal_nocase(text, "0");
}

/* Cuts the first word off a cell that lists several. "" when there are no more. */
static const char *take_word(char **cell)
{
    char *word = *cell + strspn(*cell, BETWEEN_BYTES);
    char *end = word + strcspn(word, BETWEEN_BYTES);
    *cell = end + strspn(end, BETWEEN_BYTES);
    *end = '\0';
    return word;
}

static bool parse_answer(struct log *log, const char *text, bool *is_acked)
{
    *is_acked = !*text || strcmp(text, "0") == 0 || answer_parse(text) == ANSWER_ACK;
    return *is_acked || strcmp(text, "1") == 0 || answer_parse(text) == ANSWER_NAK ||
           fail(log->error, "the acknowledge '%.40s' is not 0, 1, ACK or NAK", text);
}

static char *cell_of(struct table *table, enum column column, char *if_absent)
{
    const int index = table->columns[column];
    return index >= 0 && index < table->row.count ? table->row.fields[index] : if_absent;
}

/* A single acknowledge is that of the last byte. */
static bool take_data(struct log *log, struct table *table)
{
    char none[1] = "";
    char *data = cell_of(table, DATA, none);
    char *answers = cell_of(table, DATA_ANSWERS, none);
    const bool has_one_answer = !strpbrk(answers, BETWEEN_BYTES);
    if (!*data) {
        return log_check_cut(log, data, 0);
    }
    while (*data) {
        const char *text = take_word(&data);
        if (starts_with_ellipsis(text)) {
            return log_truncated(log, "some of the message's bytes were left out");
        }
        uint8_t value = 0;
        bool is_acked = true;
        if (!log_value(log, text, "data", &value) ||
            !parse_answer(log, has_one_answer && *data ? "" : take_word(&answers), &is_acked) ||
            !log_byte(log, value, is_acked ? BYTE_PLAIN : BYTE_NACKED, NO_TIMESTAMP)) {
            return false;
        }
    }
    return true;
}

static bool take_address(struct log *log, const struct table *table, bool is_read)
{
    timestamp time = NO_TIMESTAMP;
    uint8_t address = 0;
    bool is_acked = true;
    if (!log_row_time(log, table, table_field(table, TIME), &time) ||
        !log_value(log, table_field(table, ADDRESS), "address", &address) ||
        !parse_answer(log, table_field(table, ADDRESS_ANSWER), &is_acked)) {
        return false;
    }
    /* In the survey this value helps to tell hex from decimal, and in the replay it proves the choice. */
    const char *whole = table_field(table, ADDRESS_BYTE);
    uint8_t byte = 0;
    if (*whole && !log_value(log, whole, "address with its read/write bit", &byte)) {
        return false;
    }
    if (*whole && !log->is_survey && byte >> 1 != address) {
        return fail(log->error, "in %s, '%.20s' is not the address with its read/write bit: see --radix",
                    radix_name(log->radix), whole);
    }
    return log_stop(log) && log_start(log, time) && log_address(log, address, is_read, is_acked, NO_TIMESTAMP);
}

static bool is_meant_as_traffic(const struct table *table)
{
    timestamp time = 0;
    bool is_read = false;
    const char *direction = table_field(table, DIRECTION);
    return (parse_direction(direction, &is_read) && direction[1]) ||
           text_after_nocase(table_field(table, ADDRESS), "0x") ||
           (table->row.count > 1 && timestamp_parse(table_field(table, TIME), SECOND, &time));
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    struct table *table = &state->table;
    if (table_take(table, &layout, line)) {
        log->facts.is_usually_bare_hex = is_picoscope(table);
        log->facts.width = is_picoscope(table) ? MOSTLY_7_BIT : MOSTLY_8_BIT;
        return log_stop(log);
    }
    const char *direction = table_field(table, DIRECTION);
    const bool carries_on =
        log->in_message && !*direction && !*table_field(table, ADDRESS) && *table_field(table, DATA);
    if (carries_on) {
        return take_data(log, table);
    }
    if (!is_meant_as_traffic(table) || strcmp(table_field(table, ADDRESS_BITS), "10") == 0) {
        return log_pass_over(log);
    }
    bool is_read = false;
    if (!parse_direction(direction, &is_read)) {
        return fail(log->error, "the row's direction is '%.40s', not Read or Write", direction);
    }
    if (log->cut_end && table->row.count <= table->columns[DATA]) {
        return fail(log->error, "the file ends before this row's data");
    }
    /* PicoScope may give each byte of a packet a row. */
    char message[sizeof state->last_message] = "";
    text_append(message, sizeof message, "%.15s,%.15s,%.15s,%d", table_field(table, PACKET), table_field(table, BUFFER),
                table_field(table, ADDRESS), is_read);
    const bool is_same =
        log->in_message && is_picoscope(table) && *message != ',' && strcmp(message, state->last_message) == 0;
    text_copy(state->last_message, sizeof state->last_message, message);
    return (is_same || take_address(log, table, is_read)) && take_data(log, table);
}

static enum match detect_picoscope(char *line)
{
    struct table table = {0};
    return table_take(&table, &layout, line) && is_picoscope(&table) ? MATCH_CERTAIN : MATCH_NONE;
}

/* Saleae's export has the same headings in another order, and never several bytes in a row. */
static enum match detect_kingst(const struct head *head)
{
    struct table table = {0};
    char line[256];
    for (const char *cursor = head->text; next_head_line(&cursor, line, sizeof line);) {
        bool is_read = false;
        const bool is_header = table_take(&table, &layout, line);
        const bool has_own_header = is_header && table.columns[PACKET] == 1 && table.columns[DIRECTION] == 3 &&
                                    table.columns[DATA] == 4 && !table_has(&table, DATA_ANSWERS);
        const char *data = text_after_nocase(table_field(&table, DATA), "0x");
        if (has_own_header ||
            (data && strcasestr(data, " 0x") && parse_direction(table_field(&table, DIRECTION), &is_read))) {
            return MATCH_CERTAIN;
        }
    }
    return MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {MOSTLY_8_BIT, sizeof(struct state), take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format kingst_format = {
    .name = "kingst",
    .summary = "KingstVIS's I2C export, a message to a row",
    .detect = detect_kingst,
    .read = read_log,
};

const struct input_format picoscope_format = {
    .name = "picoscope",
    .summary = "PicoScope's I2C decoding table",
    .detect_line = detect_picoscope,
    .read = read_log,
};
