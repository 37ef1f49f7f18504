/* DSView's session file: a zip of `header` and, for channel N, the blocks L-N/0, L-N/1 and so on. A block has a bit to
 * a sample, lowest first. */
#include "sim/units.h"
#include "traces/reader/numbers.h"
#include "traces/wires/traffic.h"
#include "traces/wires/zip_archive.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_PROBES 256
#define PIECE_SIZE 4096
#define WORD_BITS 64

struct dsview_session {
    struct reading *reading;
    zip_t *archive;
    uint64_t sample_count;
    uint64_t block_count;
    uint64_t sample_rate_hz;
    /* One pass through the samples. */
    uint64_t samples_done;
    struct change_batch batch;
};

/* One watched channel's block. */
struct block {
    struct zip_member member;
    uint8_t piece[PIECE_SIZE];
};

static enum match detect(const struct head *head)
{
    const bool is_named_so = text_ends_nocase(head->name, ".dsl");
    const bool opens_with_header =
        head->size >= 36 && memcmp(head->bytes + 30, "header", 6) == 0; /* the first member's name */
    return head->is_zip && (is_named_so || opens_with_header || memmem(head->bytes, head->size, "L-0/0", 5))
               ? MATCH_CERTAIN
               : MATCH_NONE;
}

static zip_int64_t locate_block(const struct dsview_session *session, uint64_t probe, uint64_t block)
{
    char name[48];
    (void)snprintf(name, sizeof name, "L-%" PRIu64 "/%" PRIu64, probe, block);
    return zip_name_locate(session->archive, name, 0);
}

/* A probe that was switched off has a name, but no blocks. */
static bool take_key(struct dsview_session *session, struct channel_list *channels, const char *key, const char *value,
                     struct error *error)
{
    const char *probe = text_after_nocase(key, "probe");
    uint64_t number = 0;
    if (probe && parse_whole(probe, MAX_PROBES - 1, &number)) {
        return locate_block(session, number, 0) < 0 || channels_add(channels, "", value, (uint32_t)number, 0, error);
    }
    if (text_equal_nocase(key, "samplerate")) {
        return quantity_parse(QUANTITY_FREQUENCY, value, &session->sample_rate_hz, error) ||
               fail(error, "the header's samplerate '%.40s' is not a frequency", value);
    }
    uint64_t *count = text_equal_nocase(key, "total samples")  ? &session->sample_count
                      : text_equal_nocase(key, "total blocks") ? &session->block_count
                                                               : NULL;
    return !count || parse_whole(value, 8 * UNPACKED_LIMIT, count) ||
           fail(error, "the header's %s '%.40s' is not a number up to %" PRIu64, key, value, 8 * UNPACKED_LIMIT);
}

static bool read_header(struct dsview_session *session, struct wire_capture *wires, struct error *error)
{
    char *header = zip_read_text(session->archive, "header", "a DSView session", error);
    bool is_read = header != NULL;
    for (char *text = header, *key, *value; is_read && ini_next(&text, &key, &value);) {
        is_read = !value || take_key(session, &wires->channels, key, value, error);
    }
    free(header);
    if (!is_read) {
        return false;
    }
    if (!wires->channels.count || !session->sample_count || !session->block_count) {
        return fail(
            error,
            "the session has no blocks of logic samples: capture as a logic analyzer, and save with a recent DSView");
    }
    set_sample_rate(session->reading, wires, session->sample_rate_hz);
    return true;
}

static uint64_t word_at(const uint8_t *bytes)
{
    uint64_t word = 0;
    for (unsigned i = 0; i < sizeof word; i++) {
        word |= (uint64_t)bytes[i] << 8 * i;
    }
    return word;
}

/* Takes the next `count` samples, which are 64 or fewer, from that place in each piece. */
static enum sink_status scan_word(struct dsview_session *session, const struct block *blocks, size_t at, uint64_t count,
                                  struct error *error)
{
    const size_t channel_count = session->batch.watch->channel_count;
    uint64_t words[WATCH_MAX_CHANNELS];
    uint64_t edges = !session->batch.has_begun;
    for (size_t i = 0; i < channel_count; i++) {
        words[i] = word_at(blocks[i].piece + at);
        edges |= words[i] ^ (words[i] << 1 | (session->batch.levels >> i & 1U));
    }
    enum sink_status status = SINK_MORE;
    for (edges &= UINT64_MAX >> (WORD_BITS - count); edges && status == SINK_MORE; edges &= edges - 1) {
        const unsigned sample = (unsigned)__builtin_ctzll(edges);
        struct wire_change change = {.tick = session->samples_done + sample};
        for (size_t i = 0; i < channel_count; i++) {
            change.levels |= (words[i] >> sample & 1U) << i;
        }
        status = change_batch_add(&session->batch, change, error);
    }
    session->samples_done += count;
    return status;
}

static bool read_pieces(const struct watch *watch, struct block *blocks, size_t *size, struct error *error)
{
    for (size_t i = 0; i < watch->channel_count; i++) {
        size_t own_size = PIECE_SIZE;
        if (!zip_member_read(&blocks[i].member, blocks[i].piece, &own_size, error)) {
            return false;
        }
        if (i > 0 && own_size != *size) {
            return fail(error, "the archive is damaged: its channels differ in length");
        }
        memset(blocks[i].piece + own_size, 0, (PIECE_SIZE - own_size) % sizeof(uint64_t));
        *size = own_size;
    }
    return true;
}

static enum sink_status scan_block(struct dsview_session *session, struct block *blocks, uint64_t number,
                                   struct error *error)
{
    const struct watch *watch = session->batch.watch;
    const struct notice_sink *notices = &session->reading->options->notices;
    for (size_t i = 0; i < watch->channel_count; i++) {
        const zip_int64_t index = locate_block(session, watch->channels[i]->signal, number);
        if (index < 0) {
            error_set(error, "the archive is damaged: 'L-%u/%" PRIu64 "' is missing", watch->channels[i]->signal,
                      number);
        }
        if (index < 0 || !zip_member_open(&blocks[i].member, session->archive, (zip_uint64_t)index, error)) {
            return SINK_FAILED;
        }
    }
    enum sink_status status = SINK_MORE;
    for (size_t size = PIECE_SIZE;
         size == PIECE_SIZE && status == SINK_MORE && session->samples_done < session->sample_count;) {
        if (!read_pieces(watch, blocks, &size, error)) {
            return SINK_FAILED;
        }
        for (size_t at = 0; at < size && status == SINK_MORE && session->samples_done < session->sample_count;
             at += sizeof(uint64_t)) {
            const uint64_t count =
                earlier(earlier(WORD_BITS, 8 * (size - at)), session->sample_count - session->samples_done);
            status = scan_word(session, blocks, at, count, error);
        }
        if (notices->progress) {
            notices->progress(notices->context, session->samples_done, session->sample_count);
        }
    }
    return status;
}

static enum sink_status scan(void *reader, const struct watch *watch, struct error *error)
{
    struct dsview_session *session = reader;
    struct block *blocks = malloc(watch->channel_count * sizeof *blocks);
    if (!blocks) {
        error_set(error, "out of memory");
        return SINK_FAILED;
    }
    session->samples_done = 0;
    session->batch = (struct change_batch){.watch = watch};
    enum sink_status status = SINK_MORE;
    for (uint64_t number = 0; number < session->block_count && status == SINK_MORE; number++) {
        for (size_t i = 0; i < watch->channel_count; i++) {
            blocks[i].member.file = NULL;
        }
        status = scan_block(session, blocks, number, error);
        for (size_t i = 0; i < watch->channel_count; i++) {
            zip_member_close(&blocks[i].member);
        }
    }
    free(blocks);
    return status == SINK_MORE ? change_batch_flush(&session->batch, error) : status;
}

static bool read_session(struct reading *reading)
{
    struct dsview_session session = {.reading = reading, .archive = zip_open_source(reading->source, reading->error)};
    struct wire_capture wires = {.scan = scan, .reader = &session};
    const bool is_read =
        session.archive && read_header(&session, &wires, reading->error) && read_wire_traffic(reading, &wires);
    if (is_read && session.samples_done < session.sample_count) {
        notice(reading, "the session has only %" PRIu64 " of its %" PRIu64 " samples", session.samples_done,
               session.sample_count);
    }
    channels_free(&wires.channels);
    zip_discard(session.archive);
    return is_read;
}

const struct input_format dsview_session_format = {
    .name = "dsview-dsl",
    .summary = "a session file (.dsl) of DSView",
    .detect = detect,
    .read = read_session,
};
