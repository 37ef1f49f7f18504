#include "frontend/golden/request.h"

#include "frontend/golden/difference_picture.h"
#include "frontend/golden/difference_text.h"

#include <string.h>
#include <sys/stat.h>

static bool parse_tolerances(const struct arguments *arguments, struct tolerance *tolerance, struct error *error)
{
    const char *text;
    for (size_t i = 0; (text = option_nth_value(arguments, "tolerance", i)); i++) {
        const bool is_valid = strchr(text, '%') ? quantity_parse(QUANTITY_SHARE, text, &tolerance->ppm, error) &&
                                                      tolerance->ppm <= 1000000
                                                : quantity_parse(QUANTITY_CURRENT, text, &tolerance->nanoamps, error);
        if (!is_valid) {
            return fail(error, "--tolerance %s: give a share up to 100%%, such as 2%%, or a current, such as 5uA",
                        text);
        }
    }
    return true;
}

bool request_parse(struct request *request, const struct arguments *arguments, struct error *error)
{
    const bool is_timed = option_value(arguments, "every");
    const bool has_settle = option_value(arguments, "settle");
    *request = (struct request){.arguments = arguments,
                                .has_mode = is_timed || has_settle,
                                .mode = {is_timed ? SAMPLING_EVERY : SAMPLING_SETTLED, SETTLE_TIME, 0}};
    if (is_timed && has_settle) {
        return fail(error, "--every and --settle are two ways to pick frames: give one");
    }
    if (!option_quantity(arguments, is_timed ? "every" : "settle", QUANTITY_TIME, &request->mode.time, error)) {
        return false;
    }
    if (is_timed && request->mode.time == 0) {
        return fail(error, "--every: give a time above zero");
    }
    if (!is_timed && option_value(arguments, "until")) {
        return fail(error, "--until is for samples by time: give --every too");
    }
    return option_quantity(arguments, "until", QUANTITY_TIME, &request->mode.at_least, error) &&
           parse_tolerances(arguments, &request->tolerance, error);
}

struct mode request_mode(const struct request *request, const struct recording *remembered)
{
    return request->has_mode || !remembered ? request->mode : remembered->mode;
}

static const char *mode_option(struct mode mode)
{
    return mode.sampling == SAMPLING_EVERY ? "--every" : "--settle";
}

bool check_mode(struct mode mode, const struct recording *golden, struct error *error)
{
    if (golden->mode.sampling == SAMPLING_EVERY && mode.at_least > golden->until) {
        return fail(error, "%s ends at %s, before --until %s: 'is31sim test --update' makes it anew", golden->name,
                    quantity_exact(QUANTITY_TIME, golden->until).text,
                    quantity_exact(QUANTITY_TIME, mode.at_least).text);
    }
    return (mode.sampling == golden->mode.sampling && mode.time == golden->mode.time) ||
           fail(error, "%s was made with %s %s, not %s %s: 'is31sim test --update' makes it anew", golden->name,
                mode_option(golden->mode), quantity_exact(QUANTITY_TIME, golden->mode.time).text, mode_option(mode),
                quantity_exact(QUANTITY_TIME, mode.time).text);
}

struct replay_options request_replay_options(const struct request *request, const struct recording *remembered)
{
    struct replay_options options = request->arguments->replay;
    if (remembered) {
        const struct power_on power_on =
            option_value(request->arguments, "power-on") ? options.setup.power_on : remembered->setup.power_on;
        if (options.setup.count == 0 && remembered->setup_is_from_options) {
            options.setup = remembered->setup;
        }
        options.setup.power_on = power_on;
        options.fallback = &remembered->setup;
    }
    return options;
}

bool report_difference(const struct comparison *comparison, const char *picture_path, FILE *stream)
{
    write_difference(comparison, stream);
    struct error error;
    if (!difference_has_picture(comparison)) {
        return true;
    }
    if (!save_difference_picture(comparison, picture_path, &error)) {
        write_safe_line(stream, "  the picture could not be saved: %s", error.text);
        return false;
    }
    write_safe_line(stream, "  expected, actual and difference: %s", picture_path);
    return true;
}

void advise(const struct recorder *recorder, FILE *stream)
{
    if (recorder->blind_spot) {
        write_safe_line(stream, "%s: note: %s", recorder->replay.name, blind_spot_advice(recorder->blind_spot));
    }
}

bool has_suffix(const char *path, const char *suffix)
{
    return strlen(path) >= strlen(suffix) && text_equal_nocase(path + strlen(path) - strlen(suffix), suffix);
}

bool check_output(const struct arguments *arguments, const char *option, const char *suffix, struct error *error)
{
    const char *path = option_value(arguments, option);
    struct stat status;
    const bool has_contents = path && lstat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    return !has_contents || has_suffix(path, suffix) ||
           fail(error, "--%s would replace %s, which is not a %s file", option, path, suffix);
}
