#include "frontend/cli/options.h"

#include <errno.h>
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
    char *rest;
    errno = 0;
    const uint64_t number = strtoull(text, &rest, 10);
    if (*text < '0' || *text > '9' || *rest || errno || number < least || number > most) {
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

static bool take_side(const char **text, int limit, int *side)
{
    const size_t length = strspn(*text, "0123456789");
    *side = length > 0 && length < 6 ? (int)strtol(*text, NULL, 10) : 0;
    *text += length;
    return *side >= 1 && *side <= limit;
}

bool size_parse(const char *text, int limit, int *width, int *height)
{
    if (!take_side(&text, limit, width)) {
        return false;
    }
    const char *rest = text_after_nocase(text, "x");
    return rest ? take_side(&rest, limit, height) && !*rest : !*text;
}

bool has_suffix(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) && text_equal_nocase(path + strlen(path) - strlen(suffix), suffix);
}

bool check_output_suffix(const struct arguments *arguments, const char *option, const char *suffix, struct error *error)
{
    const char *path = option_value(arguments, option);
    struct stat status;
    const bool has_contents = path && lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    return !has_contents || has_suffix(path, suffix) ||
           fail(error, "--%s would replace %s, which is not a %s file", option, path, suffix);
}

const char *path_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && !strchr(dot, '/') ? dot + 1 : "";
}
