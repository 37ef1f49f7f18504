#include "frontend/cli/options.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

const char *option_value(const struct arguments *arguments, const char *name)
{
    for (size_t i = arguments->given_count; i-- > 0;) {
        if (strcmp(arguments->given[i].option->name, name) == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

const char *option_nth_value(const struct arguments *arguments, const char *name, size_t index)
{
    for (size_t i = 0; i < arguments->given_count; i++) {
        if (strcmp(arguments->given[i].option->name, name) == 0 && index-- == 0) {
            return arguments->given[i].value;
        }
    }
    return NULL;
}

static bool blame_option(const char *name, struct error *error)
{
    error_prefix(error, "--%s: ", name);
    return false;
}

bool moment_parse(const char *text, struct moment *moment, struct error *error)
{
    const char *rest = text_after_nocase(text, "end");
    *moment = (struct moment){.from_end = rest != NULL};
    if (!rest) {
        return quantity_parse(QUANTITY_TIME, text, &moment->offset, error);
    }
    if (*rest && *rest != '+') {
        return fail(error, "'%.40s' is not a moment: write it like 250ms, end or end+250ms", text);
    }
    return !*rest || quantity_parse(QUANTITY_TIME, rest + 1, &moment->offset, error);
}

bool option_moment(const struct arguments *arguments, const char *name, struct moment *value, struct error *error)
{
    const char *text = option_value(arguments, name);
    return !text || moment_parse(text, value, error) || blame_option(name, error);
}

bool option_quantity(const struct arguments *arguments, const char *name, enum quantity quantity, uint64_t *value,
                     struct error *error)
{
    const char *text = option_value(arguments, name);
    return !text || quantity_parse(quantity, text, value, error) || blame_option(name, error);
}

bool option_number(const struct arguments *arguments, const char *name, uint64_t least, uint64_t most, uint64_t *value,
                   struct error *error)
{
    const char *text = option_value(arguments, name);
    if (!text) {
        return true;
    }
    uint64_t number = 0;
    if (!parse_whole(text, most, &number) || number < least) {
        return fail(error, "--%s: '%.40s' is not a whole number from %" PRIu64 " to %" PRIu64, name, text, least, most);
    }
    *value = number;
    return true;
}

bool option_factor(const struct arguments *arguments, const char *name, double least, double most, double *value,
                   struct error *error)
{
    const char *text = option_value(arguments, name);
    if (!text) {
        return true;
    }
    char *end = NULL;
    *value = strtod(text, &end);
    if (*end == '/') {
        const double divisor = strtod(end + 1, &end);
        *value = divisor > 0 ? *value / divisor : 0;
    }
    return ((!*end || text_equal_nocase(end, "x")) && *value >= least && *value <= most) ||
           fail(error, "--%s: '%.40s' will not do: give a number from %g to %g", name, text, least, most);
}

bool option_format(const struct arguments *arguments, const char *const *names, unsigned *value, struct error *error)
{
    const char *given = option_value(arguments, "format");
    const char *path = option_value(arguments, "output");
    const char *name = given ? given : path_extension(path ? path : "");
    char choices[80] = "";
    for (unsigned i = 0; names[i]; i++) {
        if (text_equal_nocase(name, names[i])) {
            *value = i;
            return true;
        }
        text_append(choices, sizeof choices, "%s%s", i == 0 ? "" : names[i + 1] ? ", " : " and ", names[i]);
    }
    return !given || fail(error, "--format: '%.40s' will not do: the formats are %s", given, choices);
}

/* Returns what follows, or NULL. */
static const char *read_side(const char *text, int limit, int *side)
{
    uint64_t number = 0;
    const char *rest = read_digits(text, 10, (uint64_t)limit, &number);
    *side = (int)number;
    return number > 0 ? rest : NULL;
}

bool size_parse(const char *text, int limit, int *width, int *height)
{
    const char *rest = read_side(text, limit, width);
    if (rest && (*rest == 'x' || *rest == 'X')) {
        rest = read_side(rest + 1, limit, height);
    }
    return rest && !*rest;
}

bool check_output_suffix(const struct arguments *arguments, const char *option, const char *suffix, struct error *error)
{
    const char *path = option_value(arguments, option);
    struct stat status;
    const bool has_contents = path && lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    return !has_contents || text_ends_nocase(path, suffix) ||
           fail(error, "--%s would replace %s, which is not a %s file", option, path, suffix);
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}
