#include "frontend/live/socket/link.h"

#include "traces/io/system_sockets.h"
#include "traces/native/trace_transfer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A failure shows when the reply is read, which may hold the reason. */
static void send_output(struct link *link)
{
    for (size_t done = 0; done < link->unsent;) {
        const ptrdiff_t sent = socket_send(link->descriptor, link->output + done, link->unsent - done);
        if (sent < 0 && socket_errno() != EINTR) {
            shutdown(link->descriptor, SHUT_WR);
            break;
        }
        done += sent > 0 ? (size_t)sent : 0;
    }
    link->unsent = 0;
}

static void put_bytes(void *context, const char *bytes, size_t length)
{
    struct link *link = context;
    for (size_t i = 0; i < length; i++) {
        if (link->unsent == sizeof link->output) {
            send_output(link);
        }
        link->output[link->unsent++] = bytes[i];
    }
}

void link_put(struct link *link, const char *text)
{
    put_bytes(link, text, strlen(text));
}

void link_put_time(struct link *link, sim_time time)
{
    char text[32] = "";
    text_append(text, sizeof text, "@%" PRIu64 "ns ", time);
    link_put(link, text);
}

void link_put_transfer(struct link *link, const struct transfer *transfer)
{
    transfer_write(transfer, READS_AS_UNKNOWN, put_bytes, link);
}

/* NUL once the server has gone. */
static char take_character(struct link *link)
{
    while (link->read_from == link->read_end) {
        send_output(link);
        const ptrdiff_t size = socket_receive(link->descriptor, link->input, sizeof link->input);
        if (size == 0 || (size < 0 && socket_errno() != EINTR)) {
            return '\0';
        }
        link->read_from = 0;
        link->read_end = size > 0 ? (size_t)size : 0;
    }
    return link->input[link->read_from++];
}

/* Takes text up to `stop` or the end of the line, and returns the character that ended it. */
static char take_until(struct link *link, char stop, char *text, size_t size)
{
    size_t length = 0;
    char next = take_character(link);
    for (; next && next != stop && next != '\n'; next = take_character(link)) {
        if (length + 1 < size) {
            text[length++] = next;
        }
    }
    text[length] = '\0';
    return next;
}

void link_skip_reply(struct link *link, bool sends_now)
{
    link->unwanted++;
    if (sends_now) {
        send_output(link);
    }
}

static char take_first_word(struct link *link, char *word, size_t size)
{
    for (; link->unwanted > 0; link->unwanted--) {
        (void)take_until(link, '\n', word, size);
    }
    return take_until(link, ' ', word, size);
}

/* Takes the rest of a reply whose first word was ended by `ending`. */
static bool take_rest(struct link *link, char ending, char *text, size_t size, struct error *error)
{
    text[0] = '\0';
    if (ending == ' ') {
        ending = take_until(link, '\n', text, size);
    }
    return ending || fail(error, "the server has closed the connection");
}

static bool take_refusal(struct link *link, const char *word, char ending, struct error *error)
{
    if (take_rest(link, ending, error->text, sizeof error->text, error) && strcmp(word, "error") != 0) {
        error_prefix(error, "%s ", word);
    }
    return false;
}

bool link_take_text(struct link *link, char *text, size_t size, struct error *error)
{
    char word[16];
    const char ending = take_first_word(link, word, sizeof word);
    return strcmp(word, "ok") == 0 ? take_rest(link, ending, text, size, error)
                                   : take_refusal(link, word, ending, error);
}

bool link_take_transfer(struct link *link, struct live_result *result, size_t capacity, struct error *error)
{
    char word[32];
    char ending = take_first_word(link, word, sizeof word);
    const bool is_refused = strcmp(word, "nack") == 0;
    result->refused = -1;
    result->read_count = 0;
    if (!is_refused && strcmp(word, "ok") != 0) {
        return take_refusal(link, word, ending, error);
    }
    while (ending == ' ') {
        ending = take_until(link, ' ', word, sizeof word);
        const char *equals = strchr(word, '=');
        if (equals) {
            *(word[0] == 'e' ? &link->end : &link->late) = strtoull(equals + 1, NULL, 10);
        } else if (is_refused) {
            result->refused = (int32_t)strtol(word, NULL, 10);
        } else if (result->read_count < capacity) {
            result->read_bytes[result->read_count++] = (uint8_t)strtoul(word, NULL, 16);
        }
    }
    return take_rest(link, ending, word, sizeof word, error);
}
