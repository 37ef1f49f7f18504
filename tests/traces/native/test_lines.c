/* The grammar of a trace's lines. */
#include "tests/traces/reader/reading.h"
#include "traces/native/trace_line.h"

#include <stdlib.h>

static struct trace_parser *parser;
static struct event event;
static struct error error;

static void create_parser(void)
{
    parser = trace_parser_create();
}

static void destroy_parser(void)
{
    trace_parser_destroy(parser);
}

/* From a copy with no NUL after it, so that a sanitizer sees any read beyond the line. */
static enum line_status parse(const char *text)
{
    const size_t length = strlen(text);
    char *copy = malloc(length ? length : 1);
    for (size_t i = 0; i < length; i++) {
        copy[i] = text[i];
    }
    const enum line_status status = trace_parse_line(parser, copy, length, &event, &error);
    free(copy);
    return status;
}

START_TEST(a_transfer_has_its_messages_and_marks)
{
    ck_assert_int_eq(parse("@1.5s W 50 FD NACK 3F*2 r 0x51 04 ?? NACK W 7F NACK"), LINE_EVENT);
    const struct message *messages = event.transfer.messages;
    ck_assert(event.kind == EVENT_TRANSFER && event.has_time && event.time == 1500000000);
    ck_assert_uint_eq(event.transfer.message_count, 3);
    ck_assert(messages[0].address == 0x50 && !messages[0].is_read && !messages[0].address_nacked &&
              messages[0].length == 3);
    ck_assert_mem_eq(messages[0].bytes, "\xFD\x3F\x3F", 3);
    ck_assert_mem_eq(messages[0].marks, ((uint8_t[]){BYTE_NACKED, BYTE_PLAIN, BYTE_PLAIN}), 3);
    ck_assert(messages[1].address == 0x51 && messages[1].is_read && messages[1].length == 2 &&
              messages[1].bytes[0] == 4);
    ck_assert_mem_eq(messages[1].marks, ((uint8_t[]){BYTE_PLAIN, BYTE_UNKNOWN}), 2);
    ck_assert(messages[2].address == 0x7F && messages[2].address_nacked && messages[2].length == 0);
}
END_TEST

static const struct {
    const char *line;
    struct expectation expect;
} expectations[] = {
    {"expect SW1.CS1 2.32mA", {EXPECT_CURRENT, 2320000, 10000, 0}},
    {"EXPECT SW1.CS1 15 uA over 10 us +/- 0.5%", {EXPECT_CURRENT, 15000, 5000, 10000}},
    {"expect SW1.CS1 On over 1h", {EXPECT_ON, 0, 10000, HOUR}},
    {"expect SW1.CS1 off # dark", {EXPECT_OFF, 0, 10000, 0}},
    {"expect lit 1", {EXPECT_LIT_COUNT, 1, 10000, 0}},
    {"expect INTB 1", {EXPECT_PIN, 1, 10000, 0}},
};

START_TEST(an_expectation_has_its_figures)
{
    const struct expectation *wanted = &expectations[_i].expect;
    ck_assert_int_eq(parse(expectations[_i].line), LINE_EVENT);
    ck_assert_int_eq(event.expect.kind, wanted->kind);
    ck_assert_uint_eq(event.expect.value, wanted->value);
    ck_assert_uint_eq(event.expect.tolerance_ppm, wanted->tolerance_ppm);
    ck_assert_uint_eq(event.expect.exposure, wanted->exposure);
}
END_TEST

static const struct {
    const char *line;
    const char *cause;
} bad_lines[] = {
    {"W", "needs an address"},
    {"W A0 00", "write 50"},
    {"W 50 100", "'100' is not a byte"},
    {"W 50 FEC5", "'FEC5' is not a byte"},
    {"W 50 0x", "'0x' is not a byte"},
    {"W 50 ??", "only for a byte that is read"},
    {"W 50 00*0", "decimal count"},
    {"W 50 00*1F", "decimal count"},
    {"W 50 00*65537", "the limit is 65536"},
    {"W 50 00*4294967297", "the limit is 65536"},
    {"W 50 00*65535 01 02 03", "the limit is 65536"},
    {"W 50 NAC", "'NAC' is not a byte"},
    {"wait", "as in 'wait 10ms'"},
    {"wait 10", "'10' is not a time"},
    {"wait -1ms", "is not a time"},
    {"wait 1,5ms", "is not a time"},
    {"wait 876001h", "100 years"},
    {"wait 1ms 2ms", "unexpected '2ms'"},
    {"@1s", "needs an item"},
    {"@1s @2s W 50", "'@2s' is not an item"},
    {"clock 0Hz", "from 1Hz to 100MHz"},
    {"clock 101MHz", "from 1Hz to 100MHz"},
    {"pin SDB", "must end with a level"},
    {"pin SDB high", "'high' is not a level"},
    {"power off", "'off' is not 'cycle'"},
    {"power dip random", "unexpected 'random'"},
    {"rext 999", "from 1k to 10000k"},
    {"rext 4294968296", "from 1k to 10000k"},
    {"rext 74:", "is not a resistance"},
    {"rext SDB:33k", "'SDB' is not an address"},
    {"fault SW1.CS1 bent", "open, short or none"},
    {"audio 70Vpp", "up to 65Vpp"},
    {"mark \"open", "closing quote"},
    {"mark \"\"", "empty"},
    {"mark \"\\x00\"", "no NUL"},
    {"expect SW1.CS1", "the value is missing"},
    {"expect SW1.CS1 2.32", "is not a current"},
    {"expect SW1.CS1 1mA +-101%", "at most 100%"},
    {"expect SW1.CS1 on +-1%", "unexpected '+-1%'"},
    {"expect SW1.CS1 on over 2h", "from 1ns to 1h"},
    {"expect lit many", "not a number of LEDs"},
    {"write 50 00", "a line starts with W, R, wait"},
};

START_TEST(a_bad_line_gets_its_cause)
{
    for (size_t row = 0; row < COUNT_OF(bad_lines); row++) {
        ck_assert_msg(parse(bad_lines[row].line) == LINE_BAD, "%s", bad_lines[row].line);
        assert_contains(error.text, bad_lines[row].cause);
    }
}
END_TEST

static enum line_status parse_repeated(const char *start, const char *part, size_t count)
{
    char *text = malloc(strlen(start) + count * strlen(part) + 1);
    for (char *end = stpcpy(text, start); count; count--) {
        end = stpcpy(end, part);
    }
    const enum line_status status = parse(text);
    free(text);
    return status;
}

START_TEST(each_limit_is_exact)
{
    ck_assert_int_eq(parse_repeated("W 50", " A5", 65536), LINE_EVENT);
    ck_assert_int_eq(parse_repeated("W 50", " A5", 65537), LINE_BAD);
    ck_assert_int_eq(parse_repeated("W 50", " A5", 70000), LINE_BAD);
    ck_assert_int_eq(parse_repeated("", "W 50 ", 256), LINE_EVENT);
    ck_assert_int_eq(parse_repeated("", "W 50 ", 257), LINE_BAD);
    ck_assert_int_eq(parse_repeated("mark ", "x", 4096), LINE_EVENT);
    ck_assert_int_eq(parse_repeated("mark ", "x", 4097), LINE_BAD);
    ck_assert_int_eq(parse_repeated("", " ", 1048576), LINE_BLANK);
    ck_assert_int_eq(parse_repeated("", " ", 1048577), LINE_BAD);
}
END_TEST

/* Tabs keep a line off the fast path, so the plain one gives the answer that the fast one must match. */
static void assert_same_with_tabs(char *text)
{
    uint8_t bytes[256];
    const enum line_status status = parse(text);
    const uint32_t length = status == LINE_EVENT ? event.transfer.messages[0].length : 0;
    if (length) {
        memcpy(bytes, event.transfer.messages[0].bytes, length);
    }
    for (char *space = strchr(text, ' '); space; space = strchr(space, ' ')) {
        *space = '\t';
    }
    ck_assert_int_eq(parse(text), status);
    ck_assert(status != LINE_EVENT || (event.transfer.messages[0].length == length &&
                                       memcmp(event.transfer.messages[0].bytes, bytes, length) == 0));
}

START_TEST(the_fast_path_agrees_with_the_plain_one)
{
    uint64_t seed = 1;
    for (unsigned round = 0; round < 255 * 24; round++) {
        char text[512] = "W 50";
        char *end = text + strlen(text);
        for (uint32_t count = 1 + random_below(&seed, 100); count; count--) {
            *end++ = ' ';
            *end++ = "0123456789abcdefABCDEF"[random_below(&seed, 22)];
            *end++ = "0123456789abcdefABCDEF"[random_below(&seed, 22)];
        }
        const char stray = (char)(1 + round % 255);
        if (stray != '*') { /* a repeat would not fit */
            text[4 + random_below(&seed, (uint32_t)(end - text) - 4)] = stray;
        }
        assert_same_with_tabs(text);
    }
}
END_TEST

static const struct sample files[] = {
    {"# boot\n\n  chip 3737\nW 50 FE C5\nwait 1ms", .traffic = "chip 3737\nW 50 FE C5\nwait 1ms\n"},
    {"@1s W 50\n@1s W 50\n@999ms W 50\n", .told = "capture:3: times may not decrease"},
    {"W 50\n\nchip 3737\n", .told = "capture:3: chips and boards must come before any traffic"},
    {"W 50\n# note\nW 50 GG\n", .told = "capture:3: 'GG' is not a byte"},
};

SAMPLES_TEST(a_file_names_its_bad_line, "trace", files)

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, create_parser, destroy_parser);
    ADD_ROWS(tests, an_expectation_has_its_figures, expectations);
    ADD_TESTS(tests, a_bad_line_gets_its_cause, a_file_names_its_bad_line, a_transfer_has_its_messages_and_marks,
              each_limit_is_exact, the_fast_path_agrees_with_the_plain_one);
}
