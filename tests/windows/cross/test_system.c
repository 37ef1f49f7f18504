/* What Windows does in its own way: paths, line ends, replacing a file, and sockets. */
#include "tests/frontend/live/library/fixture.h"

#include <direct.h>
#include <stdlib.h>

static void start_afresh(void)
{
    is31sim_destroy(sim);
    sim = is31sim_create();
}

START_TEST(a_trace_replaces_the_old_one_and_has_plain_line_ends)
{
    write_file("run.trace", "old");
    assert_ok(is31sim_play(sim, "W 50 FE C5"));
    assert_ok(is31sim_save_trace(sim, ".\\run.trace"));
    ck_assert_str_eq(read_file("run.trace", NULL), "chip is31fl3737\n@0s W 50 FE C5\n");
    assert_ok(is31sim_play(sim, "W 50"));
    assert_ok(is31sim_save_trace(sim, "run.trace"));
    assert_contains(read_file("run.trace", NULL), "C5\n@72.5us W 50\n");
}
END_TEST

START_TEST(a_board_file_is_found_by_its_drive_and_saved_so)
{
    char path[1024];
    ck_assert_ptr_nonnull(_getcwd(path, 512));
    text_append(path, sizeof path, "\\mine.json");
    write_file(path, read_file(SOURCE_DIR "/traces/boards/builtin/adafruit-16x9.json", NULL));
    start_afresh();
    assert_ok(is31sim_add_board(sim, path));
    ck_assert_int_eq(is31sim_levels(sim, NULL, 0), 16 * 9);
    assert_ok(is31sim_save_trace(sim, "run.trace"));
    const char *trace = read_file("run.trace", NULL);
    ck_assert_mem_eq(trace + strlen("board "), path, strlen(path));

    start_afresh();
    assert_ok(is31sim_play(sim, trace));
    ck_assert_int_eq(is31sim_levels(sim, NULL, 0), 16 * 9);
}
END_TEST

START_TEST(a_connection_reaches_a_linux_server)
{
    start_afresh();
    assert_ok(is31sim_connect(sim, getenv("SERVER_ADDRESS")));
    start_chip();
    assert_ok(is31sim_bus_start(sim, 0));
    assert_ok(is31sim_bus_address(sim, 0, 0x50, false));
    assert_ok(is31sim_bus_write(sim, 0, 0x00));
    assert_ok(is31sim_bus_write(sim, 0, 0x80));
    assert_ok(is31sim_bus_stop(sim, 0));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_write(sim, 0x51, NULL, 0), IS31SIM_ADDRESS_NACK);
    ck_assert_int_eq(is31sim_finish(sim), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, a_trace_replaces_the_old_one_and_has_plain_line_ends,
              a_board_file_is_found_by_its_drive_and_saved_so, a_connection_reaches_a_linux_server);
}
