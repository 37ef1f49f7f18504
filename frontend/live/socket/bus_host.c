#include "frontend/live/socket/bus_host.h"

#include "frontend/live/socket/link.h"
#include "frontend/live/socket/serve.h"
#include "frontend/live/socket/socket_address.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static bool is_for_window(const char *option)
{
    static const char *const names[] = {"chip", "board", "power-on", "save", "time", "nack", "rule", "strict"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(option, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

static int become_window(const struct arguments *arguments, const char *address, int announcement)
{
    char **words = calloc(arguments->given_count + 4, sizeof *words);
    size_t count = 0;
    bool is_ready = words && asprintf(&words[count++], "is31sim") >= 0 && asprintf(&words[count++], "view") >= 0 &&
                    asprintf(&words[count++], "--listen=%s", address) >= 0;
    for (size_t i = 0; is_ready && i < arguments->given_count; i++) {
        const struct given_option *given = &arguments->given[i];
        is_ready = !is_for_window(given->option->name) || asprintf(&words[count++], "--%s%s%s", given->option->name,
                                                                   given->option->value ? "=" : "", given->value) >= 0;
    }
    if (is_ready && dup2(announcement, STDOUT_FILENO) >= 0) {
        execv("/proc/self/exe", words);
    }
    tell_user("cannot start the window: %s", strerror(errno));
    free(words);
    return STATUS_ERROR;
}

static int become_server(const struct arguments *arguments, const struct server_options *options, int announcement)
{
    FILE *stream = fdopen(announcement, "w");
    const char *slash = strrchr(arguments->operands[0], '/');
    struct server_options named = *options;
    named.name = slash ? slash + 1 : arguments->operands[0];
    return stream ? serve(&named, stream) : STATUS_ERROR;
}

/* Ctrl-C is for the program, which may still have traffic to send as it exits. So the host leaves the terminal's
 * process group, and ends when `exec` tells it to, or dies. */
static void leave_foreground(pid_t parent)
{
    (void)setpgid(0, 0);
    (void)signal(SIGTTOU, SIG_IGN);
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGTERM, SIG_DFL);
    (void)prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (getppid() != parent) {
        _exit(STATUS_ERROR);
    }
}

static bool await_announcement(int descriptor)
{
    for (char character = '\0'; character != '\n';) {
        const ssize_t size = read(descriptor, &character, 1);
        if (size == 0 || (size < 0 && errno != EINTR)) {
            return false;
        }
    }
    return true;
}

pid_t bus_host_start(const struct arguments *arguments, const struct server_options *options, bool has_window)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        tell_user("cannot start the simulation: %s", strerror(errno));
        return -1;
    }
    const pid_t parent = getpid();
    const pid_t host = fork();
    if (host == 0) {
        close(ends[0]);
        leave_foreground(parent);
        _exit(has_window ? become_window(arguments, options->listen, ends[1])
                         : become_server(arguments, options, ends[1]));
    }
    if (host < 0) {
        tell_user("cannot start the simulation: %s", strerror(errno));
    }
    close(ends[1]);
    const bool is_listening = await_announcement(ends[0]);
    close(ends[0]);
    if (!is_listening && host > 0) {
        (void)waitpid(host, NULL, 0);
    }
    return is_listening ? host : -1;
}

void bus_host_run_to(const char *address, sim_time time)
{
    struct error ignored;
    struct socket_address parsed;
    struct link link = {.descriptor = socket_address_parse(address, &parsed, &ignored) ? socket_connect(&parsed) : -1};
    if (link.descriptor >= 0) {
        char reply[8];
        link_put_time(&link, time);
        link_put(&link, "wait 0ns\n");
        (void)link_take_text(&link, reply, sizeof reply, &ignored);
        close(link.descriptor);
    }
}
