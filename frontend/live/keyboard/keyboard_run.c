#include "frontend/live/keyboard/keyboard_run.h"

#include "chips/catalogue.h"
#include "frontend/report/findings.h"
#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define LONGEST_CHECK (600 * SECOND)     /* a driver may retry for ever */
#define LONGEST_RECORDING (120 * SECOND) /* it is held in memory */

/* ---- The board ---- */

static bool write_board(const struct keyboard_run *run, enum half half, const char *path, struct error *error)
{
    struct output_file file;
    if (!output_open(&file, path, error)) {
        return false;
    }
    layout_write_board(&run->layout, half, file.stream);
    return output_commit(&file, error);
}

bool keyboard_run_save_board(struct keyboard_run *run, struct error *error)
{
    const char *save = run->host.server.save;
    const char *given = option_value(run->arguments, "save-board");
    if (!given && !save) {
        return true;
    }
    const char *dot = given ? NULL : strrchr(basename(save), '.');
    const struct tree_path path =
        given ? path_of("%s", given)
              : path_of("%.*s.board.json", (int)(dot ? (size_t)(dot - save) : strlen(save)), save);
    if (!guard_check(save, error) || !write_board(run, run->half, path.text, error)) {
        return false;
    }
    if (!given) {
        tell_user("the trace needs its board file, which is now %s", path.text);
    }
    if (save && is_file(path.text) && !realpath(path.text, run->saved_board.text)) {
        return fail(error, "%s: %s", path.text, strerror(errno));
    }
    return true;
}

static bool set_up_half(struct keyboard_run *run, enum half half, struct error *error)
{
    const bool is_saved = half == run->half && run->saved_board.text[0];
    const struct tree_path path =
        is_saved ? run->saved_board : path_of("%s/%s.json", run->build.folder.path, half_name(half));
    run->report.label = run->lighting.is_split ? path_of("%s, %s half", run->keyboard->name.text, half_name(half))
                                               : run->keyboard->name;
    run->setup = (struct setup){0};
    run->host.server.setup = &run->setup;
    run->host.server.save = half == run->half ? option_value(run->arguments, "save") : NULL;
    return (is_saved || write_board(run, half, path.text, error)) &&
           setup_add(&run->setup, EVENT_BOARD, path.text, error);
}

/* ---- Running ---- */

/* For each LED of the board, the key that a click on it presses. */
static void add_keys(const struct keyboard_run *run, enum half half, struct command_line *line)
{
    for (size_t i = 0; i < run->lighting.led_count; i++) {
        const struct qmk_led *led = &run->lighting.leds[i];
        const struct qmk_key *key = run->layout.keys[i];
        for (size_t color = 0; led->half == half && color < run->lighting.color_count; color++) {
            if (led->owns[color]) {
                command_line_add(line, key ? "%d,%d" : "-", key ? key->row : 0, key ? key->column : 0);
            }
        }
    }
}

static void firmware_command(const struct keyboard_run *run, enum half half, struct command_line *line)
{
    command_line_add(line, "%s", run->build.program.text);
    command_line_add(line, "%s", run->mode ? "play" : "check");
    command_line_add(line, "%" PRIu32, run->lighting.clock_hz);
    command_line_add(line, "%s", half_name(half));
    if (run->mode) {
        command_line_add(line, "%d", run->mode);
    }
    if (run->host.has_window) {
        add_keys(run, half, line);
    }
    for (size_t led = 0; !run->mode && led < run->lighting.led_count; led++) {
        if (walk_includes(&run->walk, led)) {
            command_line_add(line, "%zu", led);
        }
    }
}

static void take_finding(void *context, const struct finding *finding)
{
    const struct keyboard_run *run = context;
    struct finding timed = *finding;
    timed.line = 0; /* of a temporary file */
    const struct logged_finding *entry = finding_log_add(run->report.log, &timed);
    if (entry) {
        print_finding(run->report.stream, entry, run->report.label.text);
    }
}

static enum sink_status take_event(void *context, struct sim *sim, const struct event *event, struct error *error)
{
    struct keyboard_run *run = context;
    (void)error;
    if (event->kind == EVENT_MARK) {
        walk_observe(&run->walk, sim, event->text);
    }
    return SINK_MORE;
}

static bool copy_file(const char *from, const char *to, struct error *error)
{
    size_t length = 0;
    char *text = load_text(from, &length, error);
    struct output_file file;
    const bool is_open = text && output_open(&file, to, error);
    if (is_open) {
        (void)fwrite(text, 1, length, file.stream);
    }
    free(text);
    return is_open && output_commit(&file, error);
}

/* The program runs on a simulation of its own and records a trace, which is then replayed here. That spares a round
 * trip on a socket for each transfer, and lets the check read the chips after each step. */
static bool record_and_replay(struct keyboard_run *run, struct command_line *line, struct error *error)
{
    const struct tree_path trace = path_of("%s/%s.trace", run->build.folder.path, half_name(run->walk.half));
    struct tree_path nacks = {""};
    for (size_t i = 0; option_nth_value(run->arguments, "nack", i); i++) {
        text_append(nacks.text, sizeof nacks.text, "%s%s", i ? "," : "", option_nth_value(run->arguments, "nack", i));
    }
    const sim_time limit = run->host.limit == TIME_NEVER ? LONGEST_CHECK : run->host.limit;
    if (setenv("IS31SIM_BOARD", run->setup.items[0].spec, 1) != 0 || setenv("IS31SIM_SAVE", trace.text, 1) != 0 ||
        setenv("IS31SIM_NACK", nacks.text, 1) != 0 ||
        setenv("IS31SIM_FOR", quantity_exact(QUANTITY_TIME, limit).text, 1) != 0) {
        return fail(error, "out of memory");
    }
    if (!build_run(&run->build, line, error)) {
        return false;
    }
    const struct replay_options options = {.catalogue = &chip_catalogue, .input = run->arguments->replay.input};
    const struct replay_hooks hooks = {.context = run, .findings = {take_finding, run}, .after = take_event};
    struct replay replay;
    const bool is_replayed = replay_run(&replay, trace.text, &options, &hooks, error);
    if (is_replayed) {
        sim_finish(replay.sim);
    }
    replay_close(&replay);
    return is_replayed && (!run->host.server.save || copy_file(trace.text, run->host.server.save, error));
}

static bool report_walk(struct keyboard_run *run, struct error *error)
{
    const struct walk *walk = &run->walk;
    walk_report(walk, &run->report);
    if (!walk->has_ended) {
        keyboard_remark(&run->report, "the check was cut short, after %zu channels", walk->step_count);
        return run->host.limit != TIME_NEVER || fail(error, "the check did not end");
    }
    keyboard_remark(&run->report, "lit %zu channels in turn; a flush holds the bus for %s", walk->step_count,
                    quantity_rounded(QUANTITY_TIME, walk->flush_time).text);
    return true;
}

bool keyboard_run_is_live(const struct keyboard_run *run)
{
    return run->mode &&
           (run->host.has_window || run->host.server.time == TIME_REAL || run->host.limit > LONGEST_RECORDING);
}

int keyboard_run_half(struct keyboard_run *run, enum half half)
{
    struct error error;
    if (!set_up_half(run, half, &error)) {
        return print_error(&error);
    }
    run->walk = (struct walk){.lighting = &run->lighting, .half = half};
    struct command_line line = {0};
    firmware_command(run, half, &line);
    int status = STATUS_FINE;
    if (keyboard_run_is_live(run)) {
        status = bus_host_run(&run->host, line.words);
    } else if (!record_and_replay(run, &line, &error) || (!run->mode && !report_walk(run, &error))) {
        status = print_error(&error);
    }
    command_line_release(&line);
    return status;
}
