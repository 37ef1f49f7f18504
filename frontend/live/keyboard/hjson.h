/* QMK reads its .json files as Hjson: JSON with comments, and with optional commas and quotes. */
#ifndef FRONTEND_LIVE_KEYBOARD_HJSON_H
#define FRONTEND_LIVE_KEYBOARD_HJSON_H

#include "traces/io/json_file.h"

/* The largest in QMK's tree is under 1 MiB. Nesting is limited as for JSON. */
#define HJSON_SIZE_LIMIT (UINT64_C(8) << 20)

/* As json_parse. Hjson's ''' strings, and a file without outer braces, are refused. */
struct json_document *hjson_parse(const char *name, const char *text, size_t length, struct error *error);

#endif
