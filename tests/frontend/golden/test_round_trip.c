/* Whatever a name holds, what we write of it reads back the same. */
#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>

#define ROUNDS 40

/* Text that a reader might tidy or unescape. The last three are not UTF-8. */
static const char *const pieces[] = {
    "a",
    " ",
    "\t",
    "\"",
    "\\",
    "#",
    ",",
    "@",
    "\n",
    "\r",
    "\x1B",
    "\x7F",
    "\\x41",
    "\\u0041",
    "\xC2\xA0",
    "\xE2\x80\xAF",
    "\xE2\x88\x92",
    "\xEF\xBB\xBF",
    "\xC2\x85",
    "\xC3\xA9",
    "\xF0\x9F\x92\xA1",
    "\xE9",
    "\xA0",
    "\xED\xA0\x80",
};
#define UTF8_PIECES (COUNT_OF(pieces) - 3)

struct name {
    char bytes[32];
    char escaped[128]; /* as a trace spells it between quotes */
};

static struct name random_name(uint64_t *seed, size_t piece_count)
{
    struct name name = {"", ""};
    for (uint32_t left = 1 + random_below(seed, 4); left; left--) {
        text_append(name.bytes, sizeof name.bytes, "%s", pieces[random_below(seed, (uint32_t)piece_count)]);
    }
    for (const char *byte = name.bytes; *byte; byte++) {
        text_append(name.escaped, sizeof name.escaped, "\\x%02X", (uint8_t)*byte);
    }
    return name;
}

static void write_board(const char *path)
{
    write_file(path, "{\"version\": 1, \"chips\": [{\"type\": \"3730\"}], \"leds\": [{\"rows\": [\"M1.C1.R1\"]}]}");
    setenv("BOARD", path, 1);
}

START_TEST(a_golden_passes_straight_after_its_update)
{
    uint64_t seed = 1 + (uint64_t)_i;
    char text[256] = "";
    text_append(text, sizeof text, "b%s.json", random_name(&seed, UTF8_PIECES).bytes);
    write_board(text);
    (void)snprintf(text, sizeof text, "W 60 01 01\nW 60 0C 00\nmark \"%s\"\n",
                   random_name(&seed, COUNT_OF(pieces)).escaped);
    write_file("a.trace", text);
    assert_status(shell("is31sim test a.trace --board \"$BOARD\" --update && is31sim test a.trace"), 0);
    assert_status(shell("is31sim convert a.trace --board \"$BOARD\" -o b.trace && "
                        "is31sim diff a.trace.golden.json b.trace"),
                  0);
}
END_TEST

START_TEST(a_path_that_json_cannot_hold_is_refused)
{
    write_board("caf\xE9.json");
    write_file("a.trace", "W 60 01 01\n");
    assert_contains(assert_status(shell("is31sim test a.trace --board \"$BOARD\" --update"), 2).err, "not UTF-8");
    assert_status(shell("test -e a.trace.golden.json"), 1);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_loop_test(tests, a_golden_passes_straight_after_its_update, 0, ROUNDS);
    ADD_TESTS(tests, a_path_that_json_cannot_hold_is_refused);
}
