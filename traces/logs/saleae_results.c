/* Saleae Logic 1's decoded protocol results: "0.0515,I2C,Setup Write to [0x10] + ACK", then "0.0518,I2C,0x20 + ACK". */
#include "traces/logs/log.h"

#include <string.h>

enum column { TIME, NAME, RESULT, COLUMN_COUNT };

static const struct table_layout layout = {
    COLUMN_COUNT,
    {[TIME] = {{ANY_TIME}, MAY_BE_ABSENT},
     [NAME] = {{"analyzername"}, MAY_BE_ABSENT},
     [RESULT] = {{"decodedprotocolresult"}, REQUIRED}},
};

struct state {
    int last_column; /* of the result, counted from 1; 0 before the first */
    struct table table;
};

/* The "+" of a final "+ ACK", or NULL. */
static char *find_answer(char *result, enum answer *answer)
{
    char *plus = strrchr(result, '+');
    *answer = plus ? answer_parse(plus + 1 + strspn(plus + 1, " ")) : ANSWER_UNREADABLE;
    return *answer == ANSWER_UNREADABLE ? NULL : plus;
}

static const char *after_setup(const char *result, bool *is_read)
{
    const char *read = text_after_nocase(result, "Setup Read to [");
    *is_read = read != NULL;
    return read ? read : text_after_nocase(result, "Setup Write to [");
}

static int find_result(const struct csv_row *row, const struct state *state)
{
    for (int column = 0; column < row->count; column++) {
        enum answer answer;
        bool is_read = false;
        if (find_answer(row->fields[column], &answer) || after_setup(row->fields[column], &is_read)) {
            return column;
        }
    }
    const char *usual = csv_field(row, state->last_column - 1);
    const bool is_meant = (*usual >= '0' && *usual <= '9' && (!strchr(usual, ' ') || strchr(usual, '+'))) ||
                          *usual == '\'' || strstr(usual, "(0x") || text_after_nocase(usual, "Setup R") ||
                          text_after_nocase(usual, "Setup W");
    return is_meant ? state->last_column - 1 : NO_COLUMN;
}

static bool take_result(struct log *log, char *result, timestamp time)
{
    enum answer answer;
    char *end = find_answer(result, &answer);
    if (!end) {
        return fail(log->error, "'%.40s' does not end in + ACK or + NAK", result);
    }
    while (end > result && end[-1] == ' ') {
        end--;
    }
    *end = '\0';
    bool is_read = false;
    uint8_t value = 0;
    const char *address = after_setup(result, &is_read);
    if (!address) {
        return log_value(log, result, "data", &value) && log_answered_byte(log, value, answer, time);
    }
    if (end == address || end[-1] != ']') {
        return fail(log->error, "the address lacks its closing bracket");
    }
    end[-1] = '\0';
    return log_value(log, address, "address", &value) && log_address(log, value, is_read, answer == ANSWER_ACK, time);
}

static bool is_header(const char *line)
{
    return strcasestr(line, "Decoded Protocol Result") != NULL;
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    if (is_header(line)) {
        (void)table_take(&state->table, &layout, line);
        return true;
    }
    /* With no other column, what looks like a separator is an ASCII byte. */
    const bool is_alone = state->last_column == 1 && (line[1] == ' ' || (strchr(line, '[') && !strchr(line, ',')));
    struct csv_row row;
    const char known = state->table.separator;
    csv_split(line, is_alone ? '\n' : known && strchr(line, known) ? known : csv_separator(line), &row);
    const int column = find_result(&row, state);
    if (column == NO_COLUMN) {
        return log_pass_over(log);
    }
    state->last_column = column + 1;
    timestamp time = NO_TIMESTAMP;
    const bool lacks_name = column == 0 || timestamp_parse(row.fields[column - 1], SECOND, &time);
    const int usual[COLUMN_COUNT] = {
        [TIME] = column - (lacks_name ? 1 : 2), [NAME] = lacks_name ? NO_COLUMN : column - 1};
    const bool fits_header = state->table.separator && state->table.columns[RESULT] == column;
    const int *columns = fits_header ? state->table.columns : usual;
    if (!log_on_bus(log, csv_field(&row, columns[NAME]))) {
        return true;
    }
    return log_row_time(log, &state->table, csv_field(&row, columns[TIME]), &time) &&
           take_result(log, row.fields[column], time);
}

static enum match detect_line(char *line)
{
    if (is_header(line)) {
        return MATCH_CERTAIN;
    }
    return strcasestr(line, "Setup Write to [") || strcasestr(line, "Setup Read to [") ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {EITHER_WIDTH, sizeof(struct state), take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format saleae_results_format = {
    .name = "saleae-results",
    .summary = "Saleae Logic 1's decoded protocol results",
    .detect_line = detect_line,
    .read = read_log,
};
