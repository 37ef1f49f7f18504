/* `qmk`: checks a QMK keyboard's LED tables and driver, or plays one of its effects. */
#include "frontend/cli/signals.h"
#include "frontend/live/keyboard/keyboard_run.h"
#include "frontend/report/findings.h"

#include <ctype.h>
#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#define USUAL_EFFECT_TIME (5 * SECOND)
#define SLOWEST_CLOCK_HZ 1000
#define FASTEST_CLOCK_HZ 5000000

/* ---- Options ---- */

static bool is_standard_output(const char *path)
{
    return path && strcmp(path, "-") == 0;
}

static bool read_options(struct keyboard_run *run, struct error *error)
{
    const char *half = option_value(run->arguments, "half");
    const char *board = option_value(run->arguments, "save-board");
    if (!bus_host_read(&run->host, run->arguments, run->report.label.text, error)) {
        return false;
    }
    const char *save = run->host.server.save;
    run->is_half_given = half;
    run->half = half && text_equal_nocase(half, "right") ? HALF_RIGHT : HALF_LEFT;
    if (half && !text_equal_nocase(half, half_name(run->half))) {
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
        tell_user("%s does not enable %s: it was built in for this run", run->report.label.text, run->effect);
    }
    for (const char *at = names.text; !run->mode && *at; at++) {
        (void)fputc(tolower((uint8_t)*at), stderr);
    }
    return run->mode || fail(error, "--effect: there is no '%.64s'. The effects that %s enables are above",
                             option_value(run->arguments, "effect"), run->report.label.text);
}

/* ---- Building ---- */

static bool prepare(struct keyboard_run *run, struct error *error)
{
    run->keyboard = keyboard_open(run->arguments->operands[0], error);
    if (!run->keyboard) {
        return false;
    }
    run->report.label = run->keyboard->name;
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
           fail(error, "--half: %s is not a split keyboard", run->report.label.text);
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

static int run_keyboard(struct keyboard_run *run)
{
    struct error error;
    if (!read_options(run, &error) || !prepare(run, &error) || !keyboard_run_save_board(run, &error)) {
        return print_error(&error);
    }
    keyboard_describe(&run->report, &run->lighting);
    report_cut_files(run);
    check_tables(&run->layout, &run->report);
    const bool is_left_assumed = run->lighting.is_split && !run->is_half_given;
    if (is_left_assumed && (run->mode || run->host.server.save || option_value(run->arguments, "save-board"))) {
        tell_user("each half is a bus of its own. The left one is %s: give --half right for the other",
                  run->mode ? "played" : "saved");
    }
    (void)fflush(run->report.stream);
    int status = keyboard_run_half(run, run->half);
    if (status == STATUS_FINE && is_left_assumed && !run->mode) {
        status = keyboard_run_half(run, HALF_RIGHT);
    }
    if (status != STATUS_FINE) {
        return status;
    }
    if (!keyboard_run_is_live(run) || run->report.log->count > 0) {
        print_finding_totals(run->report.stream, run->report.log, run->keyboard->name.text);
    }
    return findings_fail(run->report.log, run->arguments->is_strict) ? STATUS_FAILED : STATUS_FINE;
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
    catch_stop_signals();
    let_writes_fail(SIGPIPE);
    run->arguments = arguments;
    const int status = run_keyboard(run);
    private_folder_remove(&run->build.folder);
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
