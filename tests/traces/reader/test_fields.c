/* Times and CSV fields as analyzers and spreadsheets write them. */
#include "tests/support/shell.h"
#include "traces/reader/csv.h"
#include "traces/reader/numbers.h"

static const struct {
    const char *text;
    timestamp nanoseconds;
} times[] = {
    {"0", 0},
    {"+1.5", 1500000000},
    {"-174.856101", -174856101000},
    {"0,25", 250000000},
    {"9.85e-005", 98500},
    {"5.00000006E-08", 50},
    {"1.0000000005000000000000001", 1000000001},
    {"1e-999", 0},
    {"1.709 ms", 1709000},
    {"2:03.5", 123500000000},
    {"1:00:01", 3601000000000},
    {"1970-01-02T00:00:01.000000001Z", 86401000000001},
    {"1970-01-02 01:30:00+01:30", 86400000000000},
    {"", NO_TIMESTAMP},
    {".", NO_TIMESTAMP},
    {"1e", NO_TIMESTAMP},
    {"1.2.3", NO_TIMESTAMP},
    {"1 mile", NO_TIMESTAMP},
    {"1e10", NO_TIMESTAMP},
    {"1e99999999999", NO_TIMESTAMP},
    {"0:99", NO_TIMESTAMP},
    {"1970-13-01T00:00:00", NO_TIMESTAMP},
    {"9999-01-01T00:00:00", NO_TIMESTAMP},
};

START_TEST(a_time_is_read_exactly_or_refused)
{
    for (size_t row = 0; row < COUNT_OF(times); row++) {
        timestamp time = 0;
        const bool is_read = timestamp_parse(times[row].text, SECOND, &time);
        ck_assert_msg((is_read ? time : NO_TIMESTAMP) == times[row].nanoseconds, "%s", times[row].text);
    }
}
END_TEST

static const struct {
    const char *line;
    const char *fields;
} rows[] = {
    {"a,b,", "<a><b><>"},
    {" a , \"b\" ,c", "<a><b><c>"},
    {"\"a,b\",\"say \"\"hi\"\"\",\"\"", "<a,b><say \"hi\"><>"},
    {"1,\",Write,ACK", "<1><\"><Write><ACK>"},
    {"0,5;1;x", "<0,5><1><x>"},
    {"a\t\tb c", "<a><><b c>"},
};

START_TEST(a_row_is_split_at_its_own_separator)
{
    char line[64];
    char fields[64] = "";
    struct csv_row row;
    text_copy(line, sizeof line, rows[_i].line);
    csv_split(line, csv_separator(line), &row);
    for (int i = 0; i < row.count; i++) {
        text_append(fields, sizeof fields, "<%s>", row.fields[i]);
    }
    ck_assert_str_eq(fields, rows[_i].fields);
}
END_TEST

START_TEST(a_column_is_found_by_its_letters)
{
    char line[] = "Note,TIME [s],Time";
    struct csv_row row;
    csv_split(line, ',', &row);
    ck_assert_int_eq(csv_column(&row, "times"), 1);
    ck_assert_int_eq(csv_column(&row, "time"), 2);
    ck_assert_int_eq(csv_column(&row, "tim"), NO_COLUMN);
    ck_assert_str_eq(csv_field(&row, NO_COLUMN), "");
    ck_assert_str_eq(csv_field(&row, 3), "");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TESTS(tests, a_time_is_read_exactly_or_refused);
    ADD_ROWS(tests, a_row_is_split_at_its_own_separator, rows);
    ADD_TESTS(tests, a_column_is_found_by_its_letters);
}
