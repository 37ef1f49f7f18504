/* The reader of Saleae's raw export. */
#include "tests/traces/wires/samples.h"

#define HEADER "Time [s],Channel 0,Channel 3\n"

/* Between the four parts of a row stand the decimals of its time, SDA and SCL. */
static const struct {
    const char *header;
    const char *row[4];
    const char *tail;
    const char *notice;
} dialects[] = {
    {HEADER, {"0.", ",", ",", "\n"}, "", "'Channel 3' as SCL and 'Channel 0' as SDA"},
    {"Time[s], Channel 0, Channel 3\r\n", {"0.", "00000000, ", ", ", "\r\n"}, "", "'Channel 3' as SCL"},
    {"\xEF\xBB\xBFTime [s];DATA;CLK;Note\n", {"7,", ";", ";", ";x\n"}, ";;;\n", "'CLK' as SCL"},
    {"My capture\n\n\"Time [s]\",\"SDA\",\"SCL\"\n", {"\"0.", "\",\"", "\",\"", "\"\n"}, "the end\n", "over 2 line"},
    {"Time [s]\tSDA\tSCL\n", {"2024-05-01T10:00:00.", "+00:00\t", ".0\t", ".0\n"}, "", ""},
    {"", {"0.", ",", ",", "\n"}, "", "'column 3' as SCL"},
};

START_TEST(each_dialect_gives_the_same_traffic_and_times)
{
    const char *const *parts = dialects[_i].row;
    const char *levels = quarters("S A0+ FE+ C5+ P");
    FILE *file = fopen("capture", "w");
    (void)fputs(dialects[_i].header, file);
    for (size_t i = 0; levels[i]; i++) {
        (void)fprintf(file, "%s%07zu%s%d%s%d%s", parts[0], 25 * i, parts[1], levels[i] >> 1 & 1, parts[2],
                      levels[i] & 1, parts[3]);
    }
    (void)fputs(dialects[_i].tail, file);
    ck_assert_int_eq(fclose(file), 0);
    const struct result *result = read_capture(NO_OPTIONS);
    assert_traffic(result, "W 50 FE C5\n");
    assert_contains(result->notices, dialects[_i].notice);
    ck_assert_uint_eq(result->clock_hz, 100000);
    ck_assert_uint_eq(result->timing.sample_period, 2500);
}
END_TEST

START_TEST(sample_numbers_may_be_negative_and_need_a_rate)
{
    const char *levels = quarters("S A0+ P");
    FILE *file = fopen("capture", "w");
    (void)fputs("Sample, SCL, SDA\n", file);
    for (int i = 0; levels[i]; i++) {
        (void)fprintf(file, "%d, %d, %d\n", 10 * i - 100, levels[i] & 1, levels[i] >> 1 & 1);
    }
    ck_assert_int_eq(fclose(file), 0);
    assert_contains(read_capture(NO_OPTIONS)->notices, "--sample-rate");
    const struct result *result = read_capture((struct input_options){.sample_rate_hz = 16000000});
    assert_traffic(result, "W 50\n");
    ck_assert_uint_eq(result->clock_hz, 400000);
}
END_TEST

static const char *const broken[][2] = {
    {HEADER "0,1,1\n0.1,2,1\n", "capture:3: '2' is not a level for 'Channel 0'"},
    {HEADER "0,1,1\n0.1,1\n", "capture:3: '' is not a level for 'Channel 3'"},
    {HEADER "0,1,1\nsoon,0,1\n", "capture:3: 'soon' is not a time"},
    {HEADER "0.2,1,1\n0.1,0,1\n", "capture:3: the time 0.1 is earlier"},
    {HEADER "0,1,1\n0.1,0,?\n", "capture:3: '?' is not a level for 'Channel 3'"},
    {HEADER, "capture: no row has a time and two levels"},
    {"Time [s],SCL,Time [s],SDA\n0,1,0,1\n", "a time column of its own"},
};

START_TEST(a_broken_file_gives_its_line_and_cause)
{
    write_file("capture", broken[_i][0]);
    assert_refused(read_capture((struct input_options){.format = "saleae-raw-csv"}), broken[_i][1]);
}
END_TEST

static const char *const incomplete[] = {HEADER, "Time [s],Channel 0\n0,1\n0.1,0\n", HEADER "0,1,\n0.1,0,\n"};

START_TEST(an_export_without_both_lines_is_recognised_and_refused)
{
    write_file("capture", incomplete[_i]);
    assert_refused(read_capture(NO_OPTIONS), "export both SCL and SDA");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, sample_numbers_may_be_negative_and_need_a_rate);
    ADD_ROWS(tests, each_dialect_gives_the_same_traffic_and_times, dialects);
    ADD_ROWS(tests, an_export_without_both_lines_is_recognised_and_refused, incomplete);
    ADD_ROWS(tests, a_broken_file_gives_its_line_and_cause, broken);
}
