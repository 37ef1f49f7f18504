#include "frontend/golden/compare_options.h"

#include <string.h>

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

bool compare_options_read(struct compare_options *asked, const struct arguments *arguments, struct error *error)
{
    const bool is_timed = option_value(arguments, "every");
    const bool has_settle = option_value(arguments, "settle");
    *asked = (struct compare_options){.arguments = arguments,
                                      .has_mode = is_timed || has_settle,
                                      .mode = {is_timed ? SAMPLING_EVERY : SAMPLING_SETTLED, SETTLE_TIME, 0}};
    if (is_timed && has_settle) {
        return fail(error, "--every and --settle are two ways to pick frames: give one");
    }
    if (!option_quantity(arguments, is_timed ? "every" : "settle", QUANTITY_TIME, &asked->mode.time, error)) {
        return false;
    }
    if (is_timed && asked->mode.time == 0) {
        return fail(error, "--every: give a time above zero");
    }
    if (!is_timed && option_value(arguments, "until")) {
        return fail(error, "--until is for samples by time: give --every too");
    }
    return option_quantity(arguments, "until", QUANTITY_TIME, &asked->mode.at_least, error) &&
           parse_tolerances(arguments, &asked->tolerance, error);
}

struct mode choose_mode(const struct compare_options *asked, const struct frame_set *remembered)
{
    return asked->has_mode || !remembered ? asked->mode : remembered->mode;
}

static const char *mode_option(struct mode mode)
{
    return mode.sampling == SAMPLING_EVERY ? "--every" : "--settle";
}

bool check_mode(struct mode mode, const struct frame_set *golden, struct error *error)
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

struct replay_options choose_replay_options(const struct compare_options *asked, const struct frame_set *remembered)
{
    struct replay_options options = asked->arguments->replay;
    if (remembered) {
        const struct power_on power_on =
            option_value(asked->arguments, "power-on") ? options.setup.power_on : remembered->setup.power_on;
        if (options.setup.count == 0 && remembered->setup_is_from_options) {
            options.setup = remembered->setup;
        }
        options.setup.power_on = power_on;
        options.fallback = &remembered->setup;
    }
    return options;
}
