/* A Bus Pirate's terminal: the sniffer's "[0xA0+0x00+]", or typed commands and their echo, "WRITE: 0xA0 ACK". */
#include "traces/logs/log.h"

#include <ctype.h>
#include <string.h>

#define PROMPT "I2C>"
#define COMMAND_SIZE 8192

enum listing { NOTHING, WRITTEN_BYTES, READ_BYTES };

struct state {
    bool wants_address;
    enum listing listing;       /* which the next line may carry on */
    char cut_byte[8];           /* with which the last line ended, if the terminal wrapped it */
    char command[COMMAND_SIZE]; /* held until it is known to have no echo */
    uint32_t command_line;
};

static bool take_start(struct log *log, struct state *state)
{
    state->wants_address = true;
    return log_start(log, NO_TIMESTAMP);
}

static bool take_stop(struct log *log, struct state *state)
{
    state->wants_address = false;
    return log_stop(log);
}

static bool take_byte(struct log *log, struct state *state, uint8_t value, enum byte_mark mark)
{
    const bool is_address = state->wants_address;
    state->wants_address = false;
    return is_address ? log_address(log, value >> 1, value & 1, mark != BYTE_NACKED, NO_TIMESTAMP)
                      : log_byte(log, value, mark, NO_TIMESTAMP);
}

/* In hex, binary or decimal. Returns what follows, or NULL. */
static const char *read_number(const char *text, uint64_t limit, uint64_t *value)
{
    const char *hex = text_after_nocase(text, "0x");
    const char *binary = text_after_nocase(text, "0b");
    return read_digits(hex ? hex : binary ? binary : text, hex ? 16 : binary ? 2 : 10, limit, value);
}

struct sniffed_byte {
    uint8_t value;
    enum byte_mark mark;
};

/* "0xA0+" or "A0+"; from a Bus Pirate 5 also "[0xA0]+", or a 7-bit "W[0x50]+". Returns what follows, or NULL. */
static const char *read_sniffed(const char *text, struct sniffed_byte *byte)
{
    const bool has_direction = (*text == 'W' || *text == 'R') && text[1] == '[';
    const bool has_brackets = text[has_direction] == '[';
    const char *digits = text + has_direction + has_brackets;
    const char *rest = read_hex_byte(digits, &byte->value);
    if (!rest || rest - digits != (text_after_nocase(digits, "0x") ? 4 : 2) || (has_brackets && *rest++ != ']') ||
        (*rest != '+' && *rest != '-')) {
        return NULL;
    }
    byte->value = (uint8_t)(has_direction ? byte->value << 1 | (*text == 'R') : byte->value);
    byte->mark = *rest == '-' ? BYTE_NACKED : BYTE_PLAIN;
    return rest + 1;
}

/* Where the sniffer's output starts in the line, or NULL. */
static const char *find_sniffed(const char *line)
{
    struct sniffed_byte byte;
    const char *first = line + strspn(line, "[] ");
    if (!*first || (text_after_nocase(first, "0x") && read_sniffed(first, &byte)) ||
        (text_after_nocase(line, "[0x") && read_sniffed(line, &byte))) {
        return line;
    }
    for (const char *at = strchr(line, '['); at; at = strchr(at + 1, '[')) {
        const char *text = at + 1 + (at[1] == ' ');
        const char *rest = read_sniffed(text, &byte);
        if (rest && (rest - text > 3 || rest[-1] == '+' || *rest == ']')) { /* not a date, as in "[12-31" */
            return at;
        }
    }
    return NULL;
}

/* The length of a byte that stops short of its answer, or 0. */
static size_t cut_byte_length(const char *text)
{
    const size_t length = strcspn(text, "[]" BLANKS);
    const char *digits = text_after_nocase(text, "0x");
    const bool is_hex = digits && length <= 4 && digits + strspn(digits, "0123456789ABCDEFabcdef") == text + length;
    return is_hex || (length == 1 && *text == '0') ? length : 0;
}

static bool drop_cut_byte(struct log *log, struct state *state)
{
    const bool has_one = *state->cut_byte != '\0';
    *state->cut_byte = '\0';
    return !has_one || log_truncated(log, "a byte that lacks its + or - is dropped");
}

static bool take_sniffed(struct log *log, struct state *state, const char *text)
{
    bool goes_on = true;
    while (goes_on && *text && *text != '#' && !text_after_nocase(text, PROMPT)) {
        struct sniffed_byte byte;
        const char *rest = read_sniffed(text, &byte);
        const size_t cut = rest ? 0 : cut_byte_length(text);
        if (rest) {
            goes_on = take_byte(log, state, byte.value, byte.mark);
        } else if (cut && !strchr(BLANKS, text[cut] ? text[cut] : ']')) {
            text_copy(state->cut_byte, cut + 1, text);
            goes_on = !text[cut] || drop_cut_byte(log, state);
        } else if (*text == '[' || *text == ']') {
            goes_on = *text == '[' ? take_start(log, state) : take_stop(log, state);
        } else if (!strchr(BLANKS, *text)) {
            return fail(log->error, "'%.20s' is not the sniffer's output, which is like [0xA0+0x00+]", text);
        }
        text = rest ? rest : text + (cut ? cut : 1);
    }
    return goes_on;
}

/* What follows the end of the byte that the last line began, or NULL. */
static const char *join_cut_byte(const struct state *state, const char *line, struct sniffed_byte *byte)
{
    char joined[2 * sizeof state->cut_byte] = "";
    text_append(joined, sizeof joined, "%s%.5s", state->cut_byte, line);
    const char *rest = read_sniffed(joined, byte);
    return rest ? line + (rest - joined) - strlen(state->cut_byte) : NULL;
}

/* A command says nothing of the answers, so it is played only if its echo is missing. */
static bool take_command(struct log *log, struct state *state, const char *text)
{
    bool goes_on = true;
    while (goes_on && *text && *text != '#') {
        const char first = *text;
        uint64_t value = 0;
        uint64_t count = 1;
        const char *rest = isdigit((uint8_t)first) ? read_number(text, UINT8_MAX, &value) : text + 1;
        rest = rest && *rest == ':' ? read_number(rest + 1, TRANSFER_MAX_BYTES, &count) : rest;
        if (!rest || !strchr("0123456789r[]{}&%dD, \t", first)) {
            return fail(log->error, "cannot read the command at '%.20s': save the Bus Pirate's answer too", text);
        }
        if (strchr("[]{}", first)) {
            goes_on = first == '[' || first == '{' ? take_start(log, state) : take_stop(log, state);
        }
        for (; goes_on && count && (first == 'r' || isdigit((uint8_t)first)); count--) {
            goes_on = take_byte(log, state, (uint8_t)value, first == 'r' ? BYTE_UNKNOWN : BYTE_PLAIN);
        }
        text = rest;
    }
    return goes_on;
}

static bool take_held_command(struct log *log, struct state *state)
{
    const uint32_t line = log->reading->line;
    log->reading->line = state->command_line;
    const bool goes_on = log->is_survey || take_command(log, state, state->command);
    log->reading->line = goes_on ? line : log->reading->line;
    *state->command = '\0';
    return goes_on;
}

static bool hold_command(struct log *log, struct state *state, const char *command)
{
    const bool is_open = log->in_message || state->wants_address;
    const char *start = command + strspn(command, BLANKS ">");
    if (!strpbrk(command, "[]{}") && !(is_open && (isdigit((uint8_t)*start) || *start == 'r'))) {
        return true;
    }
    if (strlen(command) >= sizeof state->command) {
        return fail(log->error, "the command is too long: the limit is %d bytes", COMMAND_SIZE - 1);
    }
    text_copy(state->command, sizeof state->command, command + strcspn(command, "0123456789r[]{}"));
    state->command_line = log->reading->line;
    return true;
}

static bool finish(struct log *log, void *state)
{
    return drop_cut_byte(log, state) && take_held_command(log, state);
}

static bool is_one_of(const char *word, const char *const *words)
{
    while (*words && !text_equal_nocase(word, *words)) {
        words++;
    }
    return *words != NULL;
}

#define IS_ONE_OF(word, ...) is_one_of(word, (const char *const[]){__VA_ARGS__, NULL})

static bool is_echo(const char *line)
{
    static const char *const openings[] = {"START", "REPEATED START", "STOP", "WRITE:", "READ:", "TX:", "RX:"};
    const char *mode = text_after_nocase(line + strspn(line, "0123456789 "), "I2C ");
    for (size_t i = mode ? 0 : 3; i < COUNT_OF(openings); i++) {
        if (text_after_nocase(mode ? mode : line, openings[i])) {
            return true;
        }
    }
    return false;
}

/* Ends at the first word that the firmware does not print, which is a remark. */
static bool take_echo(struct log *log, struct state *state, char *line)
{
    bool goes_on = true;
    bool wants_byte = false;
    char *rest = NULL;
    for (const char *word = strtok_r(line, BLANKS, &rest); goes_on && word; word = strtok_r(NULL, BLANKS, &rest)) {
        uint64_t value = 0;
        if (IS_ONE_OF(word, "START", "STOP")) {
            state->listing = NOTHING;
            goes_on = text_equal_nocase(word, "START") ? take_start(log, state) : take_stop(log, state);
        } else if (IS_ONE_OF(word, "WRITE:", "TX:", "READ:", "RX:")) {
            state->listing = IS_ONE_OF(word, "WRITE:", "TX:") ? WRITTEN_BYTES : READ_BYTES;
            wants_byte = true;
        } else if (IS_ONE_OF(word, "NACK", "NO") && state->listing == WRITTEN_BYTES) {
            log_nack(log);
        } else if (isdigit((uint8_t)*word) && state->listing != NOTHING) {
            if (!log_check_cut(log, word, strlen(word))) {
                return false;
            }
            const char *end = read_number(word, UINT8_MAX, &value);
            goes_on = end && !*end ? take_byte(log, state, (uint8_t)value, BYTE_PLAIN)
                                   : fail(log->error, "'%.40s' is not a byte", word);
            wants_byte = false;
        } else if (!isdigit((uint8_t)*word) &&
                   !IS_ONE_OF(word, "I2C", "REPEATED", "BIT", "CONDITION", "ACK", "NACK", "GOT", "ACK:", "YES", "NO")) {
            break;
        }
    }
    return goes_on && wants_byte ? fail(log->error, "the byte is missing") : goes_on;
}

static bool take_line(struct log *log, void *context, char *line)
{
    struct state *state = context;
    line += strspn(line, BLANKS);
    struct sniffed_byte byte;
    const char *rest = *state->cut_byte ? join_cut_byte(state, line, &byte) : NULL;
    if (rest) {
        *state->cut_byte = '\0';
        return take_byte(log, state, byte.value, byte.mark) && take_sniffed(log, state, rest);
    }
    const char *command = text_after_nocase(line, PROMPT);
    const char *sniffed = *line == '#' ? NULL : find_sniffed(command ? command : line);
    const bool carries_on =
        state->listing != NOTHING && !sniffed && (text_after_nocase(line, "0x") || text_after_nocase(line, "0b"));
    state->listing = carries_on ? state->listing : NOTHING;
    if (carries_on || is_echo(line)) {
        *state->command = '\0';
        return drop_cut_byte(log, state) && take_echo(log, state, line);
    }
    if (sniffed && (!command || strpbrk(command, "+-"))) {
        return finish(log, state) && take_sniffed(log, state, sniffed);
    }
    if (command) {
        return finish(log, state) && hold_command(log, state, command);
    }
    if (text_after_nocase(line, "[0x") && !strpbrk(line, "+-") &&
        strchr(line, ' ')) { /* a command without its prompt */
        return finish(log, state) && hold_command(log, state, line);
    }
    const char *plus = strstr(line, "+0x");
    if (text_after_nocase(line, "[0x") || (plus && read_sniffed(plus + 1, &byte))) {
        return finish(log, state) && take_sniffed(log, state, line);
    }
    if (strcasestr(line, "Syntax error") || strcasestr(line, "Error compiling")) {
        *state->command = '\0';
    }
    if (strcasestr(line, "Couldn't keep up") || strcasestr(line, "overflow")) {
        return log_truncated(log, "the sniffer could not keep up");
    }
    return IS_ONE_OF(line, "ACK", "NACK", "Sniffer", "Any key to exit") || log_pass_over(log);
}

static enum match detect_line(char *line)
{
    const char *command = text_after_nocase(line, PROMPT);
    const char *sniffed = find_sniffed(line);
    const bool is_ours = (command && strchr(command, '[')) || (sniffed && strpbrk(sniffed, "+-")) ||
                         (is_echo(line) && (strstr(line, "I2C ST") || (strstr(line, "0x") && strstr(line, "ACK"))));
    return is_ours ? MATCH_LIKELY : MATCH_NONE;
}

static bool read_log(struct reading *reading)
{
    static const struct log_dialect dialect = {KNOWN_7_BIT, sizeof(struct state), take_line, finish};
    return log_read(reading, &dialect);
}

const struct input_format bus_pirate_format = {
    .name = "bus-pirate",
    .summary = "a Bus Pirate's I2C sniffer or terminal session",
    .detect_line = detect_line,
    .read = read_log,
};
