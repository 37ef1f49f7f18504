#include "tests/frontend/live/library/fixture.h"

#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

struct is31sim *sim;
static pid_t server;
static FILE *server_output;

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
    stop_server();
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
    assert_ok(is31sim_save_trace(sim, "saved.trace"));
    return assert_status(shell("is31sim convert --no-time saved.trace"), 0).out;
}

void start_server(const char *options)
{
    char command[1024] = "";
    text_append(command, sizeof command, "exec '%s/is31sim' serve --listen %s %s 2>server.log", BUILD_DIR,
                SERVER_ADDRESS, options);
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    server = fork();
    if (server == 0) {
        prctl(PR_SET_PDEATHSIG, SIGKILL); /* a test that fails leaves no server behind */
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(127);
    }
    ck_assert_int_gt(server, 0);
    close(ends[1]);
    server_output = fdopen(ends[0], "r");
    char line[256] = "";
    ck_assert_ptr_nonnull(fgets(line, sizeof line, server_output));
    assert_contains(line, "listening on");
}

void stop_server(void)
{
    if (server > 0) {
        ck_assert_int_eq(kill(server, SIGTERM), 0);
        ck_assert_int_eq(waitpid(server, NULL, 0), server);
        (void)fclose(server_output);
        server = 0;
    }
}
