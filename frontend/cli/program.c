#include "frontend/cli/program.h"

#include "frontend/cli/help.h"
#include "frontend/cli/terminal.h"

#include <string.h>
#include <unistd.h>

static const struct command *find_command(struct command_list list, const char *name)
{
    for (size_t i = 0; i < list.count; i++) {
        if (strcmp(list.commands[i]->name, name) == 0) {
            return list.commands[i];
        }
    }
    return NULL;
}

static int refuse_command(struct command_list list, const char *word)
{
    char names[256] = "";
    for (size_t i = 0; i < list.count; i++) {
        text_append(names, sizeof names, "%s%s", i ? ", " : "", list.commands[i]->name);
    }
    if (*word == '-' || access(word, F_OK) == 0) {
        tell_user("a command must come before '%.200s': one of %s", word, names);
    } else {
        tell_user("there is no command '%.200s': the commands are %s", word, names);
    }
    return STATUS_ERROR;
}

static int give_help(struct command_list list, const char *topic)
{
    if (!topic) {
        print_program_help(stdout, list);
        return STATUS_FINE;
    }
    const struct command *command = find_command(list, topic);
    if (!command) {
        return refuse_command(list, topic);
    }
    print_command_help(stdout, command);
    return STATUS_FINE;
}

static int answer_without_command(struct command_list list, const char *word, const char *next_word)
{
    if (strcmp(word, "help") == 0 || strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
        return give_help(list, next_word);
    }
    if (strcmp(word, "--version") == 0) {
        (void)puts("is31sim " IS31SIM_VERSION);
    } else if (strcmp(word, "--manual") == 0) {
        print_manual_page(stdout, list);
    } else if (strcmp(word, "--completion") == 0) {
        print_bash_completion(stdout, list);
    } else {
        return refuse_command(list, word);
    }
    return STATUS_FINE;
}

int program_main(const struct command *const *commands, size_t count, char **argv)
{
    const struct command_list list = {commands, count};
    if (!argv[0] || !argv[1]) {
        print_program_help(stderr, list);
        return STATUS_ERROR;
    }
    const struct command *command = find_command(list, argv[1]);
    return command ? command_main(command, argv + 2) : finish_output(answer_without_command(list, argv[1], argv[2]));
}
