/* What a command of the program is made of. Help, the manual page and completion come from these tables. */
#ifndef FRONTEND_CLI_COMMAND_H
#define FRONTEND_CLI_COMMAND_H

#include "sim/units.h"
#include "traces/replay/replay.h"

enum exit_status { STATUS_FINE = 0, STATUS_FAILED = 1, STATUS_TROUBLE = 2 };

struct command_option {
    const char *name;  /* without dashes; NULL ends a list */
    char letter;       /* or 0 */
    const char *value; /* "FILE", "text|csv"; NULL for a switch */
    const char *help;
};

/* The shared options that a command takes as well as its own. */
enum shared_options {
    TAKES_SETUP = 1, /* --chip, --board, --power-on */
    TAKES_INPUT = 2, /* --input-format, --scl, --sda and the like */
    TAKES_RULES = 4, /* --strict, --rule NAME=off|note|warning|error */
};

struct arguments;

struct command {
    const char *name;
    const char *operands; /* "INPUT LED" */
    const char *summary;
    size_t fewest_operands;
    size_t most_operands; /* SIZE_MAX for no limit */
    bool runs_a_program;  /* options end at the first operand */
    unsigned shared;      /* enum shared_options */
    const struct command_option *options;
    int (*run)(const struct arguments *arguments); /* returns the exit status */
    const char *details;                           /* a paragraph more for the help and the manual, or NULL */
    /* Called in place of `run` after a usage error, with the options that could be read. May be NULL. */
    void (*refused)(const struct arguments *arguments, const struct error *error);
};

/* A command line that fits its command. */
struct arguments {
    const struct command *command;
    char **words; /* all that follows the command's name, ending in NULL */
    size_t operand_count;
    char **operands;              /* ending in NULL */
    struct replay_options replay; /* from the shared options, with notices and progress going to standard error */
    enum severity severities[RULE_COUNT];
    bool is_strict;
    size_t given_count;
    struct given_option {
        const struct command_option *option;
        const char *value; /* "" for a switch */
    } * given;
};

/* Parses `words`, and runs the command or prints its help. Also sets up signals, and checks standard output at
 * the end. Returns the exit status.
 *
 * SIGINT, SIGTERM and SIGHUP remove temporary files and end the program; SIGPIPE does so with STATUS_TROUBLE.
 * A command that must outlive them installs its own handlers. */
int command_main(const struct command *command, char **words);

/* The last value given, or NULL. */
const char *option_value(const struct arguments *arguments, const char *name);
/* For a repeatable option: counts from 0 until NULL. */
const char *option_nth_value(const struct arguments *arguments, const char *name, size_t index);

/* These leave `value` alone if the option was not given. Errors name the option. */
bool option_moment(const struct arguments *arguments, const char *name, struct moment *value, struct error *error);
bool option_quantity(const struct arguments *arguments, const char *name, enum quantity quantity, uint64_t *value,
                     struct error *error);
bool option_number(const struct arguments *arguments, const char *name, uint64_t least, uint64_t most, uint64_t *value,
                   struct error *error);

/* Takes 2, 2x or 1/10. */
bool option_factor(const struct arguments *arguments, const char *name, double least, double most, double *value,
                   struct error *error);

/* "640x360", or "640", which leaves the height alone. */
bool size_parse(const char *text, int limit, int *width, int *height);

/* Prints the error on standard error, safely. Returns STATUS_TROUBLE. */
int trouble(const struct error *error);

/* Prints "is31sim: ..." on standard error, safely. */
void tell_user(const char *format, ...) PRINTF_LIKE(1);

/* The path of a file that ships beside the program, in the build tree or when installed: the window, the shim. */
bool companion_path(const char *name, char *path, size_t size, struct error *error);

#endif
