/* `frame`: one frame, as text, CSV, JSON or PNG. */
#include "frontend/picture/canvas.h"
#include "frontend/picture/sampler.h"
#include "frontend/picture/terminal.h"
#include "traces/io/output_file.h"

#include <unistd.h>

enum format { FORMAT_TEXT, FORMAT_CSV, FORMAT_JSON, FORMAT_PNG, FORMAT_UNKNOWN };

static bool choose_format(const struct arguments *arguments, const char *path, enum format *format, struct error *error)
{
    static const char *const names[] = {"text", "csv", "json", "png", NULL};
    const bool is_text = !path || !*path_extension(path) || text_ends_nocase(path, ".txt");
    unsigned chosen = is_text ? FORMAT_TEXT : FORMAT_UNKNOWN;
    if (!option_format(arguments, names, &chosen, error)) {
        return false;
    }
    *format = (enum format)chosen;
    return chosen != FORMAT_UNKNOWN || fail(error, "-o %s: use .txt, .csv, .json or .png, or give --format", path);
}

static bool write_text(const struct frame *frame, float gain, FILE *stream, struct error *error)
{
    struct text_style style = text_style_of(stream, gain);
    style.rows = 0;
    style.columns = style.colors == COLORS_NONE ? 0 : style.columns;
    struct lamps *lamps = lamps_create(frame->board);
    const bool is_written = lamps && frame_write_text(frame, lamps, &style, stream);
    if (is_written && style.colors == COLORS_NONE) {
        write_text_legend(lamps, gain, stream);
    }
    lamps_destroy(lamps);
    return is_written || fail(error, "out of memory");
}

static bool write_png(const struct frame *frame, struct look look, FILE *stream, struct error *error)
{
    if (isatty(fileno(stream))) {
        return fail(error, "a PNG is not for a terminal: give -o FILE.png");
    }
    struct canvas canvas;
    bool is_written = canvas_open(&canvas, frame->board, look, error);
    if (is_written) {
        renderer_draw(canvas.renderer, frame->nanoamps, &canvas.image);
        is_written = image_write_png(&canvas.image, stream, error);
    }
    canvas_close(&canvas);
    return is_written;
}

static bool save(const struct frame *frame, enum format format, struct look look, const char *path, struct error *error)
{
    struct output_file file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    bool is_written = true;
    if (format == FORMAT_CSV) {
        frame_write_csv(frame, file.stream);
    } else if (format == FORMAT_JSON) {
        frame_write_json(frame, false, file.stream);
    } else if (format == FORMAT_PNG) {
        is_written = write_png(frame, look, file.stream, error);
    } else {
        is_written = write_text(frame, look.gain, file.stream, error);
    }
    return output_finish(&file, is_written, error);
}

/* The sampler takes no other frame, so this one's levels stay where they are. */
static bool keep(void *context, const struct frame *frame, const struct sim *sim, struct error *error)
{
    (void)sim, (void)error;
    *(struct frame *)context = *frame;
    return true;
}

static int run(const struct arguments *arguments)
{
    const char *path = option_value(arguments, "output");
    struct frame frame = {0};
    struct sampler sampler = {.schedule = {.from.from_end = true, .step = EXPOSURE_LIMIT}, .sink = {keep, &frame}};
    enum format format;
    struct look look;
    struct error error;
    if (!choose_format(arguments, path, &format, &error) ||
        !option_moment(arguments, "at", &sampler.schedule.from, &error) ||
        !option_exposure(arguments, &sampler.schedule.exposure, &error) || !option_look(arguments, &look, &error)) {
        return print_error(&error);
    }
    sampler.schedule.to = sampler.schedule.from;

    struct replay replay;
    const bool is_saved = sampler_replay(&sampler, &replay, arguments->operands[0], &arguments->replay, &error) &&
                          sampler_finish(&sampler, replay.sim, &error) && save(&frame, format, look, path, &error);
    replay_close(&replay);
    sampler_release(&sampler);
    return is_saved ? STATUS_FINE : print_error(&error);
}

static const struct command_option options[] = {
    {"at", 0, "TIME", "The moment: 1.5s, end (the default) or end+250ms"},
    {"exposure", 0, "TIME", "Average the true pulses over this long, as a camera does"},
    {"format", 0, "text|csv|json|png", "By default from the output's extension, or text"},
    {"output", 'o', "FILE", "Write here instead of to standard output"},
    OPTION_SIZE,
    OPTION_GAIN,
    {0},
};

const struct command frame_command = {
    .name = "frame",
    .operands = "INPUT",
    .summary = "Show one frame, or write it as CSV, JSON or PNG",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options = options,
    .run = run,
};
