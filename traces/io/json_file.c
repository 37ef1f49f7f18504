#include "traces/io/json_file.h"

#include "traces/io/encoding.h"
#include "traces/io/source.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct value_line {
    const cJSON *value;
    uint32_t line;
};

struct json_document {
    char *name;
    cJSON *root;
    size_t count;
    struct value_line *places; /* in the order of the text while loading, then by address */
};

/* Walks the text ahead of cJSON, which has no limits to set and keeps no lines. */
struct json_scan {
    const char *at;
    uint32_t line;
    int depth;
};

static bool skip_string(struct json_scan *scan, struct error *error)
{
    for (scan->at++; *scan->at && *scan->at != '"'; scan->at++) {
        if (*scan->at == '\n') {
            return fail(error, "a string lacks its closing quote");
        }
        if (*scan->at == '\\' && strncmp(scan->at, "\\u0000", 6) == 0) {
            return fail(error, "a string may not hold \\u0000");
        }
        scan->at += *scan->at == '\\' && scan->at[1];
    }
    scan->at += *scan->at == '"';
    return true;
}

/* What people and chat programs add to JSON. cJSON would only say where it stopped. */
static const char *advice_at(const char *text)
{
    const char *next = text + 1 + (*text == ',' ? strspn(text + 1, " \t\n") : 0);
    if (*text == ',' && (*next == ']' || *next == '}')) {
        return "remove the comma after the last item";
    }
    if (*text == '/' && (*next == '/' || *next == '*')) {
        return "remove the comment";
    }
    return *text == '`' ? "remove the ``` lines around it" : *text == '\'' ? "use double quotes" : NULL;
}

/* Counts the values, and notes their lines if there are places for them. */
static bool scan_values(struct json_document *document, struct json_scan *scan, struct error *error)
{
    static const char blanks[] = " \t\n";
    document->count = 0;
    while (*scan->at) {
        const char first = *scan->at;
        const char *fix = advice_at(scan->at);
        if (fix) {
            return fail(error, "not valid JSON: %s", fix);
        }
        bool is_value = true;
        if (first == '"') {
            if (!skip_string(scan, error)) {
                return false;
            }
            is_value = scan->at[strspn(scan->at, blanks)] != ':';
        } else if (strchr("[]{},: \t\n", first)) {
            is_value = first == '[' || first == '{';
            scan->depth += is_value - (first == ']' || first == '}');
            scan->line += first == '\n';
            scan->at++;
        } else if ((uint8_t)first < ' ') {
            return fail(error, "not valid JSON: a control character");
        } else {
            scan->at += strcspn(scan->at, "[]{},:\" \t\n");
        }
        if (scan->depth > JSON_DEPTH_LIMIT) {
            return fail(error, "nested too deeply: the limit is %d levels", JSON_DEPTH_LIMIT);
        }
        if (is_value && document->places) {
            document->places[document->count].line = scan->line;
        }
        document->count += is_value;
        if (document->count > JSON_VALUE_LIMIT) {
            return fail(error, "too many values: the limit is %d", JSON_VALUE_LIMIT);
        }
    }
    return true;
}

static void place_values(struct json_document *document, const cJSON *value, size_t *index)
{
    for (; value && *index < document->count; value = value->next) {
        document->places[(*index)++].value = value;
        place_values(document, value->child, index);
    }
}

static int compare_places(const void *a, const void *b)
{
    const uintptr_t first = (uintptr_t)((const struct value_line *)a)->value;
    const uintptr_t second = (uintptr_t)((const struct value_line *)b)->value;
    return (first > second) - (first < second);
}

static uint32_t line_at(const char *text, const char *position)
{
    uint32_t line = 1;
    for (; text < position; text++) {
        line += *text == '\n';
    }
    return line;
}

static bool parse(struct json_document *document, const char *text, size_t length, uint32_t *line, struct error *error)
{
    if (strlen(text) != length) {
        *line = line_at(text, text + strlen(text));
        return fail(error, "not valid JSON: a NUL byte");
    }
    struct json_scan scan = {text, 1, 0};
    if (!scan_values(document, &scan, error)) {
        *line = scan.line;
        return false;
    }
    const char *stop = text;
    document->root = cJSON_ParseWithLengthOpts(text, length + 1, &stop, true);
    if (!document->root) {
        *line = line_at(text, stop);
        const size_t shown = strcspn(stop, "\n");
        return *stop ? fail(error, "not valid JSON at '%.*s'", shown < 20 ? (int)shown : 20, stop)
                     : fail(error, "not valid JSON: it ends too early");
    }
    document->places = calloc(document->count + 1, sizeof *document->places);
    if (!document->places) {
        return fail(error, "out of memory");
    }
    scan = (struct json_scan){text, 1, 0};
    (void)scan_values(document, &scan, error);
    size_t index = 0;
    place_values(document, document->root, &index);
    qsort(document->places, document->count, sizeof *document->places, compare_places);
    return true;
}

struct json_document *json_parse_unnamed(const char *text, size_t length, uint32_t *line, struct error *error)
{
    *line = 1;
    if (length > JSON_SIZE_LIMIT) {
        error_set(error, "the file is too large: the limit is %d MiB", (int)(JSON_SIZE_LIMIT >> 20));
        return NULL;
    }
    struct json_document *document = calloc(1, sizeof *document);
    char *decoded = decode_text(text, length, &length);
    const bool is_parsed =
        document && decoded ? parse(document, decoded, length, line, error) : fail(error, "out of memory");
    free(decoded);
    if (!is_parsed) {
        json_destroy(document);
        return NULL;
    }
    return document;
}

struct json_document *json_parse(const char *name, const char *text, size_t length, struct error *error)
{
    uint32_t line = 0;
    struct json_document *document = json_parse_unnamed(text, length, &line, error);
    if (!document) {
        error_prefix(error, "%s:%u: ", name, line);
        return NULL;
    }
    document->name = strdup(name);
    if (!document->name) {
        json_destroy(document);
        error_set(error, "out of memory");
        return NULL;
    }
    return document;
}

struct json_document *json_load(const char *path, struct error *error)
{
    size_t size = 0;
    char *bytes = source_load(path, JSON_SIZE_LIMIT, &size, error);
    struct json_document *document = bytes ? json_parse(source_name(path), bytes, size, error) : NULL;
    free(bytes);
    return document;
}

void json_destroy(struct json_document *document)
{
    if (document) {
        cJSON_Delete(document->root);
        free(document->places);
        free(document->name);
        free(document);
    }
}

const cJSON *json_root(const struct json_document *document)
{
    return document->root;
}

uint32_t json_line(const struct json_document *document, const cJSON *value)
{
    const struct value_line wanted = {value ? value : document->root, 0};
    const struct value_line *found = bsearch(&wanted, document->places, document->count, sizeof wanted, compare_places);
    return found ? found->line : 1;
}

bool json_fail(const struct json_document *document, const cJSON *value, struct error *error, const char *format, ...)
{
    struct error cause;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(cause.text, sizeof cause.text, format, arguments);
    va_end(arguments);
    *error = cause;
    if (document->name) {
        error_prefix(error, "%s:%u: ", document->name, json_line(document, value));
    }
    return false;
}

bool json_check_version(const struct json_document *document, int newest, struct error *error)
{
    const cJSON *version = cJSON_GetObjectItemCaseSensitive(document->root, "version");
    if (!cJSON_IsObject(document->root) || !version) {
        return json_fail(document, NULL, error, "the file must be an object with \"version\": %d", newest);
    }
    if (!cJSON_IsNumber(version) || version->valueint < 1 || version->valuedouble != version->valueint) {
        return json_fail(document, version, error, "\"version\" must be a whole number, such as %d", newest);
    }
    if (version->valueint > newest) {
        return json_fail(document, version, error, "version %d needs a newer is31sim: this one reads up to version %d",
                         version->valueint, newest);
    }
    return true;
}
