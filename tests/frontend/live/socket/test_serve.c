/* `serve` over real sockets: clients that behave, and clients that do not. */
#include "frontend/live/socket/server.h"
#include "frontend/live/socket/socket_address.h"
#include "tests/support/shell.h"
#include "traces/io/wall_clock.h"
#include "traces/native/trace_line.h"

#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t server;
static char address[128];

/* "" once the other end has closed. */
static const char *hear(int peer)
{
    static char line[32768];
    size_t length = 0;
    while (length + 1 < sizeof line && read(peer, &line[length], 1) == 1 && line[length] != '\n') {
        length++;
    }
    line[length] = '\0';
    return line;
}

static void tell(int peer, const char *text)
{
    ck_assert_int_eq(send(peer, text, strlen(text), MSG_NOSIGNAL), (ssize_t)strlen(text));
}

static const char *ask(int peer, const char *request)
{
    tell(peer, request);
    return hear(peer);
}

static void start(const char *options)
{
    char command[512] = "";
    text_append(command, sizeof command, "exec '%s/is31sim' serve %s 2>findings", BUILD_DIR, options);
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    server = fork();
    if (server == 0) {
        (void)prctl(PR_SET_PDEATHSIG, SIGKILL);
        dup2(ends[1], STDOUT_FILENO);
        execl("/bin/sh", "sh", "-c", command, NULL);
        _exit(EXIT_FAILURE);
    }
    close(ends[1]);
    const char *announced = text_after_nocase(hear(ends[0]), "listening on ");
    ck_assert_msg(announced, "%s", read_file("findings", NULL));
    text_copy(address, sizeof address, announced);
    close(ends[0]);
}

static int stop(int signal_number)
{
    int status = 0;
    ck_assert_int_eq(kill(server, signal_number), 0);
    ck_assert_int_eq(waitpid(server, &status, 0), server);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

static int join(void)
{
    struct error error;
    struct socket_address parsed;
    ck_assert(socket_address_parse(address, &parsed, &error));
    const int peer = socket_connect(&parsed);
    ck_assert_int_ge(peer, 0);
    return peer;
}

START_TEST(a_unix_socket_is_its_owners_and_goes_with_the_server)
{
    umask(0);
    start("--chip 3737 --listen unix:bus");
    struct stat status;
    ck_assert_str_eq(address, "unix:bus");
    ck_assert(stat("bus", &status) == 0 && (status.st_mode & 0777) == 0600);
    assert_contains(assert_status(shell("is31sim serve --listen unix:bus"), 2).err, "another server");
    ck_assert_str_eq(ask(join(), "W 50\n"), "ok");
    ck_assert_int_eq(stop(SIGTERM), 0);
    ck_assert_int_ne(access("bus", F_OK), 0);
}
END_TEST

START_TEST(the_socket_of_a_killed_server_is_taken_over)
{
    start("--listen unix:bus");
    stop(SIGKILL);
    start("--listen unix:bus");
    ck_assert_str_eq(ask(join(), "chip 3737\n"), "ok");
    ck_assert_int_eq(stop(SIGTERM), 0);
}
END_TEST

START_TEST(tcp_is_on_loopback_and_clients_share_the_bus)
{
    start("--chip 3737 --listen tcp:0");
    ck_assert_ptr_nonnull(text_after_nocase(address, "tcp:127.0.0.1:"));
    ck_assert_str_eq(ask(join(), "W 50 FE C5\n"), "ok");
    ck_assert_str_eq(ask(join(), "W 50 FE R 50 ??\n"), "ok C5");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

static const struct {
    const char *options;
    const char *cause;
} misuses[] = {
    {"--chip 3737", "--listen"},
    {"--listen bus", "unix:PATH"},
    {"--listen tcp:70000", "65535"},
    {"--listen unix:kept", "not a socket"},
    {"--listen unix:no/bus", "No such file"},
    {"--listen unix:bus --chip 9999", "9999"},
    {"--listen unix:bus --save no/run.trace", "cannot write"},
    {"--listen unix:bus --time soon", "virtual or real"},
    {"--listen unix:bus --nack 3", "--nack"},
};

START_TEST(bad_usage_is_explained_and_leaves_nothing)
{
    write_file("kept", "mine");
    assert_contains(assert_status(shell("is31sim serve %s", misuses[_i].options), 2).err, misuses[_i].cause);
    ck_assert_str_eq(shell("ls -A; cat kept").out, "kept\nmine");
}
END_TEST

START_TEST(half_a_line_is_never_applied)
{
    start("--chip 3737 --listen unix:bus");
    const int stalling = join();
    const int dying = join();
    const int other = join();
    tell(stalling, "W 50 FE C");
    tell(dying, "W 50 FE C5");
    shutdown(dying, SHUT_WR);
    ck_assert_str_eq(hear(dying), "");
    ck_assert_str_eq(ask(other, "W 50 FE R 50 ??\n"), "ok 00");
    ck_assert_str_eq(ask(stalling, "5\n"), "ok");
    ck_assert_str_eq(ask(other, "W 50 FE R 50 ??\n"), "ok C5");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(a_client_may_send_ahead_and_leave)
{
    start("--chip 3737 --listen unix:bus");
    const int peer = join();
    char lines[8192] = "";
    for (int i = 0; i < 500; i++) {
        text_append(lines, sizeof lines, "wait 1ms\n");
    }
    tell(peer, lines);
    close(peer);
    const int other = join();
    while (strcmp(ask(other, "get time\n"), "ok 500000000") != 0) {
    }
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(a_flood_that_is_never_read_is_held_back_alone)
{
    start("--chip 3737 --listen unix:bus");
    const int flooding = join();
    const int other = join();
    /* Each pair moves the clock by 1 ns, and asks for 12 kB. */
    char lines[20 * 1000] = "";
    for (int i = 0; i < 1000; i++) {
        text_append(lines, sizeof lines, "wait 1ns\nget frame\n");
    }
    tell(flooding, lines);
    for (int i = 0; i < 200; i++) {
        ck_assert_str_eq(ask(other, "get INTB\n"), "ok 1");
    }
    const unsigned long answered = strtoul(ask(other, "get time\n") + strlen("ok "), NULL, 10);
    ck_assert_msg(answered > 0 && answered < 500, "%lu", answered);
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(a_line_that_is_too_long_gets_one_error)
{
    start("--chip 3737 --listen unix:bus");
    const int peer = join();
    static char blanks[TRACE_LINE_LIMIT / 4 + 1];
    memset(blanks, ' ', sizeof blanks - 1);
    for (int i = 0; i < 10; i++) {
        tell(peer, blanks);
    }
    assert_contains(ask(peer, "W 50 FE C5\nW 50 FE R 50 ??\n"), "error the line is longer");
    ck_assert_str_eq(hear(peer), "ok 00");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(http_is_dropped_before_its_body)
{
    start("--chip 3737 --listen tcp:0");
    ck_assert_str_eq(ask(join(), "POST / HTTP/1.1\r\nHost: localhost\r\n\r\nW 50 FE C5\n"), "");
    ck_assert_str_eq(ask(join(), "W 50 FE R 50 ??\n"), "ok 00");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(clients_are_limited_and_the_dead_give_way)
{
    start("--chip 3737 --listen unix:bus --time real");
    int last = -1;
    for (int i = 0; i < SERVER_MAX_CLIENTS; i++) {
        last = join();
        ck_assert_str_eq(ask(last, "W 50\n"), "ok");
    }
    const int spare = join();
    assert_contains(hear(spare), "error too many clients");
    tell(last, "wait 1h\nW 50\n");
    close(last);
    for (bool is_in = false; !is_in;) {
        const int peer = join();
        (void)send(peer, "W 50\n", strlen("W 50\n"), MSG_NOSIGNAL);
        is_in = strcmp(hear(peer), "ok") == 0;
        close(peer);
    }
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(in_real_time_a_wait_holds_only_its_own_client)
{
    start("--chip 3737 --listen unix:bus --time real");
    const int waiting = join();
    const int other = join();
    tell(waiting, "wait 1h\n");
    ck_assert_str_eq(ask(other, "wait 20ms\n"), "ok");
    const uint64_t now = strtoull(ask(other, "get time\n") + strlen("ok "), NULL, 10);
    ck_assert(now >= 20 * MILLISECOND && now < HOUR);
    ck_assert_int_eq(poll(&(struct pollfd){waiting, POLLIN, 0}, 1, 0), 0);
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

static void begin_writing(int peer)
{
    ck_assert_str_eq(ask(peer, "start\n"), "ok");
    ck_assert_str_eq(ask(peer, "address W 50\n"), "ok");
    ck_assert_str_eq(ask(peer, "write FE C5\n"), "ok");
}

START_TEST(a_stalled_transfer_is_ended_once_another_client_has_waited)
{
    start("--chip 3737 --listen unix:bus --save run.trace");
    const int stalling = join();
    const int other = join();
    begin_writing(stalling);
    ck_assert_str_eq(ask(other, "get time\n"), "ok 70000");
    const sim_time asked = wall_clock();
    ck_assert_str_eq(ask(other, "W 50 FE R 50 ??\n"), "ok C5");
    ck_assert_uint_ge(wall_clock() - asked, SECOND);
    assert_contains(ask(stalling, "write 00\n"), "error no transfer is under way");
    begin_writing(stalling);
    ck_assert_int_eq(stop(SIGINT), 0);
    ck_assert_str_eq(read_file("run.trace", NULL),
                     "chip 3737\n@0s W 50 FE C5\n@72.5us W 50 FE R 50 C5\n@170us W 50 FE C5\n");
}
END_TEST

START_TEST(a_lone_client_may_pause_in_a_transfer)
{
    start("--chip 3737 --listen unix:bus --time real");
    const int pausing = join();
    const int looking = join();
    begin_writing(pausing);
    ck_assert_str_eq(ask(looking, "get INTB\n"), "ok 1");
    ck_assert_str_eq(ask(pausing, "wait 1100ms\n"), "ok");
    ck_assert_str_eq(ask(pausing, "write 00\n"), "ok");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

static const char *const unfinished[] = {"start\naddress W 50\nwrite FE\n", "pin SDA 0\npin SCL 0\nget SDA\n"};

START_TEST(a_client_that_dies_in_a_transfer_frees_the_bus)
{
    start("--chip 3737 --listen unix:bus");
    const int dying = join();
    const int other = join();
    tell(dying, unfinished[_i]);
    shutdown(dying, SHUT_WR);
    while (*hear(dying)) {
    }
    ck_assert_str_eq(ask(other, "get SDA\n"), "ok 1");
    ck_assert_str_eq(ask(other, "get time\n"), _i == 0 ? "ok 50000" : "ok 0"); /* with the STOP */
    ck_assert_str_eq(ask(other, "W 50\n"), "ok");
    ck_assert_int_eq(stop(SIGINT), 0);
}
END_TEST

START_TEST(a_waiting_client_goes_before_the_next_start)
{
    start("--chip 3737 --listen unix:bus --save run.trace");
    const int first = join();
    const int second = join();
    begin_writing(first);
    ck_assert_str_eq(ask(second, "get INTB\nW 50 F0 00\n"), "ok 1");
    ck_assert_str_eq(ask(first, "stop\nstart\naddress W 50\nstop\n"), "ok");
    for (int i = 0; i < 3; i++) {
        ck_assert_str_eq(hear(first), "ok");
    }
    ck_assert_str_eq(hear(second), "ok");
    ck_assert_int_eq(stop(SIGINT), 0);
    assert_contains(read_file("run.trace", NULL), "W 50 FE C5\n@72.5us W 50 F0 00\n@145us W 50\n");
}
END_TEST

/* Its first block of commands, in this folder. */
START_TEST(the_manuals_example_works)
{
    const struct outcome outcome =
        shell("awk '/^```sh/ { n++; next } /^```/ && n { exit } n' \"$SOURCE_DIR/docs/socket.md\" | "
              "sed 's#/tmp/##g' >example && echo 'kill $!; wait' >>example && sh example");
    assert_contains(assert_status(outcome, 0).out, "ok\nok C5\nok 170000\n");
    assert_contains(read_file("run.trace", NULL), "W 50 FE R 50 C5");
}
END_TEST

static const int stop_signals[] = {SIGINT, SIGTERM};

START_TEST(the_saved_trace_is_whole_and_replays_to_the_same_frame)
{
    start("--listen unix:bus --save run.trace --nack byte=7");
    const int peer = join();
    tell(peer, "chip 3730\nclock 100kHz\nW 60 01 FF 0F F0 11 22\nW 61\nW 60 0C 00\nwait 5ms\nW 60 01 0");
    static const char *const expected[] = {"ok", "ok", "nack 6", "nack 0", "ok", "ok"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        ck_assert_str_eq(hear(peer), expected[i]);
    }
    write_file("live.json", ask(join(), "get frame\n") + strlen("ok "));
    ck_assert_int_eq(stop(stop_signals[_i]), 0);
    ck_assert_str_eq(read_file("run.trace", NULL), "chip 3730\n@0s clock 100kHz\n@0s W 60 01 FF 0F F0 11 22 NACK\n"
                                                   "@650us W 61 NACK\n@760us W 60 0C 00\n@1.05ms wait 5ms\n");
    assert_status(shell("is31sim frame run.trace --format json | tr -d ' \\n' | cmp - live.json"), 0);
}
END_TEST

START_TEST(findings_go_to_standard_error_once)
{
    start("--chip 3737 --listen unix:bus --strict");
    ck_assert_str_eq(ask(join(), "W 50 FD 01\n"), "ok");
    ck_assert_str_eq(ask(join(), "W 50 FD 01\n"), "ok");
    ck_assert_str_eq(shell("grep -c 'page-locked' findings").out, "1\n");
    ck_assert_int_eq(stop(SIGINT), 1);
}
END_TEST

START_TEST(a_full_disk_is_an_error)
{
    start("--chip 3737 --listen unix:bus --save /dev/full");
    ck_assert_int_eq(stop(SIGINT), 2);
    assert_contains(read_file("findings", NULL), "No space left");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, bad_usage_is_explained_and_leaves_nothing, misuses);
    ADD_ROWS(tests, the_saved_trace_is_whole_and_replays_to_the_same_frame, stop_signals);
    ADD_ROWS(tests, a_client_that_dies_in_a_transfer_frees_the_bus, unfinished);
    ADD_TESTS(tests, a_stalled_transfer_is_ended_once_another_client_has_waited, a_lone_client_may_pause_in_a_transfer,
              a_waiting_client_goes_before_the_next_start, the_manuals_example_works);
    ADD_TESTS(tests, a_unix_socket_is_its_owners_and_goes_with_the_server, the_socket_of_a_killed_server_is_taken_over,
              tcp_is_on_loopback_and_clients_share_the_bus, half_a_line_is_never_applied,
              a_client_may_send_ahead_and_leave, a_flood_that_is_never_read_is_held_back_alone,
              a_line_that_is_too_long_gets_one_error, http_is_dropped_before_its_body,
              clients_are_limited_and_the_dead_give_way, in_real_time_a_wait_holds_only_its_own_client,
              findings_go_to_standard_error_once, a_full_disk_is_an_error);
}
