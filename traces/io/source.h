/* The bytes of a file or a pipe. Errors are the cause alone, without the name. */
#ifndef TRACES_IO_SOURCE_H
#define TRACES_IO_SOURCE_H

#include "sim/error.h"

#include <stdint.h>

#define SOURCE_HEAD_SIZE 65536
#define SOURCE_SPOOL_LIMIT (UINT64_C(16) << 30)

struct source;

/* What messages call the file. */
const char *source_name(const char *path);

/* "-" is standard input. */
struct source *source_open(const char *path, struct error *error);
void source_close(struct source *source);

/* Adds to the head: the first bytes, which can be read again even on a pipe. A slow pipe gives less than
 * SOURCE_HEAD_SIZE; a further call waits for more. */
bool source_peek(struct source *source, struct error *error);
const uint8_t *source_head(const struct source *source, size_t *size);
bool source_head_is_complete(const struct source *source);

/* Lets all of a pipe be read again, by copying it to an unlinked temporary file as it is read. Call this before
 * reading beyond the head. */
bool source_keep(struct source *source, struct error *error);

/* Reads up to `*size` bytes at that offset, and sets it to the count, which is 0 only at the end. */
bool source_read(struct source *source, uint64_t offset, void *to, size_t *size, struct error *error);

/* The whole input in memory with a NUL after it, for the caller to free. */
void *source_read_all(struct source *source, uint64_t limit, size_t *size, struct error *error);

/* The same from a path. Unlike the others, its errors name the file. */
char *source_load(const char *path, uint64_t limit, size_t *size, struct error *error);

/* A seekable descriptor of the whole input, which stays the source's; or -1. A pipe is read to its end first. */
int source_descriptor(struct source *source, struct error *error);

/* Has `progress` called after each read. It may be NULL. */
void source_watch(struct source *source, void (*progress)(void *context, uint64_t done, uint64_t total), void *context);

#endif
