#include "frontend/live/keyboard/files.h"

#include "traces/io/source.h"

#include <stdarg.h>
#include <stdio.h>

#define TEXT_SIZE_LIMIT (UINT64_C(64) << 20)

struct tree_path path_of(const char *format, ...)
{
    struct tree_path path;
    va_list arguments;
    va_start(arguments, format);
    if (vsnprintf(path.text, sizeof path.text, format, arguments) >= (int)sizeof path.text) {
        path.text[0] = '\0';
    }
    va_end(arguments);
    return path;
}

char *load_text(const char *path, size_t *length, struct error *error)
{
    return source_load(path, TEXT_SIZE_LIMIT, length, error);
}
