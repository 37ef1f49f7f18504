/* A table with a column to each channel, of logic levels or of volts, and a row to each sample or change. */
#include "traces/reader/numbers.h"
#include "traces/wires/level_column.h"
#include "traces/wires/level_heading.h"
#include "traces/wires/traffic.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LINES_TO_DETECT 60
/* These many rows show what each column holds. Only volts need the rest, for their range. */
#define ROWS_TO_SURVEY 1000
struct level_table {
    struct reading *reading;
    struct level_heading heading;
    uint32_t first_line; /* of the rows; 0 until it is found */
    int column_count;
    struct level_column columns[CSV_MAX_FIELDS];
    uint64_t (*histograms)[HISTOGRAM_BINS];
    uint64_t rows;
    uint64_t repeated_rows;
    bool time_has_fraction;
    bool time_has_unit;
    bool has_no_times; /* although it has their column */
    sim_time unit;     /* of the time column, in ticks */

    /* One pass through the rows. */
    bool (*take_row)(struct level_table *table, const struct csv_row *row, const struct line *line);
    enum sink_status status;
    struct change_batch batch;
    timestamp origin;
    timestamp last_time;
    uint64_t lines_passed_over;
    uint32_t cut_line;
    uint32_t unknown_line; /* of the first x below the first row, which in Saleae's export is a gap */
    const struct channel *bus[2];
};

static enum match detect(const struct head *head)
{
    struct level_heading heading = {0};
    struct csv_row row;
    char line[HEADING_SIZE];
    const char *cursor = head->text;
    for (int i = 0; i < LINES_TO_DETECT && next_head_line(&cursor, line, sizeof line); i++) {
        if (!level_heading_take(&heading, line, &row)) {
            continue;
        }
        bool has_only_numbers = true;
        for (int column = 1; column < row.count; column++) {
            int64_t number = 0;
            const bool is_level = !*row.fields[column] || parse_level(row.fields[column]) >= 0;
            has_only_numbers &= is_level || parse_scaled(row.fields[column], 1, &number);
        }
        /* A decoded log has a time too, and may start with a few zeros and ones. */
        if (heading.is_sigrok || (heading.names_levels && has_only_numbers)) {
            return MATCH_LIKELY;
        }
        return heading.names_levels || has_only_numbers ? MATCH_POSSIBLE : MATCH_NONE;
    }
    /* An export with too few channels or rows is claimed, so that its error can name the cause. */
    const bool is_table = heading.separator != ' ' && heading.time_column != NO_COLUMN;
    return heading.is_sigrok || (is_table && (heading.names_channel || heading.counts_samples)) ? MATCH_LAST_RESORT
                                                                                                : MATCH_NONE;
}

static bool take_line(void *context, struct line *line)
{
    struct level_table *table = context;
    struct csv_row row;
    if (!table->first_line) {
        if (!level_heading_take(&table->heading, line->text, &row)) {
            return true;
        }
        table->first_line = line->number;
        table->column_count = row.count;
    } else if (line->number < table->first_line ||
               ((*line->text < '0' || *line->text == ';') && !line->text[strspn(line->text, " \t,;\"")])) {
        return true;
    } else {
        csv_split(line->text, table->heading.separator, &row);
    }
    return table->take_row(table, &row, line);
}

static enum sink_status run_pass(struct level_table *table,
                                 bool (*take_row)(struct level_table *, const struct csv_row *, const struct line *))
{
    table->take_row = take_row;
    table->status = SINK_FAILED; /* unless take_row stops the pass for another reason */
    table->rows = 0;
    const enum sink_status status = read_lines(table->reading, take_line, table) ? SINK_MORE : table->status;
    table->reading->line = status == SINK_FAILED ? table->reading->line : 0;
    return status;
}

static bool is_analog(const struct level_table *table, int index)
{
    return index != table->heading.time_column && column_holds_volts(&table->columns[index]);
}

static bool survey_row(struct level_table *table, const struct csv_row *row, const struct line *line)
{
    (void)line;
    const int time_column = table->heading.time_column == NO_COLUMN ? 0 : table->heading.time_column;
    bool differs = false;
    for (int column = 0; column < table->column_count; column++) {
        differs |= column_survey(&table->columns[column], csv_field(row, column), column == time_column);
    }
    table->repeated_rows += !differs;
    const char *time = csv_field(row, time_column);
    timestamp parsed = 0;
    if (table->rows < ROWS_TO_SURVEY && timestamp_parse(time, SECOND, &parsed)) {
        table->time_has_fraction |= parsed % (timestamp)SECOND != 0;
        table->time_has_unit |= strpbrk(time, ":sS") != NULL;
    }
    bool goes_on = ++table->rows != ROWS_TO_SURVEY;
    for (int column = 0; !goes_on && column < table->column_count; column++) {
        goes_on = is_analog(table, column);
    }
    table->status = goes_on ? table->status : SINK_ENOUGH;
    return goes_on;
}

static bool count_volts(struct level_table *table, const struct csv_row *row, const struct line *line)
{
    (void)line;
    for (int index = 0; index < table->column_count; index++) {
        column_count_volts(&table->columns[index], csv_field(row, index), table->histograms[index]);
    }
    return true;
}

static bool find_thresholds(struct level_table *table)
{
    table->histograms = calloc((size_t)table->column_count, sizeof *table->histograms);
    if (!table->histograms) {
        return fail(table->reading->error, "out of memory");
    }
    const bool is_read = run_pass(table, count_volts) != SINK_FAILED;
    for (int column = 0; column < table->column_count; column++) {
        column_set_thresholds(&table->columns[column], table->histograms[column]);
    }
    free(table->histograms);
    return is_read;
}

static bool take_change(struct level_table *table, const struct csv_row *row, const struct line *line)
{
    const struct watch *watch = table->batch.watch;
    struct error *error = table->reading->error;
    struct wire_change change = {.line = line->number};
    const struct channel *bad = NULL;
    bool has_level = false;
    for (size_t i = 0; i < watch->channel_count; i++) {
        const uint32_t column = watch->channels[i]->signal;
        const bool was_high = !table->batch.has_begun || (table->batch.levels >> i & 1U);
        const char *field = csv_field(row, (int)column);
        const int level = column_level(&table->columns[column], field, was_high);
        if ((*field | 0x20) == 'x' && table->rows && !table->unknown_line) {
            table->unknown_line = line->number;
        }
        change.levels |= (uint64_t)(level == 1) << i;
        bad = level < 0 && !bad ? watch->channels[i] : bad;
        has_level |= level >= 0;
    }
    timestamp time = (timestamp)table->rows;
    const char *time_text = csv_field(row, table->heading.time_column);
    const bool has_time =
        table->heading.time_column == NO_COLUMN ? has_level : timestamp_parse(time_text, table->unit, &time);
    const bool is_cut = row->count < table->column_count || (bad && (int)bad->signal == row->count - 1);
    if (!line->is_ended && is_cut && (has_time || has_level)) {
        table->cut_line = line->number;
        return true;
    }
    if (!has_time) {
        table->lines_passed_over++;
        return !has_level || fail(error, "'%.40s' is not a time", time_text);
    }
    if (bad) {
        return fail(error, "'%.40s' is not a level for '%.40s': that is %s", csv_field(row, (int)bad->signal),
                    bad->name, table->columns[bad->signal].is_analog ? "a number of volts" : "0, 1 or z");
    }
    table->origin = table->rows++ ? table->origin : time;
    if (table->rows > 1 && time < table->last_time) {
        return fail(error, "the time %.40s is earlier than the row before it", time_text);
    }
    table->last_time = time;
    change.tick = (uint64_t)(time - table->origin);
    const enum sink_status status = change_batch_add(&table->batch, change, error);
    table->status = status == SINK_MORE ? table->status : status;
    return status == SINK_MORE;
}

static enum sink_status scan(void *reader, const struct watch *watch, struct error *error)
{
    struct level_table *table = reader;
    table->batch = (struct change_batch){.watch = watch};
    table->lines_passed_over = table->heading.notes;
    table->unknown_line = 0;
    memcpy(table->bus, watch->channels, sizeof table->bus); /* the last scan is that of the bus */
    const enum sink_status status = run_pass(table, take_change);
    return status == SINK_MORE ? change_batch_flush(&table->batch, error) : status;
}

/* A first column that only rises is a time, whatever its heading. sigrok writes zeros when it has no rate. */
static void settle_time_column(struct level_table *table)
{
    struct level_heading *heading = &table->heading;
    const struct level_column *first = &table->columns[0];
    if (heading->time_column == NO_COLUMN && first->numbers && !first->has_fall &&
        (first->rises || table->time_has_fraction) && table->column_count > 2) {
        heading->time_column = 0;
        heading->counts_samples = heading->names.count && !table->time_has_fraction && !table->time_has_unit;
    } else if (heading->is_sigrok && heading->time_column == 0 && !first->rises && !first->has_fall) {
        heading->sample_rate_hz =
            table->repeated_rows > table->rows / 4 ? heading->sample_rate_hz : 0; /* or rows are changes */
        table->has_no_times = true;
    }
}

static void set_tick(struct level_table *table, struct wire_capture *wires)
{
    struct reading *reading = table->reading;
    struct level_heading *heading = &table->heading;
    const uint64_t rate_hz =
        reading->options->sample_rate_hz ? reading->options->sample_rate_hz : heading->sample_rate_hz;
    const uint64_t unit = heading->time_unit;
    heading->time_column = table->has_no_times ? NO_COLUMN : heading->time_column;
    wires->sample_rate_hz = rate_hz;
    table->unit = 1;
    const bool has_bare_counts = !unit && !table->time_has_unit && !table->time_has_fraction;
    if (heading->time_column == NO_COLUMN || (heading->counts_samples && !unit) || (has_bare_counts && rate_hz)) {
        set_sample_rate(reading, wires, rate_hz);
    } else if (heading->counts_samples) {
        wires->times = TIMES_SAMPLED;
        wires->tick = (struct tick_length){unit, FEMTOSECONDS_PER_NANOSECOND};
    } else if (unit && heading->has_whole_periods && heading->sample_rate_hz && !table->time_has_fraction) {
        const uint64_t period = later(1, SECOND * FEMTOSECONDS_PER_NANOSECOND / unit / heading->sample_rate_hz);
        wires->tick = (struct tick_length){SECOND, heading->sample_rate_hz * period};
    } else if (unit && unit < FEMTOSECONDS_PER_NANOSECOND) {
        wires->tick = (struct tick_length){unit, FEMTOSECONDS_PER_NANOSECOND};
    } else if (!has_bare_counts) {
        table->unit = unit ? unit / FEMTOSECONDS_PER_NANOSECOND : SECOND;
        if (!unit && !table->time_has_unit) {
            notice_seconds_assumed(reading);
        }
    } else {
        notice(reading,
               "the times have no unit, so the transfers are played back to back and their timing is not checked: head "
               "the column like 'Time [us]', or give the counts in a second, as in --sample-rate 1MHz");
        wires->times = TIMES_NONE;
    }
}

static bool add_channels(struct level_table *table, struct wire_capture *wires)
{
    const struct level_heading *heading = &table->heading;
    bool has_volts = false;
    for (int index = 0; index < table->column_count; index++) {
        struct level_column *column = &table->columns[index];
        char name[256];
        if (*csv_field(&heading->names, index) && index != heading->time_column &&
            strcmp(heading->names.fields[index], csv_field(&heading->names, heading->time_column)) == 0) {
            return fail(table->reading->error,
                        "each channel has a time column of its own: export the digital or the analog channels alone");
        }
        const bool is_filled = 2 * (column->levels + column->numbers) >= table->rows;
        if (!level_heading_channel(heading, index, name, sizeof name) || !is_filled ||
            (column_is_counter(column) && column->numbers > 1)) {
            continue;
        }
        column->is_analog = is_analog(table, index);
        has_volts |= column->is_analog;
        if (!*name) {
            (void)snprintf(name, sizeof name, "column %d", index + 1);
        }
        if (!channels_add(&wires->channels, "", name, (uint32_t)index, 0, table->reading->error)) {
            return false;
        }
    }
    return !has_volts || find_thresholds(table);
}

static bool describe(struct level_table *table, struct wire_capture *wires)
{
    if (run_pass(table, survey_row) == SINK_FAILED) {
        return false;
    }
    if (!table->first_line) {
        return fail(table->reading->error, "no row has a time and two levels: export both SCL and SDA");
    }
    settle_time_column(table);
    if (!add_channels(table, wires)) {
        return false;
    }
    set_tick(table, wires);
    return true;
}

static void tell_of_choices(const struct level_table *table)
{
    for (size_t i = 0; i < COUNT_OF(table->bus); i++) {
        const struct level_column *column = &table->columns[table->bus[i]->signal];
        if (column->is_analog && column->low_below == INT64_MIN) {
            notice(table->reading, "'%s' moves by less than 0.2: taking it as high", table->bus[i]->name);
        } else if (column->is_analog) {
            notice(table->reading, "taking '%s' as low below %.2f and high above %.2f", table->bus[i]->name,
                   (double)column->low_below / MICROVOLTS, (double)column->high_above / MICROVOLTS);
        }
    }
    if (table->lines_passed_over > 0) {
        notice(table->reading, "passed over %" PRIu64 " line(s) with no time and levels", table->lines_passed_over);
    }
    if (table->unknown_line) {
        notice(table->reading,
               "taking x as high, from line %u: if it marks a gap in the capture, traffic may be missing",
               table->unknown_line);
    }
    if (table->cut_line) {
        notice(table->reading, "passed over the unfinished last row, at line %u: the file was cut short",
               table->cut_line);
    }
}

static bool read_table(struct reading *reading)
{
    struct level_table table = {.reading = reading};
    struct wire_capture wires = {.times = TIMES_GRIDDED, .tick = {1, 1}, .scan = scan, .reader = &table};
    const bool is_read = describe(&table, &wires) && read_wire_traffic(reading, &wires);
    if (is_read) {
        tell_of_choices(&table);
    }
    channels_free(&wires.channels);
    return is_read;
}

const struct input_format levels_format = {
    .name = "levels",
    .summary = "a table of levels or volts, from Saleae, sigrok, Vivado, a test bench or an oscilloscope",
    .detect = detect,
    .read = read_table,
};

const struct input_format saleae_raw_csv_format = {
    .name = "saleae-raw-csv",
    .summary = "another name for levels",
    .read = read_table,
};
