#include "traces/wires/level_heading.h"

#include "sim/units.h"
#include "traces/reader/numbers.h"

#include <string.h>

#define FEMTOSECONDS_PER_SECOND (SECOND * FEMTOSECONDS_PER_NANOSECOND)
#define CELL_ENDS ",;\t\""

int parse_level(const char *field)
{
    if (*field == '0' || *field == '1') { /* a spreadsheet may have added decimals */
        const bool is_whole = !field[1] || (strchr(".,", field[1]) && !field[2 + strspn(field + 2, "0")]);
        return is_whole ? *field - '0' : -1;
    }
    return *field && !field[1] && strchr("zZxXhHlL", *field) ? (*field | 0x20) != 'l' : -1;
}

static bool is_value(const char *field)
{
    int64_t number = 0;
    return parse_level(field) >= 0 || parse_scaled(field, 1, &number);
}

/* In a row of numbers a comma may be a decimal one, so any other separator comes first. */
static char separator_of_row(const struct level_heading *heading, const char *line)
{
    const bool has_usual = heading->separator && heading->separator != ' ' && strchr(line, heading->separator);
    const char *other = strpbrk(line, ";\t|");
    return has_usual ? heading->separator : other ? *other : strchr(line, ',') ? ',' : ' ';
}

static bool is_row_of_levels(const struct level_heading *heading, const struct csv_row *row)
{
    const int time_column = heading->names.count ? heading->time_column : NO_COLUMN;
    int values = 0;
    for (int column = 0; column < row->count; column++) {
        values += column != time_column && is_value(row->fields[column]);
    }
    /* Under a heading, a row whose time alone is wrong counts too, so that it is refused and not passed over. */
    timestamp time = 0;
    return values >= 2 && ((time_column != NO_COLUMN && values == heading->names.count - 1 && heading->names_levels) ||
                           timestamp_parse(csv_field(row, time_column == NO_COLUMN ? 0 : time_column), 1, &time));
}

/* sigrok's comments, also after a spreadsheet has split and quoted them. */
static bool take_comment(struct level_heading *heading, char *line)
{
    const char *start = line + strspn(line, "\",\t");
    if (*start != ';' && !text_after_nocase(start, "META ")) {
        return false;
    }
    const char *channels = strcasestr(line, "Channels (");
    const char *names = channels ? strchr(channels, ':') : NULL;
    char *rate = strcasestr(line, "Samplerate:");
    if (names) {
        text_copy(heading->listed_names, sizeof heading->listed_names, names + 1);
    } else if (rate) {
        struct error ignored;
        rate += strlen("Samplerate:");
        rate[strcspn(rate, CELL_ENDS)] = '\0';
        (void)quantity_parse(QUANTITY_FREQUENCY, text_trim(rate), &heading->sample_rate_hz, &ignored);
    }
    heading->has_whole_periods |= strstr(line, "libsigrok 0.5") != NULL;
    heading->is_sigrok |= names || rate;
    return names || rate || strstr(line, "CSV generated") || text_after_nocase(start, "; from ");
}

/* Rigol counts samples, and gives the time between them under "Increment". */
static bool take_increment(struct level_heading *heading, const struct csv_row *row)
{
    int64_t step = 0;
    if (!parse_scaled(csv_field(row, csv_column(&heading->names, "increment")), FEMTOSECONDS_PER_SECOND, &step) ||
        step <= 0) {
        return false;
    }
    heading->time_column = 0;
    heading->time_unit = (uint64_t)step;
    heading->counts_samples = true;
    return true;
}

/* The second line of an oscilloscope's heading, "(ms),(V),(V)", or of Vivado's. */
static bool take_units(struct level_heading *heading, const struct csv_row *row)
{
    const int column = heading->time_column == NO_COLUMN ? 0 : heading->time_column;
    const uint64_t unit = csv_time_unit(csv_field(row, column));
    const char *next = csv_field(row, column + 1);
    if (unit && (!*next || csv_column(row, "v") >= 0 || csv_column(row, "mv") >= 0 || strcasestr(next, "volt"))) {
        heading->time_column = column;
        heading->time_unit = unit;
        heading->names_levels = true;
        return true;
    }
    return take_increment(heading, row) || text_after_nocase(row->fields[0], "Radix");
}

static bool names_a_channel(const struct csv_row *names)
{
    static const char *const usual[] = {"scl", "sda", "logic", "ch1", "ch2"};
    bool has_one = false;
    for (size_t i = 0; i < COUNT_OF(usual); i++) {
        has_one |= csv_column(names, usual[i]) != NO_COLUMN;
    }
    for (int column = 0; column < names->count; column++) {
        has_one |= text_after_nocase(names->fields[column], "Channel ") != NULL;
    }
    return has_one;
}

/* A title or a note does not displace a line that names levels. */
static void take_names(struct level_heading *heading, const char *line)
{
    char copy[HEADING_SIZE];
    struct csv_row row;
    line += strspn(line, "#% ");
    const char separator = strpbrk(line, ",;\t|") ? csv_separator(line) : ' ';
    text_copy(copy, sizeof copy, line);
    csv_split(copy, separator, &row);
    if (heading->names.count && take_units(heading, &row)) {
        return;
    }
    uint64_t unit = 0;
    const int time_column = csv_time_column(&row, &unit);
    int sample_column = csv_column(&row, "sample");
    sample_column = sample_column != NO_COLUMN ? sample_column : csv_column(&row, "samples");
    sample_column = sample_column != NO_COLUMN ? sample_column : csv_column(&row, "sampleinbuffer");
    const bool is_timed = time_column != NO_COLUMN || sample_column != NO_COLUMN;
    const bool names_levels =
        names_a_channel(&row) || (is_timed && separator != ' ' && csv_column(&row, "address") == NO_COLUMN);
    const bool is_taken = row.count >= 2 && (names_levels || !heading->names_levels);
    heading->notes += !is_taken || heading->names.count;
    if (is_taken) {
        text_copy(heading->text, sizeof heading->text, line);
        csv_split(heading->text, separator, &heading->names);
        heading->separator = separator;
        heading->names_levels = names_levels;
        heading->names_channel = names_a_channel(&row);
        heading->counts_samples = time_column == NO_COLUMN && is_timed;
        heading->time_column = heading->counts_samples ? sample_column : time_column;
        heading->time_unit = unit;
    }
}

/* Under the heading "Time", sigrok counts in the first of s, ms, us and so on that is no longer than a sample. */
static void settle_sigrok_unit(struct level_heading *heading, const struct csv_row *row)
{
    int listed = 0;
    for (const char *at = heading->listed_names; *(at += strspn(at, CELL_ENDS " ")); at += strcspn(at, CELL_ENDS)) {
        listed++;
    }
    if (!heading->names.count && listed && row->count > listed && *row->fields[listed] && is_value(row->fields[0])) {
        heading->time_column = 0;
    }
    if (heading->time_column != NO_COLUMN && !heading->time_unit && !heading->counts_samples &&
        heading->sample_rate_hz) {
        heading->time_unit = FEMTOSECONDS_PER_SECOND;
        for (uint64_t per_second = 1; per_second < heading->sample_rate_hz; per_second *= 1000) {
            heading->time_unit /= 1000;
        }
    }
}

bool level_heading_take(struct level_heading *heading, char *line, struct csv_row *row)
{
    line = text_trim(line);
    if (!line[strspn(line, CELL_ENDS " ")] || take_comment(heading, line)) {
        return false;
    }
    char copy[HEADING_SIZE];
    text_copy(copy, sizeof copy, line);
    const char separator = separator_of_row(heading, line);
    csv_split(line, separator, row);
    if (!is_row_of_levels(heading, row)) {
        take_names(heading, copy);
        return false;
    }
    if (heading->names.count && !heading->names_levels &&
        (separator != heading->separator || heading->names.count < row->count - 1)) {
        heading->names.count = 0; /* it was a title */
        heading->notes++;
    }
    if (!heading->names.count) {
        heading->time_column = NO_COLUMN;
        heading->time_unit = 0;
        heading->counts_samples = false;
    }
    heading->separator = separator;
    (void)take_increment(heading, row);
    if (heading->is_sigrok) {
        settle_sigrok_unit(heading, row);
    }
    return true;
}

bool level_heading_channel(const struct level_heading *heading, int column, char *name, size_t size)
{
    const char *given = csv_field(&heading->names, column);
    const bool is_unit = text_equal_nocase(given, "logic") ||
                         (heading->is_sigrok && (text_after_nocase(given, "V ") || text_equal_nocase(given, "V")));
    text_copy(name, size, is_unit ? "" : given);
    const char *listed = heading->listed_names + strspn(heading->listed_names, CELL_ENDS " ");
    for (int i = heading->time_column == 0; !*name && *listed && i <= column; i++) {
        const size_t length = strcspn(listed, CELL_ENDS);
        text_copy_part(name, size, listed, i == column ? length : 0);
        listed += length + strspn(listed + length, CELL_ENDS " ");
    }
    const char *bracket = strrchr(given, '[');
    const bool is_vector = bracket && strchr(bracket, ':');
    const bool is_rigol_time = csv_column(&heading->names, "increment") >= 0 &&
                               (text_equal_nocase(given, "Start") || text_equal_nocase(given, "Increment"));
    return column != heading->time_column && !is_vector && !is_rigol_time;
}
