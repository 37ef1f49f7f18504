/* The rig's simulation, and all that drives it. */
#include "tests/support/rig/rig.h"

#include "chips/catalogue.h"
#include "traces/boards/board_spec.h"
#include "traces/native/trace_line.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#define SCRIPT_SIZE 2048

static struct {
    const char *file;
    int file_line;
    struct board *board;
    struct sim *sim;
    struct trace_parser *parser;
    struct finding_log findings;
    struct finding first_error; /* since it was last cleared; its message is empty if there is none */
    uint32_t line;
    char last_played[80];
    sim_time stopwatch_zero;
} rig;

void rig_called_from(const char *file, int line)
{
    rig.file = file;
    rig.file_line = line;
}

void rig_check(bool holds, const char *format, ...)
{
    if (holds) {
        return;
    }
    char cause[SCRIPT_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    ck_abort_msg("%s:%d: %s (at %" PRIu64 " ns, after '%s')", rig.file, rig.file_line, cause,
                 rig.sim ? sim_now(rig.sim) : 0, rig.last_played);
}

/* Hands each piece of a script, between its semicolons, to `take`. */
static void for_each_piece(const char *script, void (*take)(const char *piece))
{
    while (*script) {
        script += strspn(script, " ");
        const size_t length = strcspn(script, ";");
        char piece[SCRIPT_SIZE];
        rig_check(length < sizeof piece, "the line is too long for the rig");
        snprintf(piece, sizeof piece, "%.*s", (int)length, script);
        if (length > 0) {
            take(piece);
        }
        script += length + (script[length] == ';');
    }
}

static void take_finding(void *context, const struct finding *finding)
{
    finding_log_add(context, finding);
    if (rule_info(finding->rule)->severity == SEVERITY_ERROR && !rig.first_error.message[0]) {
        rig.first_error = *finding;
    }
}

static void end_simulation(void)
{
    if (rig.sim) {
        sim_destroy(rig.sim);
    }
    rig.sim = NULL;
}

void rig_use_power_on(const char *fill)
{
    struct power_on power_on;
    struct error error = {""};
    rig_check(power_on_parse(fill, &power_on, &error), "%s", error.text);
    end_simulation();
    finding_log_init(&rig.findings, NULL);
    rig.sim = sim_create(rig.board, power_on, (struct finding_sink){take_finding, &rig.findings});
    rig.line = 0;
    rig.last_played[0] = '\0';
    rig.stopwatch_zero = 0;
    if (!rig.parser) {
        rig.parser = trace_parser_create();
    }
    rig_check(rig.sim && rig.parser, "out of memory");
}

static void start_board(void)
{
    end_simulation();
    if (rig.board) {
        board_destroy(rig.board);
    }
    rig.board = board_create(&chip_catalogue);
    rig_check(rig.board != NULL, "out of memory");
}

static void add_chip(const char *spec)
{
    struct error error = {""};
    rig_check(board_add_chip_spec(rig.board, spec, &error), "%s: %s", spec, error.text);
}

void rig_use_chips(const char *const *specs)
{
    start_board();
    for (; *specs; specs++) {
        for_each_piece(*specs, add_chip);
    }
    rig_use_power_on("zero");
}

void rig_use_chip_without(const char *spec, const char *led)
{
    rig_use_chips(RIG_STRINGS(spec));
    struct board *full = rig.board;
    const struct chip_setup *chip = &full->chips[0];
    struct error error = {""};
    rig.board = NULL;
    start_board();
    bool is_built = board_add_chip(rig.board, chip->type, chip->address, 0, RATE_TYPICAL, &error);
    for (size_t i = 0; is_built && i < full->led_count; i++) {
        is_built = strcmp(board_led_name(full, i), led) == 0 || board_add_led(rig.board, &full->leds[i], &error);
    }
    board_destroy(full);
    rig_check(is_built, "%s", error.text);
    rig_use_power_on("zero");
}

void rig_use_board(const char *spec)
{
    start_board();
    struct error error = {""};
    rig_check(board_add_board_spec(rig.board, spec, NULL, &error), "%s: %s", spec, error.text);
    rig_use_power_on("zero");
}

struct sim *rig_sim(void)
{
    rig_check(rig.sim != NULL, "call use_chips or use_board first");
    return rig.sim;
}

const struct finding_log *rig_findings(void)
{
    return &rig.findings;
}

static struct event next_event(const char *line)
{
    struct event event = {0};
    struct error error = {""};
    text_copy(rig.last_played, sizeof rig.last_played, line);
    rig_check(trace_parse_line(rig.parser, line, strlen(line), &event, &error) == LINE_EVENT, "%s", error.text);
    event.line = ++rig.line;
    return event;
}

static void apply_line(const char *line)
{
    struct sim *sim = rig_sim();
    const struct event event = next_event(line);
    struct error error = {""};
    rig_check(sim_apply(sim, &event, &error), "%s", error.text);
}

static void apply_checked_line(const char *line)
{
    rig.first_error.message[0] = '\0';
    apply_line(line);
    rig_check(!rig.first_error.message[0], "%s", rig.first_error.message);
}

void rig_play(const char *const *scripts)
{
    for (; *scripts; scripts++) {
        for_each_piece(*scripts, apply_checked_line);
    }
}

/* Fills `text` from the caller's own `format` and the arguments after it. */
#define FORMAT_ARGUMENTS(text, format)                                                                         \
    va_list arguments;                                                                                         \
    va_start(arguments, format);                                                                               \
    rig_check(vsnprintf(text, sizeof(text), format, arguments) < (int)sizeof(text), "the script is too long"); \
    va_end(arguments)

void rig_playf(const char *format, ...)
{
    char script[SCRIPT_SIZE];
    FORMAT_ARGUMENTS(script, format);
    for_each_piece(script, apply_checked_line);
}

void rig_play_unchecked(const char *script)
{
    for_each_piece(script, apply_line);
}

uint32_t last_line(void)
{
    return rig.line;
}

void time_from_now(void)
{
    rig.stopwatch_zero = sim_now(rig_sim());
}

void time_from_last_byte(void)
{
    rig.stopwatch_zero = sim_now(rig_sim()) - SECOND / sim_clock_hz(rig_sim());
}

sim_time rig_elapsed(void)
{
    return sim_now(rig_sim()) - rig.stopwatch_zero;
}

void rig_run_to(sim_time time)
{
    rig_check(time >= rig_elapsed(), "%" PRIu64 " ns on the stopwatch has passed", time);
    sim_run_to(rig_sim(), rig.stopwatch_zero + time);
}

/* A replay passes over what is undefined, so this reads a byte at a time and compares every bit. */
static void send_and_compare(struct sim *sim, const struct message *message)
{
    const sim_time bit = SECOND / sim_clock_hz(sim);
    sim_bus_start(sim);
    sim_run_to(sim, sim_now(sim) + 10 * bit);
    rig_check(sim_bus_address(sim, message->address, message->is_read), "%02Xh is refused", message->address);
    for (uint32_t i = 0; i < message->length; i++) {
        if (message->is_read) {
            const struct read_byte got = sim_bus_read(sim);
            const bool takes_anything = message->marks && message->marks[i] == BYTE_UNKNOWN;
            rig_check(takes_anything || got.value == message->bytes[i], "byte %u reads %02Xh, not %02Xh", i, got.value,
                      message->bytes[i]);
        }
        sim_run_to(sim, sim_now(sim) + 9 * bit);
        if (!message->is_read) {
            sim_bus_write(sim, message->bytes[i]);
        }
    }
}

void rig_assert_reads(const char *format, ...)
{
    char line[SCRIPT_SIZE];
    FORMAT_ARGUMENTS(line, format);
    struct sim *sim = rig_sim();
    const struct event event = next_event(line);
    rig_check(event.kind == EVENT_TRANSFER && !event.has_time, "assert_reads takes one transfer, with no time");
    for (uint32_t i = 0; i < event.transfer.message_count; i++) {
        send_and_compare(sim, &event.transfer.messages[i]);
    }
    sim_run_to(sim, sim_now(sim) + SECOND / sim_clock_hz(sim));
    sim_bus_stop(sim, NULL, 0);
}

static struct live_result send_live(const char *line)
{
    static uint8_t read_bytes[TRANSFER_MAX_BYTES];
    struct sim *sim = rig_sim();
    const struct event event = next_event(line);
    struct live_result result = {.read_bytes = read_bytes};
    struct error error = {""};
    rig_check(sim_transfer_live(sim, &event, &result, &error), "%s", error.text);
    return result;
}

int rig_refused_byte(const char *format, ...)
{
    char line[SCRIPT_SIZE];
    FORMAT_ARGUMENTS(line, format);
    return send_live(line).refused;
}

uint8_t rig_read_register(uint8_t address, uint8_t reg)
{
    char line[32];
    snprintf(line, sizeof line, "W %02X %02X R %02X ??", address, reg, address);
    const struct live_result result = send_live(line);
    rig_check(result.refused < 0, "byte %d is refused", result.refused);
    return result.read_bytes[0];
}
