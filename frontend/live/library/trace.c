/* Trace lines in, and the run as a trace out. */
#include "frontend/live/library/instance.h"

#include "traces/io/output_file.h"
#include "traces/native/trace_line.h"

#include <string.h>

/* Whether the line itself marks the byte with that index on the wire as refused. */
static bool shows_nack(const struct transfer *transfer, uint32_t index)
{
    const struct byte_place at = transfer_locate(transfer, index);
    const uint8_t *marks = at.message->marks;
    return at.place == 0 ? at.message->address_nacked
                         : marks && at.place <= at.message->length && marks[at.place - 1] == BYTE_NACKED;
}

static enum is31sim_status play_transfer(struct is31sim *sim, const struct event *event)
{
    const uint64_t mismatches = sim->rule_counts[RULE_READ_MISMATCH];
    struct live_result result;
    if (!instance_transfer(sim, event, &result)) {
        return IS31SIM_ERROR;
    }
    if (sim->rule_counts[RULE_READ_MISMATCH] != mismatches) {
        sim->error = sim->mismatch;
        return IS31SIM_ERROR;
    }
    const bool is_shown = result.refused >= 0 && shows_nack(&event->transfer, (uint32_t)result.refused);
    return is_shown ? IS31SIM_OK : instance_refusal(sim, &event->transfer, result.refused);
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

static bool save(struct is31sim *sim, const char *path)
{
    struct recording *recording = &sim->bus.recording;
    if (sim->bus.open.phase != STEPS_IDLE) {
        open_transfer_end(&sim->bus.open);
    }
    if (!sim->trace.stream) {
        return fail(&sim->error, "%s: the run is longer than the limit of %d MiB of trace", path, TRACE_LIMIT_MIB);
    }
    recording_extend(recording, open_transfer_published_time(&sim->bus.open));
    if (!memory_stream_text(&sim->trace)) {
        return fail(&sim->error, "%s: the run did not fit in memory", path);
    }
    struct output_file file;
    if (!output_open(&file, path, &sim->error)) {
        return false;
    }
    (void)fwrite(sim->trace.text, 1, sim->trace.size, file.stream);
    return output_commit(&file, &sim->error);
}

enum is31sim_status is31sim_save_trace(struct is31sim *sim, const char *path)
{
    return status_of(instance_ready_locally(sim, "a trace") && save(sim, or_empty(path)));
}
