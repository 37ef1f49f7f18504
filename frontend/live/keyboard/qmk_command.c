/* `qmk`: checks a QMK keyboard's LED tables and driver, or plays one of its effects. */
#include "chips/catalogue.h"
#include "frontend/live/keyboard/build.h"
#include "frontend/live/keyboard/walk.h"
#include "frontend/live/socket/bus_host.h"
#include "frontend/report/findings.h"
#include "traces/io/output_file.h"
#include "traces/io/overwrite_guard.h"
#include "traces/io/safe_text.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_EFFECT_TIME (5 * SECOND)
#define LONGEST_CHECK (600 * SECOND)     /* a driver may retry for ever */
#define LONGEST_RECORDING (120 * SECOND) /* it is held in memory */
#define SLOWEST_CLOCK_HZ 1000
#define FASTEST_CLOCK_HZ 5000000

static const char *const half_names[] = {"left", "right"};

/* One use of the command. About 250 KB: keep it off the stack. */
struct keyboard_run {
    const struct arguments *arguments;
    struct bus_host host;
    struct setup setup;
    struct keyboard *keyboard;
    struct build build;
    struct lighting lighting;
    struct layout layout;
    struct keyboard_report report;
    struct walk walk;
    char effect[64]; /* in lower case */
    int mode;        /* QMK's number for the effect to play; 0 to check instead */
    bool is_half_given;
    enum half half;               /* the one that is played, or saved */
    struct tree_path label;       /* of the keyboard, or of the half that is running */
    struct tree_path saved_board; /* empty if no board file outlasts the run */
};

static void say(const struct keyboard_run *run, const char *text)
{
    write_terminal_text(run->report.stream, path_of("%s: %s", run->label.text, text).text);
    (void)fputc('\n', run->report.stream);
}

/* ---- Options ---- */

static bool is_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static bool read_options(struct keyboard_run *run, struct error *error)
{
    const char *half = option_value(run->arguments, "half");
    const char *board = option_value(run->arguments, "save-board");
    if (!bus_host_read(&run->host, run->arguments, run->label.text, error)) {
        return false;
    }
    const char *save = run->host.server.save;
    run->is_half_given = half;
    run->half = half && text_equal_nocase(half, "right") ? HALF_RIGHT : HALF_LEFT;
    if (half && !text_equal_nocase(half, half_names[run->half])) {
        return fail(error, "--half: '%.40s' is not left or right", half);
    }
    if (save && (is_standard_output(board) || (is_standard_output(save) && !board))) {
        return fail(error, "--save: the trace names a board file, so give --save-board a file for it");
    }
    const bool is_checking = !run->host.has_window && !option_value(run->arguments, "effect");
    if (!is_checking && !run->host.has_window && run->host.limit == TIME_NEVER) {
        run->host.limit = USUAL_EFFECT_TIME;
    }
    run->report.stream = is_checking && !is_standard_output(save) && !is_standard_output(board) ? stdout : stderr;
    run->report.log = findings_create(run->arguments->severities);
    return run->report.log || fail(error, "out of memory");
}

/* As keyboard.json spells it, from that or from RGB_MATRIX_CYCLE_ALL, "Cycle all" and the like. */
static void name_effect(struct keyboard_run *run)
{
    const char *given = option_value(run->arguments, "effect");
    const char *rest = given ? text_after_nocase(given, path_of("%s_", run->keyboard->feature).text) : NULL;
    text_copy(run->effect, sizeof run->effect, rest ? rest : given ? given : "");
    for (char *at = run->effect; *at; at++) {
        *at = isalnum((uint8_t)*at) ? (char)tolower(*at) : '_';
    }
    run->build.effect = given ? run->effect : NULL;
}

static bool choose_mode(struct keyboard_run *run, const cJSON *description, struct error *error)
{
    if (!run->build.effect) {
        const cJSON *first = cJSON_GetObjectItem(description, "default_mode");
        run->mode = run->host.has_window && first ? first->valueint + !first->valueint : 0;
        return true;
    }
    struct tree_path names = {""};
    const cJSON *effects = cJSON_GetObjectItem(description, "effects");
    for (int i = 0; cJSON_GetStringValue(cJSON_GetArrayItem(effects, i)); i++) {
        const char *name = cJSON_GetStringValue(cJSON_GetArrayItem(effects, i));
        run->mode = text_equal_nocase(name, run->effect) ? i + 1 : run->mode;
        text_append(names.text, sizeof names.text, "  %s\n", name);
    }
    /* The first effect and the keyboard's own are always there. */
    if (cJSON_HasObjectItem(description, "HOST_ADDED_EFFECT") && run->mode > 1 && !run->keyboard->has_custom_effects) {
        tell_user("%s does not enable %s: it was built in for this run", run->label.text, run->effect);
    }
    for (const char *at = names.text; !run->mode && *at; at++) {
        (void)fputc(tolower((uint8_t)*at), stderr);
    }
    return run->mode || fail(error, "--effect: there is no '%.64s'. The effects that %s enables are above",
                             option_value(run->arguments, "effect"), run->label.text);
}

/* ---- Building ---- */

static bool prepare(struct keyboard_run *run, struct error *error)
{
    run->keyboard = keyboard_open(run->arguments->operands[0], error);
    if (!run->keyboard) {
        return false;
    }
    run->label = run->keyboard->name;
    run->build.keyboard = run->keyboard;
    run->build.is_tables_only = option_value(run->arguments, "tables-only");
    name_effect(run);
    struct json_document *description = build_firmware(&run->build, error) ? build_describe(&run->build, error) : NULL;
    const bool is_read =
        description &&
        lighting_read(&run->lighting, run->keyboard, &run->build.source, json_root(description), error) &&
        choose_mode(run, json_root(description), error);
    json_destroy(description);
    uint64_t clock_hz = run->lighting.clock_hz;
    if (!is_read || !option_quantity(run->arguments, "clock", QUANTITY_FREQUENCY, &clock_hz, error)) {
        return false;
    }
    run->lighting.clock_origin = option_value(run->arguments, "clock") ? "--clock" : run->lighting.clock_origin;
    if (clock_hz < SLOWEST_CLOCK_HZ || clock_hz > FASTEST_CLOCK_HZ) {
        return fail(error, "%s: a bus speed of %" PRIu64 " Hz is not from 1kHz to 5MHz", run->lighting.clock_origin,
                    clock_hz);
    }
    run->lighting.clock_hz = (uint32_t)clock_hz;
    layout_arrange(&run->layout, &run->lighting);
    return run->lighting.is_split || run->half == HALF_LEFT ||
           fail(error, "--half: %s is not a split keyboard", run->label.text);
}

static void print_heading(const struct keyboard_run *run)
{
    const struct lighting *lighting = &run->lighting;
    size_t absent = 0;
    size_t foreign = 0;
    size_t unplaced = 0;
    for (const struct qmk_led *led = lighting->leds; led < lighting->leds + lighting->led_count; led++) {
        foreign += (size_t)led->entry >= lighting->entry_count;
        absent += led->is_absent;
        unplaced += !led->has_position;
    }
    struct tree_path text = path_of("%zu %sLEDs on %s", lighting->led_count, lighting->color_count > 1 ? "RGB " : "",
                                    lighting->chip->title);
    for (size_t i = 0; i < lighting->chip_count; i++) {
        text_append(text.text, sizeof text.text, "%s0x%02X",
                    i == 0                         ? " at "
                    : i + 1 < lighting->chip_count ? ", "
                                                   : " and ",
                    lighting->addresses[i]);
    }
    say(run, path_of("%s%s; %s, bus at %s (%s)", text.text, lighting->is_split ? " in each half" : "",
                     run->keyboard->processor, quantity_rounded(QUANTITY_FREQUENCY, lighting->clock_hz).text,
                     lighting->clock_origin)
                 .text);
    if (!run->keyboard->is_feature_on) {
        say(run, path_of("features.%s is off, and was turned on for this run", run->keyboard->feature).text);
    }
    if (absent) {
        say(run, path_of("left out: %zu at 255,255, where there is no LED", absent).text);
    }
    if (foreign) {
        say(run, path_of("left out: %zu beyond the chip's table, on another driver", foreign).text);
    }
    if (unplaced) {
        say(run, path_of("g_led_config has no position for the last %zu", unplaced).text);
    }
}

static void report_cut_files(struct keyboard_run *run)
{
    for (size_t i = 0; i < run->keyboard->source_count; i++) {
        const struct built_file *file = &run->build.files[i];
        if (file->is_cut && file->reason[0]) {
            keyboard_report(
                &run->report, (struct source_line){run->keyboard->sources[i].text, 0}, RULE_TABLES_ONLY,
                "this file does not build on the host (%s), so only its LED tables are used, and not its code",
                file->reason);
        }
    }
}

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

/* A saved trace names its board file, so without --save-board, run.trace gets run.board.json beside it. */
static bool save_board(struct keyboard_run *run, struct error *error)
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
        is_saved ? run->saved_board : path_of("%s/%s.json", run->build.folder.text, half_names[half]);
    run->label = run->lighting.is_split ? path_of("%s, %s half", run->keyboard->name.text, half_names[half])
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
    command_line_add(line, "%s", half_names[half]);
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
        print_finding(run->report.stream, entry, run->label.text);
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
    const struct tree_path trace = path_of("%s/%s.trace", run->build.folder.text, half_names[run->walk.half]);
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
        say(run, path_of("the check was cut short, after %zu channels", walk->step_count).text);
        return run->host.limit != TIME_NEVER || fail(error, "the check did not end");
    }
    say(run, path_of("lit %zu channels in turn; a flush holds the bus for %s", walk->step_count,
                     quantity_rounded(QUANTITY_TIME, walk->flush_time).text)
                 .text);
    return true;
}

/* An effect that is watched, paced or long runs on a live bus, which reports its own findings. */
static bool is_live(const struct keyboard_run *run)
{
    return run->mode &&
           (run->host.has_window || run->host.server.time == TIME_REAL || run->host.limit > LONGEST_RECORDING);
}

static int run_half(struct keyboard_run *run, enum half half)
{
    struct error error;
    if (!set_up_half(run, half, &error)) {
        return print_error(&error);
    }
    run->walk = (struct walk){.lighting = &run->lighting, .half = half};
    struct command_line line = {0};
    firmware_command(run, half, &line);
    int status = STATUS_FINE;
    if (is_live(run)) {
        status = bus_host_run(&run->host, line.words);
    } else if (!record_and_replay(run, &line, &error) || (!run->mode && !report_walk(run, &error))) {
        status = print_error(&error);
    }
    command_line_release(&line);
    return status;
}

static int run_keyboard(struct keyboard_run *run)
{
    struct error error;
    if (!read_options(run, &error) || !prepare(run, &error) || !save_board(run, &error)) {
        return print_error(&error);
    }
    print_heading(run);
    report_cut_files(run);
    check_tables(&run->layout, &run->report);
    const bool is_left_assumed = run->lighting.is_split && !run->is_half_given;
    if (is_left_assumed && (run->mode || run->host.server.save || option_value(run->arguments, "save-board"))) {
        tell_user("each half is a bus of its own. The left one is %s: give --half right for the other",
                  run->mode ? "played" : "saved");
    }
    (void)fflush(run->report.stream);
    int status = run_half(run, run->half);
    if (status == STATUS_FINE && is_left_assumed && !run->mode) {
        status = run_half(run, HALF_RIGHT);
    }
    if (status != STATUS_FINE) {
        return status;
    }
    if (!is_live(run) || run->report.log->count > 0) {
        print_finding_totals(run->report.stream, run->report.log, run->keyboard->name.text);
    }
    return findings_fail(run->report.log, run->arguments->is_strict) ? STATUS_FAILED : STATUS_FINE;
}

static void outlive_closed_pipe(int number)
{
    (void)number;
}

static int run_qmk(const struct arguments *arguments)
{
    static const char *const overruled[] = {"IS31SIM_CHIP", "IS31SIM_CONNECT", "IS31SIM_POWER_ON", "IS31SIM_PINS",
                                            "IS31SIM_STRICT"};
    struct keyboard_run *run = calloc(1, sizeof *run);
    if (!run) {
        return print_error(&(struct error){"out of memory"});
    }
    for (size_t i = 0; i < COUNT_OF(overruled); i++) {
        (void)unsetenv(overruled[i]);
    }
    /* So that the temporary folder is removed however the run ends. */
    server_catch_stop_signals();
    (void)signal(SIGPIPE, outlive_closed_pipe);
    run->arguments = arguments;
    const int status = run_keyboard(run);
    build_remove(&run->build);
    keyboard_close(run->keyboard);
    free(run->report.log);
    free(run);
    return status;
}

static const struct command_option options[] = {
    {"effect", 0, "NAME", "Play one of QMK's effects instead of checking; an unknown name lists them"},
    {"save-board", 0, "FILE", "Write the keyboard as a board file"},
    {"half", 0, "left|right", "Of a split keyboard (default: check both, play and save the left)"},
    {"clock", 0, "FREQUENCY", "The bus speed (default: from the keyboard's processor and configuration)"},
    {"tables-only", 0, NULL, "Take only the LED tables from the keyboard's C files"},
    BUS_HOST_OPTIONS,
    {0},
};

const struct command qmk_command = {
    .name = "qmk",
    .operands = "KEYBOARD_FOLDER",
    .summary = "Check a QMK keyboard's LED tables and driver, or play an effect",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_RULES,
    .options = options,
    .run = run_qmk,
    .details =
        "It compiles the tree's code with the host's C compiler (cc, or CC) and RUNS it, so use it only on a tree "
        "that you trust. It writes nothing into the tree. By default it lights each LED in turn through the "
        "keyboard's driver. An effect plays for 5s unless --for or --view is given. --view alone shows the "
        "keyboard's default effect, and there a click presses a key.",
};
