#include "traces/io/safe_text.h"

#include "traces/io/encoding.h"

#include <stdarg.h>
#include <string.h>

#define PIECE_SIZE sizeof "\\xNN"

/* Puts the first character, or its first byte's escape, into `piece`. Returns what follows. */
static const char *take_printable(const char *text, char piece[PIECE_SIZE])
{
    const uint8_t first = (uint8_t)text[0];
    const size_t length = utf8_character_length(text, strnlen(text, 4));
    const bool is_c1 = length == 2 && first == 0xC2 && (uint8_t)text[1] < 0xA0;
    const bool is_noncharacter = length == 3 && first == 0xEF && (uint8_t)text[1] == 0xBF && (uint8_t)text[2] >= 0xBE;
    if (length == 0 || first < 0x20 || first == 0x7F || is_c1 || is_noncharacter) {
        (void)snprintf(piece, PIECE_SIZE, "\\x%02X", first);
        return text + 1;
    }
    memcpy(piece, text, length);
    piece[length] = '\0';
    return text + length;
}

void write_terminal_text(FILE *file, const char *text)
{
    while (*text) {
        char piece[PIECE_SIZE];
        text = take_printable(text, piece);
        (void)fputs(piece, file);
    }
}

void write_terminal_line(FILE *file, const char *format, ...)
{
    char line[8192];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    write_terminal_text(file, line);
    (void)fputc('\n', file);
}

void copy_printable_text(char *to, size_t size, const char *text)
{
    size_t used = 0;
    while (*text) {
        char piece[PIECE_SIZE];
        text = take_printable(text, piece);
        const size_t length = strlen(piece);
        if (used + length >= size) {
            break;
        }
        memcpy(to + used, piece, length + 1);
        used += length;
    }
    to[used] = '\0';
}

void write_xml_text(FILE *file, const char *text)
{
    static const char specials[] = "&<>\"\n";
    static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#10;"};
    while (*text) {
        const char *special = strchr(specials, *text);
        char piece[PIECE_SIZE];
        text = take_printable(text, piece);
        (void)fputs(special ? entities[special - specials] : piece, file);
    }
}

size_t write_json_text(FILE *file, const char *text)
{
    int size = 0;
    while (*text) {
        uint32_t code = 0;
        const size_t length = utf8_decode(text, strnlen(text, 4), &code);
        code = length ? code : (uint8_t)*text;
        text += length ? length : 1;
        if (code > 0xFFFF) {
            size += fprintf(file, "\\u%04X\\u%04X", 0xD800 + ((code - 0x10000) >> 10), 0xDC00 + (code & 0x3FF));
        } else if (code < ' ' || code > '~') {
            size += fprintf(file, "\\u%04X", code);
        } else {
            size += fprintf(file, "%s%c", code == '"' || code == '\\' ? "\\" : "", (char)code);
        }
    }
    return size > 0 ? (size_t)size : 0;
}

bool is_utf8(const char *text)
{
    for (size_t length; *text && (length = utf8_character_length(text, strnlen(text, 4)));) {
        text += length;
    }
    return !*text;
}
