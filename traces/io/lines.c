#include "traces/io/lines.h"

#include "traces/io/encoding.h"

#include <stdlib.h>
#include <string.h>

/* Pieces and buffers start small and grow, so that a short input costs little. */
#define FIRST_PIECE_SIZE 2048
#define PIECE_SIZE 65536

struct lines {
    struct source *source;
    uint64_t offset;
    enum encoding encoding;
    bool after_cr;
    bool has_ended;
    uint32_t number;
    size_t start; /* of the next line in `text` */
    size_t end;
    size_t plain_from; /* from here on, `text` is ASCII without NUL */
    size_t wide_count;
    size_t piece_size;
    size_t text_size;
    size_t tidied_size;
    bool allows_nul;
    char *text;
    char *tidied;
    uint8_t *wide; /* UTF-16 that is not converted yet */
};

struct lines *lines_open(struct source *source, struct error *error)
{
    size_t size = 0;
    const uint8_t *head = source_head(source, &size);
    while (size < 4 && !source_head_is_complete(source)) {
        if (!source_peek(source, error)) {
            return NULL;
        }
        head = source_head(source, &size);
    }
    const enum encoding encoding = encoding_detect(head, size);
    struct lines *lines = malloc(sizeof *lines);
    if (lines) {
        *lines = (struct lines){.source = source,
                                .encoding = encoding,
                                .piece_size = FIRST_PIECE_SIZE,
                                .text_size = 2 * FIRST_PIECE_SIZE,
                                .text = malloc(2 * FIRST_PIECE_SIZE),
                                .wide = encoding == ENCODING_BYTES ? NULL : malloc(PIECE_SIZE)};
    }
    if (!lines || !lines->text || (encoding != ENCODING_BYTES && !lines->wide)) {
        lines_close(lines);
        error_set(error, "out of memory");
        return NULL;
    }
    return lines;
}

void lines_allow_nul(struct lines *lines)
{
    lines->allows_nul = true;
}

void lines_close(struct lines *lines)
{
    if (lines) {
        free(lines->text);
        free(lines->tidied);
        free(lines->wide);
        free(lines);
    }
}

/* No early exit, so that the compiler can take many bytes at a time. */
static bool is_plain_ascii(const char *text, size_t size)
{
    uint8_t seen = 0;
    for (size_t i = 0; i < size; i++) {
        seen |= (uint8_t)((uint8_t)text[i] | (uint8_t)((uint8_t)text[i] - 1));
    }
    return seen < 0x80;
}

static bool reserve(char **buffer, size_t *size, size_t needed, struct error *error)
{
    if (needed <= *size) {
        return true;
    }
    char *grown = realloc(*buffer, 2 * needed);
    if (!grown) {
        return fail(error, "out of memory");
    }
    *buffer = grown;
    *size = 2 * needed;
    return true;
}

static bool read_piece(struct lines *lines, char *to, size_t *length, struct error *error)
{
    const bool is_wide = lines->encoding != ENCODING_BYTES;
    *length = lines->piece_size - lines->wide_count;
    if (!source_read(lines->source, lines->offset, is_wide ? (char *)lines->wide + lines->wide_count : to, length,
                     error)) {
        return false;
    }
    lines->offset += *length;
    lines->has_ended = *length == 0;
    lines->piece_size *= lines->piece_size < PIECE_SIZE && lines->offset >= lines->piece_size ? 2 : 1;
    if (!is_wide) {
        return true;
    }
    lines->wide_count += *length;
    size_t used = lines->wide_count;
    *length = utf16_to_utf8(to, lines->wide, &used, lines->encoding);
    lines->wide_count -= used;
    memmove(lines->wide, lines->wide + used, lines->wide_count);
    return true;
}

static bool refill(struct lines *lines, struct error *error)
{
    lines->end -= lines->start;
    memmove(lines->text, lines->text + lines->start, lines->end);
    lines->plain_from = lines->plain_from > lines->start ? lines->plain_from - lines->start : 0;
    lines->start = 0;
    if (!reserve(&lines->text, &lines->text_size, lines->end + 2 * lines->piece_size, error)) {
        return false;
    }

    char *piece = lines->text + lines->end;
    size_t length = 0;
    if (!read_piece(lines, piece, &length, error)) {
        return false;
    }
    length = unify_line_ends(piece, length, &lines->after_cr);
    lines->end += length;
    if (!is_plain_ascii(piece, length)) {
        lines->plain_from = lines->end;
    }
    return true;
}

enum lines_status lines_next(struct lines *lines, struct line *line, struct error *error)
{
    line->number = lines->number + (lines->number < UINT32_MAX);
    const char *newline = memchr(lines->text + lines->start, '\n', lines->end - lines->start);
    while (!newline && !lines->has_ended && lines->end - lines->start <= LINE_LIMIT) {
        const size_t searched = lines->end - lines->start;
        if (!refill(lines, error)) {
            line->number = lines->number;
            return LINES_FAILED;
        }
        newline = memchr(lines->text + searched, '\n', lines->end - searched);
    }
    if (!newline && lines->start == lines->end) {
        return LINES_END;
    }
    lines->number = line->number;
    line->is_ended = newline != NULL;
    line->text = lines->text + lines->start;
    line->length = newline ? (size_t)(newline - line->text) : lines->end - lines->start;
    const bool is_plain = lines->start >= lines->plain_from || is_plain_ascii(line->text, line->length);
    lines->start += line->length + (newline != NULL);
    if (!is_plain && lines->allows_nul) {
        replace_nul(line->text, line->length);
    } else if (!is_plain && memchr(line->text, '\0', line->length)) {
        error_set(error, "the line holds a NUL byte: the file is damaged, or is not text");
        return LINES_FAILED;
    }
    if (line->length > LINE_LIMIT) {
        error_set(error, "the line is too long: the limit is %d bytes", LINE_LIMIT);
        return LINES_FAILED;
    }
    if (!is_plain) {
        if (!reserve(&lines->tidied, &lines->tidied_size, 2 * line->length + 1, error)) {
            return LINES_FAILED;
        }
        line->length = tidy_utf8(lines->tidied, line->text, line->length);
        line->text = lines->tidied;
    }
    line->text[line->length] = '\0';
    return LINES_MORE;
}
