/* Saleae Logic 2's data table: a row for each start, address, data byte and stop of every analyzer. */
#include "traces/logs/log.h"

enum column { NAME, TYPE, TIME, DURATION, ACK, ADDRESS, READ, DATA, ERROR, COLUMN_COUNT };

static const struct table_layout layout = {
    COLUMN_COUNT,
    {[NAME] = {{"name"}, MAY_BE_ABSENT},
     [TYPE] = {{"type"}, REQUIRED},
     [TIME] = {{"starttime", "start", ANY_TIME}, MAY_BE_ABSENT},
     [DURATION] = {{"duration"}, MAY_BE_ABSENT},
     [ACK] = {{"ack"}, MAY_BE_ABSENT},
     [ADDRESS] = {{"address"}, REQUIRED},
     [READ] = {{"read"}, MAY_BE_ABSENT},
     [DATA] = {{"data"}, MAY_BE_ABSENT},
     [ERROR] = {{"error"}, MAY_BE_ABSENT}},
};

enum row_type { ROW_START, ROW_STOP, ROW_ADDRESS, ROW_DATA, ROW_OTHER };

static enum row_type type_of(const struct table *table)
{
    static const char *const types[] = {"start", "stop", "address", "data"};
    enum row_type type = 0;
    while (type < ROW_OTHER && !text_equal_nocase(table_field(table, TYPE), types[type])) {
        type++;
    }
    return type;
}

static bool parse_flag(struct log *log, const char *text, const char *column, bool *flag)
{
    *flag = text_equal_nocase(text, "true") || text_equal_nocase(text, "1");
    const bool is_false = text_equal_nocase(text, "false") || text_equal_nocase(text, "0");
    return *flag || is_false ? true : fail(log->error, "the row's '%s' is '%.40s', not true or false", column, text);
}

static bool take_byte(struct log *log, const struct table *table, bool is_address, timestamp time)
{
    const bool is_cut = *table_field(table, ERROR) != '\0';
    const char *text = table_field(table, is_address ? ADDRESS : DATA);
    const bool is_space = !*text && log->radix == RADIX_ASCII && table->columns[DATA] < table->row.count;
    uint8_t value = ' ';
    bool is_acked = true;
    bool is_read = false;
    if ((!is_space && !log_value(log, text, is_address ? "address" : "data", &value)) ||
        (!is_cut && table_has(table, ACK) && !parse_flag(log, table_field(table, ACK), "ack", &is_acked))) {
        return false;
    }
    if (is_cut || !is_address) {
        return log_answered_byte(log, value, is_cut ? ANSWER_MISSING : is_acked ? ANSWER_ACK : ANSWER_NAK, time);
    }
    return parse_flag(log, table_field(table, READ), "read", &is_read) &&
           log_address(log, value, is_read, is_acked, time);
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct table *table = context;
    if (table_take(table, &layout, line)) {
        return true;
    }
    const enum row_type type = type_of(table);
    const bool has_value =
        text_after_nocase(table_field(table, ADDRESS), "0x") || text_after_nocase(table_field(table, DATA), "0x");
    if (type == ROW_OTHER && !has_value) {
        return log_pass_over(log);
    }
    /* Other analyzers have rows of type "data" too, and perhaps another radix. */
    const char *name = table_field(table, NAME);
    if (!log_on_bus(log, name) || (log->is_survey && type != ROW_ADDRESS && table_has(table, ACK) &&
                                   type != ROW_START && type != ROW_STOP && !*table_field(table, ACK))) {
        return true;
    }
    timestamp time = NO_TIMESTAMP;
    if (!log_row_time(log, table, table_field(table, TIME), &time)) {
        return false;
    }
    switch (type) {
    case ROW_START:
        return log_start(log, time);
    case ROW_STOP:
        log->facts.marks_transactions = true;
        return log_stop(log);
    case ROW_OTHER:
        return fail(log->error, "the row's type is '%.40s', not start, address, data or stop",
                    table_field(table, TYPE));
    default:
        return take_byte(log, table, type == ROW_ADDRESS, time);
    }
}

static enum match detect_line(char *line)
{
    struct table table = {0};
    if (table_take(&table, &layout, line)) {
        return MATCH_CERTAIN;
    }
    timestamp time = 0;
    const bool is_row = type_of(&table) == ROW_ADDRESS && timestamp_parse(table_field(&table, TIME), SECOND, &time);
    return is_row ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {MOSTLY_7_BIT, sizeof(struct table), take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format logic2_table_format = {
    .name = "logic2-table",
    .summary = "Saleae Logic 2's data table",
    .detect_line = detect_line,
    .read = read_log,
};
