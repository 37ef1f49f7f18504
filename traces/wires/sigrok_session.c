/* sigrok's session file: a zip of `version`, `metadata`, and the samples in one member or in numbered chunks. */
#include "sim/units.h"
#include "traces/reader/numbers.h"
#include "traces/wires/sample_scan.h"
#include "traces/wires/traffic.h"
#include "traces/wires/zip_archive.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PIECE_SIZE 131072

struct session_metadata {
    char capture_file[128];  /* the samples' member, or the stem of their chunks */
    uint64_t sample_size;    /* 0 if the session has no samples yet */
    uint64_t sample_rate_hz; /* or 0 */
    bool has_more_devices;
};

struct session {
    struct reading *reading;
    zip_t *archive;
    struct session_metadata metadata;
    bool is_chunked;
    uint64_t chunk_count;
    uint64_t unpacked_size;
    uint64_t unpacked_done;
    size_t held; /* bytes at the start of `piece`: a sample may span two chunks */
    struct zip_member member;
    struct sample_scan scan;
    uint8_t piece[PIECE_SIZE];
};

#define MAX_PROBES (8 * SAMPLE_MAX_BYTES)

struct session_device {
    struct session_metadata metadata;
    const char *probe_names[MAX_PROBES];
};

static void unescape(char *text)
{
    char *to = text;
    for (; *text; text++) {
        if (*text == '\\' && text[1]) {
            text++;
            *to++ = strchr("snrt", *text) ? ' ' : *text;
        } else {
            *to++ = *text;
        }
    }
    *to = '\0';
}

static bool parse_count(const char *text, size_t most, uint64_t *count)
{
    return parse_whole(text, most, count) && *count >= 1;
}

static bool take_key(struct session_device *device, const char *key, char *value, struct error *error)
{
    struct session_metadata *metadata = &device->metadata;
    const char *probe = text_after_nocase(key, "probe");
    uint64_t number = 0;
    unescape(value);
    if (text_equal_nocase(key, "capturefile")) {
        text_copy(metadata->capture_file, sizeof metadata->capture_file, value);
    } else if (text_equal_nocase(key, "unitsize") && !parse_count(value, SAMPLE_MAX_BYTES, &metadata->sample_size)) {
        return fail(error, "the metadata's unitsize '%.40s' is not from 1 to %d", value, SAMPLE_MAX_BYTES);
    } else if (text_equal_nocase(key, "samplerate") &&
               !quantity_parse(QUANTITY_FREQUENCY, value, &metadata->sample_rate_hz, error)) {
        return fail(error, "the metadata's samplerate '%.40s' is not a frequency", value);
    } else if (probe && !parse_count(probe, MAX_PROBES, &number)) {
        return fail(error, "the metadata's '%.40s' is not from probe1 to probe%d", key, MAX_PROBES);
    } else if (probe) {
        device->probe_names[number - 1] = value;
    }
    return true;
}

/* A session that names no probe has them all, by number. One that does has only those switched on. */
static bool list_channels(const struct session_device *device, struct channel_list *channels, struct error *error)
{
    const size_t bit_count = device->metadata.sample_size ? 8 * device->metadata.sample_size : MAX_PROBES;
    for (uint32_t bit = 0; bit < bit_count; bit++) {
        if (device->probe_names[bit] && !channels_add(channels, "", device->probe_names[bit], bit, 0, error)) {
            return false;
        }
    }
    for (uint32_t bit = 0, is_bare = channels->count == 0; is_bare && bit < bit_count; bit++) {
        char name[12];
        (void)snprintf(name, sizeof name, "%u", bit);
        if (!channels_add(channels, "", name, bit, 0, error)) {
            return false;
        }
    }
    return true;
}

/* Reads the first device that has logic data. A channel's `signal` is its bit in a sample. */
static bool parse_metadata(char *text, struct session_metadata *metadata, struct channel_list *channels,
                           struct error *error)
{
    struct session_device device = {0};
    bool in_device = false;
    const char *section = ""; /* of that device */
    for (char *key, *value; ini_next(&text, &key, &value);) {
        if (!value) {
            const bool is_device = text_after_nocase(key, "[device ") != NULL;
            const bool has_logic = *device.metadata.capture_file;
            const bool is_repeated = has_logic && strcmp(key, section) == 0;
            device = has_logic ? device : (struct session_device){0};
            section = has_logic ? section : key;
            device.metadata.has_more_devices |= is_device && has_logic && !is_repeated;
            in_device = is_device && (!has_logic || is_repeated);
        } else if (in_device && !take_key(&device, key, value, error)) {
            return false;
        }
    }
    *metadata = device.metadata;
    if (!*metadata->capture_file) {
        return fail(error, "the session has no logic channels: capture SCL and SDA as logic, not as analog");
    }
    return list_channels(&device, channels, error);
}

static enum match detect(const struct head *head)
{
    return head->is_zip ? MATCH_LIKELY : MATCH_NONE;
}

/* Counts from 0. Negative if there is none. */
static zip_int64_t locate_chunk(const struct session *session, uint64_t chunk)
{
    char name[sizeof session->metadata.capture_file + 24];
    text_copy(name, sizeof name, session->metadata.capture_file);
    if (session->is_chunked) {
        text_append(name, sizeof name, "-%" PRIu64, chunk + 1);
    }
    return session->is_chunked || chunk == 0 ? zip_name_locate(session->archive, name, 0) : -1;
}

/* sigrok itself stops at a missing chunk, and says nothing of those after it. */
static bool check_for_gap(const struct session *session, struct error *error)
{
    for (zip_int64_t i = 0; session->is_chunked && i < zip_get_num_entries(session->archive, 0); i++) {
        const char *name = zip_get_name(session->archive, (zip_uint64_t)i, 0);
        const char *number = name ? text_after_nocase(name, session->metadata.capture_file) : NULL;
        uint64_t chunk = 0;
        if (number && *number == '-' && parse_whole(number + 1, UINT64_MAX, &chunk) && chunk > session->chunk_count) {
            return fail(error, "the archive is damaged: '%s-%" PRIu64 "' is missing", session->metadata.capture_file,
                        session->chunk_count + 1);
        }
    }
    return true;
}

static bool find_chunks(struct session *session, struct error *error)
{
    session->is_chunked = locate_chunk(session, 0) < 0;
    for (zip_int64_t index; (index = locate_chunk(session, session->chunk_count)) >= 0; session->chunk_count++) {
        zip_stat_t status;
        if (zip_stat_index(session->archive, (zip_uint64_t)index, 0, &status) != 0) {
            return fail(error, "the archive is damaged: %s", zip_strerror(session->archive));
        }
        if (status.size > UNPACKED_LIMIT - session->unpacked_size) {
            return fail(error, "the samples unpack to more than the limit of %" PRIu64 " GiB", UNPACKED_LIMIT >> 30);
        }
        session->unpacked_size += status.size;
    }
    if (!check_for_gap(session, error)) {
        return false;
    }
    if (session->chunk_count == 0) {
        return fail(error, "the session has no samples: there is no '%s' member", session->metadata.capture_file);
    }
    return session->metadata.sample_size != 0 || fail(error, "the metadata has no unitsize");
}

static enum sink_status scan_member(struct session *session, struct error *error)
{
    const struct notice_sink *notices = &session->reading->options->notices;
    const size_t sample_size = session->metadata.sample_size;
    for (;;) {
        size_t size = PIECE_SIZE - session->held;
        if (!zip_member_read(&session->member, session->piece + session->held, &size, error)) {
            return SINK_FAILED;
        }
        const size_t count = (session->held + size) / sample_size;
        const enum sink_status status = sample_scan_take(&session->scan, session->piece, count, error);
        if (size == 0 || status != SINK_MORE) {
            return status;
        }
        session->held = (session->held + size) % sample_size;
        memmove(session->piece, session->piece + count * sample_size, session->held);
        session->unpacked_done += size;
        if (notices->progress) {
            notices->progress(notices->context, session->unpacked_done, session->unpacked_size);
        }
    }
}

static enum sink_status scan(void *reader, const struct watch *watch, struct error *error)
{
    struct session *session = reader;
    enum sink_status status = SINK_MORE;
    session->held = 0;
    session->unpacked_done = 0;
    sample_scan_init(&session->scan, watch, session->metadata.sample_size);
    for (uint64_t chunk = 0; chunk < session->chunk_count && status == SINK_MORE; chunk++) {
        const zip_uint64_t index = (zip_uint64_t)locate_chunk(session, chunk);
        status = zip_member_open(&session->member, session->archive, index, error) ? scan_member(session, error)
                                                                                   : SINK_FAILED;
        zip_member_close(&session->member);
    }
    return status;
}

static bool check_version(zip_t *archive, struct error *error)
{
    char *text = zip_read_text(archive, "version", "a sigrok session", error);
    uint64_t version = 0;
    const bool is_known = text && ((read_digits(text, 10, 2, &version) && version > 0) ||
                                   fail(error, "the session's version is '%.10s': only 1 and 2 are known", text));
    free(text);
    return is_known;
}

static bool read_description(struct session *session, struct wire_capture *wires, struct error *error)
{
    char *text = check_version(session->archive, error)
                     ? zip_read_text(session->archive, "metadata", "a sigrok session", error)
                     : NULL;
    const bool is_parsed = text && parse_metadata(text, &session->metadata, &wires->channels, error);
    free(text);
    if (!is_parsed || !find_chunks(session, error)) {
        return false;
    }
    if (session->metadata.has_more_devices) {
        notice(session->reading, "the session has several devices: reading the first");
    }
    set_sample_rate(session->reading, wires, session->metadata.sample_rate_hz);
    return true;
}

static bool read_session(struct reading *reading)
{
    struct session *session = calloc(1, sizeof *session);
    if (!session) {
        return fail(reading->error, "out of memory");
    }
    struct wire_capture wires = {.scan = scan, .reader = session};
    session->reading = reading;
    session->archive = zip_open_source(reading->source, reading->error);
    const bool is_read =
        session->archive && read_description(session, &wires, reading->error) && read_wire_traffic(reading, &wires);
    channels_free(&wires.channels);
    zip_discard(session->archive);
    free(session);
    return is_read;
}

const struct input_format sigrok_session_format = {
    .name = "sigrok-sr",
    .summary = "a session file (.sr) of sigrok or PulseView",
    .detect = detect,
    .read = read_session,
};
