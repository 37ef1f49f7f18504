#include "traces/reader/csv.h"

#include "sim/text.h"

#include <ctype.h>
#include <string.h>

#define HEADER_LIMIT 2048

char csv_separator(const char *header)
{
    char best = ',';
    size_t most = 0;
    for (const char *candidate = ",;\t|"; *candidate; candidate++) {
        size_t count = 0;
        for (const char *at = header; *at; at++) {
            count += *at == *candidate;
        }
        if (count > most) {
            most = count;
            best = *candidate;
        }
    }
    return best;
}

static bool is_padding(char letter, char separator)
{
    return (letter == ' ' || letter == '\t') && (letter != separator || separator == ' ');
}

/* If the field is quoted, unquotes it and returns its separator or the line's end. Otherwise NULL. */
static char *unquote(char *field, char separator)
{
    if (*field != '"') {
        return NULL;
    }
    char *close = strchr(field + 1, '"');
    while (close && close[1] == '"') {
        close = strchr(close + 2, '"');
    }
    char *after = close ? close + 1 : NULL;
    while (after && is_padding(*after, separator)) {
        after++;
    }
    if (!after || (*after && (*after != separator || separator == ' '))) {
        return NULL;
    }
    for (const char *from = field + 1; from < close; from += *from == '"' ? 2 : 1) {
        *field++ = *from;
    }
    *field = '\0';
    return after;
}

void csv_split(char *line, char separator, struct csv_row *row)
{
    row->count = 0;
    for (bool has_more = true; has_more && row->count < CSV_MAX_FIELDS;) {
        while (is_padding(*line, separator)) {
            line++;
        }
        char *after = unquote(line, separator);
        char *end = after ? line + strlen(line) : strchrnul(line, separator);
        after = after ? after : end;
        has_more = *after != '\0';
        *end = '\0';
        const bool is_bare = end == line || (*line > ' ' && end[-1] > ' '); /* as nearly all are, so spare the call */
        row->fields[row->count++] = is_bare ? line : text_trim(line);
        line = after + has_more;
    }
}

const char *csv_field(const struct csv_row *row, int column)
{
    return column >= 0 && column < row->count ? row->fields[column] : "";
}

/* A heading's letters and digits in lower case, with "u" for a micro sign. */
struct plain_name {
    char text[32];
};

static struct plain_name plain_name(const char *field)
{
    struct plain_name name = {""};
    for (size_t length = 0; *field && length + 1 < sizeof name.text; field++) {
        const unsigned char letter = (unsigned char)*field;
        if (letter < 0x80 && isalnum(letter)) {
            name.text[length++] = (char)tolower(letter);
        } else if (letter >= 0x80 && (text_after_nocase(field, "\xC2\xB5") || text_after_nocase(field, "\xCE\xBC"))) {
            name.text[length++] = 'u';
        }
    }
    return name;
}

static bool is_named(const char *field, const char *name)
{
    const bool may_be = !isalnum((unsigned char)*field) || tolower((unsigned char)*field) == *name; /* most are not */
    return may_be && strcmp(plain_name(field).text, name) == 0;
}

uint64_t csv_time_unit(const char *field)
{
    static const char *const prefixes[][2] = {{"f", "femto"}, {"p", "pico"},  {"n", "nano"},
                                              {"u", "micro"}, {"m", "milli"}, {"", ""}};
    const struct plain_name name = plain_name(field);
    uint64_t unit = 1;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++, unit *= 1000) {
        const char *rest = text_after_nocase(name.text, prefixes[i][1]);
        rest = rest ? rest : text_after_nocase(name.text, prefixes[i][0]);
        if (rest && (strcmp(rest, "s") == 0 || strcmp(rest, "sec") == 0 || strcmp(rest, "second") == 0 ||
                     strcmp(rest, "seconds") == 0)) {
            return unit;
        }
    }
    return 0;
}

int csv_time_column(const struct csv_row *header, uint64_t *unit)
{
    static const char *const words[] = {"timestamp", "starttime", "simtime", "timein", "time", "t"};
    for (int column = 0; column < header->count; column++) {
        const char *field = header->fields[column];
        if (isdigit((unsigned char)*field)) {
            continue;
        }
        const struct plain_name name = plain_name(field);
        for (size_t i = 0; i < COUNT_OF(words); i++) {
            const char *rest = text_after_nocase(name.text, words[i]);
            *unit = rest ? csv_time_unit(rest) : 0;
            const bool is_word =
                words[i][1] || !isalpha((unsigned char)field[*field != '\0']); /* "TS" is not "t [s]" */
            if (rest && is_word && (*unit || !*rest)) {
                return column;
            }
        }
        *unit = strlen(name.text) >= strlen("second") ? csv_time_unit(name.text) : 0;
        if (*unit) {
            return column;
        }
    }
    *unit = 0;
    return NO_COLUMN;
}

int csv_column(const struct csv_row *header, const char *name)
{
    for (int column = 0; column < header->count; column++) {
        if (is_named(header->fields[column], name)) {
            return column;
        }
    }
    return NO_COLUMN;
}

static int find_column(struct table *table, const char *const *names)
{
    int column = NO_COLUMN;
    for (size_t i = 0; i < TABLE_MAX_ALIASES && names[i] && column == NO_COLUMN; i++) {
        column = csv_column(&table->row, names[i]);
        if (strcmp(names[i], ANY_TIME) == 0) {
            uint64_t unit = 0;
            column = csv_time_column(&table->row, &unit);
            table->time_unit = unit / FEMTOSECONDS_PER_NANOSECOND;
            table->lacks_time_unit = column != NO_COLUMN && !unit;
            column = unit && !table->time_unit ? NO_COLUMN : column;
        }
    }
    return column;
}

static bool take_header(struct table *table, const struct table_layout *layout, const char *line)
{
    char copy[HEADER_LIMIT];
    const size_t length = strlen(line);
    if (length >= sizeof copy) {
        return false;
    }
    const char separator = csv_separator(line);
    csv_split(memcpy(copy, line, length + 1), separator, &table->row);
    for (int i = 0; i < layout->count; i++) {
        if (layout->columns[i].need == REQUIRED && find_column(table, layout->columns[i].names) == NO_COLUMN) {
            return false;
        }
    }
    for (int i = 0; i < layout->count; i++) {
        table->columns[i] = find_column(table, layout->columns[i].names);
    }
    table->separator = separator;
    return true;
}

bool table_take(struct table *table, const struct table_layout *layout, char *line)
{
    /* A header has no fraction or hex number, so most rows need not be tried as one. */
    const char *point = strchr(line, '.');
    const bool is_row = table->separator && ((point && point[1] >= '0' && point[1] <= '9') || strstr(line, "0x"));
    if (!is_row && take_header(table, layout, line)) {
        table->row.count = 0;
        return true;
    }
    for (int i = 0; !table->separator && i < layout->count; i++) {
        table->columns[i] = i;
    }
    csv_split(line, table->separator ? table->separator : csv_separator(line), &table->row);
    return false;
}

const char *table_field(const struct table *table, int column)
{
    return csv_field(&table->row, table->columns[column]);
}

bool table_has(const struct table *table, int column)
{
    return table->columns[column] != NO_COLUMN;
}
