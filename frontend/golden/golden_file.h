/* A frame set as a JSON file. docs/regression.md gives the format. */
#ifndef FRONTEND_GOLDEN_GOLDEN_FILE_H
#define FRONTEND_GOLDEN_GOLDEN_FILE_H

#include "frontend/golden/frame_set.h"
#include "traces/io/json_file.h"

#define GOLDEN_VERSION 1
#define GOLDEN_FORMAT "is31sim-golden"
#define GOLDEN_SUFFIX ".golden.json"

/* `path` must outlive the frame set. Call frame_set_release afterwards, whatever these return. */
bool golden_load(struct frame_set *frames, const char *path, struct error *error);
bool golden_read(struct frame_set *frames, const struct json_document *document, const char *path, struct error *error);

/* The frame set is of that board. On any failure the file stays as it was. */
bool golden_save(struct frame_set *frames, const struct board *board, const char *path, struct error *error);

/* By its "format" alone. */
bool document_is_golden(const struct json_document *document);

#endif
