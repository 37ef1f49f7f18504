#include "frontend/live/socket/client.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define READ_SIZE 16384

/* A client with this much unread is not answered until it reads. */
#define REPLY_BACKLOG_LIMIT 1048576

void client_close(struct client *client)
{
    close(client->descriptor);
    queue_release(&client->requests);
    queue_release(&client->replies);
}

static void find_line(struct client *client)
{
    struct byte_queue *requests = &client->requests;
    while (!client->has_line && client->line_length < queue_length(requests)) {
        const char *start = requests->bytes + requests->front;
        const char *end = memchr(start + client->line_length, '\n', queue_length(requests) - client->line_length);
        const size_t length = end ? (size_t)(end - start) : queue_length(requests);
        if (client->is_discarding) {
            queue_drop(requests, length + (end != NULL));
            client->is_discarding = !end;
        } else {
            client->line_length = length;
            client->has_line = end || length > TRACE_LINE_LIMIT + strlen("\r");
        }
    }
}

bool client_wants_input(const struct client *client)
{
    return !client->has_ended && !client->has_line;
}

bool client_receive(struct client *client, bool may_block)
{
    char *room = queue_room(&client->requests, READ_SIZE);
    const ssize_t size = room ? recv(client->descriptor, room, READ_SIZE, may_block ? 0 : MSG_DONTWAIT) : 0;
    if (size <= 0) {
        client->has_ended = size == 0 || (errno != EAGAIN && errno != EINTR);
        return false;
    }
    client->requests.back += (size_t)size;
    find_line(client);
    return true;
}

bool client_can_be_answered(const struct client *client)
{
    return client->has_line && queue_length(&client->replies) < REPLY_BACKLOG_LIMIT;
}

void client_turn_deaf(struct client *client)
{
    client->is_deaf = true;
    queue_drop(&client->replies, queue_length(&client->replies));
}

void client_answer_one(struct client *client, struct protocol *protocol)
{
    struct byte_queue *requests = &client->requests;
    const struct answer answer =
        protocol_answer(protocol, requests->bytes + requests->front, client->line_length, &client->replies);
    client->held_until = protocol->is_real_time ? answer.due : 0;
    if (answer.kind == ANSWER_NOT_YET) {
        return;
    }
    const bool is_whole = client->line_length < queue_length(requests);
    queue_drop(requests, client->line_length + is_whole);
    client->is_discarding = !is_whole;
    client->line_length = 0;
    client->has_line = false;
    if (answer.kind == ANSWER_HANG_UP || client->replies.lacks_memory) {
        queue_drop(requests, queue_length(requests));
        client->has_ended = client->is_deaf = true;
    }
    if (client->is_deaf) {
        client_turn_deaf(client);
    }
    find_line(client);
}

void client_send(struct client *client)
{
    struct byte_queue *replies = &client->replies;
    if (queue_length(replies) == 0) {
        return;
    }
    const ssize_t sent =
        send(client->descriptor, replies->bytes + replies->front, queue_length(replies), MSG_DONTWAIT | MSG_NOSIGNAL);
    if (sent >= 0) {
        queue_drop(replies, (size_t)sent);
    } else if (errno != EAGAIN && errno != EINTR) {
        client_turn_deaf(client);
    }
}

bool client_is_finished(const struct client *client)
{
    return client->has_ended && !client->has_line && queue_length(&client->replies) == 0;
}
