#include "frontend/window/state/bus_log.h"

#include "traces/native/trace_line.h"

/* Returns how many events it passed. */
static int move_by(struct playhead *playhead, struct position *position, int events)
{
    int moved = 0;
    while (moved < events && playhead_read(playhead, position)) {
        moved++;
    }
    while (moved > events && playhead_read_back(playhead, position)) {
        moved--;
    }
    return moved;
}

static void take_line(void *context, const struct log_line *line)
{
    struct log_entry *entry = context;
    if (entry->line_count < BUS_LOG_MAX_LINES) {
        entry->lines[entry->line_count] = *line;
    }
    entry->line_count++;
}

static void describe_as_trace_line(struct log_entry *entry, const struct event *event)
{
    struct log_line line = {.time = event->time};
    trace_line_text(event, line.text, sizeof line.text);
    take_line(entry, &line);
}

/* Works on a copy, so that the playhead is still behind the next frame's first event. */
static void decode(struct bus_log *log, struct playhead *playhead)
{
    playhead_go_to(playhead, log->first);
    struct sim *sim = playhead->spare;
    sim_copy(sim, playhead->sim);
    struct position position = log->first;
    const struct spooled_event *next = NULL;
    for (log->count = 0; log->count < log->wanted && (next = playhead_read(playhead, &position)); log->count++) {
        struct log_entry *entry = &log->entries[log->count];
        entry->kind = next->event.kind;
        entry->line = next->event.line;
        entry->start = next->event.time;
        entry->end = next->end;
        entry->line_count = 0;
        struct transfer_log decoder;
        struct error unused;
        transfer_log_init(&decoder, take_line, entry);
        sim_observe(sim, &decoder.observer);
        (void)sim_apply(sim, &next->event, &unused);
        sim_stop_observing(sim, &decoder.observer);
        if (entry->kind != EVENT_TRANSFER) {
            describe_as_trace_line(entry, &next->event);
        }
    }
}

void bus_log_update(struct bus_log *log, struct playhead *playhead, const struct playhead *present, sim_time now,
                    int *offset, size_t reach)
{
    struct position position = present->position;
    const struct spooled_event *next = playhead_read(playhead, &position);
    const bool is_under_way = next && next->event.time < now;
    position = present->position;
    const bool has_current = is_under_way || move_by(playhead, &position, -1) != 0;

    *offset = move_by(playhead, &position, *offset);
    struct position beyond = position;
    if (!playhead_read(playhead, &beyond)) {
        *offset += move_by(playhead, &position, -1);
    }
    reach = earlier(reach, BUS_LOG_MAX_REACH);
    const int anchor = -move_by(playhead, &position, -(int)reach);
    const size_t wanted = (size_t)anchor + 1 + reach;
    if (log->version != playhead->history->version || log->first.place != position.place ||
        log->first.edits != position.edits || log->wanted != wanted || log->count < wanted) {
        log->version = playhead->history->version;
        log->first = position;
        log->wanted = wanted;
        decode(log, playhead);
    }
    log->anchor = (size_t)anchor;
    log->current = has_current && anchor >= *offset ? (size_t)(anchor - *offset) : SIZE_MAX;
}
