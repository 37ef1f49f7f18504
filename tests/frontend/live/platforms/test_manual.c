/* The commands of docs/platforms/, and the CMake targets, against an installation that has been moved. */
#include "tests/support/shell.h"

#define PAGES "\"$SOURCE_DIR/docs/platforms\""

/* The make that runs these tests must not pass its job server on. */
#define CMAKE "env -u MAKEFLAGS '" CMAKE_COMMAND "'"
#define WITH_INSTALLATION "export PKG_CONFIG_PATH=\"$PWD/moved/" LIBDIR "/pkgconfig\" && "

static void install_and_copy_example(void)
{
    assert_status(shell(CMAKE " --install \"$BUILD_DIR\" --component library --prefix \"$PWD/first\" && mv first moved "
                              "&& cp " PAGES "/example/* ."),
                  0);
}

/* Runs the page's first block of shell commands, or a later one. */
static struct outcome run_block(const char *page, int number)
{
    return shell(WITH_INSTALLATION "awk '/^```$/ {on = 0} on; /^```sh$/ {on = ++n == %d}' " PAGES "/%s.md | sh -e",
                 number, page);
}

static const char *const pages[] = {"arduino", "esp-idf", "pico", "qmk", "stm32"};

START_TEST(each_page_opens_with_the_command_that_builds_a_test)
{
    ck_assert_str_eq(assert_status(run_block(pages[_i], 1), 0).out, "passed\n");
}
END_TEST

/* What must get no declaration is in comments, in strings, or has its default argument already. */
START_TEST(a_sketch_may_call_a_function_before_its_definition)
{
    write_file("demo.ino", "\xEF\xBB\xBF#include <Wire.h>\r\n"
                           "struct Pair { int a[2]; };\r\n"
                           "/* a \"quote; [ and\r\nMissing old(int a) {\r\n*/\r\n"
                           "const char *text = \"/*\\\";\";\r\n"
                           "int twice(int a = 4) { return 2 * a; }\r\n"
                           "void setup() // (here)\r\n"
                           "{\r\n"
                           "  Wire.begin();\r\n"
                           "if (text) {\r\n"
                           "}\r\n"
                           "else if (!text) {\r\n"
                           "}\r\n"
                           "  Serial.print(sum({{1, twice()}}, *pick(text)));\r\n"
                           "}\r\n"
                           "void loop() { delay(1000); }\r\n"
                           "static const char *pick(const char list[]) { return list; }\r\n"
                           "unsigned long sum(const Pair &pair, /* the base */\r\n"
                           "                  char base) {\r\n"
                           "  Serial.print(__LINE__);\r\n"
                           "  return pair.a[0] + pair.a[1] + base;\r\n"
                           "}");
    assert_status(shell("mkdir MyDriver && touch MyDriver/empty.cpp"), 0);
    ck_assert_str_eq(assert_status(run_block("arduino", 2), 0).out, "2156"); /* line 21, then 1 + 8 + '/' */
    assert_contains(read_file("demo.trace", NULL), "adafruit-16x9");
}
END_TEST

START_TEST(cmake_has_a_target_for_each)
{
    write_file("CMakeLists.txt", "cmake_minimum_required(VERSION 3.21)\n"
                                 "project(panel C)\n"
                                 "find_package(is31sim REQUIRED)\n"
                                 "foreach(platform esp-idf pico stm32)\n"
                                 "    string(REPLACE - _ port ${platform})\n"
                                 "    add_executable(${platform} test_panel.c panel.c ${port}.c)\n"
                                 "    target_link_libraries(${platform} PRIVATE is31sim::${platform})\n"
                                 "endforeach()\n");
    assert_status(shell(CMAKE " -S . -B build -DCMAKE_PREFIX_PATH=\"$PWD/moved\" && " CMAKE " --build build"), 0);
    ck_assert_str_eq(shell("build/esp-idf && build/pico && build/stm32").out, "passed\npassed\npassed\n");
}
END_TEST

START_TEST(the_headers_of_the_c_platforms_are_c_plus_plus_too)
{
    assert_status(shell(WITH_INSTALLATION
                        "for name in esp-idf pico qmk stm32; do "
                        "find moved/*/is31sim/$name -name '*.h' -printf '#include <%%P>\\n' >all.cpp && "
                        "c++ -std=c++20 -Wall -Wextra -Werror -fsyntax-only all.cpp "
                        "$(pkg-config --cflags is31sim-$name) || exit; done"),
                  0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, install_and_copy_example, NULL);
    ADD_ROWS(tests, each_page_opens_with_the_command_that_builds_a_test, pages);
    ADD_TESTS(tests, a_sketch_may_call_a_function_before_its_definition, cmake_has_a_target_for_each,
              the_headers_of_the_c_platforms_are_c_plus_plus_too);
}
