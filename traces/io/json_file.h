/* JSON documents with stated limits, and errors that give the line. */
#ifndef TRACES_IO_JSON_FILE_H
#define TRACES_IO_JSON_FILE_H

#include "sim/error.h"

#include <cjson/cJSON.h>
#include <stdint.h>

#define JSON_SIZE_LIMIT (UINT64_C(64) << 20)
#define JSON_DEPTH_LIMIT 32
#define JSON_VALUE_LIMIT 8000000

/* A parsed document that remembers on which line each value starts. */
struct json_document;

/* `name` is for errors, which start with "NAME:LINE: ". A file may have a BOM, or be UTF-16 or Latin-1. */
struct json_document *json_parse(const char *name, const char *text, size_t length, struct error *error);
struct json_document *json_load(const char *path, struct error *error);
/* For a caller that puts the position in front of errors itself: these, and those of json_fail, are the cause alone. */
struct json_document *json_parse_unnamed(const char *text, size_t length, uint32_t *line, struct error *error);
void json_destroy(struct json_document *document);

const cJSON *json_root(const struct json_document *document);
uint32_t json_line(const struct json_document *document, const cJSON *value);

/* Sets the error to "NAME:LINE: cause". Always false. */
bool json_fail(const struct json_document *document, const cJSON *value, struct error *error, const char *format, ...)
    PRINTF_LIKE(4);

/* Checks that the root is an object whose "version" is from 1 to `newest`. */
bool json_check_version(const struct json_document *document, int newest, struct error *error);

#endif
