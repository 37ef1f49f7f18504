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
    return (letter == ' ' || letter == '\t') && letter != separator;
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
    if (!after || (*after && *after != separator)) {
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
        row->fields[row->count++] = text_trim(line);
        line = after + has_more;
    }
}

const char *csv_field(const struct csv_row *row, int column)
{
    return column >= 0 && column < row->count ? row->fields[column] : "";
}

static bool is_named(const char *field, const char *name)
{
    for (; *field; field++) {
        const unsigned char letter = (unsigned char)*field;
        if (letter < 0x80 && isalnum(letter) && tolower(letter) != *name++) {
            return false;
        }
    }
    return !*name;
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

static int find_column(const struct csv_row *header, const char *const *names)
{
    int column = NO_COLUMN;
    for (size_t i = 0; i < TABLE_MAX_ALIASES && names[i] && column == NO_COLUMN; i++) {
        column = csv_column(header, names[i]);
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
        if (layout->columns[i].need == REQUIRED && find_column(&table->row, layout->columns[i].names) == NO_COLUMN) {
            return false;
        }
    }
    for (int i = 0; i < layout->count; i++) {
        table->columns[i] = find_column(&table->row, layout->columns[i].names);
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
