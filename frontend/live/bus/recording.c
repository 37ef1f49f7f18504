#include "frontend/live/bus/recording.h"

#include "traces/boards/board_spec.h"
#include "traces/io/system.h"
#include "traces/native/trace_line.h"

/* A trace names files from its own folder, so a board file needs its whole path. */
static void write_setup_item(FILE *stream, const struct setup_item *item)
{
    char spec[PATH_MAX + SETUP_SPEC_SIZE] = "";
    if (item->kind == EVENT_BOARD && !path_is_absolute(item->spec) && !is_builtin_board(item->spec) &&
        getcwd(spec, PATH_MAX)) {
        text_append(spec, sizeof spec, "/");
    }
    text_append(spec, sizeof spec, "%s", item->spec);
    trace_write_line(stream, &(struct event){.kind = item->kind, .text = spec}, false);
}

void recording_begin(struct recording *recording, const struct setup *setup)
{
    if (!recording->stream) {
        return;
    }
    for (size_t i = 0; i < setup->count; i++) {
        write_setup_item(recording->stream, &setup->items[i]);
    }
    if (setup->power_on.fill != POWER_ON_ZERO) {
        const struct power_on_text fill = power_on_describe(setup->power_on);
        trace_write_line(recording->stream, &(struct event){.kind = EVENT_POWER_CYCLE, .text = fill.text}, false);
    }
}

void recording_add(struct recording *recording, const struct event *event, sim_time end)
{
    if (recording->stream) {
        trace_write_line(recording->stream, event, true);
        recording->last_end = end;
    }
}

void recording_extend(struct recording *recording, sim_time time)
{
    if (time > recording->last_end) {
        const sim_time from = recording->last_end;
        const struct event wait = {.kind = EVENT_WAIT, .has_time = true, .time = from, .duration = time - from};
        recording_add(recording, &wait, time);
    }
}
