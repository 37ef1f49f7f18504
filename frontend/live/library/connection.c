#include "frontend/live/library/connection.h"

#include "chips/catalogue.h"
#include "frontend/live/socket/socket_address.h"
#include "traces/native/trace_line.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* A reply of a few words, and the place in it that has been read up to. */
struct reply {
    char text[1024];
    char *rest;
};

static bool take_reply(struct link *link, struct reply *reply, struct error *error)
{
    link_put(link, "\n");
    reply->rest = reply->text;
    return link_take_text(link, reply->text, sizeof reply->text, error);
}

static bool ask(struct link *link, const char *request, struct reply *reply, struct error *error)
{
    link_put(link, request);
    return take_reply(link, reply, error);
}

static bool ask_for_item(struct link *link, const char *kind, size_t index, struct reply *reply, struct error *error)
{
    char request[48] = "";
    text_append(request, sizeof request, "get %s %zu", kind, index);
    return ask(link, request, reply, error);
}

/* Empty at the end. */
static char *next_word(char **rest)
{
    char *word = *rest;
    *rest += strcspn(word, " ");
    if (**rest) {
        *(*rest)++ = '\0';
    }
    return word;
}

static uint64_t next_number(char **rest)
{
    return strtoull(next_word(rest), NULL, 10);
}

/* The server writes three decimals, with a point whatever the locale. Microamps become nanoamps. */
static int64_t next_thousandths(char **rest)
{
    char *point = NULL;
    const char *word = next_word(rest);
    const bool is_negative = *word == '-';
    const uint64_t whole = strtoull(word + is_negative, &point, 10);
    const int64_t size = (int64_t)((whole * 1000 + strtoull(point + (*point == '.'), NULL, 10)) & INT64_MAX);
    return is_negative ? -size : size;
}

bool connection_open(struct link *link, const char *address, struct error *error)
{
    struct socket_address parsed;
    if (!socket_address_parse(address, &parsed, error)) {
        return false;
    }
    link->descriptor = socket_connect(&parsed);
    return link->descriptor >= 0 || fail(error, "cannot connect to %s: %s; start is31sim view --listen %s first",
                                         address, strerror(errno), address);
}

void connection_close(struct link *link)
{
    socket_close(link->descriptor);
}

static bool put_event(struct link *link, struct memory_stream *line, const struct event *event, struct error *error)
{
    if (memory_stream_start(line)) {
        trace_write_line(line->stream, event, true);
    }
    const char *text = memory_stream_text(line);
    if (text) {
        link_put(link, text);
    }
    return text || fail(error, "out of memory");
}

bool connection_apply(struct link *link, struct memory_stream *line, const struct event *event, struct error *error)
{
    char reply[8];
    return put_event(link, line, event, error) && link_take_text(link, reply, sizeof reply, error);
}

bool connection_transfer(struct link *link, struct memory_stream *line, const struct event *event,
                         struct live_result *result, struct error *error)
{
    return put_event(link, line, event, error) && link_take_transfer(link, result, TRANSFER_MAX_BYTES, error);
}

bool connection_step(struct link *link, struct bus_step *step, struct error *error)
{
    static const char *const words[] = {"start", "address", "write", "read", "stop"};
    char request[32] = "";
    text_copy(request, sizeof request, words[step->kind]);
    if (step->kind == BUS_STEP_ADDRESS) {
        text_append(request, sizeof request, " %c %02X", step->byte & 1U ? 'R' : 'W', step->byte >> 1);
    } else if (step->kind == BUS_STEP_WRITE) {
        text_append(request, sizeof request, " %02X", step->byte);
    }
    if (step->time > 0) {
        link_put_time(link, step->time);
    }
    link_put(link, request);
    link_put(link, step->is_nacked ? " NACK\n" : "\n");
    /* What could refuse a START or a STOP refuses the next address too, so their replies are not needed. */
    const bool is_condition = step->kind == BUS_STEP_START || step->kind == BUS_STEP_STOP;
    if (is_condition && step->time < TIME_LIMIT - HOUR && link->unwanted < 2) {
        link_skip_reply(link, step->kind == BUS_STEP_STOP);
        return true;
    }
    struct live_result result = {.read_bytes = &step->byte};
    const bool is_taken = link_take_transfer(link, &result, 1, error);
    step->is_nacked |= result.refused >= 0;
    return is_taken;
}

int64_t connection_run_to(struct link *link, sim_time time, struct error *error)
{
    link_put(link, "timed ");
    link_put_time(link, time);
    link_put(link, "\n");
    return link_take_transfer(link, &(struct live_result){0}, 0, error) ? (int64_t)link->late : -1;
}

/* Anything but one word could be taken for a comment, or for a second request. */
static bool ask_about(struct link *link, const char *name, struct reply *reply, struct error *error)
{
    for (const char *letter = name; *letter; letter++) {
        if (!isgraph((unsigned char)*letter)) {
            return fail(error, "the name of an LED or pin is one word");
        }
    }
    link_put(link, "get ");
    return ask(link, name, reply, error);
}

int64_t connection_number(struct link *link, const char *name, struct error *error)
{
    struct reply reply;
    if (!ask_about(link, name, &reply, error)) {
        return -1;
    }
    return strcmp(reply.text, "never") == 0 ? INT64_MAX : strtoll(reply.text, NULL, 10);
}

int64_t connection_level(struct link *link, const char *led, struct error *error)
{
    struct reply reply;
    return ask_about(link, led, &reply, error) ? next_thousandths(&reply.rest) : -1;
}

int64_t connection_levels(struct link *link, uint32_t *nanoamps, size_t capacity, struct error *error)
{
    const size_t size = BOARD_MAX_LEDS * sizeof "4294967.295";
    char *text = malloc(size);
    if (!text) {
        error_set(error, "out of memory");
        return -1;
    }
    link_put(link, "get levels\n");
    int64_t count = link_take_text(link, text, size, error) ? 0 : -1;
    for (char *rest = text; count >= 0 && *rest; count++) {
        const int64_t level = next_thousandths(&rest);
        if ((size_t)count < capacity) {
            nanoamps[count] = (uint32_t)level;
        }
    }
    free(text);
    return count;
}

bool connection_chip(struct link *link, size_t index, struct is31sim_chip *chip, struct error *error)
{
    struct reply reply;
    if (!ask(link, "get chips", &reply, error)) {
        return false;
    }
    for (; index > 0 && *reply.rest; index--) {
        (void)next_word(&reply.rest);
    }
    char *name = next_word(&reply.rest);
    char *at = strchr(name, '@');
    if (!at) {
        return false;
    }
    *at = '\0';
    const struct chip_type *type = catalogue_find(&chip_catalogue, name);
    *chip = (struct is31sim_chip){type ? type->name : "unknown", (uint8_t)strtoul(at + 1, NULL, 16)};
    return true;
}

bool connection_led(struct link *link, size_t index, struct is31sim_led *led, struct error *error)
{
    struct reply reply;
    if (!ask_for_item(link, "led", index, &reply, error) || !*reply.text) {
        return false;
    }
    text_copy(led->name, sizeof led->name, next_word(&reply.rest));
    led->x = (float)((double)next_thousandths(&reply.rest) / 1000);
    led->y = (float)((double)next_thousandths(&reply.rest) / 1000);
    text_copy(led->color, sizeof led->color, next_word(&reply.rest));
    return true;
}

bool connection_key(struct link *link, struct is31sim_key *key, struct error *error)
{
    struct reply reply;
    if (!ask(link, "get key", &reply, error) || !*reply.text) {
        return false;
    }
    key->is_down = strcmp(next_word(&reply.rest), "down") == 0;
    key->led = (size_t)next_number(&reply.rest);
    text_copy(key->name, sizeof key->name, next_word(&reply.rest));
    return true;
}

bool connection_finish(struct link *link, struct error *error)
{
    struct reply reply;
    return ask(link, "finish", &reply, error);
}

static bool read_finding(char *rest, struct logged_finding *entry, struct error *error)
{
    struct finding *finding = &entry->finding;
    const char *severity = next_word(&rest);
    entry->severity = SEVERITY_ERROR;
    while (entry->severity > SEVERITY_NOTE && strcmp(severity, severity_name(entry->severity)) != 0) {
        entry->severity--;
    }
    const char *rule = next_word(&rest);
    finding->address = (uint8_t)strtoul(next_word(&rest), NULL, 16);
    const struct chip_type *type = catalogue_find(&chip_catalogue, next_word(&rest));
    finding->chip_title = type ? type->title : NULL;
    const char *time = next_word(&rest);
    finding->time = *time == '-' ? TIME_NEVER : strtoull(time, NULL, 10);
    entry->count = next_number(&rest);
    text_copy(finding->message, sizeof finding->message, rest);
    return rule_find(rule, &finding->rule) || fail(error, "the server is newer: it has a rule '%.40s'", rule);
}

bool connection_findings(struct link *link, struct finding_log *log, struct error *error)
{
    struct reply reply;
    if (!ask(link, "get findings", &reply, error)) {
        return false;
    }
    for (enum severity severity = SEVERITY_ERROR; severity > SEVERITY_OFF; severity--) {
        log->totals[severity] = next_number(&reply.rest);
    }
    for (log->count = 0; log->count < FINDING_LOG_CAPACITY; log->count++) {
        if (!ask_for_item(link, "finding", log->count, &reply, error)) {
            return false;
        }
        if (!*reply.text) {
            break;
        }
        if (!read_finding(reply.text, &log->entries[log->count], error)) {
            return false;
        }
    }
    return true;
}
