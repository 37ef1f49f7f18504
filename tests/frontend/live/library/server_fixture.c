/* The part of fixture.h that needs POSIX. */
#include "tests/frontend/live/library/fixture.h"

#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t server;
static FILE *server_output;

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

void connect_to_server(const char *options)
{
    start_server(options);
    is31sim_destroy(sim);
    sim = is31sim_create();
    assert_ok(is31sim_connect(sim, SERVER_ADDRESS));
}
