#include "frontend/live/exec/device/controller.h"

#include "frontend/live/bus/transfer_cut.h"
#include "frontend/live/socket/link.h"
#include "frontend/live/socket/socket_address.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Out of the way of the numbers that a program expects from open, or names itself. */
#define LOWEST_DESCRIPTOR 700

/* How often to ask a server that has all the clients it can take, a millisecond apart. */
#define MOST_ATTEMPTS 10000

static struct {
    pid_t owner;
    int descriptor;
    uint64_t cookie; /* to notice that the program has closed it, and used its number again */
} connection = {.descriptor = -1};

static uint64_t cookie_of(int descriptor)
{
    uint64_t cookie = 0;
    return getsockopt(descriptor, SOL_SOCKET, SO_COOKIE, &cookie, &(socklen_t){sizeof cookie}) == 0 ? cookie : 0;
}

static bool is_connected(void)
{
    return connection.descriptor >= 0 && cookie_of(connection.descriptor) == connection.cookie;
}

void controller_disconnect(void)
{
    if (is_connected()) {
        close(connection.descriptor);
    }
    connection.descriptor = -1;
}

static bool connect_to_host(const struct shared_state *run, struct link *link, struct error *error)
{
    if (connection.owner != getpid() || !is_connected()) {
        controller_disconnect();
        struct socket_address address = {.size = sizeof address.local, .local.sun_family = AF_UNIX};
        text_copy(address.local.sun_path, sizeof address.local.sun_path, run->address + strlen("unix:"));
        const int descriptor = socket_connect(&address);
        const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, LOWEST_DESCRIPTOR);
        if (moved >= 0) {
            close(descriptor);
        }
        connection.owner = getpid();
        connection.descriptor = moved >= 0 ? moved : descriptor;
        connection.cookie = cookie_of(connection.descriptor);
    }
    *link = (struct link){.descriptor = connection.descriptor};
    return link->descriptor >= 0 || fail(error, "no server");
}

/* The request starts at the program's time, and its reply says when it ended. */
static void put_timing(struct shared_state *run, struct link *link)
{
    if (run->is_virtual) {
        link_put(link, "timed ");
        link_put_time(link, clock_now(run));
    }
}

/* After a failed exchange: whether to try it again. */
static bool should_retry(struct shared_state *run, const struct error *error, int attempt)
{
    controller_disconnect();
    if (attempt == MOST_ATTEMPTS || !text_after_nocase(error->text, TOO_MANY_CLIENTS)) {
        return false;
    }
    (void)await_change(&run->has_ended, false, MILLISECOND);
    return true;
}

static bool exchange_transfer(struct shared_state *run, const struct transfer *transfer, bool is_counted,
                              struct live_result *result, struct error *error)
{
    struct link link;
    if (!connect_to_host(run, &link, error)) {
        return false;
    }
    put_timing(run, &link);
    link_put(&link, is_counted ? COUNTED_PREFIX : "");
    link_put_transfer(&link, transfer);
    link_put(&link, "\n");
    const bool is_answered = link_take_transfer(&link, result, TRANSFER_MAX_BYTES, error);
    advance_clock(run, link.end);
    return is_answered;
}

static int describe(const struct i2c_msg *from, size_t count, struct message *to)
{
    for (size_t i = 0; i < count; i++) {
        const bool is_last = i + 1 == count;
        const unsigned known_flags = I2C_M_RD | I2C_M_DMA_SAFE | (is_last ? I2C_M_RECV_LEN | I2C_M_STOP : 0);
        if (from[i].flags & I2C_M_TEN) {
            return -EAFNOSUPPORT;
        }
        if (from[i].flags & ~known_flags) {
            return -EOPNOTSUPP;
        }
        /* The kernel does not check this address: a bit too many is shifted out. */
        to[i] = (struct message){.address = from[i].addr & 0x7F,
                                 .is_read = from[i].flags & I2C_M_RD,
                                 .length = from[i].len,
                                 .bytes = from[i].buf};
    }
    return 0;
}

static int deliver(struct i2c_msg *messages, size_t count, const uint8_t *bytes)
{
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        if (message->flags & I2C_M_RECV_LEN) {
            if (bytes[0] < 1 || bytes[0] > I2C_SMBUS_BLOCK_MAX) {
                return -EPROTO;
            }
            message->len = (uint16_t)(message->len + bytes[0]);
        }
        if (message->flags & I2C_M_RD) {
            memcpy(message->buf, bytes, message->len);
            bytes += message->len;
        }
    }
    return 0;
}

int controller_transfer(struct shared_state *run, struct i2c_msg *messages, size_t count)
{
    static uint8_t read_bytes[TRANSFER_MAX_BYTES];
    if (!run || run->has_ended) {
        return -ESHUTDOWN;
    }
    struct message described[I2C_RDWR_IOCTL_MAX_MSGS];
    const int problem = describe(messages, count, described);
    if (problem) {
        return problem;
    }
    const struct transfer transfer = {.messages = described, .message_count = (uint32_t)count};
    const bool is_counted = messages[count - 1].flags & I2C_M_RECV_LEN;
    struct live_result result = {.read_bytes = read_bytes};
    struct error error;
    for (int attempt = 1; !exchange_transfer(run, &transfer, is_counted, &result, &error); attempt++) {
        if (!should_retry(run, &error, attempt)) {
            return -ESHUTDOWN;
        }
    }
    if (result.refused >= 0) {
        return transfer_locate(&transfer, (uint32_t)result.refused).place == 0 ? -ENXIO : -EIO;
    }
    return deliver(messages, count, read_bytes);
}

int controller_send_line(struct shared_state *run, char *line, size_t size)
{
    struct link link;
    struct error error;
    if (!run || run->has_ended || !connect_to_host(run, &link, &error)) {
        return -ESHUTDOWN;
    }
    line[strcspn(line, "\n")] = '\0';
    put_timing(run, &link);
    link_put(&link, line);
    link_put(&link, "\n");
    const bool is_ok = link_take_text(&link, line, size, &error);
    if (!is_ok) {
        text_copy(line, size, error.text);
    }
    char *timing = run->is_virtual ? strstr(line, "end=") : NULL;
    if (timing) {
        advance_clock(run, strtoull(timing + strlen("end="), NULL, 10));
        timing[timing > line ? -1 : 0] = '\0';
    }
    return !is_ok;
}
