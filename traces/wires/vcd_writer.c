#include "traces/wires/vcd_writer.h"

#include "traces/wires/vcd_output.h"

#include <stdlib.h>

/* A decoder needs a moment after the last STOP to see it. */
#define TAIL (10 * MICROSECOND)

/* The times come from a simulation with no chips, so that they are those of every other command. */
struct vcd_writer {
    struct board *board;
    struct sim *sim;
    struct observer observer;
    bool with_time;
    struct message messages[TRANSFER_MAX_MESSAGES];
    struct vcd_output output;
};

static void on_symbol(struct observer *observer, const struct sim *sim, const struct bus_symbol *symbol)
{
    (void)sim;
    vcd_output_symbol(observer->context, symbol);
}

struct vcd_writer *vcd_writer_create(FILE *file, bool with_time)
{
    struct vcd_writer *writer = calloc(1, sizeof *writer);
    if (!writer) {
        return NULL;
    }
    writer->board = board_create(NULL);
    writer->sim = writer->board ? sim_create(writer->board, (struct power_on){0}, (struct finding_sink){0}) : NULL;
    if (!writer->sim) {
        vcd_writer_destroy(writer);
        return NULL;
    }
    writer->with_time = with_time;
    writer->observer = (struct observer){.context = &writer->output, .wake_at = TIME_NEVER, .symbol = on_symbol};
    sim_observe(writer->sim, &writer->observer);
    vcd_output_open(&writer->output, file, 0);
    vcd_output_end_header(&writer->output);
    return writer;
}

static void drop_times(struct vcd_writer *writer, struct event *event)
{
    event->has_time = false;
    if (event->kind == EVENT_TRANSFER) {
        for (uint32_t i = 0; i < event->transfer.message_count; i++) {
            writer->messages[i] = event->transfer.messages[i];
            writer->messages[i].byte_ends = NULL;
        }
        event->transfer.messages = writer->messages;
    }
}

static enum sink_status take(void *context, const struct event *original, struct error *error)
{
    struct vcd_writer *writer = context;
    struct event event = *original;
    if (event.kind != EVENT_TRANSFER && event.kind != EVENT_CLOCK && event.kind != EVENT_WAIT) {
        event.duration = event.kind == EVENT_EXPECT ? original->expect.exposure : 0;
        event.kind = EVENT_WAIT;
    }
    if (!writer->with_time) {
        drop_times(writer, &event);
    }
    return sim_apply(writer->sim, &event, error) ? SINK_MORE : SINK_FAILED;
}

struct event_sink vcd_writer_sink(struct vcd_writer *writer)
{
    return (struct event_sink){take, writer};
}

void vcd_writer_finish(struct vcd_writer *writer)
{
    vcd_output_end(&writer->output, sim_now(writer->sim) + TAIL);
}

void vcd_writer_destroy(struct vcd_writer *writer)
{
    if (writer) {
        sim_destroy(writer->sim);
        board_destroy(writer->board);
        free(writer);
    }
}
