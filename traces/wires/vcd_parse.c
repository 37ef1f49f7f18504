#include "traces/wires/vcd_parse.h"

#include "sim/units.h"
#include "traces/reader/numbers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SCOPE_DEPTH_LIMIT 256
#define TEXT_LIMIT 4095 /* for a declaration, and for a scope's whole name */

struct header {
    const struct input_options *options;
    struct vcd_codes *codes;
    struct wire_capture *wires;
    struct error *error;
    bool is_simulated;
    size_t depth;
    size_t scope_starts[SCOPE_DEPTH_LIMIT];
    char scopes[TEXT_LIMIT + 1]; /* "top.dut." */
};

static bool is_in_word(char letter)
{
    return (unsigned char)letter > ' ';
}

char *vcd_next_word(struct vcd_words *words)
{
    char *word = words->rest;
    while (!word || !is_in_word(*word)) {
        if (word && *word) {
            word++;
            continue;
        }
        struct line line;
        const enum lines_status status =
            words->has_failed ? LINES_FAILED : lines_next(words->lines, &line, words->error);
        if (status != LINES_MORE) {
            words->line += status == LINES_FAILED && !words->has_failed;
            words->has_failed = status == LINES_FAILED;
            words->rest = NULL;
            return NULL;
        }
        words->line = line.number;
        word = line.text;
    }
    char *end = word;
    while (is_in_word(*end)) {
        end++;
    }
    words->rest = *end ? end + 1 : end;
    *end = '\0';
    words->count++;
    return word;
}

bool vcd_read_section(struct vcd_words *words, char *text, size_t size)
{
    const uint32_t first_line = words->line;
    size_t length = 0;
    *text = '\0';
    for (const char *word; (word = vcd_next_word(words));) {
        if (strcmp(word, "$end") == 0) {
            return true;
        }
        if (length > 0 && length + 1 < size) {
            text[length++] = ' ';
        }
        text_copy(text + length, size - length, word);
        length += strlen(text + length);
    }
    if (!words->has_failed) {
        words->line = first_line;
        error_set(words->error, "this section has no $end");
    }
    return false;
}

/* The code's slot, or the free one where it would go. */
static struct vcd_code *slot_of(const struct vcd_codes *codes, const char *code)
{
    uint64_t hash = 0;
    for (const char *letter = code; *letter; letter++) {
        hash = (hash ^ (uint8_t)*letter) * UINT64_C(0x9E3779B97F4A7C15);
    }
    for (uint32_t index = (uint32_t)(hash >> 40);; index++) {
        struct vcd_code *slot = &codes->slots[index & (codes->slot_count - 1)];
        if (!*slot->text || strcmp(slot->text, code) == 0) {
            return slot;
        }
    }
}

static bool grow(struct vcd_codes *codes)
{
    struct vcd_codes grown = {.slot_count = codes->slot_count ? 2 * codes->slot_count : 64, .count = codes->count};
    grown.slots = calloc(grown.slot_count, sizeof *grown.slots);
    if (!grown.slots) {
        return false;
    }
    for (uint32_t i = 0; i < codes->slot_count; i++) {
        if (*codes->slots[i].text) {
            *slot_of(&grown, codes->slots[i].text) = codes->slots[i];
        }
    }
    free(codes->slots);
    *codes = grown;
    return true;
}

/* Gives the signal's number, whether its code is new or not. */
static bool add_code(struct vcd_codes *codes, const char *code, uint32_t *signal, struct error *error)
{
    if (strlen(code) > VCD_CODE_LIMIT) {
        return fail(error, "the identifier code '%.40s' is longer than the limit of %d characters", code,
                    VCD_CODE_LIMIT);
    }
    if (codes->count == VCD_SIGNAL_LIMIT) {
        return fail(error, "there are more signals than the limit of %d: dump only the bus", VCD_SIGNAL_LIMIT);
    }
    if (codes->count >= codes->slot_count / 2 && !grow(codes)) {
        return fail(error, "out of memory");
    }
    struct vcd_code *slot = slot_of(codes, code);
    if (!*slot->text) {
        text_copy(slot->text, sizeof slot->text, code);
        slot->signal = codes->count++;
    }
    *signal = slot->signal;
    return true;
}

uint32_t vcd_codes_find(const struct vcd_codes *codes, const char *code)
{
    const struct vcd_code *slot = codes->count ? slot_of(codes, code) : NULL;
    return slot && *slot->text ? slot->signal : NO_SIGNAL;
}

void vcd_codes_free(struct vcd_codes *codes)
{
    free(codes->slots);
    *codes = (struct vcd_codes){0};
}

/* Cuts the first word off the text. */
static char *take_word(char **text)
{
    char *word = *text;
    char *end = strchrnul(word, ' ');
    *text = *end ? end + 1 : end;
    *end = '\0';
    return word;
}

static bool take_timescale(struct header *header, const char *text)
{
    static const struct {
        const char *name;
        struct tick_length length;
    } units[] = {{"s", {SECOND, 1}}, {"ms", {MILLISECOND, 1}}, {"us", {MICROSECOND, 1}},
                 {"ns", {1, 1}},     {"ps", {1, 1000}},        {"fs", {1, 1000000}}};
    uint64_t count = 0;
    const char *unit = read_digits(text, 10, SECOND, &count);
    unit = unit && count ? unit : "";
    unit += *unit == '.' ? 1 + strspn(unit + 1, "0") : 0;
    unit += *unit == ' ';
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (text_equal_nocase(unit, units[i].name)) {
            header->wires->tick = (struct tick_length){count * units[i].length.numerator, units[i].length.denominator};
            return true;
        }
    }
    return fail(header->error, "the $timescale '%.40s' is not a whole number of s, ms, us, ns, ps or fs", text);
}

/* An analyzer's edges are only as good as its samples, and a simulator's are exact. */
static void take_origin(struct header *header, const char *text)
{
    static const char *const simulators[] = {"is31sim", "Icarus",   "ModelSim", "Questa", "Verilat", "GHDL",
                                             "nvc",     "Amaranth", "Migen",    "MyHDL",  "VCS",     "Xcelium",
                                             "xmsim",   "ncsim",    "Vivado",   "Yosys",  "SystemC"};
    for (size_t i = 0; i < COUNT_OF(simulators); i++) {
        header->is_simulated |= strstr(text, simulators[i]) != NULL;
    }
    const char *rate = strstr(text, "channels at "); /* sigrok's comment */
    struct error ignored;
    uint64_t rate_hz = 0;
    if (rate && quantity_parse(QUANTITY_FREQUENCY, rate + strlen("channels at "), &rate_hz, &ignored)) {
        header->wires->sample_rate_hz = rate_hz;
    }
}

static bool enter_scope(struct header *header, char *text)
{
    const char *kind = take_word(&text);
    const char *name = *text ? text : kind;
    const size_t length = strlen(header->scopes);
    if (header->depth == SCOPE_DEPTH_LIMIT || length + strlen(name) >= TEXT_LIMIT) {
        return fail(header->error, "scopes nest beyond the limit of %d levels or %d characters", SCOPE_DEPTH_LIMIT,
                    TEXT_LIMIT);
    }
    header->scope_starts[header->depth++] = length;
    text_append(header->scopes, sizeof header->scopes, "%s.", name);
    return true;
}

static long read_index(const char *text)
{
    uint64_t size = 0;
    text += strspn(text, " ");
    return !read_digits(text + (*text == '-'), 10, INT32_MAX, &size) ? -1 : *text == '-' ? -(long)size : (long)size;
}

/* If the option is this vector's name and an index within its range, makes that bit a channel. */
static bool add_vector_bit(struct header *header, const char *option, const char *name, const long range[2],
                           uint32_t signal)
{
    const char *bracket = option ? strrchr(option, '[') : NULL;
    const long index = bracket ? read_index(bracket + 1) : -1;
    if (index < 0 || (index < range[0] && index < range[1]) || (index > range[0] && index > range[1])) {
        return true;
    }
    char path[2 * TEXT_LIMIT + 32];
    (void)snprintf(path, sizeof path, "%s%s[%ld]", header->scopes, name, index);
    return !signal_path_ends_with(path, option) ||
           channels_add(&header->wires->channels, header->scopes, path + strlen(header->scopes), signal,
                        (uint32_t)labs(index - range[1]), header->error);
}

static bool add_vector(struct header *header, char *name, long width, uint32_t signal)
{
    long range[2] = {width - 1, 0};
    char *bracket = strrchr(name, '[');
    const char *colon = bracket ? strchr(bracket, ':') : NULL;
    if (colon) {
        range[0] = read_index(bracket + 1);
        range[1] = read_index(colon + 1);
        *bracket = '\0';
    }
    const struct input_options *options = header->options;
    return add_vector_bit(header, options->scl, name, range, signal) &&
           add_vector_bit(header, options->sda, name, range, signal) &&
           add_vector_bit(header, options->sdb, name, range, signal);
}

static bool holds_levels(const char *type)
{
    static const char *const others[] = {"real", "realtime", "string", "event", "parameter"};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (strcmp(type, others[i]) == 0) {
            return false;
        }
    }
    return true;
}

static bool take_variable(struct header *header, char *text)
{
    const char *type = take_word(&text);
    const char *size = take_word(&text);
    const char *code = take_word(&text);
    char *name = text;
    if (strcmp(type, "port") == 0) {
        return fail(header->error, "this is an extended VCD: dump with $dumpvars, not $dumpports");
    }
    uint64_t width = 0;
    if (!*name || !parse_whole(size, INT32_MAX, &width)) {
        return fail(header->error, "a $var needs a type, a size, an identifier code and a name");
    }
    /* "data [3]" is "data[3]", but an analyzer's "Channel 0" keeps its space. */
    char *gap = strstr(name, " [");
    if (gap) {
        memmove(gap, gap + 1, strlen(gap));
    }
    uint32_t signal = 0;
    if (!add_code(header->codes, code, &signal, header->error)) {
        return false;
    }
    if (!holds_levels(type)) {
        return true;
    }
    return width == 1 ? channels_add(&header->wires->channels, header->scopes, name, signal, 0, header->error)
                      : add_vector(header, name, (long)width, signal);
}

static bool take_section(struct header *header, const char *keyword, char *text)
{
    if (strcmp(keyword, "$comment") == 0 || strcmp(keyword, "$version") == 0) {
        take_origin(header, text);
    } else if (strcmp(keyword, "$timescale") == 0) {
        return take_timescale(header, text);
    } else if (strcmp(keyword, "$scope") == 0) {
        return enter_scope(header, text);
    } else if (strcmp(keyword, "$upscope") == 0 && header->depth > 0) {
        header->scopes[header->scope_starts[--header->depth]] = '\0';
    } else if (strcmp(keyword, "$var") == 0) {
        return take_variable(header, text);
    }
    return true;
}

static void settle_times(const struct header *header)
{
    struct wire_capture *wires = header->wires;
    if (header->options->sample_rate_hz) {
        wires->sample_rate_hz = header->options->sample_rate_hz;
    }
    wires->times = header->is_simulated && !wires->sample_rate_hz ? TIMES_EXACT : TIMES_GRIDDED;
    wires->times = wires->tick.numerator ? wires->times : TIMES_NONE;
}

bool vcd_read_header(struct vcd_words *words, const struct input_options *options, struct vcd_codes *codes,
                     struct wire_capture *wires)
{
    struct header header = {.options = options, .codes = codes, .wires = wires, .error = words->error};
    for (const char *word; (word = vcd_next_word(words));) {
        /* Notes may stand between sections, and sigrok-cli puts a "META" line in front. */
        if (*word != '$' || strcmp(word, "$end") == 0) {
            continue;
        }
        char keyword[24];
        char text[TEXT_LIMIT + 1];
        text_copy(keyword, sizeof keyword, word);
        if (!vcd_read_section(words, text, sizeof text) || !take_section(&header, keyword, text)) {
            return false;
        }
        if (strcmp(keyword, "$enddefinitions") == 0) {
            settle_times(&header);
            return true;
        }
    }
    return !words->has_failed && fail(words->error, "the file ends before $enddefinitions");
}
