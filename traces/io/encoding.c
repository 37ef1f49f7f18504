#include "traces/io/encoding.h"

#include <stdlib.h>
#include <string.h>

#define BYTE_ORDER_MARK 0xFEFF
#define NO_BREAK_SPACE 0xA0
#define NARROW_NO_BREAK_SPACE 0x202F
#define MINUS_SIGN 0x2212
#define REPLACEMENT_CHARACTER 0xFFFD

/* In UTF-16 a line feed has a zero beside it. The noise that opens a serial log can imitate a byte-order mark. */
static bool has_narrow_line_ends(const uint8_t *head, size_t size)
{
    size_t narrow = 0;
    size_t wide = 0;
    for (const uint8_t *at = head + 1; (at = memchr(at, '\n', size - (size_t)(at - head))); at++) {
        const bool has_zero = !at[-1] || (at + 1 < head + size && !at[1]);
        wide += has_zero;
        narrow += !has_zero && at[-1] < 0x80 && at - head > 8 && !memchr(at - 8, 0, 8);
    }
    return narrow > wide;
}

static enum encoding encoding_of_opening(const uint8_t *head, size_t size)
{
    if (size < 2) {
        return ENCODING_BYTES;
    }
    const bool has_two_units = size >= 4;
    if ((head[0] == 0xFF && head[1] == 0xFE) || (has_two_units && head[0] && !head[1] && head[2] && !head[3])) {
        return ENCODING_UTF16_LITTLE;
    }
    if ((head[0] == 0xFE && head[1] == 0xFF) || (has_two_units && !head[0] && head[1] && !head[2] && head[3])) {
        return ENCODING_UTF16_BIG;
    }
    return ENCODING_BYTES;
}

enum encoding encoding_detect(const uint8_t *head, size_t size)
{
    const enum encoding encoding = encoding_of_opening(head, size);
    return encoding == ENCODING_BYTES || has_narrow_line_ends(head, size) ? ENCODING_BYTES : encoding;
}

bool looks_binary(const uint8_t *head, size_t size)
{
    return encoding_detect(head, size) == ENCODING_BYTES && memchr(head, 0, size);
}

size_t utf8_decode(const char *text, size_t size, uint32_t *code)
{
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t first = (uint8_t)text[0];
    const size_t length = first < 0x80 ? 1 : first < 0xC0 ? 0 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    if (length == 0 || length > size || first > 0xF4) {
        return 0;
    }
    *code = length == 1 ? first : first & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((uint8_t)text[i] & 0xC0) != 0x80) {
            return 0;
        }
        *code = *code << 6 | ((uint8_t)text[i] & 0x3FU);
    }
    const bool is_surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < least[length] || *code > 0x10FFFF || is_surrogate ? 0 : length;
}

static size_t put_utf8(char *to, uint32_t code)
{
    static const uint8_t lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--) {
        to[i] = (char)(0x80 | (code & 0x3F));
        code >>= 6;
    }
    to[0] = (char)(lead[length] | code);
    return length;
}

size_t utf8_character_length(const char *text, size_t size)
{
    uint32_t code;
    return utf8_decode(text, size, &code);
}

static uint32_t utf16_unit(const uint8_t *bytes, enum encoding encoding)
{
    return (uint32_t)(encoding == ENCODING_UTF16_BIG ? bytes[0] << 8 | bytes[1] : bytes[1] << 8 | bytes[0]);
}

size_t utf16_to_utf8(char *to, const uint8_t *from, size_t *size, enum encoding encoding)
{
    size_t length = 0;
    size_t used = 0;
    for (; used + 2 <= *size; used += 2) {
        uint32_t code = utf16_unit(from + used, encoding);
        if ((code & 0xFC00) == 0xD800) {
            if (used + 4 > *size) {
                break;
            }
            const uint32_t second = utf16_unit(from + used + 2, encoding);
            if ((second & 0xFC00) == 0xDC00) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (second & 0x3FF));
                used += 2;
            }
        }
        length += put_utf8(to + length, code >= 0xD800 && code <= 0xDFFF ? REPLACEMENT_CHARACTER : code);
    }
    *size = used;
    return length;
}

size_t tidy_utf8(char *to, const char *from, size_t size)
{
    size_t length = 0;
    for (size_t used = 0; used < size;) {
        uint32_t code = 0;
        const size_t step = utf8_decode(from + used, size - used, &code);
        if (!step) {
            code = (uint8_t)from[used];
        }
        used += step ? step : 1;
        if (code == NO_BREAK_SPACE || code == NARROW_NO_BREAK_SPACE) {
            to[length++] = ' ';
        } else if (code == MINUS_SIGN) {
            to[length++] = '-';
        } else if (code != BYTE_ORDER_MARK) {
            length += put_utf8(to + length, code);
        }
    }
    return length;
}

size_t unify_line_ends(char *text, size_t size, bool *after_cr)
{
    size_t length = 0;
    for (size_t used = 0; used < size;) {
        used += *after_cr && text[used] == '\n';
        const char *cr = memchr(text + used, '\r', size - used);
        const size_t run = cr ? (size_t)(cr - text) - used : size - used;
        memmove(text + length, text + used, run);
        length += run;
        used += run;
        *after_cr = cr != NULL;
        if (cr) {
            text[length++] = '\n';
            used++;
        }
    }
    return length;
}

void replace_nul(char *text, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        text[i] = text[i] ? text[i] : '\x1A';
    }
}

char *decode_text(const void *bytes, size_t size, size_t *length)
{
    const enum encoding encoding = encoding_detect(bytes, size);
    char *narrowed = NULL;
    if (encoding != ENCODING_BYTES) {
        narrowed = calloc(size / 2 + 1, 3);
        if (!narrowed) {
            return NULL;
        }
        size_t used = size;
        size = utf16_to_utf8(narrowed, bytes, &used, encoding);
    }
    char *text = calloc(size + 1, 2);
    if (text) {
        bool after_cr = false;
        *length = unify_line_ends(text, tidy_utf8(text, narrowed ? narrowed : bytes, size), &after_cr);
        text[*length] = '\0';
    }
    free(narrowed);
    return text;
}
