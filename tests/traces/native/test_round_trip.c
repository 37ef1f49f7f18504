/* Traces and JSON lose nothing on the way to each other, and files of version 1 stay readable. */
#include "tests/support/shell.h"
#include "traces/native/trace_line.h"

static const char version_1_events[] =
    "chip is31fl3737@0x50,rext=20k\nboard pimoroni-11x7\nclock 1MHz\n"
    "W 50 FE C5\nW 50 00 3F 3F 3F 07\nW 50 F1 R 50 04 ?? ??\nW 51 NACK\nW 50 FD NACK 01\nR 50\n"
    "wait 1.5ms\n@2s pin SDB 0\n@3s pin 50:IICRST 1\npower cycle\n"
    "fault SW1.CS2 open\nfault 3,4 short\nfault SW1.CS2 none\n"
    "audio 1.25Vpp\naudio my song.wav\nmark first picture\nmark \"No. #2, \\\"\xC2\xB5\\\"\\x09\"\n"
    "expect SW1.CS1 2.32mA\nexpect SW1.CS1 500uA +-2.5% over 10us\nexpect SW1.CS1 on over 1ms\n"
    "expect SW1.CS1 off\nexpect lit 12\nexpect INTB 0\ntruncated 3 bytes were lost\n";

static const char *const stored[] = {"version1.trace", "version1.json"};

START_TEST(a_stored_file_of_version_1_is_read)
{
    assert_status(shell("cp \"$SOURCE_DIR/tests/traces/native/%s\" input", stored[_i]), 0);
    ck_assert_str_eq(shell("is31sim convert input").out, version_1_events);
    ck_assert_str_eq(shell("is31sim convert input --format json | is31sim convert -").out, version_1_events);
}
END_TEST

START_TEST(the_supply_items_pass_through_json)
{
    write_file("input", "Power Dip\nrext 33.333 kOhm\n@1s rext 0x74:1500\n");
    ck_assert_str_eq(shell("is31sim convert input --format json | is31sim convert -").out,
                     "power dip\nrext 33.333k\n@1s rext 74:1.5k\n");
}
END_TEST

static void put_random_transfer(FILE *file, uint64_t *seed)
{
    for (uint32_t messages = 1 + random_below(seed, 3); messages; messages--) {
        const bool is_read = random_below(seed, 2);
        (void)fprintf(file, "%c %02X", is_read ? 'R' : 'W', random_below(seed, 128));
        (void)fputs(random_below(seed, 8) ? "" : " NACK", file);
        for (uint32_t bytes = random_below(seed, 20) ? random_below(seed, 4) : 400; bytes; bytes--) {
            const bool is_marked = !random_below(seed, 8);
            if (is_marked && is_read) {
                (void)fputs(" ??", file);
            } else {
                (void)fprintf(file, " %02X%s", random_below(seed, 256), is_marked ? " NACK" : "");
            }
        }
        (void)fputc(messages > 1 ? ' ' : '\n', file);
    }
}

/* The times go beyond the 53 bits of a JSON number. */
START_TEST(random_traffic_comes_back_as_it_was_written)
{
    uint64_t seed = 7;
    FILE *file = fopen("first.trace", "w");
    for (unsigned i = 0; i < 500; i++) {
        (void)fprintf(file, "@%u.%08u1s ", 3000000000U + i, random_below(&seed, 100000000));
        put_random_transfer(file, &seed);
    }
    ck_assert_int_eq(fclose(file), 0);
    assert_status(
        shell("is31sim convert first.trace -o middle.json && is31sim convert middle.json | cmp - first.trace"), 0);
}
END_TEST

static const char *const names[] = {
    " spaced ",         "\"quoted\"",      "a#b",          "C:\\new\\x41", "two\nlines\r", "\x1B[31m", "1.5V",
    "\xF0\x9F\x92\xA1", "no\xC2\xA0space", "\xEF\xBB\xBF",
};

START_TEST(any_name_survives)
{
    struct event event = {.kind = EVENT_AUDIO, .text = names[_i]};
    FILE *file = fopen("first.trace", "w");
    trace_write_line(file, &event, false);
    ck_assert_int_eq(fclose(file), 0);

    const char *line = assert_status(shell("is31sim convert first.trace --format json | is31sim convert -"), 0).out;
    struct trace_parser *parser = trace_parser_create();
    struct error error;
    ck_assert_uint_eq(strcspn(line, "\n\r\x1B"), strlen(line) - 1);
    ck_assert_int_eq(trace_parse_line(parser, line, strlen(line) - 1, &event, &error), LINE_EVENT);
    ck_assert_pstr_eq(event.text, names[_i]);
    trace_parser_destroy(parser);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, the_supply_items_pass_through_json);
    ADD_ROWS(tests, a_stored_file_of_version_1_is_read, stored);
    ADD_ROWS(tests, any_name_survives, names);
    ADD_TESTS(tests, random_traffic_comes_back_as_it_was_written);
}
