#include "traces/io/source.h"

#include "traces/io/overwrite_guard.h"
#include "traces/io/temporary_file.h"
#include "traces/io/wall_clock.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#define PEEK_TIMEOUT (200 * MILLISECOND)
#define PIPE_COPY "a copy of the pipe"

struct source {
    int descriptor;
    bool is_seekable;
    uint64_t size;
    int spool;      /* -1 unless a pipe is kept */
    uint64_t taken; /* from a pipe */
    bool has_ended;
    void (*progress)(void *context, uint64_t done, uint64_t total);
    void *context;
    bool head_is_complete;
    size_t head_size;
    uint8_t head[SOURCE_HEAD_SIZE];
};

const char *source_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "<stdin>" : path;
}

struct source *source_open(const char *path, struct error *error)
{
    const bool is_stdin = strcmp(path, "-") == 0;
    const int descriptor = is_stdin ? system_copy_stdin() : open(path, O_RDONLY | O_CLOEXEC);
    struct stat status;
    struct source *source = descriptor >= 0 && fstat(descriptor, &status) == 0 ? calloc(1, sizeof *source) : NULL;
    if (!source) {
        error_set(error, "cannot read: %s", strerror(errno));
        if (descriptor >= 0) {
            (void)close(descriptor);
        }
        return NULL;
    }
    guard_protect_descriptor(descriptor);
    source->descriptor = descriptor;
    source->spool = -1;
    /* Standard input that has been read in part goes on from there, like a pipe. */
    source->is_seekable = S_ISREG(status.st_mode) && lseek(descriptor, 0, SEEK_CUR) == 0;
    source->size = source->is_seekable ? (uint64_t)status.st_size : 0;
    return source;
}

void source_close(struct source *source)
{
    if (!source) {
        return;
    }
    if (source->spool >= 0) {
        (void)close(source->spool);
    }
    (void)close(source->descriptor);
    free(source);
}

/* With no offset it reads on from where a pipe is. */
static bool read_some(int descriptor, const uint64_t *offset, void *to, size_t *size, struct error *error)
{
    for (;;) {
        const ssize_t count = offset ? pread(descriptor, to, *size, (off_t)*offset) : read(descriptor, to, *size);
        if (count >= 0) {
            *size = (size_t)count;
            return true;
        }
        if (errno == EAGAIN) {
            (void)system_await_input(descriptor, -1);
        } else if (errno != EINTR) {
            return fail(error, "cannot read: %s", strerror(errno));
        }
    }
}

static bool add_to_spool(struct source *source, const uint8_t *bytes, size_t size, struct error *error)
{
    if (source->taken > SOURCE_SPOOL_LIMIT) {
        return fail(error, "a pipe may bring at most %" PRIu64 " GiB: save it as a file", SOURCE_SPOOL_LIMIT >> 30);
    }
    while (size) {
        const ssize_t count = write(source->spool, bytes, size);
        if (count < 0 && errno != EINTR) {
            return temporary_file_fail(PIPE_COPY, error);
        }
        bytes += count > 0 ? count : 0;
        size -= count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool take_from_pipe(struct source *source, void *to, size_t *size, struct error *error)
{
    if (source->has_ended) {
        *size = 0;
        return true;
    }
    if (!read_some(source->descriptor, NULL, to, size, error)) {
        return false;
    }
    source->taken += *size;
    source->has_ended = *size == 0;
    return source->spool < 0 || add_to_spool(source, to, *size, error);
}

static bool read_beyond_head(struct source *source, uint64_t offset, void *to, size_t *size, struct error *error)
{
    if (source->is_seekable) {
        return read_some(source->descriptor, &offset, to, size, error);
    }
    if (offset == source->taken) {
        return take_from_pipe(source, to, size, error);
    }
    if (source->spool < 0 || offset > source->taken) {
        return fail(error, "cannot read a pipe twice");
    }
    return read_some(source->spool, &offset, to, size, error);
}

bool source_peek(struct source *source, struct error *error)
{
    sim_time deadline = 0; /* counted from the first bytes */
    while (!source->head_is_complete) {
        size_t size = SOURCE_HEAD_SIZE - source->head_size;
        if (!read_beyond_head(source, source->head_size, source->head + source->head_size, &size, error)) {
            return false;
        }
        source->head_size += size;
        source->head_is_complete = size == 0 || source->head_size == SOURCE_HEAD_SIZE;
        if (source->is_seekable || source->head_is_complete) {
            continue;
        }
        deadline = deadline ? deadline : wall_clock() + PEEK_TIMEOUT;
        const sim_time left = deadline - earlier(wall_clock(), deadline);
        if (!system_await_input(source->descriptor, (int)(left / MILLISECOND))) {
            break;
        }
    }
    return true;
}

const uint8_t *source_head(const struct source *source, size_t *size)
{
    *size = source->head_size;
    return source->head;
}

bool source_head_is_complete(const struct source *source)
{
    return source->head_is_complete;
}

static bool open_spool(struct source *source, struct error *error)
{
    if (source->taken > source->head_size) {
        return fail(error, "cannot read a pipe twice");
    }
    source->spool = temporary_file_open(PIPE_COPY, error);
    return source->spool >= 0 && add_to_spool(source, source->head, source->head_size, error);
}

bool source_keep(struct source *source, struct error *error)
{
    const bool is_all_in_head = source->has_ended && source->taken == source->head_size;
    return source->is_seekable || source->spool >= 0 || is_all_in_head || open_spool(source, error);
}

bool source_read(struct source *source, uint64_t offset, void *to, size_t *size, struct error *error)
{
    if (offset < source->head_size) {
        const size_t held = source->head_size - (size_t)offset;
        *size = *size < held ? *size : held;
        memcpy(to, source->head + offset, *size);
    } else if (!read_beyond_head(source, offset, to, size, error)) {
        return false;
    }
    if (source->progress) {
        source->progress(source->context, offset + *size, source->size);
    }
    return true;
}

void *source_read_all(struct source *source, uint64_t limit, size_t *size, struct error *error)
{
    uint8_t *bytes = NULL;
    size_t capacity = 0;
    for (*size = 0; *size <= limit && source->size <= limit;) {
        if (*size == capacity) {
            capacity = capacity ? 2 * capacity : SOURCE_HEAD_SIZE;
            capacity = capacity > limit ? (size_t)limit + 1 : capacity;
            uint8_t *grown = realloc(bytes, capacity);
            if (!grown) {
                free(bytes);
                error_set(error, "out of memory");
                return NULL;
            }
            bytes = grown;
        }
        size_t count = capacity - *size;
        if (!source_read(source, *size, bytes + *size, &count, error)) {
            free(bytes);
            return NULL;
        }
        if (count == 0) {
            bytes[*size] = '\0';
            return bytes;
        }
        *size += count;
    }
    free(bytes);
    error_set(error, "the file is too large: the limit is %" PRIu64 " MiB", limit >> 20);
    return NULL;
}

char *source_load(const char *path, uint64_t limit, size_t *size, struct error *error)
{
    struct source *source = source_open(path, error);
    char *bytes = source ? source_read_all(source, limit, size, error) : NULL;
    source_close(source);
    if (!bytes) {
        error_prefix(error, "%s: ", source_name(path));
    }
    return bytes;
}

int source_descriptor(struct source *source, struct error *error)
{
    if (source->is_seekable) {
        return source->descriptor;
    }
    if (source->spool < 0 && !open_spool(source, error)) {
        return -1;
    }
    while (!source->has_ended) {
        uint8_t piece[16384];
        size_t size = sizeof piece;
        if (!take_from_pipe(source, piece, &size, error)) {
            return -1;
        }
    }
    source->size = source->taken;
    return source->spool;
}

void source_watch(struct source *source, void (*progress)(void *context, uint64_t done, uint64_t total), void *context)
{
    source->progress = progress;
    source->context = context;
}
