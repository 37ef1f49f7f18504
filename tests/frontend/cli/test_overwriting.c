/* No output may replace a file that the run reads, under any name. */
#include "tests/support/shell.h"

static void write_inputs(void)
{
    write_file("a.trace", "W 74 FD 0B\nW 74 0A 01\n");
    write_file("sound.trace", "chip is31fl3731\naudio s.wav\nW 74 FD 0B\n");
    write_file("own-board.trace", "board b.json\nW 74 FD 0B\n");
    write_file("drv.sh", "#!/bin/sh\n");
    write_file("b.json", "{\"version\": 1, \"chips\": [{\"type\": \"3731\"}], \"leds\": [{\"rows\": [\"C1-1\"]}]}");
    /* 8 kHz, one channel, four samples of 8 bits. */
    write_bytes("s.wav",
                "RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\1\0\1\0\x40\x1F\0\0\x40\x1F\0\0\1\0\x08\0data\4\0\0\0\x80\xFF\x80\0",
                48);
    assert_status(shell("chmod +x drv.sh; ln -s a.trace soft.vcd; ln a.trace hard.gif; ln b.json b.xml"), 0);
}

static const struct {
    const char *command;
    const char *victim;
} mistakes[] = {
    {"is31sim wave a.trace --chip 3731 -o a.trace", "a.trace"},
    {"is31sim wave a.trace --chip 3731 -o soft.vcd", "a.trace"},
    {"is31sim wave - --chip 3731 -o a.trace <a.trace", "a.trace"},
    {"is31sim film a.trace --chip 3731 -o hard.gif", "a.trace"},
    {"is31sim check sound.trace a.trace -o ./a.trace", "a.trace"},
    {"is31sim check sound.trace -o s.wav", "s.wav"},
    {"is31sim check own-board.trace -o b.json", "b.json"},
    {"is31sim frame a.trace --board b.json -o b.json", "b.json"},
    {"is31sim convert a.trace --board b.json -o b.json", "b.json"},
    {"is31sim test a.trace --board b.json --update --junit b.xml", "b.json"},
    {"is31sim serve --listen unix:s --board b.json --save b.json", "b.json"},
    {"is31sim exec --bus 700 --board b.json --save b.json -- true", "b.json"},
    {"is31sim exec --bus 700 --chip 3731 --save drv.sh -- ./drv.sh", "drv.sh"},
    {"is31sim exec --bus 700 --chip 3731 --save drv.sh -- sh drv.sh", "drv.sh"},
    {"PATH=$PWD:$PATH is31sim exec --bus 700 --chip 3731 --save ./drv.sh -- drv.sh", "drv.sh"},
};

START_TEST(an_input_is_not_replaced)
{
    assert_status(shell("cp %s before", mistakes[_i].victim), 0);
    assert_contains(assert_status(shell("%s", mistakes[_i].command), 2).err, "would replace an input");
    assert_status(shell("cmp %s before && ! ls -A | grep tmp", mistakes[_i].victim), 0);
}
END_TEST

START_TEST(a_file_may_be_converted_in_place)
{
    assert_status(shell("is31sim convert a.trace --format json -o a.trace"), 0);
    assert_contains(read_file("a.trace", NULL), "\"events\"");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, write_inputs, NULL);
    ADD_TESTS(tests, a_file_may_be_converted_in_place);
    ADD_ROWS(tests, an_input_is_not_replaced, mistakes);
}
