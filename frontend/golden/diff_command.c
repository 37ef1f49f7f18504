/* `diff`: holds the frames of one input or golden against those of another. */
#include "frontend/golden/difference_picture.h"
#include "frontend/golden/difference_text.h"
#include "frontend/golden/golden_file.h"
#include "frontend/golden/preview.h"
#include "frontend/golden/request.h"

#include <stdlib.h>
#include <string.h>

struct sides {
    struct request request;
    struct preview second; /* of B, if both sides are inputs */
    struct recording expected;
    struct recorder recorder; /* of `expected`, if that is an input */
    struct recording actual_golden;
    struct comparison *comparison;
};

static bool load_expected(struct sides *sides, const char *path, const char *other_path,
                          const struct recording *other_golden, struct error *error)
{
    const struct mode mode = request_mode(&sides->request, other_golden);
    if (file_is_golden(path)) {
        return golden_load(&sides->expected, path, error) &&
               (!(other_golden || sides->request.has_mode) || check_mode(mode, &sides->expected, error));
    }
    struct replay_options options = request_replay_options(&sides->request, other_golden);
    if (!other_golden) {
        preview_input(&sides->second, other_path, &options.input);
        options.fallback = &sides->second.setup;
    }
    sides->recorder.ignores_marks = other_golden ? other_golden->mark_count == 0 : sides->second.lacks_marks;
    sides->expected.mode = mode;
    sides->recorder.recording = &sides->expected;
    sides->recorder.at_least_until = other_golden ? other_golden->until : 0;
    return recorder_run(&sides->recorder, path, &options, error);
}

static bool compare_sides(struct sides *sides, const char *first, const char *second, struct error *error)
{
    if (strcmp(first, "-") == 0 && strcmp(second, "-") == 0) {
        return fail(error, "only one side can be standard input");
    }
    struct recording *golden = file_is_golden(second) ? &sides->actual_golden : NULL;
    if (golden &&
        !(golden_load(golden, second, error) && check_mode(request_mode(&sides->request, golden), golden, error))) {
        return false;
    }
    if (!load_expected(sides, first, second, golden, error)) {
        return false;
    }
    sides->comparison = comparison_create(&sides->expected, sides->request.tolerance);
    if (!sides->comparison) {
        return fail(error, "out of memory");
    }
    sides->comparison->recorder.ignores_marks = sides->expected.mark_count == 0;
    const struct replay_options options = request_replay_options(&sides->request, &sides->expected);
    return golden ? compare_golden(sides->comparison, golden, error)
                  : compare_input(sides->comparison, second, &options, (struct finding_sink){0}, error);
}

/* A capture has no marks, so they count only if both sides have some. Returns the side with none if just one has. */
static const struct recording *side_without_marks(const struct sides *sides)
{
    const struct comparison *comparison = sides->comparison;
    const bool is_first_marked = sides->expected.mark_count || sides->recorder.has_ignored_marks;
    const bool is_second_marked = comparison->actual.mark_count || comparison->recorder.has_ignored_marks;
    if (is_first_marked == is_second_marked) {
        return NULL;
    }
    return is_first_marked ? &comparison->actual : &sides->expected;
}

static enum exit_status report(const struct sides *sides, const char *second)
{
    const struct comparison *comparison = sides->comparison;
    const struct recording *unmarked = side_without_marks(sides);
    const bool has_passed = unmarked ? comparison->first.kind == DIFFERENCE_NONE : comparison_passed(comparison);
    enum exit_status status = has_passed ? STATUS_FINE : STATUS_FAILED;
    if (has_passed) {
        write_safe_line(stdout, "%s and %s agree in %s", sides->expected.name, comparison->actual.name,
                        frame_count_text(&comparison->actual).text);
    } else {
        const char *given = option_value(sides->request.arguments, "output");
        if (!report_difference(comparison, given ? given : picture_path_of(second).text, stdout) && given) {
            status = STATUS_ERROR;
        }
    }
    if (unmarked) {
        write_safe_line(stdout, "%s: note: it has no marks, so those of the other side were left out", unmarked->name);
    }
    advise(comparison->recorder.blind_spot ? &comparison->recorder : &sides->recorder, stdout);
    return status;
}

static int run(const struct arguments *arguments)
{
    struct error error = {"out of memory"};
    struct sides *sides = calloc(1, sizeof *sides);
    if (!sides) {
        return print_error(&error);
    }
    const bool is_compared = request_parse(&sides->request, arguments, &error) &&
                             check_output(arguments, "output", ".png", &error) &&
                             compare_sides(sides, arguments->operands[0], arguments->operands[1], &error);
    const int status = is_compared ? (int)report(sides, arguments->operands[1]) : print_error(&error);
    comparison_destroy(sides->comparison);
    recorder_release(&sides->recorder);
    recording_release(&sides->expected);
    recording_release(&sides->actual_golden);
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
