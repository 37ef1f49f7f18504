#include "frontend/window/state/view_options.h"

static bool read_size(const char *text, struct size *size, struct error *error)
{
    if (text && (!size_parse(text, IMAGE_SIDE_LIMIT, &size->width, &size->height) ||
                 size->width < SMALLEST_WINDOW.width || size->height < SMALLEST_WINDOW.height)) {
        return fail(error, "--size: '%s' is not a size from %dx%d to %dx%d", text, SMALLEST_WINDOW.width,
                    SMALLEST_WINDOW.height, IMAGE_SIDE_LIMIT, IMAGE_SIDE_LIMIT);
    }
    return true;
}

static bool check_mode(const struct arguments *arguments, bool is_live, struct error *error)
{
    static const char *const live_only[] = {"save", "time", "nack", "name"};
    static const char *const replay_only[] = {"at", "loop"};
    if (is_live && arguments->operand_count > 0) {
        return fail(error, "view takes an INPUT or --listen, not both");
    }
    for (size_t i = 0; i < (is_live ? COUNT_OF(replay_only) : COUNT_OF(live_only)); i++) {
        const char *name = is_live ? replay_only[i] : live_only[i];
        if (option_value(arguments, name)) {
            return fail(error, "--%s %s --listen", name, is_live ? "does not go with" : "needs");
        }
    }
    return true;
}

bool view_options_read(struct view_options *options, const struct arguments *arguments, struct error *error)
{
    *options = (struct view_options){
        .viewer = {.replay = &arguments->replay,
                   .severities = arguments->severities,
                   .speed = 1,
                   .loops = option_value(arguments, "loop") != NULL},
        .has_moment = option_value(arguments, "at") != NULL,
        .font = option_value(arguments, "font"),
        .is_live = option_value(arguments, "listen") != NULL,
        .prints_stats = option_value(arguments, "stats") != NULL,
    };
    double gain = 1;
    const bool is_read = check_mode(arguments, options->is_live, error) &&
                         option_moment(arguments, "at", &options->moment, error) &&
                         option_factor(arguments, "speed", 1e-6, 100, &options->viewer.speed, error) &&
                         option_factor(arguments, "gain", 0.01, 10000, &gain, error) &&
                         option_factor(arguments, "scale", SMALLEST_SCALE, LARGEST_SCALE, &options->scale, error) &&
                         read_size(option_value(arguments, "size"), &options->size, error);
    options->viewer.gain = (float)gain;
    return is_read;
}
