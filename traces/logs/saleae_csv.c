/* Saleae's I2C analyzer export: "0.0100250,0,0x50,0xFE,Write,ACK". An address has a row only if it was refused. */
#include "traces/logs/log.h"

#include <string.h>

/* A new message puts an address between two data bytes, so they are at least twice as far apart as within one. */
#define NEW_MESSAGE_GAP_PERCENT 190
#define SLOWEST_BYTE MILLISECOND

enum column { TIME, PACKET, ADDRESS, DATA, DIRECTION, ANSWER, COLUMN_COUNT };

static const struct table_layout layout = {
    COLUMN_COUNT,
    {[TIME] = {{ANY_TIME}, MAY_BE_ABSENT},
     [PACKET] = {{"packetid"}, MAY_BE_ABSENT},
     [ADDRESS] = {{"address"}, REQUIRED},
     [DATA] = {{"data"}, REQUIRED},
     [DIRECTION] = {{"readwrite", "rw"}, REQUIRED},
     [ANSWER] = {{"acknak", "acknack", "ack"}, MAY_BE_ABSENT}},
};

struct row {
    timestamp time;
    char packet[24];
    uint8_t address;
    bool is_read;
    bool has_data;
    uint8_t data;
    enum answer answer;
};

struct state {
    struct table table;
    struct row last;
    bool told_of_gaps;
};

static bool is_direction(const char *text)
{
    return text_equal_nocase(text, "Write") || text_equal_nocase(text, "Read");
}

static bool is_whole_number(const char *text)
{
    return *text && !text[strspn(text, "0123456789")];
}

/* Without a header the columns are found from the direction, since those before the address may have been removed. */
static bool find_columns(struct table *table)
{
    for (int direction = 2; direction < table->row.count; direction++) {
        if (is_direction(table->row.fields[direction])) {
            const bool has_packet = direction > 3 || (direction == 3 && !strpbrk(table->row.fields[0], ".,"));
            const int time = direction - 3 - has_packet;
            table->columns[TIME] = time >= 0 ? time : NO_COLUMN;
            table->columns[PACKET] = has_packet ? direction - 3 : NO_COLUMN;
            for (int column = ADDRESS; column < COLUMN_COUNT; column++) {
                table->columns[column] = direction + column - DIRECTION;
            }
            return true;
        }
    }
    return false;
}

static bool is_meant_as_traffic(const struct table *table)
{
    timestamp time = 0;
    return is_direction(table_field(table, DIRECTION)) || text_after_nocase(table_field(table, ADDRESS), "0x") ||
           answer_parse(table_field(table, ANSWER)) != ANSWER_UNREADABLE ||
           (is_whole_number(table_field(table, PACKET)) && timestamp_parse(table_field(table, TIME), SECOND, &time));
}

static bool parse_row(struct log *log, const struct table *table, struct row *row)
{
    const char *direction = table_field(table, DIRECTION);
    const char *answer = table_field(table, ANSWER);
    if (!is_direction(direction)) {
        return fail(log->error, "the row's direction is '%.40s', not Read or Write", direction);
    }
    *row = (struct row){.is_read = text_equal_nocase(direction, "Read"),
                        .has_data = *table_field(table, DATA) != '\0',
                        .answer = *answer ? answer_parse(answer) : ANSWER_ACK};
    text_copy(row->packet, sizeof row->packet, table_field(table, PACKET));
    if (row->answer == ANSWER_UNREADABLE || (!*answer && table->separator && table_has(table, ANSWER))) {
        return fail(log->error, "the row ends in '%.40s', not ACK or NAK", answer);
    }
    if (!row->has_data && row->answer == ANSWER_ACK && *row->packet) {
        return fail(log->error, "the data is missing");
    }
    if (!row->has_data && !*answer) {
        row->answer = ANSWER_NAK;
    }
    return log_row_time(log, table, table_field(table, TIME), &row->time) &&
           log_value(log, table_field(table, ADDRESS), "address", &row->address) &&
           (!row->has_data || log_value(log, table_field(table, DATA), "data", &row->data));
}

/* 0 if it is unknown. */
static sim_time gap_between(const struct row *last, const struct row *row)
{
    return last->time != NO_TIMESTAMP && row->time > last->time ? (sim_time)(row->time - last->time) : 0;
}

static void survey_row(struct log *log, const struct row *last, const struct row *row)
{
    const sim_time gap = log->in_message ? gap_between(last, row) : 0;
    if (gap && (!log->facts.shortest_gap || gap < log->facts.shortest_gap)) {
        log->facts.shortest_gap = gap;
    }
    log->facts.has_packet_ids |= strpbrk(row->packet, "123456789") != NULL;
}

static bool continues_message(struct log *log, struct state *state, const struct row *row, bool *continues)
{
    const struct row *last = &state->last;
    *continues = log->in_message && row->has_data && row->address == last->address && row->is_read == last->is_read &&
                 !(last->has_data && last->is_read && last->answer == ANSWER_NAK && !log->facts.has_packet_ids);
    if (!*continues || log->is_survey) {
        return true;
    }
    const bool has_times = row->time != NO_TIMESTAMP && last->time != NO_TIMESTAMP;
    const sim_time longest = earlier(log->facts.shortest_gap, SLOWEST_BYTE) * NEW_MESSAGE_GAP_PERCENT / 100;
    const bool is_close = has_times && row->time >= last->time && gap_between(last, row) <= longest;
    if (!last->has_data) { /* a master may go on after its address is refused */
        *continues =
            row->is_read ? is_close && row->data == 0xFF : row->answer == ANSWER_NAK && (is_close || !has_times);
    } else if (log->facts.has_packet_ids) {
        *continues = strcmp(row->packet, last->packet) == 0;
    } else if (!has_times) {
        return fail(log->error, "with neither packet IDs nor times, there is no telling where a message ends");
    } else {
        *continues = is_close;
        if (!state->told_of_gaps) {
            notice(log->reading, "the rows have no packet IDs, so messages are told apart by the pauses between "
                                 "them. Logic 2's data table export is exact");
        }
        state->told_of_gaps = true;
    }
    return true;
}

/* In ASCII, an address and a data byte that are both 22h look like one quoted comma. */
static void split_row(struct table *table, char *line, bool *is_header)
{
    const bool has_bare_quotes = strstr(line, ",\",\",") != NULL;
    *is_header = false;
    if (has_bare_quotes) {
        table->row.count = 0;
        while (line && table->row.count < CSV_MAX_FIELDS) {
            table->row.fields[table->row.count++] = strsep(&line, ",");
        }
    } else {
        *is_header = table_take(table, &layout, line);
    }
    if (!table->separator) {
        (void)find_columns(table);
    }
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    bool is_header = false;
    split_row(&state->table, line, &is_header);
    if (is_header) {
        return log_stop(log);
    }
    if (!is_meant_as_traffic(&state->table)) {
        return log_pass_over(log);
    }
    struct row row;
    bool continues = false;
    if (!parse_row(log, &state->table, &row) || !continues_message(log, state, &row, &continues)) {
        return false;
    }
    if (log->is_survey) {
        survey_row(log, &state->last, &row);
    }
    state->last = row;
    if (!row.has_data) {
        return log_address(log, row.address, row.is_read, row.answer == ANSWER_ACK, row.time);
    }
    /* A START or STOP cut it short. It may be an address, which is then exported as data under the one before. */
    if (row.answer == ANSWER_MISSING) {
        return log_answered_byte(log, row.data, row.answer, row.time) && log_stop(log);
    }
    return (continues || log_address(log, row.address, row.is_read, true, NO_TIMESTAMP)) &&
           log_answered_byte(log, row.data, row.answer, row.time);
}

static enum match detect_line(char *line)
{
    struct table table = {0};
    if (table_take(&table, &layout, line)) {
        return MATCH_CERTAIN;
    }
    uint8_t value = 0;
    const bool is_row = find_columns(&table) && (answer_parse(table_field(&table, ANSWER)) != ANSWER_UNREADABLE ||
                                                 radix_parse(RADIX_HEX, table_field(&table, ADDRESS), &value));
    return is_row ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {EITHER_WIDTH, sizeof(struct state), take_line, NULL};
    return log_read(reading, &dialect);
}

const struct input_format saleae_csv_format = {
    .name = "saleae-csv",
    .summary = "Saleae Logic's I2C analyzer export, a data byte to a row",
    .detect_line = detect_line,
    .read = read_log,
};
