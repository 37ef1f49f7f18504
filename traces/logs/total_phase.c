/* Total Phase Data Center's CSV: "0,1,0:29.722.525,210.600 us,1 B,,S,32,Write Transaction,0E". */
#include "traces/logs/log.h"

#include <inttypes.h>
#include <string.h>

enum column { LEVEL, INDEX, TIME, DURATION, LENGTH, ERROR, ENDS, ADDRESS, RECORD, DATA, COLUMN_COUNT };

static const struct table_layout layout = {
    COLUMN_COUNT,
    {[LEVEL] = {{"level"}, MAY_BE_ABSENT},
     [INDEX] = {{"index"}, MAY_BE_ABSENT},
     [TIME] = {{"msmsus", "msmsusns", "msms", "minsmsus"}, MAY_BE_ABSENT},
     [DURATION] = {{"dur"}, MAY_BE_ABSENT},
     [LENGTH] = {{"len"}, MAY_BE_ABSENT},
     [ERROR] = {{"err"}, MAY_BE_ABSENT},
     [ENDS] = {{"sp"}, MAY_BE_ABSENT},
     [ADDRESS] = {{"addr"}, REQUIRED},
     [RECORD] = {{"record"}, REQUIRED},
     [DATA] = {{"data"}, REQUIRED}},
};

/* The fraction comes in groups of three digits, with a point before each. */
static bool parse_time(struct log *log, const char *text, timestamp *time)
{
    char plain[48];
    size_t length = 0;
    for (const char *at = text, *point = strchr(text, '.'); *at && length + 1 < sizeof plain; at++) {
        if (*at != '.' || at == point) {
            plain[length++] = *at;
        }
    }
    plain[length] = '\0';
    return log_time(log, plain, SECOND, time);
}

/* Such as "210.600 us" or "1.210.600 ms". */
static sim_time duration_of(const char *text)
{
    char plain[32];
    text_copy(plain, sizeof plain, text);
    char *point = strrchr(plain, '.');
    if (point != strchr(plain, '.')) {
        memmove(point, point + 1, strlen(point));
    }
    timestamp duration = 0;
    return strchr(plain, 's') && timestamp_parse(plain, SECOND, &duration) && duration > 0 ? (sim_time)duration : 0;
}

static bool take_data(struct log *log, const struct table *table)
{
    uint32_t count = 0;
    const char *text = table_field(table, DATA);
    for (; *text && !starts_with_ellipsis(text); count++) {
        uint8_t value = 0;
        const char *rest = read_hex_byte(text, &value);
        if (!rest || !strchr("*. ", *rest)) {
            return fail(log->error, "the data at '%.20s' is not bytes in hex", text);
        }
        if (rest == log->cut_end && rest - text == 1) {
            return fail(log->error, "the file ends in the middle of a byte");
        }
        if (!log_byte(log, value, *rest == '*' ? BYTE_NACKED : BYTE_PLAIN, NO_TIMESTAMP)) {
            return false;
        }
        if (!table_has(table, LENGTH) && !log_check_cut(log, text, (size_t)(rest - text))) {
            return false;
        }
        text = rest + strspn(rest, "* ");
    }
    uint64_t length = 0;
    if (read_digits(table_field(table, LENGTH), 10, UINT32_MAX, &length) && length > count) {
        return log_truncated(log, "the row has only %u of its %" PRIu64 " bytes", count, length);
    }
    log_measure(log, duration_of(table_field(table, DURATION)), BITS_PER_BYTE * (count + 1) + 1);
    return true;
}

static bool take_message(struct log *log, const struct table *table, bool is_read)
{
    const char *text = table_field(table, ADDRESS);
    const char *codes = table_field(table, ERROR);
    uint8_t address = 0;
    timestamp time = NO_TIMESTAMP;
    const char *rest = read_hex_byte(text, &address);
    const bool has_address = rest && (!*rest || strcmp(rest, "*") == 0);
    if (!has_address && !*codes) {
        return fail(log->error, "'%.40s' is not a 7-bit address in hex", text);
    }
    if (has_address && !(parse_time(log, table_field(table, TIME), &time) && log_start(log, time) &&
                         log_address(log, address, is_read, !*rest, NO_TIMESTAMP) && take_data(log, table))) {
        return false;
    }
    if (*codes && !log_truncated(log, "the analyzer marked this row with the error %.20s", codes)) {
        return false;
    }
    return text_equal_nocase(table_field(table, ENDS), "S") || log_stop(log);
}

static bool is_message(const char *record)
{
    return text_after_nocase(record, "Write Transaction") || text_after_nocase(record, "Read Transaction");
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct table *table = context;
    if (table_take(table, &layout, line)) {
        return true;
    }
    const char *record = table_field(table, RECORD);
    if (is_message(record)) {
        return take_message(log, table, text_after_nocase(record, "Read") != NULL);
    }
    if (*line == '#' || text_after_nocase(record, "Capture st")) {
        return true;
    }
    /* The summary of a higher protocol has an address too, but its messages follow in rows of their own. */
    const char *ends = table_field(table, ENDS);
    const bool is_cut =
        (text_equal_nocase(ends, "S") || text_equal_nocase(ends, "SP")) && table->row.count <= table->columns[DATA];
    return is_cut ? fail(log->error, "the row ends before its data") : log_pass_over(log);
}

static enum match detect_line(char *line)
{
    struct table table = {0};
    if (table_take(&table, &layout, line)) {
        return MATCH_CERTAIN;
    }
    return is_message(table_field(&table, RECORD)) ? MATCH_LIKELY : MATCH_NONE;
}

/* Data Center writes its header as a comment, which detect_line is not shown. */
static enum match detect(const struct head *head)
{
    char line[256];
    for (const char *cursor = head->text; next_head_line(&cursor, line, sizeof line);) {
        if (*line == '#' && detect_line(line) == MATCH_CERTAIN) {
            return MATCH_CERTAIN;
        }
    }
    return MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {MOSTLY_7_BIT, sizeof(struct table), take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format total_phase_format = {
    .name = "total-phase",
    .summary = "Total Phase Data Center's CSV",
    .detect = detect,
    .detect_line = detect_line,
    .read = read_log,
};
