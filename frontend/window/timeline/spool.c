#include "frontend/window/timeline/spool.h"

#include "traces/io/temporary_file.h"
#include "traces/replay/packed_event.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A record is a packed event with its size before and after it, so the file can be walked both ways. */
typedef uint32_t record_size;
#define RECORD_LIMIT (PACKED_EVENT_LIMIT + 2 * sizeof(record_size))
#define CONTENTS "the timeline"
#define BLOCK_SIZE 32768

struct spool {
    pthread_mutex_t lock;
    int file;
    spool_place in_file; /* what follows is still in `tail` */
    struct spool_extent extent;
    uint8_t tail[BLOCK_SIZE + RECORD_LIMIT];
};

struct spool_reader {
    struct spool *spool;
    spool_place from; /* what `bytes` holds */
    spool_place until;
    struct spooled_event found;
    struct message messages[TRANSFER_MAX_MESSAGES];
    sim_time byte_ends[TRANSFER_MAX_BYTES + TRANSFER_MAX_MESSAGES];
    struct bus_timing timing;
    uint8_t bytes[2 * BLOCK_SIZE + RECORD_LIMIT];
};

struct spool *spool_create(struct error *error)
{
    struct spool *spool = calloc(1, sizeof *spool);
    if (!spool) {
        error_set(error, "out of memory");
        return NULL;
    }
    spool->file = temporary_file_open(CONTENTS, error);
    if (spool->file < 0) {
        free(spool);
        return NULL;
    }
    pthread_mutex_init(&spool->lock, NULL);
    return spool;
}

void spool_destroy(struct spool *spool)
{
    if (spool) {
        pthread_mutex_destroy(&spool->lock);
        close(spool->file);
        free(spool);
    }
}

static bool flush_tail(struct spool *spool, struct error *error)
{
    const size_t size = spool->extent.end - spool->in_file;
    for (size_t done = 0; done < size;) {
        const ssize_t written = pwrite(spool->file, spool->tail + done, size - done, (off_t)(spool->in_file + done));
        if (written < 0) {
            return temporary_file_fail(CONTENTS, error);
        }
        done += (size_t)written;
    }
    spool->in_file = spool->extent.end;
    return true;
}

static bool add_record(struct spool *spool, const struct event *event, sim_time start, sim_time end,
                       struct error *error)
{
    if (spool->extent.end - spool->in_file >= BLOCK_SIZE && !flush_tail(spool, error)) {
        return false;
    }
    uint8_t *record = spool->tail + (spool->extent.end - spool->in_file);
    const size_t packed = event_pack(record + sizeof(record_size), event, start, end);
    if (packed == 0) {
        return fail(error, "a transfer is longer than %d bytes", TRANSFER_MAX_BYTES);
    }
    const record_size size = (record_size)(packed + 2 * sizeof size);
    memcpy(record, &size, sizeof size);
    memcpy(record + size - sizeof size, &size, sizeof size);
    spool->extent.end += size;
    return true;
}

bool spool_append(struct spool *spool, const struct event *event, sim_time start, sim_time end, struct error *error)
{
    pthread_mutex_lock(&spool->lock);
    const bool is_added = event->kind == EVENT_WAIT || add_record(spool, event, start, end, error);
    if (is_added) {
        spool->extent.duration = later(spool->extent.duration, end);
    }
    pthread_mutex_unlock(&spool->lock);
    return is_added;
}

void spool_idle_until(struct spool *spool, sim_time time)
{
    pthread_mutex_lock(&spool->lock);
    spool->extent.duration = later(spool->extent.duration, time);
    pthread_mutex_unlock(&spool->lock);
}

struct spool_extent spool_extent(struct spool *spool)
{
    pthread_mutex_lock(&spool->lock);
    const struct spool_extent extent = spool->extent;
    pthread_mutex_unlock(&spool->lock);
    return extent;
}

struct spool_reader *spool_reader_create(struct spool *spool)
{
    struct spool_reader *reader = calloc(1, sizeof *reader);
    if (reader) {
        reader->spool = spool;
    }
    return reader;
}

void spool_reader_destroy(struct spool_reader *reader)
{
    free(reader);
}

static void load(struct spool_reader *reader, spool_place from, spool_place until)
{
    struct spool *spool = reader->spool;
    pthread_mutex_lock(&spool->lock);
    until = earlier(until, spool->extent.end);
    from = earlier(from, until);
    const spool_place split = earlier(later(from, spool->in_file), until);
    if (until > split) {
        memcpy(reader->bytes + (split - from), spool->tail + (split - spool->in_file), until - split);
    }
    pthread_mutex_unlock(&spool->lock);
    const bool is_whole =
        split == from || pread(spool->file, reader->bytes, split - from, (off_t)from) == (ssize_t)(split - from);
    reader->from = from;
    reader->until = is_whole ? until : from;
}

/* NULL past the end. A miss loads a block on either side too. */
static const uint8_t *bytes_at(struct spool_reader *reader, spool_place place, size_t size)
{
    if (place < reader->from || place + size > reader->until) {
        if (place + size > spool_extent(reader->spool).end) {
            return NULL;
        }
        load(reader, place - earlier(place, BLOCK_SIZE), place + size + BLOCK_SIZE);
    }
    return place + size <= reader->until ? reader->bytes + (place - reader->from) : NULL;
}

static record_size size_at(struct spool_reader *reader, spool_place place)
{
    record_size size = 0;
    const uint8_t *bytes = bytes_at(reader, place, sizeof size);
    if (bytes) {
        memcpy(&size, bytes, sizeof size);
    }
    return size;
}

const struct spooled_event *spool_after(struct spool_reader *reader, spool_place place)
{
    const record_size size = size_at(reader, place);
    const uint8_t *record = size > 0 ? bytes_at(reader, place, size) : NULL;
    if (!record) {
        return NULL;
    }
    reader->found.end = event_unpack(record + sizeof size, &reader->found.event,
                                     &(struct unpacking_room){reader->messages, reader->byte_ends, &reader->timing});
    reader->found.place = place;
    reader->found.next = place + size;
    return &reader->found;
}

const struct spooled_event *spool_before(struct spool_reader *reader, spool_place place)
{
    const record_size size = place > 0 ? size_at(reader, place - sizeof(record_size)) : 0;
    return size > 0 ? spool_after(reader, place - size) : NULL;
}
