#include "frontend/live/keyboard/hjson.h"
#include "frontend/live/keyboard/table_source.h"
#include "tests/support/runner.h"

#include <stdlib.h>

static const char *const hjson_cases[][2] = {
    {"\xEF\xBB\xBF# one\r\n{ // two\r\n\"a\": /* three */ 1, }", "{\"a\":1}"},
    {"{a: [1, -2.5e1\n true null\n null,], 'b c': {}\n d: false}",
     "{\"a\":[1,-25,\"true null\",null],\"b c\":{},\"d\":false}"},
    {"{a: it is \"so\", # here  \n b: 1.0.0\n c: 0x50\n}",
     "{\"a\":\"it is \\\"so\\\", # here\",\"b\":\"1.0.0\",\"c\":\"0x50\"}"},
    {"{\"a\": \"http://x \\' \\\\ \\\" \\u0041\\t\" \"b\": '\"'}",
     "{\"a\":\"http://x ' \\\\ \\\" A\\t\",\"b\":\"\\\"\"}"},
};

START_TEST(hjson_gives_the_json_that_it_means)
{
    struct error error;
    struct json_document *document = hjson_parse("k", hjson_cases[_i][0], strlen(hjson_cases[_i][0]), &error);
    ck_assert_msg(document, "%s", error.text);
    char *json = cJSON_PrintUnformatted(json_root(document));
    ck_assert_str_eq(json, hjson_cases[_i][1]);
    free(json);
    json_destroy(document);
}
END_TEST

static const char *const refusals[][2] = {
    {"", "k:1: the file must be an object"},
    {"{\na: [1,\n", "k:3: the file ends too early: a ']' is missing"},
    {"{\n/* a\n", "k:2: a comment lacks its closing */"},
    {"{\n\na: \"b\n}", "k:3: a string lacks its closing quote"},
    {"{a: [1}", "k:1: a '}' is out of place"},
    {"{a:\n}", "k:2: a '}' is out of place"},
    {"{a: '''b'''}", "k:1: a ''' string is not supported"},
    {"{}\n{}", "k:2: there is more after the closing '}'"},
    {"{a:[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "k:1: nested too deeply: the limit is 32 levels"},
};

START_TEST(bad_hjson_is_refused_at_its_line)
{
    struct error error;
    ck_assert_ptr_null(hjson_parse("k", refusals[_i][0], strlen(refusals[_i][0]), &error));
    assert_contains(error.text, refusals[_i][1]);
}
END_TEST

START_TEST(values_keep_their_lines)
{
    static const char text[] = "/* one\ntwo */ {\na: 1\n# four\nb:\n2}";
    struct error error;
    struct json_document *document = hjson_parse("k", text, strlen(text), &error);
    ck_assert_uint_eq(json_line(document, cJSON_GetObjectItem(json_root(document), "b")), 6);
    json_destroy(document);
}
END_TEST

START_TEST(tables_are_found_among_other_code)
{
    static const char text[] =
        "# 1 \"/q/quantum/a.h\" 1\n"
        "extern const led g_is31fl3731_leds[3]; enum { THEIRS };\n"
        "# 10 \"/q/keyboards/k.c\" 2\n"
        "void f(void) { puts(\"}\\\"\"); g_led_config.flags[0] = '{'; } enum { OURS };\n"
        "const led g_is31fl3731_leds[3] = {\n{0, (1, 2)},\n"
        "# 40 \"/q/keyboards/k.c\"\n"
        "{0, 2}, };\n"
        "led_config_t g_led_config = {.flags = {4, 4, 4}, .matrix_co = {{0}},\n{[1] = {0, 0}}};\n";
    static struct table_source source;
    char *cut = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&cut, &size);
    table_source_add(&source, text, file);
    ck_assert_int_eq(fclose(file), 0);
    ck_assert_uint_eq(source.table.count, 2);
    ck_assert_str_eq(written_place(&source.table, 1).file, "/q/keyboards/k.c");
    ck_assert_uint_eq(written_place(&source.table, 0).line, 12);
    ck_assert_uint_eq(written_place(&source.table, 1).line, 40);
    ck_assert_uint_eq(source.flags.count, 3);
    ck_assert_uint_eq(source.key_rows.count, 1);
    ck_assert(source.positions.has_designators);
    assert_contains(cut, "enum { OURS };");
    assert_lacks(cut, "THEIRS");
    assert_lacks(cut, "puts");
    free(cut);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, hjson_gives_the_json_that_it_means, hjson_cases);
    ADD_ROWS(tests, bad_hjson_is_refused_at_its_line, refusals);
    ADD_TESTS(tests, values_keep_their_lines, tables_are_found_among_other_code);
}
