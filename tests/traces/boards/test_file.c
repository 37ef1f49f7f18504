/* Board files. */
#include "tests/traces/boards/fixture.h"

#include <sys/stat.h>

/* Takes ' for ", to keep the samples readable. */
static void write_json(const char *path, const char *text)
{
    char json[2048];
    text_copy(json, sizeof json, text);
    for (char *quote = json; (quote = strchr(quote, '\''));) {
        *quote = '"';
    }
    write_file(path, json);
}

#define ONE_CHIP "{'version': 1,\n'chips': [{'type': 'is31fl3731'}],\n"

START_TEST(rows_are_a_picture_of_the_board)
{
    write_json("b.json", ONE_CHIP "'color': 'amber', 'leds': [{'x': 2, 'y': 1, 'rows': ['C1-1 . c1-2', '', '.,C9-16']},"
                                  "{'led': 'C2-1', 'x': 0.5, 'y': 7.25, 'color': '#102030', 'vf': 1.9}]}");
    add_board("b.json");
    ck_assert_uint_eq(board->led_count, 4);
    assert_led("C1-1", "2,1 amber");
    assert_led("C1-2", "4,1 amber");
    assert_led("C9-16", "3,3 amber");
    assert_led("C2-1", "0.5,7.25 #102030");
    ck_assert_uint_eq(led_named("C2-1")->forward_mv, 1900);
    ck_assert_uint_eq(led_named("C1-1")->forward_mv, 0);
}
END_TEST

START_TEST(a_cell_may_be_rgb_and_a_die_may_have_two_channels)
{
    write_json("b.json", ONE_CHIP "'leds': [{'rows': ['C1-1+C1-9 C2-1/C2-2+C3-2/C2-3']}]}");
    add_board("b.json");
    ck_assert_uint_eq(board->led_count, 4);
    ck_assert_ptr_eq(led_named("C1-1"), led_named("C1-9"));
    assert_led("C2-1", "1,0 red");
    assert_led("C3-2", "1,0 green");
    assert_led("C2-3", "1,0 blue");
}
END_TEST

START_TEST(an_led_may_be_a_key_or_underglow)
{
    write_json("b.json", "{'version': 2, 'chips': [{'type': '3731'}], 'leds': [{'led': 'C1-1'},"
                         "{'led': 'C1-2/C1-3/C1-4', 'x': 4, 'shape': 'key', 'width': 6.25},"
                         "{'led': 'C1-5', 'y': 1, 'shape': 'Underglow'}]}");
    add_board("b.json");
    ck_assert_int_eq(led_named("C1-1")->outline.shape, SHAPE_DOT);
    ck_assert_int_eq(led_named("C1-5")->outline.shape, SHAPE_UNDERGLOW);
    ck_assert_int_eq(led_named("C1-4")->outline.shape, SHAPE_KEY);
    ck_assert_float_eq(led_named("C1-4")->outline.width, 6.25F);
    ck_assert_float_eq(led_named("C1-4")->outline.height, 1);
    add_board("b.json@0x75"); /* the key ends at 4 + 6.25 / 2, in column 7 */
    assert_led("75:C1-1", "9,0 white");
}
END_TEST

START_TEST(the_option_overrules_the_group_and_the_group_the_board)
{
    write_json("b.json", "{'version': 1, 'vcc': '5V', 'vf': '3V', 'ambient': 40, 'c_filt': '220nF', 'color': 'blue',"
                         "'chips': [{'type': '3731', 'address': '0x75', 'rext': 30000, 'osc': '+1%'}],"
                         "'leds': [{'led': 'C1-1', 'vf': '2V', 'color': 'red'}, {'led': 'C1-2/C1-3/C1-4', 'x': 1}]}");
    add_board("b.json,color=green,vcc=3.3V,order=bgr");
    assert_led("C1-1", "0,0 green");
    assert_led("C1-2", "1,0 blue");
    ck_assert_uint_eq(led_named("C1-1")->forward_mv, 2000);
    ck_assert_uint_eq(led_named("C1-2")->forward_mv, 3000);
    ck_assert_uint_eq(board->supply_mv, 3300);
    ck_assert_int_eq(board->ambient_celsius, 40);
    ck_assert_uint_eq(board->filter_nanofarads, 220);
    ck_assert_uint_eq(board->chips[0].address, 0x75);
    ck_assert_uint_eq(board->chips[0].rext_ohms, 30000);
    ck_assert_uint_eq(board->chips[0].rate, 1010000);
}
END_TEST

#define TWO_CHIPS "{'version': 1,\n'chips': [{'type': '3731'}, {'type': '3731', 'address': '75'}],\n"

START_TEST(names_keep_the_files_addresses_when_the_board_is_moved)
{
    write_json("b.json", TWO_CHIPS "'leds': [{'chip': '0x75', 'rows': ['C1-1 74:C1-1']}]}");
    add_board("b.json@0x76");
    assert_led("77:C1-1", "0,0 white");
    assert_led("76:C1-1", "1,0 white");
}
END_TEST

START_TEST(without_leds_every_channel_is_fitted)
{
    write_json("b.json", TWO_CHIPS "'color': 'red'}");
    add_board("b.json");
    ck_assert_uint_eq(board->led_count, 288);
    assert_led("75:C1-1", "17,0 red");
}
END_TEST

START_TEST(a_path_may_hold_commas_and_at_signs)
{
    ck_assert_int_eq(mkdir("job@2", 0700), 0);
    write_json("job@2/rev,b.JSON", "\xEF\xBB\xBF" ONE_CHIP "'leds': [{'led': 'C1-1'}]}\r\n");
    add_board("job@2/rev,b.JSON@0x75,color=red");
    ck_assert(board_add_board_spec(board, "rev,b.JSON", "job@2", &error));
    assert_led("75:C1-1", "0,0 red");
    assert_led("74:C1-1", "2,0 white");
}
END_TEST

static const struct {
    const char *json;
    const char *position;
    const char *cause;
} bad_files[] = {
    {"{'chips': []}", "b.json:1: ", "version"},
    {"{'version': 3}", "b.json:1: ", "version"},
    {"{'version': 1}", "b.json:1: ", "needs \"chips\""},
    {"{'version': 1,\n'chips': []}", "b.json:2: ", "at least one"},
    {"{'version': 1, 'chips': [\n'3731']}", "b.json:2: ", "must be an object"},
    {"{'version': 1, 'chips': [\n{}]}", "b.json:2: ", "needs a \"type\""},
    {"{'version': 1, 'chips': [{\n'type': 'max7219'}]}", "b.json:2: ", "there is no chip"},
    {"{'version': 1, 'chips': [{'type': '3731',\n'address': 74}]}", "b.json:2: ", "in hex"},
    {"{'version': 1, 'chips': [{'type': '3731'},\n{'type': '3731'}]}", "b.json:2: ", "two chips"},
    {ONE_CHIP "'colour': 'red'}", "b.json:3: ", "no key \"colour\""},
    {ONE_CHIP "'vcc': '5V',\n'vcc': '3V'}", "b.json:4: ", "given twice"},
    {ONE_CHIP "'vcc': true}", "b.json:3: ", "must be a string"},
    {ONE_CHIP "'name': 7}", "b.json:3: ", "must be a string"},
    {ONE_CHIP "'leds': [{'x': 1}]}", "b.json:3: ", "either"},
    {ONE_CHIP "'leds': [{'rows': ['. .']}]}", "b.json:1: ", "names no LED"},
    {ONE_CHIP "'leds': [{'rows': [\n['C1-1']]}]}", "b.json:4: ", "in a string"},
    {ONE_CHIP "'leds': [{'rows': ['C1-1',\n'C1-17']}]}", "b.json:4: ", "C1-1 to C9-16"},
    {ONE_CHIP "'leds': [{'rows': ['C1-1',\n'C1-2+C1-1']}]}", "b.json:4: ", "C1-1 is used twice"},
    {ONE_CHIP "'leds': [{'led': 'C1-1/C1-2'}]}", "b.json:3: ", "RED/GREEN/BLUE"},
    {ONE_CHIP "'leds': [{'led': 'C1-1+C1-2+C1-3+C1-4+C1-5'}]}", "b.json:3: ", "up to 4"},
    {ONE_CHIP "'leds': [{'led': 'C1-1',\n'x': 1e30}]}", "b.json:4: ", "from 0 to 1000"},
    {ONE_CHIP "'leds': [{'rows': ['. C1-1'], 'x': 1000}]}", "b.json:3: ", "past position 1000"},
    {ONE_CHIP "'leds': [{'led': 'C1-1',\n'chip': '0x75'}]}", "b.json:4: ", "no chip at 0x75"},
    {TWO_CHIPS "'leds': [{'led': 'C1-1'}]}", "b.json:3: ", "74:C1-1"},
    {TWO_CHIPS "'leds': [{'led': '74:C1-1+75:C1-1'}]}", "b.json:3: ", "of one chip"},
};

START_TEST(a_bad_file_is_refused_with_line_and_cause)
{
    write_json("b.json", bad_files[_i].json);
    ck_assert(!board_add_board_spec(board, "b.json", NULL, &error));
    ck_assert_msg(text_after_nocase(error.text, bad_files[_i].position), "%s", error.text);
    assert_contains(error.text, bad_files[_i].cause);
}
END_TEST

START_TEST(a_stored_file_of_version_1_opens_whole)
{
    add_board(SOURCE_DIR "/tests/traces/boards/version1.json");
    ck_assert_uint_eq(board->led_count, 10);
    ck_assert_uint_eq(board->chips[0].rext_ohms, 30000);
    ck_assert_uint_eq(board->chips[0].rate, 1010000);
    ck_assert_uint_eq(board->supply_mv, 5000);
    ck_assert_int_eq(board->ambient_celsius, 40);
    ck_assert_uint_eq(board->filter_nanofarads, 220);
    assert_led("75:C1-3", "2,0 amber");
    assert_led("55:SW1.CS1", "0,1 amber");
    assert_led("75:C2-1", "1,1 green");
    assert_led("55:SW2.CS1", "4,0.5 blue");
    assert_led("55:SW5.CS1", "5,0 white");
    ck_assert_uint_eq(led_named("75:C1-1")->forward_mv, 2200);
    ck_assert_uint_eq(led_named("55:SW5.CS1")->forward_mv, 3100);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, create_board, destroy_board);
    ADD_TESTS(tests, an_led_may_be_a_key_or_underglow, rows_are_a_picture_of_the_board,
              a_cell_may_be_rgb_and_a_die_may_have_two_channels, the_option_overrules_the_group_and_the_group_the_board,
              names_keep_the_files_addresses_when_the_board_is_moved, without_leds_every_channel_is_fitted,
              a_path_may_hold_commas_and_at_signs, a_stored_file_of_version_1_opens_whole);
    ADD_ROWS(tests, a_bad_file_is_refused_with_line_and_cause, bad_files);
}
