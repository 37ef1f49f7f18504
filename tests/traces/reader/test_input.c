/* Detecting a format, and reading it from a file or a pipe. */
#include "tests/traces/reader/reading.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t size;
    const char *advice;
} unreadable[] = {
    {BYTES("PK\x03\x04\0\0meta.json"), "Export Table"},
    {BYTES("\x7F\x01\0\0Data save2"), ".logicdata capture is a closed format"},
    {BYTES("<SALEAE>\0\0"), "binary export"},
    {BYTES("PK\x03\x04\0\0[Content_Types].xml"), "save it as CSV"},
    {BYTES("\x17\x08\x44tracing6\0"), "trace-cmd report"},
    {BYTES("\x1F\x8B\x08\0"), "zcat"},
    {BYTES("\x89PNG\r\n\x1A\n\0\0"), "not recognised"},
    {BYTES(""), "capture: the file is empty"},
    {BYTES("\xEF\xBB\xBF \r\n"), "capture: the file is empty"},
    {BYTES("Dear all,\nthe LEDs are dark.\n"), "saleae-csv, saleae-results"},
};

START_TEST(an_unreadable_file_gets_advice)
{
    write_bytes("capture", unreadable[_i].bytes, unreadable[_i].size);
    assert_refused(read_capture(NO_OPTIONS), unreadable[_i].advice);
}
END_TEST

static const struct sample traces[] = {
    {"# nothing yet\n", .traffic = ""},
    {"", .traffic = "", .options.format = "trace"},
    {"# [0xA0+0x01+]\nW 50 01 # i2c_write: i2c-1 #0 a=050 f=0000 l=1 [01]\n", .traffic = "W 50 01\n"},
    {"W 50 01 # i2c_write: i2c-1 #0 a=050 f=0000 l=1 [01]\nwiat 1ms\n", .told = "capture:2: 'wiat'"},
    {"[0xA0+0x01+]\n", .told = "capture:1: '[0xA0+0x01+]' is not an item", .options.format = "TRACE"},
};

SAMPLES_TEST(a_trace_is_not_taken_for_the_log_that_it_quotes, "trace", traces)

START_TEST(a_wrong_format_name_lists_the_right_ones)
{
    assert_refused(read_text("W 50\n", (struct input_options){.format = "csv"}), "choose from serial-log, trace, json");
}
END_TEST

START_TEST(a_missing_file_or_a_folder_is_named)
{
    assert_refused(read_capture(NO_OPTIONS), "capture: cannot read: No such file");
    assert_status(shell("mkdir capture"), 0);
    assert_refused(read_capture(NO_OPTIONS), "capture: cannot read: Is a directory");
}
END_TEST

/* Longer than the part that is kept for detection. Only its last line shows that the addresses are 8-bit. */
#define LONG_LOG "(yes 'i2c-1: Address write: 60' | head -n 5000; echo 'i2c-1: Address write: A0')"

START_TEST(a_long_log_is_read_from_a_pipe)
{
    const struct outcome outcome = assert_status(shell(LONG_LOG " | TMPDIR=. is31sim convert - | uniq -c; ls -A"), 0);
    ck_assert_str_eq(outcome.out, "   5000 W 30\n      1 W 50\n");
    assert_contains(assert_status(shell(LONG_LOG " | TMPDIR=gone is31sim convert -"), 2).err,
                    "<stdin>: cannot keep a copy of the pipe in gone");
}
END_TEST

START_TEST(a_trace_streams_without_a_copy)
{
    const struct outcome outcome = shell("yes 'W 50 FE C5' | TMPDIR=gone is31sim convert - | head -n 50000 | uniq -c");
    ck_assert_str_eq(outcome.out, "  50000 W 50 FE C5\n");
}
END_TEST

START_TEST(a_pipe_that_pauses_in_its_first_line_is_still_detected)
{
    ck_assert_str_eq(shell("(printf w; sleep 0.3; echo 'rite to 0x50 ack data: 0x01') | is31sim convert -").out,
                     "W 50 01\n");
}
END_TEST

struct counts {
    int notices;
    int events;
    uint64_t done;
    uint64_t total;
};

static void count_notice(void *context, const char *text)
{
    (void)text;
    ((struct counts *)context)->notices++;
}

static void note_progress(void *context, uint64_t done, uint64_t total)
{
    struct counts *counts = context;
    counts->done = done;
    counts->total = total;
}

static enum sink_status take_three(void *context, const struct event *event, struct error *error)
{
    (void)event, (void)error;
    return ++((struct counts *)context)->events == 3 ? SINK_ENOUGH : SINK_MORE;
}

START_TEST(a_second_reading_repeats_the_events_but_not_the_notices)
{
    struct error error;
    struct counts counts = {0};
    assert_status(shell("yes 'i2c-1: Address write: 60' | head -n 4000 >capture"), 0);
    const struct input_options options = {.notices = {count_notice, note_progress, &counts}};
    struct input *input = input_open("capture", &options, true, &error);
    ck_assert(input_read(input, (struct event_sink){take_three, &counts}, &error));
    ck_assert_int_eq(counts.events, 3);
    ck_assert(input_read(input, (struct event_sink){take_three, &counts}, &error));
    ck_assert_int_eq(counts.events, 4003);
    ck_assert_int_eq(counts.notices, 1);
    ck_assert_uint_eq(counts.total, 4000 * 25);
    ck_assert_uint_eq(counts.done, counts.total);
    input_close(input);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, an_unreadable_file_gets_advice, unreadable);
    ADD_TESTS(tests, a_trace_is_not_taken_for_the_log_that_it_quotes, a_wrong_format_name_lists_the_right_ones,
              a_missing_file_or_a_folder_is_named, a_long_log_is_read_from_a_pipe, a_trace_streams_without_a_copy,
              a_pipe_that_pauses_in_its_first_line_is_still_detected,
              a_second_reading_repeats_the_events_but_not_the_notices);
}
