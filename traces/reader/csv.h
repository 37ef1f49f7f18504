/* Rows of a table, as analyzers write them and spreadsheets save them. */
#ifndef TRACES_READER_CSV_H
#define TRACES_READER_CSV_H

#include <stdbool.h>
#include <stdint.h>

#define CSV_MAX_FIELDS 128
#define TABLE_MAX_COLUMNS 10
#define TABLE_MAX_ALIASES 4
#define NO_COLUMN (-1)

struct csv_row {
    int count;
    char *fields[CSV_MAX_FIELDS];
};

/* Whichever of comma, semicolon, tab and bar a header has most of. */
char csv_separator(const char *header);

/* Splits the line in place, trimming and unquoting its fields. A quote that does not enclose a whole field is an
 * ordinary character. With a space as the separator, a run of them counts as one. Fields beyond CSV_MAX_FIELDS are left
 * out. */
void csv_split(char *line, char separator, struct csv_row *row);

/* "" for NO_COLUMN, or beyond the row's end. */
const char *csv_field(const struct csv_row *row, int column);

/* The first column of that name, which is given as lower-case letters and digits: "times" finds "Time [s]". */
int csv_column(const struct csv_row *header, const char *name);

#define FEMTOSECONDS_PER_NANOSECOND 1000000

/* The femtoseconds in a unit such as "ms", "(us)" or "nanoseconds"; or 0. */
uint64_t csv_time_unit(const char *field);

/* The first column headed like "Time [ms]", "time_ns" or "microseconds", and its unit as above. */
int csv_time_column(const struct csv_row *header, uint64_t *unit);

/* In a layout, the name for the column that csv_time_column finds. */
#define ANY_TIME "[time]"

enum column_need { MAY_BE_ABSENT, REQUIRED };

/* The columns that a reader finds by name, in the order of a file without a header. Names are as for csv_column. */
struct table_layout {
    int count;
    struct {
        const char *names[TABLE_MAX_ALIASES];
        enum column_need need;
    } columns[TABLE_MAX_COLUMNS];
};

/* All zero before the first line. */
struct table {
    char separator; /* 0 until there has been a header */
    int columns[TABLE_MAX_COLUMNS];
    uint64_t time_unit;   /* nanoseconds, if the heading of the ANY_TIME column gives them; or 0 */
    bool lacks_time_unit; /* there is such a heading, and it does not */
    struct csv_row row;
};

/* Splits the line in place. If it is a header, takes its columns and returns true. */
bool table_take(struct table *table, const struct table_layout *layout, char *line);

/* `column` counts in the layout. "" if the table or the row lacks it. */
const char *table_field(const struct table *table, int column);
bool table_has(const struct table *table, int column);

#endif
