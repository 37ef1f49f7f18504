#include "frontend/picture/reel.h"

#include "traces/io/temporary_file.h"

#include <stdlib.h>
#include <unistd.h>

#define CONTENTS "the frames"

static size_t record_size(const struct reel *reel)
{
    return sizeof(sim_time) + reel->led_count * sizeof(uint32_t);
}

static bool open_file(struct reel *reel, struct error *error)
{
    const int descriptor = temporary_file_open(CONTENTS, error);
    if (descriptor < 0) {
        return false;
    }
    reel->nanoamps = calloc(reel->led_count + 1, sizeof *reel->nanoamps);
    reel->file = reel->nanoamps ? fdopen(descriptor, "w+") : NULL;
    if (!reel->file) {
        (void)close(descriptor);
    }
    return reel->file || fail(error, "out of memory");
}

bool reel_add(struct reel *reel, const struct frame *frame, struct error *error)
{
    if (!reel->nanoamps && !open_file(reel, error)) {
        return false;
    }
    if ((reel->count + 1) * (uint64_t)record_size(reel) > REEL_BYTE_LIMIT) {
        return fail(error, "more than %zu frames of this board, which is the limit of 1 GiB", reel->count);
    }
    if (!reel->file || (!reel->is_at_end && fseeko(reel->file, 0, SEEK_END) != 0) ||
        fwrite(&frame->time, sizeof frame->time, 1, reel->file) != 1 ||
        fwrite(frame->nanoamps, sizeof(uint32_t), reel->led_count, reel->file) != reel->led_count) {
        return temporary_file_fail(CONTENTS, error);
    }
    reel->is_at_end = true;
    reel->count++;
    return true;
}

bool reel_get(struct reel *reel, size_t index, struct frame *frame, struct error *error)
{
    reel->is_at_end = false;
    frame->nanoamps = reel->nanoamps;
    if (fseeko(reel->file, (off_t)(index * record_size(reel)), SEEK_SET) != 0 ||
        fread(&frame->time, sizeof frame->time, 1, reel->file) != 1 ||
        fread(reel->nanoamps, sizeof(uint32_t), reel->led_count, reel->file) != reel->led_count) {
        return temporary_file_fail(CONTENTS, error);
    }
    return true;
}

void reel_release(struct reel *reel)
{
    if (reel->file) {
        (void)fclose(reel->file);
    }
    free(reel->nanoamps);
    *reel = (struct reel){0};
}
