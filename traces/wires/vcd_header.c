#include "traces/wires/vcd_header.h"

#include "sim/units.h"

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
    char *unit = NULL;
    const unsigned long long count = strtoull(text, &unit, 10);
    unit += *unit == '.' ? 1 + strspn(unit + 1, "0") : 0;
    unit += *unit == ' ';
    for (size_t i = 0; i < COUNT_OF(units) && count >= 1 && count <= SECOND; i++) {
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

/* If the option is this vector's name and an index within its range, makes that bit a channel. */
static bool add_vector_bit(struct header *header, const char *option, const char *name, const long range[2],
                           uint32_t signal)
{
    const char *bracket = option ? strrchr(option, '[') : NULL;
    const long index = bracket ? strtol(bracket + 1, NULL, 10) : -1;
    if (index < 0 || index > INT32_MAX || (index < range[0] && index < range[1]) ||
        (index > range[0] && index > range[1])) {
        return true;
    }
    char path[2 * TEXT_LIMIT + 32];
    (void)snprintf(path, sizeof path, "%s%s[%ld]", header->scopes, name, index);
    return !path_ends_with(path, option) ||
           channels_add(&header->wires->channels, header->scopes, path + strlen(header->scopes), signal,
                        (uint32_t)labs(index - range[1]), header->error);
}

static bool add_vector(struct header *header, char *name, long width, uint32_t signal)
{
    long range[2] = {width - 1, 0};
    char *bracket = strrchr(name, '[');
    const char *colon = bracket ? strchr(bracket, ':') : NULL;
    if (colon) {
        range[0] = (int32_t)strtol(bracket + 1, NULL, 10);
        range[1] = (int32_t)strtol(colon + 1, NULL, 10);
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
    char *size_end = NULL;
    const long width = strtol(size, &size_end, 10);
    if (!*name || *size_end || width < 0) {
        return fail(header->error, "a $var needs a type, a size, an identifier code and a name");
    }
    /* "data [3]" is "data[3]", but an analyzer's "Channel 0" keeps its space. */
    char *gap = strstr(name, " [");
    if (gap) {
        memmove(gap, gap + 1, strlen(gap));
    }
    uint32_t signal = 0;
    if (!vcd_codes_add(header->codes, code, &signal, header->error)) {
        return false;
    }
    if (!holds_levels(type)) {
        return true;
    }
    return width == 1 ? channels_add(&header->wires->channels, header->scopes, name, signal, 0, header->error)
                      : add_vector(header, name, width, signal);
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
