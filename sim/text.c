#include "sim/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_append(char *text, size_t size, const char *format, ...)
{
    const size_t used = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + used, size - used, format, arguments);
    va_end(arguments);
}

void text_copy(char *text, size_t size, const char *source)
{
    size_t length = 0;
    for (; length + 1 < size && source[length]; length++) {
        text[length] = source[length];
    }
    text[length] = '\0';
}

void text_copy_part(char *text, size_t size, const char *source, size_t length)
{
    text_copy(text, length < size ? length + 1 : size, source);
}

static int lower_case(char letter)
{
    return letter >= 'A' && letter <= 'Z' ? letter - 'A' + 'a' : letter;
}

const char *text_after_nocase(const char *text, const char *prefix)
{
    for (; *prefix; text++, prefix++) {
        if (lower_case(*text) != lower_case(*prefix)) {
            return NULL;
        }
    }
    return text;
}

bool text_equal_nocase(const char *a, const char *b)
{
    const char *rest = text_after_nocase(a, b);
    return rest && !*rest;
}

bool text_ends_nocase(const char *text, const char *suffix)
{
    return strlen(text) >= strlen(suffix) && text_equal_nocase(text + strlen(text) - strlen(suffix), suffix);
}

char *text_trim(char *text)
{
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length && strchr(" \t", text[length - 1])) {
        text[--length] = '\0';
    }
    return text;
}
