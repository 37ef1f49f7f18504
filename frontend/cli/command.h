/* What a command of the program is made of. Help, the manual page and completion come from these tables. */
#ifndef FRONTEND_CLI_COMMAND_H
#define FRONTEND_CLI_COMMAND_H

#include "frontend/cli/companion.h"
#include "frontend/cli/options.h"
#include "frontend/cli/terminal.h"

/* The shared options that a command takes as well as its own. */
enum shared_options {
    TAKES_SETUP = 1, /* --chip, --board, --power-on */
    TAKES_INPUT = 2, /* --input-format, --scl, --sda and the like */
    TAKES_RULES = 4, /* --strict, --rule NAME=off|note|warning|error */
};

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

/* Parses `words`, and runs the command or prints its help. Also sets up signals, and checks standard output at
 * the end. Returns the exit status. */
int command_main(const struct command *command, char **words);

#endif
