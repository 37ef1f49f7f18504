/* Users' text, written so that it stays text. */
#ifndef TRACES_IO_SAFE_TEXT_H
#define TRACES_IO_SAFE_TEXT_H

#include "sim/text.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

/* Control characters (C0 and C1, line ends too) and bytes that are not UTF-8 become \xNN. */
void write_terminal_text(FILE *file, const char *text);

/* The same for a formatted line, and then a line end. */
void write_terminal_line(FILE *file, const char *format, ...) PRINTF_LIKE(2);

/* The same into a buffer, cut to fit. The result is valid UTF-8, so it suits cJSON and fonts too. */
void copy_printable_text(char *to, size_t size, const char *text);

/* For element content or a double-quoted attribute. */
void write_xml_text(FILE *file, const char *text);

/* The inside of a JSON string, all in ASCII, which no editor or change of encoding can harm. A byte that is not UTF-8
 * is taken as Latin-1. Returns the size written. */
size_t write_json_text(FILE *file, const char *text);

/* Only such text reads back the same from JSON. */
bool is_utf8(const char *text);

#endif
