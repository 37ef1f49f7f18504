/* A parsed command line, and the values of its options. */
#ifndef FRONTEND_CLI_OPTIONS_H
#define FRONTEND_CLI_OPTIONS_H

#include "sim/units.h"
#include "traces/replay/replay.h"

struct command_option {
    const char *name;  /* without dashes; NULL ends a list */
    char letter;       /* or 0 */
    const char *value; /* "FILE", "text|csv"; NULL for a switch */
    const char *help;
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

/* The index of the name that --format gives, or else the extension of --output. `names` ends in NULL. */
bool option_format(const struct arguments *arguments, const char *const *names, unsigned *value, struct error *error);

/* "640x360", or "640", which leaves the height alone. */
bool size_parse(const char *text, int limit, int *width, int *height);

/* "250ms", "end" or "end+250ms". */
bool moment_parse(const char *text, struct moment *moment, struct error *error);

/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);

/* Refuses to replace a file of another kind, as `--junit *.trace` would when the file's name is forgotten. */
bool check_output_suffix(const struct arguments *arguments, const char *option, const char *suffix,
                         struct error *error);

#endif
