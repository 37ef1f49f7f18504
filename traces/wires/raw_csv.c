/* Saleae's raw export: a time and the level of each channel, in a row for each change. */
#include "traces/reader/csv.h"
#include "traces/reader/numbers.h"
#include "traces/wires/traffic.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define HEADER_SIZE 4096
#define ROWS_TO_DETECT 40

/* What the lines up to the first row of levels show. */
struct layout {
    char header[HEADER_SIZE]; /* empty if there is none */
    struct csv_row names;
    char separator;
    int time_column;
    sim_time unit; /* of that column; 0 for sample numbers */
    int time_columns;
    int level_columns; /* 0 until the first row is found */
    bool has_other_columns;
    bool holds_levels[CSV_MAX_FIELDS];
    timestamp origin;
    uint32_t header_line; /* or 0 */
};

struct level_table {
    struct reading *reading;
    struct layout layout;
    struct change_batch batch;
    enum sink_status status;
    timestamp last_time;
    uint64_t lines_passed_over;
};

/* 0, 1, or -1 for anything else. A spreadsheet may have added decimals. */
static int level_of(const char *field)
{
    const bool is_digit = *field == '0' || *field == '1';
    const bool is_whole = is_digit && (!field[1] || (strchr(".,", field[1]) && !field[2 + strspn(field + 2, "0")]));
    return is_whole ? *field - '0' : -1;
}

static bool read_time(const struct layout *layout, const struct csv_row *row, timestamp *time)
{
    return timestamp_parse(csv_field(row, layout->time_column), layout->unit ? layout->unit : 1, time);
}

static bool take_header(struct layout *layout, const char *text)
{
    static const struct {
        const char *name;
        sim_time unit;
    } clocks[] = {{"times", SECOND},       {"time", SECOND}, {"timems", MILLISECOND},
                  {"timeus", MICROSECOND}, {"timens", 1},    {"sample", 0}};
    char copy[HEADER_SIZE];
    struct csv_row row;
    text_copy(copy, sizeof copy, text);
    csv_split(copy, csv_separator(text), &row);
    for (size_t i = 0; i < COUNT_OF(clocks) && row.count > 1; i++) {
        const int column = csv_column(&row, clocks[i].name);
        if (column != NO_COLUMN) {
            *layout = (struct layout){.separator = csv_separator(text), .time_column = column, .unit = clocks[i].unit};
            text_copy(layout->header, sizeof layout->header, text);
            csv_split(layout->header, layout->separator, &layout->names);
            for (int other = 0; other < row.count; other++) {
                layout->time_columns += strcmp(row.fields[other], row.fields[column]) == 0;
            }
            return true;
        }
    }
    return false;
}

/* Takes a line from before the levels, or their first row. Returns whether it is that row. */
static bool find_layout(struct layout *layout, char *text, uint32_t line)
{
    if (take_header(layout, text)) {
        layout->header_line = line;
        return false;
    }
    if (layout->names.count == 0) {
        *layout = (struct layout){.separator = csv_separator(text), .unit = SECOND};
    }
    struct csv_row row;
    csv_split(text, layout->separator, &row);
    int level_columns = 0;
    layout->has_other_columns = false;
    for (int column = 0; column < CSV_MAX_FIELDS; column++) {
        const char *field = column == layout->time_column ? "" : csv_field(&row, column);
        layout->holds_levels[column] = level_of(field) >= 0;
        level_columns += layout->holds_levels[column];
        layout->has_other_columns |= *field && !layout->holds_levels[column];
    }
    layout->level_columns = level_columns >= 2 && read_time(layout, &row, &layout->origin) ? level_columns : 0;
    return layout->level_columns > 0;
}

static bool names_a_channel(const struct csv_row *names)
{
    for (int column = 0; column < names->count; column++) {
        const char *name = names->fields[column];
        if (text_after_nocase(name, "Channel ") || text_equal_nocase(name, "SCL") || text_equal_nocase(name, "SDA")) {
            return true;
        }
    }
    return false;
}

static enum match detect(const struct head *head)
{
    struct layout layout = {0};
    char line[HEADER_SIZE];
    const char *cursor = head->text;
    for (int i = 0; i < ROWS_TO_DETECT && next_head_line(&cursor, line, sizeof line); i++) {
        if (find_layout(&layout, line, 0) && (layout.names.count > 0 || !layout.has_other_columns)) {
            /* A decoded log has a time too, and may start with a few zeros and ones. */
            return layout.names.count > 0 && !layout.has_other_columns ? MATCH_LIKELY : MATCH_POSSIBLE;
        }
    }
    /* An export with too few channels or rows is claimed, so that its error can name the cause. */
    return names_a_channel(&layout.names) ? MATCH_POSSIBLE : MATCH_NONE;
}

static bool take_leading_line(void *context, struct line *line)
{
    return !find_layout(context, line->text, line->number);
}

static bool take_row(struct level_table *table, const struct csv_row *row, uint32_t line)
{
    const struct watch *watch = table->batch.watch;
    struct error *error = table->reading->error;
    struct wire_change change = {.line = line};
    const struct channel *bad = NULL;
    bool has_level = false;
    for (size_t i = 0; i < watch->channel_count; i++) {
        const int level = level_of(csv_field(row, (int)watch->channels[i]->signal));
        change.levels |= (uint64_t)(level == 1) << i;
        bad = level < 0 && !bad ? watch->channels[i] : bad;
        has_level |= level >= 0;
    }
    timestamp time = 0;
    const char *time_text = csv_field(row, table->layout.time_column);
    if (!read_time(&table->layout, row, &time)) {
        table->lines_passed_over++;
        return !has_level || fail(error, "'%.40s' is not a time", time_text);
    }
    if (bad) {
        return fail(error, "'%.40s' is not a level for '%.40s': that is 0 or 1", csv_field(row, (int)bad->signal),
                    bad->name);
    }
    if (time < table->last_time) {
        return fail(error, "the time %.40s is earlier than the row before it", time_text);
    }
    table->last_time = time;
    change.tick = (uint64_t)(time - table->layout.origin);
    table->status = change_batch_add(&table->batch, change, error);
    return table->status == SINK_MORE;
}

static bool take_line(void *context, struct line *line)
{
    struct level_table *table = context;
    if (!line->text[strspn(line->text, " \t,;")]) {
        return true;
    }
    if (line->number <= table->layout.header_line) {
        table->lines_passed_over += line->number < table->layout.header_line;
        return true;
    }
    struct csv_row row;
    csv_split(line->text, table->layout.separator, &row);
    return take_row(table, &row, line->number);
}

static enum sink_status scan(void *reader, const struct watch *watch, struct error *error)
{
    struct level_table *table = reader;
    table->batch = (struct change_batch){.watch = watch};
    table->status = SINK_MORE;
    table->last_time = table->layout.origin;
    table->lines_passed_over = 0;
    if (read_lines(table->reading, take_line, table)) {
        table->status = change_batch_flush(&table->batch, error);
    } else if (table->status == SINK_MORE) {
        table->status = SINK_FAILED;
    }
    table->reading->line = table->status == SINK_FAILED ? table->reading->line : 0;
    return table->status;
}

static bool describe(struct level_table *table, struct wire_capture *wires)
{
    struct reading *reading = table->reading;
    const struct layout *layout = &table->layout;
    if (read_lines(reading, take_leading_line, &table->layout)) {
        reading->line = 0;
        return fail(reading->error, "no row has a time and two levels of 0 or 1: export both SCL and SDA");
    }
    if (layout->level_columns == 0) {
        return false;
    }
    if (layout->time_columns > 1) {
        return fail(reading->error, "each channel has a time column of its own: export the digital channels alone");
    }
    for (int column = 0; column < CSV_MAX_FIELDS; column++) {
        char unnamed[24];
        (void)snprintf(unnamed, sizeof unnamed, "column %d", column + 1);
        const char *name = csv_field(&layout->names, column);
        if (layout->holds_levels[column] &&
            !channels_add(&wires->channels, "", *name ? name : unnamed, (uint32_t)column, 0, reading->error)) {
            return false;
        }
    }
    wires->sample_rate_hz = reading->options->sample_rate_hz;
    if (layout->unit == 0) {
        set_sample_rate(reading, wires, wires->sample_rate_hz);
    }
    return true;
}

static bool read_table(struct reading *reading)
{
    struct level_table table = {.reading = reading};
    struct wire_capture wires = {.times = TIMES_GRIDDED, .tick = {1, 1}, .scan = scan, .reader = &table};
    const bool is_read = describe(&table, &wires) && read_wire_traffic(reading, &wires);
    if (is_read && table.lines_passed_over > 0) {
        notice(reading, "passed over %" PRIu64 " line(s) with no time and levels", table.lines_passed_over);
    }
    channels_free(&wires.channels);
    return is_read;
}

const struct input_format raw_csv_format = {
    .name = "saleae-raw-csv",
    .summary = "Saleae's raw data export: a time and each channel's level, a row to a change",
    .detect = detect,
    .read = read_table,
};
