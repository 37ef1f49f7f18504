/* The text is rewritten as JSON with every value on its own line number, and the JSON reader does the rest. */
#include "frontend/live/keyboard/hjson.h"

#include "traces/io/encoding.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct rewriter {
    const char *at;
    uint32_t line;
    FILE *json;
    int depth;
    bool is_object[JSON_DEPTH_LIMIT + 1]; /* at each depth */
    bool follows_item;                    /* so the next one needs a comma */
    bool follows_key;
};

static void pass(struct rewriter *rewriter, size_t length)
{
    for (; length > 0; length--) {
        if (*rewriter->at++ == '\n') {
            rewriter->line++;
            (void)fputc('\n', rewriter->json);
        }
    }
}

static bool starts_comment(const char *text)
{
    return text[0] == '#' || (text[0] == '/' && (text[1] == '/' || text[1] == '*'));
}

static bool pass_blanks_and_comments(struct rewriter *rewriter, struct error *error)
{
    for (;;) {
        pass(rewriter, strspn(rewriter->at, " \t\n"));
        if (!starts_comment(rewriter->at)) {
            return true;
        }
        if (strncmp(rewriter->at, "/*", 2) != 0) {
            pass(rewriter, strcspn(rewriter->at, "\n"));
            continue;
        }
        const char *end = rewriter->at + 2;
        while (*end && (end[0] != '*' || end[1] != '/')) {
            end++;
        }
        if (!*end) {
            return fail(error, "a comment lacks its closing */");
        }
        pass(rewriter, (size_t)(end + 2 - rewriter->at));
    }
}

static void write_character(char character, FILE *json)
{
    if (character == '"' || character == '\\' || (uint8_t)character < ' ') {
        (void)fprintf(json, "\\u%04X", character);
    } else {
        (void)fputc(character, json);
    }
}

static bool rewrite_quoted(struct rewriter *rewriter, struct error *error)
{
    if (strncmp(rewriter->at, "'''", 3) == 0) {
        return fail(error, "a ''' string is not supported: write it in double quotes");
    }
    const char quote = *rewriter->at++;
    (void)fputc('"', rewriter->json);
    for (; *rewriter->at != quote; rewriter->at++) {
        const bool is_escape = *rewriter->at == '\\';
        rewriter->at += is_escape;
        if (!*rewriter->at || *rewriter->at == '\n') {
            return fail(error, "a string lacks its closing quote");
        }
        if (is_escape && strchr("bfnrtu", *rewriter->at)) {
            (void)fputc('\\', rewriter->json);
        }
        write_character(*rewriter->at, rewriter->json);
    }
    rewriter->at++;
    (void)fputc('"', rewriter->json);
    return true;
}

static void rewrite_unquoted(struct rewriter *rewriter, size_t length)
{
    while (length > 0 && strchr(" \t", rewriter->at[length - 1])) {
        length--;
    }
    (void)fputc('"', rewriter->json);
    for (; length > 0; length--) {
        write_character(*rewriter->at++, rewriter->json);
    }
    (void)fputc('"', rewriter->json);
}

/* Of a number, true, false or null with nothing else before the next item; or 0. */
static size_t literal_length(const char *text)
{
    static const char *const words[] = {"true", "false", "null"};
    size_t length = strchr("-0123456789", *text) ? strspn(text, "+-.0123456789eE") : 0;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        length = strncmp(text, words[i], strlen(words[i])) == 0 ? strlen(words[i]) : length;
    }
    const char *point = memchr(text, '.', length);
    if (point && memchr(point + 1, '.', length - (size_t)(point + 1 - text))) {
        return 0; /* a version, such as 1.0.0 */
    }
    const char *next = text + length + strspn(text + length, " \t");
    return strchr(",]}\n", *next) || starts_comment(next) ? length : 0;
}

static bool rewrite_key(struct rewriter *rewriter, struct error *error)
{
    if (*rewriter->at != '"' && *rewriter->at != '\'') {
        rewrite_unquoted(rewriter, strcspn(rewriter->at, ":,[]{} \t\n"));
    } else if (!rewrite_quoted(rewriter, error)) {
        return false;
    }
    (void)fputc(':', rewriter->json);
    if (!pass_blanks_and_comments(rewriter, error)) {
        return false;
    }
    rewriter->follows_key = true;
    return *rewriter->at++ == ':' || fail(error, "a key must be followed by ':'");
}

static bool rewrite_value(struct rewriter *rewriter, struct error *error)
{
    const char first = *rewriter->at;
    rewriter->follows_key = false;
    rewriter->follows_item = first != '{' && first != '[';
    if (!rewriter->follows_item) {
        if (rewriter->depth == JSON_DEPTH_LIMIT) {
            return fail(error, "nested too deeply: the limit is %d levels", JSON_DEPTH_LIMIT);
        }
        rewriter->is_object[++rewriter->depth] = first == '{';
        (void)fputc(*rewriter->at++, rewriter->json);
        return true;
    }
    if (first == '"' || first == '\'') {
        return rewrite_quoted(rewriter, error);
    }
    const size_t length = literal_length(rewriter->at);
    if (length > 0) {
        rewriter->at += fwrite(rewriter->at, 1, length, rewriter->json);
    } else {
        rewrite_unquoted(rewriter, strcspn(rewriter->at, "\n"));
    }
    return !ferror(rewriter->json) || fail(error, "out of memory");
}

static bool rewrite_token(struct rewriter *rewriter, struct error *error)
{
    const char first = *rewriter->at;
    const bool is_object = rewriter->is_object[rewriter->depth];
    if (!first) {
        return fail(error, "the file ends too early: a '%c' is missing", is_object ? '}' : ']');
    }
    if (first == (is_object ? '}' : ']') && !rewriter->follows_key) {
        rewriter->depth--;
        rewriter->follows_item = true;
        (void)fputc(*rewriter->at++, rewriter->json);
        return true;
    }
    if (first == ',' && rewriter->follows_item) {
        rewriter->at++;
        return true;
    }
    if (strchr(",:]}", first)) {
        return fail(error, "a '%c' is out of place", first);
    }
    if (rewriter->follows_item) {
        rewriter->follows_item = false;
        (void)fputc(',', rewriter->json);
    }
    return is_object && !rewriter->follows_key ? rewrite_key(rewriter, error) : rewrite_value(rewriter, error);
}

static bool rewrite(struct rewriter *rewriter, struct error *error)
{
    if (!pass_blanks_and_comments(rewriter, error)) {
        return false;
    }
    if (*rewriter->at != '{') {
        return fail(error, "the file must be an object, starting with '{'");
    }
    do {
        if (!rewrite_token(rewriter, error) || !pass_blanks_and_comments(rewriter, error)) {
            return false;
        }
    } while (rewriter->depth > 0);
    return !*rewriter->at || fail(error, "there is more after the closing '}'");
}

struct json_document *hjson_parse(const char *name, const char *text, size_t length, struct error *error)
{
    if (length > HJSON_SIZE_LIMIT) {
        error_set(error, "%s: the file is too large: the limit is %d MiB", name, (int)(HJSON_SIZE_LIMIT >> 20));
        return NULL;
    }
    char *decoded = decode_text(text, length, &length);
    char *json = NULL;
    size_t json_length = 0;
    struct rewriter rewriter = {.at = decoded, .line = 1, .json = open_memstream(&json, &json_length)};
    bool is_rewritten = (decoded && rewriter.json) || fail(error, "out of memory");
    is_rewritten = is_rewritten && (strlen(decoded) == length || fail(error, "it is not text: it has a NUL byte"));
    is_rewritten = is_rewritten && rewrite(&rewriter, error);
    if (rewriter.json && fclose(rewriter.json) != 0) {
        is_rewritten = fail(error, "out of memory");
    }
    if (!is_rewritten) {
        error_prefix(error, "%s:%u: ", name, rewriter.line);
    }
    struct json_document *document = is_rewritten ? json_parse(name, json, json_length, error) : NULL;
    free(json);
    free(decoded);
    return document;
}
