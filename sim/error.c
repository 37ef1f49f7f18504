#include "sim/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(struct error *error, const char *format, ...)
{
    /* By way of a copy, since an argument may be the error's own text. */
    struct error formatted;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(formatted.text, sizeof formatted.text, format, arguments);
    va_end(arguments);
    text_copy(error->text, sizeof error->text, formatted.text);
}

void error_prefix(struct error *error, const char *format, ...)
{
    const struct error cause = *error;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    text_append(error->text, sizeof error->text, "%s", cause.text);
}
