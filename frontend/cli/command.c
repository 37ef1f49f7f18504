#include "frontend/cli/command.h"

#include "frontend/cli/help.h"
#include "frontend/cli/shared_options.h"
#include "frontend/cli/signals.h"
#include "frontend/cli/terminal.h"
#include "traces/io/overwrite_guard.h"

#include <fcntl.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define MAX_OPTIONS 64

/* What getopt_long returns, beside letters. */
enum { CODE_OPERAND = 1, CODE_HELP = 256, CODE_FIRST_OPTION };

struct getopt_tables {
    char letters[2 * MAX_OPTIONS + 4];
    struct option names[MAX_OPTIONS + 2];
};

enum parse_result { PARSED, WANTS_HELP, BAD_USAGE };

static void build_tables(const struct command *command, struct getopt_tables *tables)
{
    *tables = (struct getopt_tables){.names = {{"help", no_argument, NULL, CODE_HELP}}};
    text_copy(tables->letters, sizeof tables->letters, command->runs_a_program ? "+:" : "-:");
    const struct command_option *option;
    for (size_t i = 0; i < MAX_OPTIONS && (option = command_option_at(command, i)); i++) {
        const int takes = option->value ? required_argument : no_argument;
        tables->names[i + 1] = (struct option){option->name, takes, NULL, CODE_FIRST_OPTION + (int)i};
        if (option->letter) {
            text_append(tables->letters, sizeof tables->letters, "%c%s", option->letter, option->value ? ":" : "");
        }
    }
}

static const struct command_option *option_of_code(const struct command *command, int code)
{
    const struct command_option *option;
    for (size_t i = 0; (option = command_option_at(command, i)); i++) {
        if (code == CODE_FIRST_OPTION + (int)i || (code && code == option->letter)) {
            break;
        }
    }
    return option;
}

static void describe_bad_option(const struct command *command, const char *word, struct error *error)
{
    const struct command_option *option = option_of_code(command, optopt);
    if (option && option->value) {
        error_set(error, "--%s needs a value: %s", option->name, option->value);
    } else if (option) {
        error_set(error, "--%s takes no value", option->name);
    } else {
        error_set(error, "%s has no option '%.60s'", command->name, word);
    }
}

static bool check_operand_count(const struct arguments *arguments, struct error *error)
{
    const struct command *command = arguments->command;
    if (arguments->operand_count < command->fewest_operands) {
        return fail(error, "%s needs %s", command->name, command->operands);
    }
    if (arguments->operand_count > command->most_operands) {
        return fail(error, "%s did not expect '%.60s'", command->name, arguments->operands[command->most_operands]);
    }
    return true;
}

static enum parse_result parse(struct arguments *arguments, int argc, char **argv, struct error *error)
{
    struct getopt_tables tables;
    build_tables(arguments->command, &tables);
    optind = 0;
    bool is_good = true;
    for (;;) {
        const char *word = argv[optind ? optind : 1];
        const int code = getopt_long(argc, argv, tables.letters, tables.names, NULL);
        if (code == -1) {
            break;
        }
        const struct command_option *option = option_of_code(arguments->command, code);
        if (code == CODE_OPERAND) {
            arguments->operands[arguments->operand_count++] = optarg;
        } else if (option) {
            arguments->given[arguments->given_count++] = (struct given_option){option, option->value ? optarg : ""};
        } else if (is_good && (code == CODE_HELP || (code == '?' && optopt == 'h'))) {
            return WANTS_HELP;
        } else if (is_good) { /* the options after it are still read, for `refused` */
            describe_bad_option(arguments->command, word, error);
            is_good = false;
        }
    }
    while (optind < argc) {
        arguments->operands[arguments->operand_count++] = argv[optind++];
    }
    return is_good && check_operand_count(arguments, error) ? PARSED : BAD_USAGE;
}

/* Operands are protected ahead of their reading, since an output may be written before a later one's turn. */
static void protect_operands(const struct arguments *arguments)
{
    guard_enable();
    for (size_t i = 0; i < arguments->operand_count; i++) {
        guard_protect(arguments->operands[i]);
    }
}

static int parse_and_run(struct arguments *arguments, int argc, char **argv)
{
    const struct command *command = arguments->command;
    struct error error;
    const enum parse_result result = parse(arguments, argc, argv, &error);
    protect_operands(arguments);
    if (result == WANTS_HELP) {
        print_command_help(stdout, command);
        return STATUS_FINE;
    }
    if (result == BAD_USAGE) {
        text_append(error.text, sizeof error.text, "; see 'is31sim %s --help'", command->name);
    } else if (apply_shared_options(arguments, &error)) {
        return command->run(arguments);
    }
    if (command->refused) {
        command->refused(arguments, &error);
    }
    return print_error(&error);
}

/* A file that we open must not take the place of a closed standard stream. These stand-ins fail when used. */
static void hold_standard_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0) {
            (void)open("/dev/null", (stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) | O_CLOEXEC);
        }
    }
}

int command_main(const struct command *command, char **words)
{
    hold_standard_streams();
    end_cleanly_on_signals();
    size_t count = 0;
    size_t most_options = 0; /* "-abc" is three */
    for (; words[count]; count++) {
        most_options += words[count][0] == '-' ? strlen(words[count]) : 0;
    }
    char program_name[] = "is31sim";
    char **argv = calloc(count + 2, sizeof *argv);
    struct arguments arguments = {
        .command = command,
        .words = words,
        .operands = calloc(count + 1, sizeof *arguments.operands),
        .given = calloc(most_options + 1, sizeof *arguments.given),
    };
    int status = STATUS_ERROR;
    if (argv && arguments.operands && arguments.given) {
        argv[0] = program_name;
        memcpy(argv + 1, words, count * sizeof *words);
        status = parse_and_run(&arguments, (int)count + 1, argv);
    } else {
        tell_user("out of memory");
    }
    free(arguments.given);
    free(arguments.operands);
    free(argv);
    return finish_output(status);
}
