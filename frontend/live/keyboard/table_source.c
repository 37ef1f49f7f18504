#include "frontend/live/keyboard/table_source.h"

#include <stdlib.h>
#include <string.h>

#define NAME_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"

/* A name, a number, a literal in quotes or one other character, with its origin. */
struct c_token {
    const char *text; /* at the end, "" */
    size_t length;
    const char *file; /* in a line marker, so it ends at a quote */
    uint32_t line;
};

/* A line marker is # 12 "file". Other directives, such as #pragma, are passed over. */
static const char *pass_directive(struct c_token *token, const char *at)
{
    if (at[1] == ' ' && at[2] >= '0' && at[2] <= '9') {
        char *rest = NULL;
        token->line = (uint32_t)strtoul(at + 2, &rest, 10) - 1;
        token->file = strncmp(rest, " \"", 2) == 0 ? rest + 2 : token->file;
    }
    return strchrnul(at, '\n');
}

static void advance(struct c_token *token)
{
    const char *at = token->text + token->length;
    while (*at == '#' || (*at && (uint8_t)*at <= ' ')) {
        token->line += *at == '\n';
        at = *at == '#' ? pass_directive(token, at) : at + 1;
    }
    const char *end = at + (*at != '\0');
    if (*at == '"' || *at == '\'') {
        for (; *end && *end != *at && *end != '\n'; end++) {
            end += *end == '\\' && end[1];
        }
        end += *end == *at;
    } else if (strchr(NAME_CHARACTERS, *at)) {
        end = at + strspn(at, NAME_CHARACTERS);
    }
    token->text = at;
    token->length = (size_t)(end - at);
}

static bool is_like(const struct c_token *token, const char *start, const char *end)
{
    return token->length >= strlen(start) + strlen(end) && strncmp(token->text, start, strlen(start)) == 0 &&
           strncmp(token->text + token->length - strlen(end), end, strlen(end)) == 0;
}

static bool is_word(const struct c_token *token, const char *word)
{
    return token->length == strlen(word) && is_like(token, word, "");
}

/* The preprocessor writes odd bytes as \ooo, or after a backslash. */
static struct tree_path file_of(const struct c_token *token)
{
    struct tree_path path = {""};
    const char *at = token->file;
    for (size_t i = 0; i + 1 < sizeof path.text && *at && *at != '"' && *at != '\n'; i++) {
        if (*at == '\\' && strspn(at + 1, "01234567") >= 3) {
            path.text[i] = (char)((at[1] & 3) << 6 | (at[2] & 7) << 3 | (at[3] & 7));
            at += 4;
        } else {
            at += *at == '\\' && at[1];
            path.text[i] = *at++;
        }
    }
    return path;
}

/* Moves past the token, and if it opens a bracket, past the one that closes it. */
static void pass_group(struct c_token *token)
{
    size_t depth = 0;
    do {
        depth += *token->text && strchr("([{", *token->text);
        depth -= depth > 0 && strchr(")]}", *token->text);
        advance(token);
    } while (depth > 0 && *token->text);
}

static void pass_item(struct c_token *token)
{
    while (!strchr(",}", *token->text)) {
        pass_group(token);
    }
    if (*token->text == ',') {
        advance(token);
    }
}

static void read_list(struct written_list *list, struct c_token token)
{
    advance(&token);
    *list = (struct written_list){.file = file_of(&token), .lines = {token.line}};
    for (; *token.text && *token.text != '}'; pass_item(&token)) {
        list->has_designators |= *token.text == '[';
        if (list->count < WRITTEN_MAX_LINES) {
            list->lines[list->count] = token.line;
        }
        list->count++;
    }
}

static void read_led_config(struct table_source *source, struct c_token token)
{
    static const char *const names[] = {"matrix_co", "point", "flags"};
    struct written_list *const members[] = {&source->key_rows, &source->positions, &source->flags};
    advance(&token);
    for (size_t member = 0; !strchr("}", *token.text); member++, pass_item(&token)) {
        for (; !strchr("{,}", *token.text); advance(&token)) {
            for (size_t i = 0; i < COUNT_OF(names); i++) {
                member = is_word(&token, names[i]) ? i : member;
            }
        }
        if (*token.text == '{' && member < COUNT_OF(members)) {
            read_list(members[member], token);
        }
    }
}

enum table_kind { TABLE_KIND_OTHER, TABLE_KIND_CHANNELS, TABLE_KIND_LED_CONFIG, TABLE_KIND_LED_INDEX };

static enum table_kind table_kind_of(const struct c_token *name)
{
    if (is_like(name, "g_is31fl", "_leds")) {
        return TABLE_KIND_CHANNELS;
    }
    if (is_word(name, "g_led_config")) {
        return TABLE_KIND_LED_CONFIG;
    }
    return is_like(name, "", "_matrix_led_index") ? TABLE_KIND_LED_INDEX : TABLE_KIND_OTHER;
}

/* Passes one declaration or function. True if it belongs in the cut. */
static bool read_declaration(struct table_source *source, struct c_token *token)
{
    enum table_kind kind = TABLE_KIND_OTHER;
    bool has_value = false;
    bool is_enum = false;
    bool is_wanted = false;
    for (char previous = '\0'; *token->text;) {
        const char first = *token->text;
        kind = kind == TABLE_KIND_OTHER && !has_value ? table_kind_of(token) : kind;
        has_value |= first == '=';
        is_enum |= is_word(token, "enum");
        if (first == '{' && previous == '=' && kind == TABLE_KIND_CHANNELS) {
            read_list(&source->table, *token);
        } else if (first == '{' && previous == '=' && kind == TABLE_KIND_LED_CONFIG) {
            read_led_config(source, *token);
        }
        is_wanted |= first == '{' && kind != TABLE_KIND_OTHER;
        const bool is_body = first == '{' && previous == ')' && !has_value;
        if (first == '{' && is_enum && !is_body && !has_value) {
            is_wanted = strstr(file_of(token).text, "/keyboards/");
        }
        pass_group(token);
        if (first == ';' || is_body) {
            break;
        }
        previous = first == '(' ? ')' : first;
    }
    return is_wanted;
}

void table_source_add(struct table_source *source, const char *preprocessed, FILE *cut)
{
    struct c_token token = {.text = preprocessed, .file = "", .line = 1};
    for (advance(&token); *token.text;) {
        const struct c_token start = token;
        if (read_declaration(source, &token)) {
            (void)fprintf(cut, "# %u \"%.*s\"\n", start.line, (int)strcspn(start.file, "\"\n"), start.file);
            for (struct c_token part = start, last = start; part.text < token.text; last = part, advance(&part)) {
                if (part.line != last.line || part.file != last.file) {
                    (void)fprintf(cut, "\n# %u \"%.*s\"\n", part.line, (int)strcspn(part.file, "\"\n"), part.file);
                }
                const bool is_joined = last.text + last.length == part.text;
                (void)fprintf(cut, "%s%.*s", is_joined ? "" : " ", (int)part.length, part.text);
            }
            (void)fputc('\n', cut);
        }
    }
}

struct source_line written_place(const struct written_list *list, size_t item)
{
    const bool is_known = !list->has_designators && item < list->count && item < WRITTEN_MAX_LINES;
    return (struct source_line){list->file.text, list->lines[is_known ? item : 0]};
}
