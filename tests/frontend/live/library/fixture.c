#include "tests/frontend/live/library/fixture.h"

struct is31sim *sim;

void assert_ok_at(const char *file, int line, enum is31sim_status status)
{
    ck_assert_msg(status == IS31SIM_OK, "%s:%d: status %d: %s", file, line, status, is31sim_error(sim));
}

void assert_refused_at(const char *file, int line, int64_t result, const char *cause)
{
    ck_assert_msg(result == -1, "%s:%d: the call did not fail", file, line);
    assert_contains_at(file, line, is31sim_error(sim), cause, 1);
}

static void create_simulation(void)
{
    sim = is31sim_create();
    assert_ok(is31sim_add_chip(sim, "is31fl3737"));
}

static void destroy_simulation(void)
{
    is31sim_destroy(sim);
#ifndef _WIN32
    stop_server();
#endif
}

void use_simulation(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, create_simulation, destroy_simulation);
}

void start_chip(void)
{
    assert_ok(is31sim_play(sim, "W 50 00 FF*24\n"
                                "W 50 FE C5\nW 50 FD 01\nW 50 00 00*192\n"
                                "W 50 FE C5\nW 50 FD 03\nW 50 0F 07 07\nW 50 00 01 80\n"
                                "W 50 FE C5\nW 50 FD 01"));
}

const char *saved_trace(void)
{
    static char text[1 << 18];
    assert_ok(is31sim_save_trace(sim, "saved.trace"));
    size_t length = 0;
    for (const char *line = read_file("saved.trace", NULL); *line; line = strchr(line, '\n') + 1) {
        const char *item = *line == '@' ? strchr(line, ' ') + 1 : line;
        const size_t size = text_after_nocase(item, "wait ") ? 0 : strcspn(item, "\n") + 1;
        ck_assert_uint_lt(length + size, sizeof text);
        memcpy(text + length, item, size);
        length += size;
    }
    text[length] = '\0';
    return text;
}

void replay_saved_trace(void)
{
    assert_ok(is31sim_save_trace(sim, "saved.trace"));
    is31sim_destroy(sim);
    sim = is31sim_create();
    assert_ok(is31sim_play(sim, read_file("saved.trace", NULL)));
}
