#include "frontend/live/keyboard/build.h"

#include "frontend/cli/companion.h"
#include "frontend/cli/signals.h"
#include "frontend/cli/terminal.h"
#include "frontend/live/keyboard/config.h"
#include "frontend/live/keyboard/generate.h"
#include "traces/io/overwrite_guard.h"
#include "traces/io/safe_text.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

#define MISSING_HEADER_LIMIT 32
#define LOG_LINES_SHOWN 20
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

static struct tree_path in_folder(const struct build *build, const char *name)
{
    return path_of("%s/%s", build->folder.path, name);
}

/* Releases the line. Gives the status from waitpid, or -1 with the error. The program's output is in the log. */
static int run_logged(const struct build *build, struct command_line *line, struct error *error)
{
    const pid_t process = command_line_start(line, in_folder(build, "log").text, error);
    command_line_release(line);
    int status = -1;
    while (process > 0 && waitpid(process, &status, 0) < 0 && errno == EINTR) {
        if (stop_is_requested()) {
            (void)kill(process, SIGTERM);
        }
    }
    if (stop_is_requested()) {
        error_set(error, "interrupted");
        return -1;
    }
    return status;
}

static char *read_log(const struct build *build)
{
    struct error absent;
    size_t length = 0;
    return load_text(in_folder(build, "log").text, &length, &absent);
}

/* Shows the start of the log. Always false. */
static bool fail_with_log(const struct build *build, const char *advice, struct error *error)
{
    char *log = read_log(build);
    char *rest = NULL;
    const char *line = log ? strtok_r(log, "\n", &rest) : NULL;
    for (int shown = 0; line && shown < LOG_LINES_SHOWN; shown++, line = strtok_r(NULL, "\n", &rest)) {
        write_terminal_line(stderr, "%s", line);
    }
    free(log);
    return fail(error, "cannot build %s: the compiler's errors are above%s", build->keyboard->name.text, advice);
}

/* ---- The temporary folder ---- */

static FILE *create_file(const struct build *build, const char *name, struct error *error)
{
    const struct tree_path path = in_folder(build, name);
    FILE *file = fopen(path.text, "we");
    if (!file) {
        error_set(error, "cannot write %s: %s", path.text, strerror(errno));
    }
    return file;
}

static bool close_file(FILE *file, struct error *error)
{
    const bool has_failed = ferror(file);
    return (fclose(file) == 0 && !has_failed) || fail(error, "cannot write a temporary file: %s", strerror(errno));
}

static bool write_generated(const struct build *build, const char *name,
                            void (*generate)(const struct keyboard *, FILE *), struct error *error)
{
    FILE *file = create_file(build, name, error);
    if (file && generate) {
        generate(build->keyboard, file);
    }
    return file && close_file(file, error);
}

static bool write_config(const struct build *build, size_t led_count, struct error *error)
{
    FILE *file = create_file(build, "host_config.h", error);
    if (file) {
        generate_config(build->keyboard, led_count, build->effect, file);
    }
    return file && close_file(file, error);
}

static bool make_folder(struct build *build, struct error *error)
{
    if (!private_folder_create(&build->folder, error)) {
        return false;
    }
    build->program = in_folder(build, "firmware");
    return write_generated(build, "platform_deps.h", NULL, error) &&
           write_generated(build, "host_keyboard.h", generate_keyboard_header, error) &&
           write_generated(build, "host_main.c", generate_main, error);
}

/* ---- The compiler ---- */

static void add_words(struct command_line *line, const char *words)
{
    for (words += strspn(words, " "); *words; words += strspn(words, " ")) {
        const int length = (int)strcspn(words, " ");
        command_line_add(line, "%.*s", length, words);
        words += length;
    }
}

static void begin_compiler(const struct build *build, struct command_line *line)
{
    static const char *const shared[] = {"",
                                         "quantum",
                                         "quantum/logging",
                                         "quantum/keymap_extras",
                                         "quantum/process_keycode",
                                         "quantum/sequencer",
                                         "quantum/send_string",
                                         "tmk_core/protocol",
                                         "drivers",
                                         "drivers/led",
                                         "drivers/led/issi",
                                         "platforms"};
    static const char *const of_feature[] = {"", "/animations", "/animations/runners"};
    const struct keyboard *keyboard = build->keyboard;
    const char *compiler = getenv("CC");
    *line = (struct command_line){0};
    add_words(line, compiler && compiler[strspn(compiler, " ")] ? compiler : "cc");
    /* Functions that nothing calls are dropped, so most of a keyboard's file needs nothing more of QMK. */
    add_words(line, "-std=gnu11 -pipe -w -Wno-implicit-function-declaration -Wno-int-conversion -funsigned-char "
                    "-funsigned-bitfields -fcommon -ffunction-sections -fdata-sections -include");
    command_line_add(line, "%s/host_config.h", build->folder.path);
    command_line_add(line, "-I%s", build->folder.path);
    for (size_t i = keyboard->folder_count; i-- > 0;) {
        command_line_add(line, "-I%s", keyboard->folders[i].text);
    }
    command_line_add(line, "-I%s", build->companions.text);
    command_line_add(line, "-I%s/platform", build->companions.text);
    command_line_add(line, "-I%s/include", build->companions.text);
    for (size_t i = 0; i < COUNT_OF(shared); i++) {
        command_line_add(line, "-I%s/%s", keyboard->tree.text, shared[i]);
    }
    for (size_t i = 0; i < COUNT_OF(of_feature); i++) {
        command_line_add(line, "-I%s/quantum/%s%s", keyboard->tree.text, keyboard->feature, of_feature[i]);
    }
}

static int run_compiler(const struct build *build, struct command_line *line, struct error *error)
{
    const int status = run_logged(build, line, error);
    if (status < 0 && !stop_is_requested()) {
        text_append(error->text, sizeof error->text, ". A C compiler is needed: install gcc, or name one in CC");
    }
    return status;
}

/* The rest of the log's first line that has `words`, or nothing. */
static void quote_log(const struct build *build, const char *words, char *text, size_t size)
{
    char *log = read_log(build);
    const char *found = log ? strstr(log, words) : NULL;
    found = found ? found + strlen(words) : "";
    (void)snprintf(text, size, "%.*s", (int)strcspn(found, "\n"), found);
    free(log);
}

/* ---- The keyboard's own files ---- */

/* Puts an empty file in place of the header that the log says is missing. False if it says something else. */
static bool supply_missing_header(const struct build *build, struct built_file *built)
{
    char message[160];
    quote_log(build, "fatal error: ", message, sizeof message);
    if (!strstr(message, ": No such file") && !strstr(message, "' file not found")) {
        return false;
    }
    char *name = message + (message[0] == '\'');
    name[strcspn(name, ":'")] = '\0';
    if (strstr(name, "..")) {
        return false;
    }
    if (!built->is_cut) {
        built->is_cut = true;
        (void)snprintf(built->reason, sizeof built->reason, "it needs %s", name);
    }
    const struct tree_path path = path_of("missing/%s", name);
    for (const char *slash = strchr(path.text, '/'); slash; slash = strchr(slash + 1, '/')) {
        (void)mkdir(path_of("%s/%.*s", build->folder.path, (int)(slash - path.text), path.text).text, 0700);
    }
    struct error ignored;
    return write_generated(build, path.text, NULL, &ignored);
}

static bool preprocess(struct build *build, size_t index, struct error *error)
{
    for (int attempt = 0; attempt < MISSING_HEADER_LIMIT; attempt++) {
        struct command_line line;
        begin_compiler(build, &line);
        command_line_add(&line, "-I%s/missing", build->folder.path);
        command_line_add(&line, "-o%s/source.i", build->folder.path);
        command_line_add(&line, "-E");
        command_line_add(&line, "%s", build->keyboard->sources[index].text);
        const int status = run_compiler(build, &line, error);
        if (status <= 0) {
            return status == 0;
        }
        if (!supply_missing_header(build, &build->files[index])) {
            break;
        }
    }
    return fail_with_log(build, "", error);
}

static void protect_included(const char *preprocessed)
{
    /* A line marker ends in 1 where a file is entered. */
    for (const char *end = strstr(preprocessed, "\" 1\n"); end; end = strstr(end + 1, "\" 1\n")) {
        const char *start = memrchr(preprocessed, '"', (size_t)(end - preprocessed));
        if (start) {
            guard_protect(path_of("%.*s", (int)(end - start - 1), start + 1).text);
        }
    }
}

/* Also writes cut-N.c, in case the file does not compile whole. */
static bool find_tables(struct build *build, size_t index, struct error *error)
{
    size_t length = 0;
    guard_protect(build->keyboard->sources[index].text);
    char *text = preprocess(build, index, error) ? load_text(in_folder(build, "source.i").text, &length, error) : NULL;
    FILE *cut = text ? create_file(build, path_of("cut-%zu.c", index).text, error) : NULL;
    if (cut) {
        (void)fprintf(cut, "#include \"quantum.h\"\n#include \"%s.h\"\n", build->keyboard->driver_name);
        table_source_add(&build->source, text, cut);
        protect_included(text);
    }
    free(text);
    return cut && close_file(cut, error);
}

/* Whether a compiler's error is about what only the processor's headers or assembler know, such as DDRB or PWMConfig.
 * Anything else is the user's mistake, and must not be passed over. */
static bool lacks_processor(const char *message)
{
    static const char *const signs[] = {"undeclared", "unknown type name", "asm", "instruction"};
    const char *name = strchr(message, '\'');
    const bool is_plain_name = name && strcspn(name + 1, CAPITALS "_") >= strcspn(name + 1, "'");
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (strstr(message, signs[i])) {
            return i >= 2 || !is_plain_name;
        }
    }
    return false;
}

static bool compile_source(struct build *build, size_t index, struct error *error)
{
    struct built_file *built = &build->files[index];
    struct command_line line;
    begin_compiler(build, &line);
    command_line_add(&line, "-o%s/source-%zu.o", build->folder.path, index);
    command_line_add(&line, "-c");
    if (built->is_cut) {
        command_line_add(&line, "%s/cut-%zu.c", build->folder.path, index);
    } else {
        command_line_add(&line, "%s", build->keyboard->sources[index].text);
    }
    const int status = run_compiler(build, &line, error);
    if (status <= 0) {
        return status == 0;
    }
    if (built->is_cut) {
        return fail_with_log(build, "", error);
    }
    quote_log(build, "rror: ", built->reason, sizeof built->reason);
    built->is_cut = lacks_processor(built->reason);
    return built->is_cut
               ? compile_source(build, index, error)
               : fail_with_log(build, ". If they come only from building on the host, give --tables-only", error);
}

/* ---- The whole ---- */

static int link_program(const struct build *build, struct error *error)
{
    const struct keyboard *keyboard = build->keyboard;
    const struct tree_path sources[] = {
        path_of("%s/quantum/%s/%s.c", keyboard->tree.text, keyboard->feature, keyboard->feature),
        path_of("%s/quantum/%s/%s_drivers.c", keyboard->tree.text, keyboard->feature, keyboard->feature),
        path_of("%s/quantum/color.c", keyboard->tree.text),
        path_of("%s/quantum/led_tables.c", keyboard->tree.text),
        path_of("%s/lib/lib8tion/lib8tion.c", keyboard->tree.text),
        keyboard->driver,
        in_folder(build, "host_main.c"),
    };
    struct command_line line;
    begin_compiler(build, &line);
    command_line_add(&line, "-o%s", build->program.text);
    for (size_t i = keyboard->source_count; i-- > 0;) {
        command_line_add(&line, "%s/source-%zu.o", build->folder.path, i);
    }
    for (size_t i = 0; i < COUNT_OF(sources); i++) {
        if (is_file(sources[i].text)) {
            guard_protect(sources[i].text);
            command_line_add(&line, "%s", sources[i].text);
        }
    }
    command_line_add(&line, "-L%s", build->companions.text);
    add_words(&line, "-lis31sim -lm -Wl,--gc-sections -Xlinker -rpath -Xlinker");
    command_line_add(&line, "%s", build->companions.text);
    return run_compiler(build, &line, error);
}

/* A file can compile, and yet call a part of QMK or of the processor's library that is not here. */
static bool link_or_cut(struct build *build, struct error *error)
{
    int status = link_program(build, error);
    char missing[160] = "";
    if (status > 0) {
        quote_log(build, "undefined reference to ", missing, sizeof missing);
    }
    for (size_t i = 0; missing[0] && i < build->keyboard->source_count; i++) {
        struct built_file *built = &build->files[i];
        if (!built->is_cut) {
            built->is_cut = true;
            (void)snprintf(built->reason, sizeof built->reason, "the keyboard's code needs %s", missing);
            if (!compile_source(build, i, error)) {
                return false;
            }
        }
    }
    status = missing[0] ? link_program(build, error) : status;
    return status > 0 ? fail_with_log(build, "", error) : status == 0;
}

/* As in QMK, it is the length of the layout, whether that is in JSON or in C. */
static bool count_leds(const struct build *build, size_t *count, struct error *error)
{
    const struct keyboard *keyboard = build->keyboard;
    const size_t in_json = (size_t)cJSON_GetArraySize(keyboard_led_layout(keyboard));
    *count = in_json ? in_json : build->source.positions.count;
    if (!build->source.table.file.text[0]) {
        return fail(error, "%s has no LED table: none of its C files defines g_%s_leds", keyboard->name.text,
                    keyboard->chip->name);
    }
    return *count > 0 || fail(error, "%s has no LED positions: it has neither %s.layout nor g_led_config",
                              keyboard->name.text, keyboard->feature);
}

bool build_firmware(struct build *build, struct error *error)
{
    const size_t source_count = build->keyboard->source_count;
    size_t led_count = 0;
    /* The compiler's messages are read, so they must be in English. */
    bool is_built = companion_path("is31sim-qmk", build->companions.text, sizeof build->companions.text, error) &&
                    make_folder(build, error) && write_config(build, 0, error) &&
                    (setenv("LC_ALL", "C", 1) == 0 || fail(error, "out of memory"));
    for (size_t i = 0; is_built && i < source_count; i++) {
        build->files[i].is_cut = build->is_tables_only;
        is_built = find_tables(build, i, error);
    }
    is_built = is_built && count_leds(build, &led_count, error) && write_config(build, led_count, error);
    for (size_t i = 0; is_built && i < source_count; i++) {
        is_built = compile_source(build, i, error);
    }
    return is_built && link_or_cut(build, error);
}

bool build_run(const struct build *build, struct command_line *line, struct error *error)
{
    const int status = run_logged(build, line, error);
    if (status < 0) {
        return false;
    }
    /* The platform's warnings and errors, without its findings. */
    char *log = read_log(build);
    char *rest = NULL;
    for (const char *text = log ? strtok_r(log, "\n", &rest) : NULL; text; text = strtok_r(NULL, "\n", &rest)) {
        const char *message = text_after_nocase(text, "is31sim: ");
        if (message && text[strlen(text) - 1] != ']') {
            tell_user("%s", message);
        }
    }
    free(log);
    if (WIFSIGNALED(status)) {
        return WTERMSIG(status) == SIGALRM
                   ? fail(error, "the keyboard's code hangs")
                   : fail(error, "the keyboard's code crashed: %s", strsignal(WTERMSIG(status)));
    }
    return status == 0 || fail(error, "the keyboard's code ended with status %d", WEXITSTATUS(status));
}

struct json_document *build_describe(const struct build *build, struct error *error)
{
    struct command_line line = {0};
    command_line_add(&line, "%s", build->program.text);
    command_line_add(&line, "describe");
    return build_run(build, &line, error) ? json_load(in_folder(build, "log").text, error) : NULL;
}
