/* Trace lines in, and the run as a trace out. */
#include "frontend/live/library/instance.h"

#include "traces/io/output_file.h"
#include "traces/native/trace_line.h"

#include <stdlib.h>
#include <string.h>

#define TRACE_LIMIT_MIB 128

/* Whether the line itself marks the byte with that index on the wire as refused. */
static bool shows_nack(const struct transfer *transfer, uint32_t index)
{
    for (uint32_t m = 0; m < transfer->message_count; m++) {
        const struct message *message = &transfer->messages[m];
        if (index <= message->length) {
            return index == 0 ? message->address_nacked : message->marks && message->marks[index - 1] == BYTE_NACKED;
        }
        index -= message->length + 1;
    }
    return false;
}

static enum is31sim_status play_transfer(struct is31sim *sim, const struct event *event)
{
    if (!instance_settle(sim)) {
        return IS31SIM_ERROR;
    }
    const uint64_t mismatches = sim->rule_counts[RULE_READ_MISMATCH];
    struct live_result result;
    const enum is31sim_status status = transfer_apply(sim, event, &result);
    if (sim->rule_counts[RULE_READ_MISMATCH] != mismatches) {
        sim->error = sim->mismatch;
        return IS31SIM_ERROR;
    }
    return status > IS31SIM_OK && shows_nack(&event->transfer, (uint32_t)result.refused) ? IS31SIM_OK : status;
}

static enum is31sim_status play_line(struct is31sim *sim, struct trace_parser *parser, const char *text, size_t length)
{
    struct event event;
    const enum line_status status = trace_parse_line(parser, text, length, &event, &sim->error);
    if (status != LINE_EVENT) {
        return status_of(status == LINE_BLANK);
    }
    return event.kind == EVENT_TRANSFER ? play_transfer(sim, &event) : status_of(instance_apply(sim, &event));
}

enum is31sim_status is31sim_play(struct is31sim *sim, const char *lines)
{
    struct trace_parser *parser = trace_parser_create();
    if (!parser) {
        error_set(&sim->error, "out of memory");
        return IS31SIM_ERROR;
    }
    enum is31sim_status status = IS31SIM_OK;
    const char *line = or_empty(lines);
    for (size_t number = 1; *line && status == IS31SIM_OK; number++) {
        const size_t length = strcspn(line, "\n");
        status = play_line(sim, parser, line, length - (length > 0 && line[length - 1] == '\r'));
        if (status != IS31SIM_OK) {
            error_prefix(&sim->error, "line %zu: ", number);
        }
        line += length + (line[length] == '\n');
    }
    trace_parser_destroy(parser);
    return status;
}

void trace_keep_within_limit(struct is31sim *sim)
{
    FILE *stream = sim->bus.recording.stream;
    if (stream && ftello(stream) > (off_t)TRACE_LIMIT_MIB << 20) {
        (void)fclose(stream);
        free(sim->trace);
        sim->trace = NULL;
        sim->bus.recording.stream = NULL;
    }
}

static bool save(struct is31sim *sim, const char *path)
{
    struct recording *recording = &sim->bus.recording;
    if (!recording->stream) {
        return fail(&sim->error, "%s: the run is longer than the limit of %d MiB of trace", path, TRACE_LIMIT_MIB);
    }
    recording_extend(recording, sim_now(sim->bus.sim));
    if (fflush(recording->stream) != 0 || ferror(recording->stream)) {
        return fail(&sim->error, "%s: the run did not fit in memory", path);
    }
    struct output_file file;
    if (!output_open(&file, path, &sim->error)) {
        return false;
    }
    (void)fwrite(sim->trace, 1, sim->trace_size, file.stream);
    return output_commit(&file, &sim->error);
}

enum is31sim_status is31sim_save_trace(struct is31sim *sim, const char *path)
{
    return status_of(instance_settle_locally(sim, "a trace") && save(sim, or_empty(path)));
}
