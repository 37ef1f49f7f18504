#include "frontend/cli/child.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int shell_status(int wait_status)
{
    return WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : STATUS_SIGNALLED + WTERMSIG(wait_status);
}

void command_line_add(struct command_line *line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (line->count < COMMAND_LINE_MAX_WORDS && vasprintf(&line->words[line->count], format, arguments) >= 0) {
        line->count++;
    } else {
        line->is_incomplete = true;
    }
    line->words[line->count] = NULL;
    va_end(arguments);
}

void command_line_release(struct command_line *line)
{
    while (line->count > 0) {
        free(line->words[--line->count]);
    }
}

pid_t command_line_start(const struct command_line *line, const char *log, struct error *error)
{
    posix_spawn_file_actions_t actions;
    pid_t process = -1;
    int failure = line->is_incomplete || line->count == 0 ? ENOMEM : posix_spawn_file_actions_init(&actions);
    if (!failure) {
        (void)posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
        (void)posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log, O_WRONLY | O_CREAT | O_TRUNC, 0600);
        (void)posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
        failure = posix_spawnp(&process, line->words[0], &actions, NULL, line->words, environ);
        (void)posix_spawn_file_actions_destroy(&actions);
    }
    if (failure) {
        error_set(error, "cannot run %s: %s", line->count ? line->words[0] : "a program", strerror(failure));
    }
    return failure ? -1 : process;
}
