/* Each event is spelled as a trace line and parsed as one, so the two formats cannot come to differ. */
#include "traces/native/json_trace.h"

#include "traces/io/json_file.h"
#include "traces/native/trace_file.h"
#include "traces/native/trace_line.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define MAX_FIELDS 4
#define LARGEST_EXACT_NUMBER 9007199254740992.0

struct field {
    const char *key;
    const char *unit;   /* of a plain number; NULL for a name */
    const char *prefix; /* in the line; NULL unless the field is optional */
};

static const struct event_type {
    const char *name;
    const char *keyword;
    struct field fields[MAX_FIELDS];
} types[] = {
    [EVENT_TRANSFER] = {"transfer", "", {{.key = "messages"}}},
    [EVENT_CHIP] = {"chip", "chip", {{.key = "spec"}}},
    [EVENT_BOARD] = {"board", "board", {{.key = "spec"}}},
    [EVENT_CLOCK] = {"clock", "clock", {{.key = "speed", .unit = "Hz"}}},
    [EVENT_WAIT] = {"wait", "wait", {{.key = "duration", .unit = "ns"}}},
    [EVENT_PIN] = {"pin", "pin", {{.key = "pin"}, {.key = "level", .unit = ""}}},
    [EVENT_POWER_CYCLE] = {"power-cycle", "power cycle", {{"fill", NULL, ""}}},
    [EVENT_FAULT] = {"fault", "fault", {{.key = "led"}, {.key = "state", .unit = ""}}},
    [EVENT_AUDIO] = {"audio", "audio", {{"tone", "mV", ""}, {"file", NULL, ""}}},
    [EVENT_MARK] = {"mark", "mark", {{.key = "name"}}},
    [EVENT_EXPECT] =
        {"expect",
         "expect",
         {{.key = "subject"}, {.key = "value", .unit = ""}, {"tolerance", "%", "+-"}, {"over", "ns", "over "}}},
    [EVENT_TRUNCATED] = {"truncated", "truncated", {{.key = "reason"}}},
    [EVENT_REXT] = {"rext", "rext", {{.key = "resistance", .unit = ""}, {.key = "chip"}}},
    [EVENT_POWER_DIP] = {"power-dip", "power dip", {{0}}},
};

struct json_reader {
    struct reading *reading;
    struct error *error;
    const struct json_document *document;
    struct trace_parser *parser;
    struct trace_order order;
    FILE *line;
    char *text;
    size_t length;
    bool is_nacked[TRANSFER_MAX_BYTES + 1];
};

const char *json_trace_type(enum event_kind kind)
{
    return types[kind].name;
}

static const cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

/* So that a misspelt key is not lost in silence. `keys` ends in NULL. */
static bool check_keys(struct json_reader *reader, const cJSON *object, const char *const *keys)
{
    for (const cJSON *item = object->child; item; item = item->next) {
        const char *const *key = keys;
        while (*key && strcmp(*key, item->string) != 0) {
            key++;
        }
        if ((!*key && strcmp(item->string, "comment") != 0) || member(object, item->string) != item) {
            reader->reading->line = json_line(reader->document, item);
            return fail(reader->error, "the key \"%.40s\" is unknown here, or is repeated", item->string);
        }
    }
    return true;
}

static bool is_whole(const cJSON *value, double limit)
{
    return cJSON_IsNumber(value) && value->valuedouble >= 0 && value->valuedouble <= limit &&
           value->valuedouble == (double)(uint64_t)value->valuedouble;
}

static bool spell_field(struct json_reader *reader, const cJSON *object, const struct field *field)
{
    const cJSON *value = member(object, field->key);
    const char *text = cJSON_GetStringValue(value);
    if (!value) {
        return field->prefix ? true : fail(reader->error, "the event needs \"%s\"", field->key);
    }
    (void)fprintf(reader->line, " %s", field->prefix ? field->prefix : "");
    if (text && !field->unit) {
        trace_write_quoted(reader->line, text);
    } else if (text && *text && !strpbrk(text, "#\"") && strchr(text, ' ') == strrchr(text, ' ')) {
        (void)fputs(text, reader->line);
    } else if (field->unit && is_whole(value, LARGEST_EXACT_NUMBER)) {
        (void)fprintf(reader->line, "%" PRIu64 "%s", (uint64_t)value->valuedouble, field->unit);
    } else {
        return fail(reader->error, "\"%s\" must be %s", field->key,
                    field->unit ? "a whole number, or a string such as the trace format takes" : "a string");
    }
    return true;
}

static bool spell_byte(struct json_reader *reader, const cJSON *value, bool is_nacked)
{
    const char *text = cJSON_GetStringValue(value);
    const char *digits = text ? text_after_nocase(text, "0x") : NULL;
    if (is_whole(value, UINT8_MAX)) {
        (void)fprintf(reader->line, " %02X", (unsigned)value->valueint);
    } else if (digits && !digits[strspn(digits, "0123456789ABCDEFabcdef")]) {
        (void)fprintf(reader->line, " %s", text);
    } else if (cJSON_IsNull(value)) {
        (void)fputs(" ??", reader->line);
    } else {
        reader->reading->line = json_line(reader->document, value);
        return fail(reader->error, "an address or a byte must be a number from 0 to 255, or a string like \"0x50\"");
    }
    (void)fputs(is_nacked ? " NACK" : "", reader->line);
    return true;
}

static bool note_nacks(struct json_reader *reader, const cJSON *nacks, int length)
{
    memset(reader->is_nacked, false, (size_t)length + 1);
    bool is_good = !nacks || cJSON_IsArray(nacks);
    for (const cJSON *nack = nacks ? nacks->child : NULL; is_good && nack; nack = nack->next) {
        is_good = is_whole(nack, length);
        reader->is_nacked[is_good ? nack->valueint : 0] = true;
    }
    return is_good ? true
                   : fail(reader->error, "\"nack\" must list positions: 0 for the address, then 1 to %d", length);
}

static bool spell_message(struct json_reader *reader, const cJSON *message)
{
    const cJSON *read = member(message, "read");
    const cJSON *bytes = read ? read : member(message, "write");
    const cJSON *address = member(message, "address");
    if (!cJSON_IsObject(message) || !address || !cJSON_IsArray(bytes) || (read && member(message, "write"))) {
        return fail(reader->error, "a message needs an \"address\", and an array named either \"write\" or \"read\"");
    }
    const int length = cJSON_GetArraySize(bytes);
    if (length > TRANSFER_MAX_BYTES) {
        return fail(reader->error, "too many bytes in one transaction: the limit is %d", TRANSFER_MAX_BYTES);
    }
    (void)fputs(read ? " R" : " W", reader->line);
    bool is_good = check_keys(reader, message, (const char *const[]){"address", "write", "read", "nack", NULL}) &&
                   note_nacks(reader, member(message, "nack"), length) &&
                   spell_byte(reader, address, reader->is_nacked[0]);
    size_t position = 1;
    for (const cJSON *byte = bytes->child; is_good && byte; byte = byte->next) {
        is_good = spell_byte(reader, byte, reader->is_nacked[position++]);
    }
    return is_good;
}

static bool spell_messages(struct json_reader *reader, const cJSON *messages)
{
    if (!cJSON_IsArray(messages) || !messages->child) {
        return fail(reader->error, "a transfer needs an array of \"messages\", with at least one");
    }
    for (const cJSON *message = messages->child; message; message = message->next) {
        if (!spell_message(reader, message)) {
            return false;
        }
    }
    return true;
}

static bool find_kind(struct json_reader *reader, const cJSON *object, enum event_kind *kind)
{
    const char *name = cJSON_IsObject(object) ? cJSON_GetStringValue(member(object, "type")) : NULL;
    for (size_t i = 0; name && i < COUNT_OF(types); i++) {
        if (strcmp(name, types[i].name) == 0) {
            *kind = (enum event_kind)i;
            return true;
        }
    }
    error_set(reader->error, "an event must be an object whose \"type\" is one of ");
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        text_append(reader->error->text, sizeof reader->error->text, "%s%s", i ? ", " : "", types[i].name);
    }
    return false;
}

static bool spell_event(struct json_reader *reader, const cJSON *object, enum event_kind kind)
{
    const struct field *fields = types[kind].fields;
    const char *const keys[] = {"type", "at", fields[0].key, fields[1].key, fields[2].key, fields[3].key, NULL};
    if (!check_keys(reader, object, keys) || !spell_field(reader, object, &(struct field){"at", "ns", "@"})) {
        return false;
    }
    if (kind == EVENT_TRANSFER) {
        return spell_messages(reader, member(object, "messages"));
    }
    (void)fprintf(reader->line, " %s", types[kind].keyword);
    if (kind == EVENT_REXT) {
        const cJSON *chip = member(object, "chip");
        return (!chip || (spell_byte(reader, chip, false) && fputc(':', reader->line) != EOF)) &&
               spell_field(reader, object, &fields[0]);
    }
    for (size_t i = 0; i < MAX_FIELDS && fields[i].key; i++) {
        if (!spell_field(reader, object, &fields[i])) {
            return false;
        }
    }
    return true;
}

static bool take_event(struct json_reader *reader, const cJSON *object)
{
    enum event_kind kind = EVENT_TRANSFER;
    struct event event;
    reader->reading->line = json_line(reader->document, object);
    if (fseek(reader->line, 0, SEEK_SET) != 0 || !find_kind(reader, object, &kind) ||
        !spell_event(reader, object, kind)) {
        return false;
    }
    if (fflush(reader->line) != 0) {
        return fail(reader->error, "out of memory");
    }
    if (trace_parse_line(reader->parser, reader->text, reader->length, &event, reader->error) != LINE_EVENT) {
        return false;
    }
    if (event.kind != kind || (kind == EVENT_AUDIO && !event.text == !member(object, "tone"))) {
        return fail(reader->error, "the event's values do not fit its type");
    }
    event.line = reader->reading->line;
    return trace_order_check(&reader->order, &event, reader->error) && send_event(reader->reading, &event);
}

static bool take_events(struct json_reader *reader)
{
    const cJSON *root = json_root(reader->document);
    const cJSON *events = cJSON_IsObject(root) ? member(root, "events") : NULL;
    reader->reading->line = json_line(reader->document, events);
    if (!events || !cJSON_IsArray(events)) {
        return fail(reader->error, "this JSON is not a trace, which is an object with an array of \"events\"");
    }
    reader->reading->line = json_line(reader->document, member(root, "version"));
    bool goes_on = json_check_version(reader->document, JSON_TRACE_VERSION, reader->error) &&
                   check_keys(reader, root, (const char *const[]){"version", "events", NULL});
    for (const cJSON *event = events->child; goes_on && event; event = event->next) {
        goes_on = take_event(reader, event);
    }
    return goes_on;
}

static bool read_document(struct reading *reading, const struct json_document *document)
{
    struct json_reader reader = {
        .reading = reading, .error = reading->error, .document = document, .parser = trace_parser_create()};
    reader.line = open_memstream(&reader.text, &reader.length);
    const bool is_read = reader.parser && reader.line ? take_events(&reader) : fail(reading->error, "out of memory");
    if (reader.line) {
        (void)fclose(reader.line);
    }
    free(reader.text);
    trace_parser_destroy(reader.parser);
    return is_read;
}

static bool read_json(struct reading *reading)
{
    size_t size = 0;
    char *bytes = source_read_all(reading->source, JSON_SIZE_LIMIT, &size, reading->error);
    struct json_document *document = bytes ? json_parse_unnamed(bytes, size, &reading->line, reading->error) : NULL;
    free(bytes);
    const bool is_read = document && read_document(reading, document);
    json_destroy(document);
    return is_read;
}

static enum match detect(const struct head *head)
{
    const char *first = head->text + strspn(head->text, " \t\n");
    if (*first == '{') {
        return MATCH_CERTAIN;
    }
    if (strstr(first, "\"events\":")) { /* behind a comment or a title, which the parser will name */
        return MATCH_POSSIBLE;
    }
    return *first == '[' && first[1 + strspn(first + 1, " \t\n")] == '{' ? MATCH_POSSIBLE : MATCH_NONE;
}

const struct input_format json_trace_format = {
    .name = "json",
    .summary = "is31sim's trace as JSON",
    .detect = detect,
    .read = read_json,
    .reads_once = true,
};
