/* `test`: holds inputs against their goldens, or writes those. */
#include "frontend/golden/compare_options.h"
#include "frontend/golden/difference.h"
#include "frontend/golden/golden_file.h"
#include "frontend/golden/junit.h"
#include "frontend/report/findings.h"
#include "traces/io/output_file.h"
#include "traces/io/overwrite_guard.h"
#include "traces/io/safe_text.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The test of one input. */
struct golden_test {
    const struct compare_options *asked;
    const char *input;
    char golden_path[PATH_MAX + sizeof GOLDEN_SUFFIX];
    struct picture_path picture_path;
    bool has_golden;
    struct frame_set golden;
    struct finding_log findings;
    struct frame_picker picker; /* for --update */
    FILE *report;
    struct error error;
};

static void choose_paths(struct golden_test *test)
{
    const char *given = option_value(test->asked->arguments, "golden");
    text_append(test->golden_path, sizeof test->golden_path, "%s%s", given ? given : test->input,
                given ? "" : GOLDEN_SUFFIX);
    test->picture_path = picture_path_of(test->input);
}

/* A failed `expect` fails the test too, as does any warning under --strict. */
static enum exit_status report_findings(const struct golden_test *test, const char *name)
{
    const enum severity least = test->asked->arguments->is_strict ? SEVERITY_WARNING : SEVERITY_ERROR;
    for (size_t i = 0; i < test->findings.count; i++) {
        if (test->findings.entries[i].severity >= least) {
            print_finding(test->report, &test->findings.entries[i], name);
        }
    }
    return findings_fail(&test->findings, test->asked->arguments->is_strict) ? STATUS_FAILED : STATUS_FINE;
}

static enum exit_status update(struct golden_test *test)
{
    const struct frame_set *remembered = test->has_golden ? &test->golden : NULL;
    const struct replay_options options = choose_replay_options(test->asked, remembered);
    struct frame_set frames = {.mode = choose_mode(test->asked, remembered)};
    struct frame_picker *picker = &test->picker;
    picker->frames = &frames;
    picker->findings = finding_log_sink(&test->findings);
    enum exit_status status = STATUS_ERROR;
    if (frame_picker_run(picker, test->input, &options, &test->error)) {
        status = report_findings(test, frames.name);
    }
    if (status == STATUS_FAILED) {
        write_terminal_line(test->report, "  %s was not written", test->golden_path);
    } else if (status == STATUS_FINE && golden_save(&frames, picker->replay.board, test->golden_path, &test->error)) {
        write_terminal_line(test->report, "wrote %s: %s", test->golden_path, frame_count_text(&frames).text);
        write_advice(picker, test->report);
        output_remove(test->picture_path.text);
    } else {
        status = STATUS_ERROR;
    }
    frame_picker_release(picker);
    frame_set_release(&frames);
    return status;
}

static enum exit_status report_comparison(const struct golden_test *test, const struct comparison *comparison)
{
    if (!comparison_passed(comparison)) {
        report_difference(comparison, test->picture_path.text, test->report);
        report_findings(test, comparison->actual.name);
        write_advice(&comparison->picker, test->report);
        return STATUS_FAILED;
    }
    output_remove(test->picture_path.text);
    const enum exit_status status = report_findings(test, comparison->actual.name);
    if (status == STATUS_FINE) {
        write_terminal_line(test->report, "%s: %s", comparison->actual.name,
                            frame_count_text(&comparison->actual).text);
    }
    return status;
}

static enum exit_status compare(struct golden_test *test)
{
    if (!test->has_golden) {
        write_terminal_line(test->report, "%s has no golden: --update writes %s", test->input, test->golden_path);
        return STATUS_FAILED;
    }
    if (!check_mode(choose_mode(test->asked, &test->golden), &test->golden, &test->error)) {
        return STATUS_ERROR;
    }
    const struct replay_options options = choose_replay_options(test->asked, &test->golden);
    struct comparison *comparison = comparison_create(&test->golden, test->asked->tolerance);
    enum exit_status status = STATUS_ERROR;
    if (!comparison) {
        error_set(&test->error, "out of memory");
    } else if (compare_input(comparison, test->input, &options, finding_log_sink(&test->findings), &test->error)) {
        status = report_comparison(test, comparison);
    }
    comparison_destroy(comparison);
    return status;
}

/* Ahead of the look for its golden, since a missing golden is a failure and a missing input is an error. */
static bool check_readable(const char *input, struct error *error)
{
    struct stat status;
    if (strcmp(input, "-") == 0) {
        return true;
    }
    if (access(input, R_OK) != 0 || stat(input, &status) != 0) {
        return fail(error, "%s: %s", input, strerror(errno));
    }
    return !S_ISDIR(status.st_mode) || fail(error, "%s is a folder: name the inputs in it, as FOLDER/* does", input);
}

static enum exit_status run_test(struct golden_test *test)
{
    const struct arguments *arguments = test->asked->arguments;
    const bool is_update = option_value(arguments, "update");
    if (!check_readable(test->input, &test->error)) {
        return STATUS_ERROR;
    }
    choose_paths(test);
    finding_log_init(&test->findings, arguments->severities);
    test->has_golden = access(test->golden_path, F_OK) == 0;
    if (test->has_golden && !golden_load(&test->golden, test->golden_path, &test->error)) {
        text_append(test->error.text, sizeof test->error.text, "%s",
                    is_update ? "; to start afresh, delete the file" : "");
        return STATUS_ERROR;
    }
    if (is_update) {
        guard_exempt(test->golden_path);
    }
    return is_update ? update(test) : compare(test);
}

static struct test_result test_input(const struct compare_options *asked, const char *input)
{
    struct test_result result = {.input = input, .status = STATUS_ERROR};
    size_t size = 0;
    struct golden_test *test = calloc(1, sizeof *test);
    FILE *report = test ? open_memstream(&result.text, &size) : NULL;
    if (!report) {
        tell_user("out of memory");
        free(test);
        return result;
    }
    test->asked = asked;
    test->input = input;
    test->report = report;
    const sim_time start = wall_clock();
    result.status = run_test(test);
    result.duration = wall_clock() - start;
    if (result.status == STATUS_ERROR) {
        print_error(&test->error);
        write_terminal_line(report, "%s", test->error.text);
    }
    if (fclose(report) == 0 && result.status != STATUS_ERROR) {
        (void)printf("%s %s", result.status == STATUS_FINE ? "ok  " : "FAIL", result.text);
        (void)fflush(stdout);
    }
    frame_set_release(&test->golden);
    free(test);
    return result;
}

/* These turn up when a shell pattern names a whole folder. */
static bool is_our_own_output(const char *path)
{
    return text_ends_nocase(path, GOLDEN_SUFFIX) || text_ends_nocase(path, PICTURE_SUFFIX);
}

static bool check_operands(const struct arguments *arguments, struct error *error)
{
    const bool names_golden = option_value(arguments, "golden");
    size_t count = 0;
    for (char **operand = arguments->operands; *operand; operand++) {
        if (strcmp(*operand, "-") == 0 && !names_golden) {
            return fail(error, "standard input has no golden beside it: give --golden FILE");
        }
        if (text_ends_nocase(*operand, PICTURE_SUFFIX)) {
            guard_exempt(*operand); /* it is passed over, not read */
        }
        count += !is_our_own_output(*operand);
    }
    if (count > 1 && names_golden && option_value(arguments, "update")) {
        return fail(error, "--golden with --update takes one input");
    }
    return count > 0 || fail(error, "give the input, not its golden; 'is31sim diff' compares goldens");
}

/* Without this the last passing report would stay in place, and CI would show that. */
static void report_refusal(const struct arguments *arguments, const struct error *error)
{
    struct error cause = *error;
    struct error ignored;
    const struct test_result result = {.input = "is31sim test", .status = STATUS_ERROR, .text = cause.text};
    const char *path = option_value(arguments, "junit");
    if (path && check_output_suffix(arguments, "junit", ".xml", &ignored)) {
        (void)junit_save(&result, 1, path, &ignored);
    }
}

static int run(const struct arguments *arguments)
{
    struct compare_options asked;
    struct error error;
    if (!compare_options_read(&asked, arguments, &error) || !check_operands(arguments, &error) ||
        !check_output_suffix(arguments, "junit", ".xml", &error)) {
        report_refusal(arguments, &error);
        return print_error(&error);
    }
    struct test_result *results = calloc(arguments->operand_count, sizeof *results);
    if (!results) {
        return print_error(&(struct error){"out of memory"});
    }
    size_t count = 0;
    for (char **operand = arguments->operands; *operand; operand++) {
        if (!is_our_own_output(*operand)) {
            results[count++] = test_input(&asked, *operand);
        }
    }
    const size_t failed = count_results(results, count, STATUS_FAILED);
    const size_t errors = count_results(results, count, STATUS_ERROR);
    if (count > 1) {
        (void)printf("%zu inputs: %zu ok, %zu failed", count, count - failed - errors, failed);
        (void)(errors ? printf(", %zu could not be tested\n", errors) : putchar('\n'));
    }
    int status = errors ? STATUS_ERROR : failed ? STATUS_FAILED : STATUS_FINE;
    const char *junit_path = option_value(arguments, "junit");
    if (junit_path && !junit_save(results, count, junit_path, &error)) {
        status = print_error(&error);
    }
    for (size_t i = 0; i < count; i++) {
        free(results[i].text);
    }
    free(results);
    return status;
}

static const struct command_option options[] = {
    {"update", 0, NULL, "Write each input's golden instead of comparing with it"},
    COMPARISON_OPTIONS,
    {"golden", 0, "FILE", "Use this golden instead of INPUT.golden.json"},
    {"junit", 0, "FILE", "Also write the results as JUnit XML"},
    {0},
};

const struct command test_command = {
    .name = "test",
    .operands = "INPUT...",
    .summary = "Compare each input's frames with its golden, or write that",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .shared = TAKES_SETUP | TAKES_INPUT | TAKES_RULES,
    .options = options,
    .run = run,
    .refused = report_refusal,
    .details = "The frames are the distinct settled pictures, the marks and the last frame, in order and without "
               "regard to time. A golden remembers its chips and its mode. A failure saves INPUT.diff.png.",
};
