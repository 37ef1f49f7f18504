/* A bus that is a server's, behind the socket protocol. */
#include "frontend/live/library/instance.h"

#include "frontend/live/socket/socket_address.h"
#include "sim/units.h"
#include "traces/native/trace_line.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool open_connection(struct is31sim *sim, const char *text)
{
    if (sim->is_connected || sim->bus.board) {
        return fail(&sim->error, "a connection is made once, before any chip or board is added");
    }
    struct socket_address address;
    if (!socket_address_parse(text, &address, &sim->error)) {
        return false;
    }
    sim->link.descriptor = socket_connect(&address);
    sim->is_connected = sim->link.descriptor >= 0;
    return sim->is_connected || fail(&sim->error, "cannot connect to %s: %s; start is31sim view --listen %s first",
                                     text, strerror(errno), text);
}

enum is31sim_status is31sim_connect(struct is31sim *sim, const char *address)
{
    return status_of(open_connection(sim, or_empty(address)));
}

static bool put_event(struct is31sim *sim, const struct event *event)
{
    char *line = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&line, &size);
    if (stream) {
        trace_write_line(stream, event, true);
    }
    const bool is_whole = stream && fclose(stream) == 0;
    if (is_whole) {
        link_put(&sim->link, line);
    }
    free(line);
    return is_whole || fail(&sim->error, "out of memory");
}

bool connection_apply(struct is31sim *sim, const struct event *event)
{
    char reply[8];
    return put_event(sim, event) && link_take_text(&sim->link, reply, sizeof reply, &sim->error);
}

bool connection_transfer(struct is31sim *sim, const struct event *event, struct live_result *result)
{
    struct live_bus *bus = &sim->bus;
    struct event sent = *event;
    sent.transfer = transfer_cut(&bus->room, &event->transfer, nack_plan_choose(&bus->nacks, &event->transfer), NULL);
    *result = (struct live_result){.read_bytes = bus->read_bytes};
    if (!put_event(sim, &sent) || !link_take_transfer(&sim->link, result, sizeof bus->read_bytes, &sim->error)) {
        return false;
    }
    nack_plan_count(&bus->nacks, &event->transfer, result->refused);
    return true;
}

/* Anything else could be taken for a comment, or for a second request. */
static bool is_one_word(const char *name)
{
    while (isgraph((unsigned char)*name)) {
        name++;
    }
    return !*name;
}

int64_t connection_get(struct is31sim *sim, const char *name)
{
    if (!is_one_word(name)) {
        error_set(&sim->error, "the name of an LED or pin is one word");
        return -1;
    }
    link_put(&sim->link, "get ");
    link_put(&sim->link, name);
    link_put(&sim->link, "\n");
    char reply[32];
    if (!link_take_text(&sim->link, reply, sizeof reply, &sim->error)) {
        return -1;
    }
    if (text_equal_nocase(name, "time") || is_pin_name(name)) {
        return strtoll(reply, NULL, 10);
    }
    uint64_t nanoamps = 0;
    text_append(reply, sizeof reply, "uA");
    return quantity_parse(QUANTITY_CURRENT, reply, &nanoamps, &sim->error) ? (int64_t)nanoamps : -1;
}
