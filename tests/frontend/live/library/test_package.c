/* The library as another project gets it: installed and moved, or built through FetchContent. */
#include "tests/support/shell.h"

#define FIRMWARE "\"$SOURCE_DIR/tests/frontend/live/library/firmware_project\""
#define SKETCH "\"$SOURCE_DIR/tests/frontend/live/platforms/sketch.cpp\""

/* The make that runs these tests must not pass its job server on. */
#define CMAKE "env -u MAKEFLAGS '" CMAKE_COMMAND "'"

static void install_and_move(void)
{
    assert_status(
        shell(CMAKE " --install \"$BUILD_DIR\" --component library --prefix \"$PWD/first\" && mv first moved"), 0);
}

START_TEST(only_public_names_are_exported)
{
    const struct outcome names = assert_status(shell("nm -D --defined-only -j \"$BUILD_DIR/libis31sim.so\""), 0);
    assert_contains(names.out, "is31sim_create\n");
    write_file("names", names.out);
    ck_assert_str_eq(shell("grep -v ^is31sim_ names").out, "");
}
END_TEST

START_TEST(it_needs_only_cjson_and_libc)
{
    ck_assert_str_eq(shell("readelf -d \"$BUILD_DIR/libis31sim.so\" | grep NEEDED | grep -o 'lib[a-z]*[.]' | sort").out,
                     "libc.\nlibcjson.\n");
}
END_TEST

START_TEST(cmake_finds_a_moved_installation)
{
    install_and_move();
    assert_status(
        shell(CMAKE " -S \"$SOURCE_DIR/docs/library-example\" -B example -DCMAKE_PREFIX_PATH=\"$PWD/moved\" && " CMAKE
                    " --build example"),
        0);
    assert_contains(
        assert_status(shell("env -u CK_RUN_CASE -u CK_RUN_SUITE CK_VERBOSITY=normal example/test_panel"), 0).out,
        "Checks: 4, Failures: 0, Errors: 0");
    assert_status(
        shell(CMAKE " -S " FIRMWARE " -B build -DCMAKE_PREFIX_PATH=\"$PWD/moved\" && " CMAKE " --build build"), 0);
    ck_assert_str_eq(shell("build/firmware").out, "823529 nA\n");
}
END_TEST

START_TEST(pkg_config_finds_a_moved_installation)
{
    install_and_move();
    assert_status(shell("export PKG_CONFIG_PATH=\"$PWD/moved/" LIBDIR "/pkgconfig\" && "
                        "cc " FIRMWARE "/firmware.c $(pkg-config --cflags --libs is31sim-qmk) -o firmware && "
                        "touch second.cpp && c++ -std=gnu++17 -include is31sim_sketch.h second.cpp " SKETCH
                        " $(pkg-config --cflags --libs is31sim-arduino) -o sketch"),
                  0);
    ck_assert_str_eq(shell("./firmware").out, "823529 nA\n");
    assert_contains(assert_status(shell("IS31SIM_CHIP=is31fl3730 ./sketch"), 0).out, "found");
}
END_TEST

START_TEST(fetch_content_builds_the_library_alone_and_leaves_the_parent_as_it_was)
{
    assert_status(shell(CMAKE " -S " FIRMWARE
                              " -B build -DIS31SIM_SOURCE=\"$SOURCE_DIR\" -DCMAKE_EXPORT_COMPILE_COMMANDS=ON "
                              "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON -DCMAKE_CXX_COMPILER=false && " CMAKE
                              " --build build -j 2"),
                  0);
    ck_assert_str_eq(shell("build/firmware").out, "823529 nA\n");

    const char *command = assert_status(shell("grep '\"command.*/firmware\\.c' build/compile_commands.json"), 0).out;
    static const char *const ours[] = {"-Wconversion", " -w ", "-std=", "-fPIC", "-fvisibility", "_GNU_SOURCE", "-O3"};
    for (size_t i = 0; i < COUNT_OF(ours); i++) {
        assert_lacks(command, ours[i]);
    }
    assert_status(shell(CMAKE " --install build --prefix \"$PWD/prefix\" && test ! -e prefix"), 0);

    /* The same objects, as a static library. */
    assert_status(shell(CMAKE " -DIS31SIM_STATIC=ON build && " CMAKE " --build build -j 2"), 0);
    ck_assert_str_eq(shell("build/firmware").out, "823529 nA\n");
    assert_lacks(shell("readelf -d build/firmware").out, "libis31sim");
    write_file("names", assert_status(shell("nm -g --defined-only -j $(find build -name libis31sim.a)"), 0).out);
    assert_contains(read_file("names", NULL), "is31sim_private_sim_create\n");
    ck_assert_str_eq(shell("grep -v -e ^is31sim_ -e :$ -e ^$ -e ^__ names").out, "");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_set_timeout(tests, 290); /* one of them compiles the whole library */
    use_scratch_folder(tests);
    ADD_TESTS(tests, only_public_names_are_exported, it_needs_only_cjson_and_libc, cmake_finds_a_moved_installation,
              pkg_config_finds_a_moved_installation,
              fetch_content_builds_the_library_alone_and_leaves_the_parent_as_it_was);
}
