/* `diff`: holds the frames of one input or golden against those of another. */
#include "frontend/golden/board_paths.h"
#include "frontend/golden/compare_options.h"
#include "frontend/golden/difference.h"
#include "frontend/golden/golden_file.h"
#include "traces/io/safe_text.h"

#include <stdlib.h>
#include <string.h>

/* What is needed of a side before it is played. A pipe can be read only once, so nothing is learnt from one. Errors are
 * left for the real reading to report. */
struct preview {
    bool lacks_marks;   /* it is known to have none */
    struct setup setup; /* its own `chip` and `board` lines; board files are relative to the current directory */
};

static struct input *open_quietly(const char *path, struct input_options options)
{
    struct error ignored;
    options.notices = (struct notice_sink){0};
    return is_plain_file(path) ? input_open(path, &options, false, &ignored) : NULL;
}

/* By its name, or by its content. */
static bool file_is_golden(const char *path)
{
    if (text_ends_nocase(path, GOLDEN_SUFFIX)) {
        return true;
    }
    struct input *input = open_quietly(path, (struct input_options){0});
    if (!input) {
        return false;
    }
    struct error ignored;
    struct json_document *document = strcmp(input_format_name(input), "json") == 0 ? json_load(path, &ignored) : NULL;
    const bool is_golden = document && document_is_golden(document);
    json_destroy(document);
    input_close(input);
    return is_golden;
}

static enum sink_status take_event(void *context, const struct event *event, struct error *error)
{
    struct preview *preview = context;
    if (is_setup_event(event)) {
        return setup_add(&preview->setup, event->kind, event->text, error) ? SINK_MORE : SINK_FAILED;
    }
    preview->lacks_marks = preview->lacks_marks && event->kind != EVENT_MARK;
    return !preview->lacks_marks && event->kind == EVENT_TRANSFER ? SINK_ENOUGH : SINK_MORE;
}

static void preview_input(struct preview *preview, const char *path, const struct input_options *options)
{
    struct input *input = open_quietly(path, *options);
    *preview = (struct preview){.lacks_marks = input};
    if (!input) {
        return;
    }
    /* Only our own formats have marks and chips, so a long capture is not read twice. */
    struct error ignored;
    if (!input_is_capture(input) && !(input_read(input, (struct event_sink){take_event, preview}, &ignored) &&
                                      resolve_board_paths(&preview->setup, path, &ignored))) {
        preview->setup.count = 0;
    }
    input_close(input);
}

struct sides {
    struct compare_options asked;
    struct preview second; /* of B, if both sides are inputs */
    struct frame_set expected;
    struct frame_picker picker; /* of `expected`, if that is an input */
    struct frame_set actual_golden;
    struct comparison *comparison;
};

static bool load_expected(struct sides *sides, const char *path, const char *other_path,
                          const struct frame_set *other_golden, struct error *error)
{
    const struct mode mode = choose_mode(&sides->asked, other_golden);
    if (file_is_golden(path)) {
        return golden_load(&sides->expected, path, error) &&
               (!(other_golden || sides->asked.has_mode) || check_mode(mode, &sides->expected, error));
    }
    struct replay_options options = choose_replay_options(&sides->asked, other_golden);
    if (!other_golden) {
        preview_input(&sides->second, other_path, &options.input);
        options.fallback = &sides->second.setup;
    }
    sides->picker.ignores_marks = other_golden ? other_golden->mark_count == 0 : sides->second.lacks_marks;
    sides->expected.mode = mode;
    sides->picker.frames = &sides->expected;
    sides->picker.at_least_until = other_golden ? other_golden->until : 0;
    return frame_picker_run(&sides->picker, path, &options, error);
}

static bool compare_sides(struct sides *sides, const char *first, const char *second, struct error *error)
{
    if (strcmp(first, "-") == 0 && strcmp(second, "-") == 0) {
        return fail(error, "only one side can be standard input");
    }
    struct frame_set *golden = file_is_golden(second) ? &sides->actual_golden : NULL;
    if (golden &&
        !(golden_load(golden, second, error) && check_mode(choose_mode(&sides->asked, golden), golden, error))) {
        return false;
    }
    if (!load_expected(sides, first, second, golden, error)) {
        return false;
    }
    sides->comparison = comparison_create(&sides->expected, sides->asked.tolerance);
    if (!sides->comparison) {
        return fail(error, "out of memory");
    }
    sides->comparison->picker.ignores_marks = sides->expected.mark_count == 0;
    const struct replay_options options = choose_replay_options(&sides->asked, &sides->expected);
    return golden ? compare_golden(sides->comparison, golden, error)
                  : compare_input(sides->comparison, second, &options, (struct finding_sink){0}, error);
}

/* A capture has no marks, so they count only if both sides have some. Returns the side with none if just one has. */
static const struct frame_set *side_without_marks(const struct sides *sides)
{
    const struct comparison *comparison = sides->comparison;
    const bool is_first_marked = sides->expected.mark_count || sides->picker.has_ignored_marks;
    const bool is_second_marked = comparison->actual.mark_count || comparison->picker.has_ignored_marks;
    if (is_first_marked == is_second_marked) {
        return NULL;
    }
    return is_first_marked ? &comparison->actual : &sides->expected;
}

static enum exit_status report(const struct sides *sides, const char *second)
{
    const struct comparison *comparison = sides->comparison;
    const struct frame_set *unmarked = side_without_marks(sides);
    const bool has_passed = unmarked ? comparison->first.kind == DIFFERENCE_NONE : comparison_passed(comparison);
    enum exit_status status = has_passed ? STATUS_FINE : STATUS_FAILED;
    if (has_passed) {
        write_terminal_line(stdout, "%s and %s agree in %s", sides->expected.name, comparison->actual.name,
                            frame_count_text(&comparison->actual).text);
    } else {
        const char *given = option_value(sides->asked.arguments, "output");
        if (!report_difference(comparison, given ? given : picture_path_of(second).text, stdout) && given) {
            status = STATUS_ERROR;
        }
    }
    if (unmarked) {
        write_terminal_line(stdout, "%s: note: it has no marks, so those of the other side were left out",
                            unmarked->name);
    }
    write_advice(comparison->picker.blind_spot ? &comparison->picker : &sides->picker, stdout);
    return status;
}

static int run(const struct arguments *arguments)
{
    struct error error = {"out of memory"};
    struct sides *sides = calloc(1, sizeof *sides);
    if (!sides) {
        return print_error(&error);
    }
    const bool is_compared = compare_options_read(&sides->asked, arguments, &error) &&
                             check_output_suffix(arguments, "output", ".png", &error) &&
                             compare_sides(sides, arguments->operands[0], arguments->operands[1], &error);
    const int status = is_compared ? (int)report(sides, arguments->operands[1]) : print_error(&error);
    comparison_destroy(sides->comparison);
    frame_picker_release(&sides->picker);
    frame_set_release(&sides->expected);
    frame_set_release(&sides->actual_golden);
    free(sides);
    return status;
}

static const struct command_option options[] = {
    COMPARISON_OPTIONS,
    {"output", 'o', "FILE.png", "Where to save the picture of a difference (default B.diff.png)"},
    {0},
};

const struct command diff_command = {
    .name = "diff",
    .operands = "A B",
    .summary = "Compare the frames of two inputs or goldens",
    .fewest_operands = 2,
    .most_operands = 2,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options = options,
    .run = run,
    .details = "A is what is expected. Frames are picked as for the test command. A side that names no chips gets the "
               "other's. Marks count only if both sides have some.",
};
