#include "frontend/live/exec/shim/controller.h"

#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/user_memory.h"
#include "frontend/live/exec/shim/virtual_time.h"
#include "frontend/live/socket/link.h"
#include "frontend/live/socket/socket_address.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>

/* Out of the way of the numbers that a program expects from open, or names itself. */
#define LOWEST_DESCRIPTOR 700

/* How often to ask a server that has all the clients it can take, a millisecond apart. */
#define MOST_ATTEMPTS 10000

/* One for each process, so that replies cannot cross. All of it is under the lock. */
static struct {
    pthread_mutex_t lock;
    pid_t owner;
    int descriptor;
    ino_t inode; /* to notice that the program has closed it, and used its number again */
    uint8_t written[TRANSFER_MAX_BYTES];
    uint8_t read[TRANSFER_MAX_BYTES];
} connection = {.lock = PTHREAD_MUTEX_INITIALIZER, .descriptor = -1};

static bool is_connected(void)
{
    struct stat status;
    return fstat(connection.descriptor, &status) == 0 && S_ISSOCK(status.st_mode) && status.st_ino == connection.inode;
}

static void disconnect(void)
{
    if (is_connected()) {
        close(connection.descriptor);
    }
    connection.descriptor = -1;
}

/* Another thread of the parent may have held the lock. */
static void begin_child(void)
{
    pthread_mutex_init(&connection.lock, NULL);
    disconnect();
}

__attribute__((constructor)) static void watch_forks(void)
{
    pthread_atfork(NULL, NULL, begin_child);
}

static bool connect_to_server(void)
{
    if (connection.owner == getpid() && is_connected()) {
        return true;
    }
    disconnect();
    struct socket_address address = {.size = sizeof address.local, .local.sun_family = AF_UNIX};
    text_append(address.local.sun_path, sizeof address.local.sun_path, "%s/" SOCKET_NAME, attachment()->folder);
    int descriptor = socket_connect(&address);
    if (descriptor < 0) {
        return false;
    }
    const int moved = fcntl(descriptor, F_DUPFD_CLOEXEC, LOWEST_DESCRIPTOR);
    if (moved >= 0) {
        close(descriptor);
        descriptor = moved;
    }
    struct stat status = {0};
    (void)fstat(descriptor, &status);
    connection.owner = getpid();
    connection.descriptor = descriptor;
    connection.inode = status.st_ino;
    return true;
}

static bool ask(const struct transfer *transfer, bool is_counted, struct live_result *result, struct error *error)
{
    if (!connect_to_server()) {
        return fail(error, "no server");
    }
    struct link link = {.descriptor = connection.descriptor};
    link_put(&link, is_counted ? COUNTED_PREFIX : "");
    if (is_time_virtual()) {
        link_put_time(&link, virtual_now());
    }
    link_put_transfer(&link, transfer);
    link_put(&link, is_time_virtual() ? "\nget time\n" : "\n");
    char time[24] = "0";
    if (!link_take_transfer(&link, result, sizeof connection.read, error) ||
        (is_time_virtual() && !link_take_text(&link, time, sizeof time, error))) {
        disconnect();
        return false;
    }
    virtual_advance(strtoull(time, NULL, 10));
    return true;
}

static bool ask_with_retries(const struct transfer *transfer, bool is_counted, struct live_result *result)
{
    struct error error;
    for (int attempt = 1; !ask(transfer, is_counted, result, &error); attempt++) {
        if (attempt == MOST_ATTEMPTS || !text_after_nocase(error.text, TOO_MANY_CLIENTS)) {
            return false;
        }
        (void)await_change(&attachment()->state->has_ended, false, MILLISECOND);
    }
    return true;
}

static int describe(const struct i2c_msg *from, size_t count, struct message *to)
{
    size_t total = from[count - 1].flags & I2C_M_RECV_LEN ? I2C_SMBUS_BLOCK_MAX : 0;
    uint8_t *bytes = connection.written;
    for (size_t i = 0; i < count; i++) {
        const bool is_last = i + 1 == count;
        const unsigned known_flags = I2C_M_RD | I2C_M_DMA_SAFE | (is_last ? I2C_M_RECV_LEN | I2C_M_STOP : 0);
        total += from[i].len;
        if (from[i].flags & I2C_M_TEN) {
            return -EAFNOSUPPORT;
        }
        if ((from[i].flags & ~known_flags) || total > TRANSFER_MAX_BYTES) {
            return -EOPNOTSUPP;
        }
        /* Even a buffer that is to be filled must be readable, before anything is sent. */
        if (!copy_checked(bytes, from[i].buf, from[i].len)) {
            return -EFAULT;
        }
        /* The kernel does not check this address: a bit too many is shifted out. */
        to[i] = (struct message){
            .address = from[i].addr & 0x7F, .is_read = from[i].flags & I2C_M_RD, .length = from[i].len, .bytes = bytes};
        bytes += from[i].len;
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
            if (!copy_checked(message->buf, bytes, message->len)) {
                return -EFAULT;
            }
            bytes += message->len;
        }
    }
    return 0;
}

static int transfer_locked(struct i2c_msg *messages, size_t count)
{
    struct message described[I2C_RDWR_IOCTL_MAX_MSGS];
    const struct transfer transfer = {.messages = described, .message_count = (uint32_t)count};
    struct live_result result = {.read_bytes = connection.read};
    const int problem = describe(messages, count, described);
    if (problem) {
        return problem;
    }
    if (!ask_with_retries(&transfer, messages[count - 1].flags & I2C_M_RECV_LEN, &result)) {
        return -ESHUTDOWN;
    }
    if (result.refused >= 0) {
        return is_address_index(&transfer, result.refused) ? -ENXIO : -EIO;
    }
    return deliver(messages, count, result.read_bytes);
}

int controller_transfer(struct i2c_msg *messages, size_t count)
{
    if (!await_turn()) {
        return -ESHUTDOWN;
    }
    /* As in the kernel, neither a signal nor a cancellation cuts a transfer short. */
    sigset_t all;
    sigset_t before;
    int cancellation = 0;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellation);
    pthread_mutex_lock(&connection.lock);
    const int result = transfer_locked(messages, count);
    pthread_mutex_unlock(&connection.lock);
    pthread_setcancelstate(cancellation, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return result;
}
