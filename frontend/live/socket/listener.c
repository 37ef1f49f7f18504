#include "frontend/live/socket/listener.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Removes the socket of a server that was killed, and nothing else. */
static bool clear_path(const struct socket_address *address, struct error *error)
{
    struct stat status;
    if (lstat(address->local.sun_path, &status) != 0) {
        return true;
    }
    if (!S_ISSOCK(status.st_mode)) {
        return fail(error, "a file that is not a socket has that name");
    }
    const int probe = socket_connect(address);
    if (probe >= 0) {
        close(probe);
        return fail(error, "another server is listening there");
    }
    return (errno == ECONNREFUSED && unlink(address->local.sun_path) == 0) || fail(error, "%s", strerror(errno));
}

static bool bind_local(struct listener *listener, struct error *error)
{
    const char *path = listener->address.local.sun_path;
    struct stat status;
    if (!clear_path(&listener->address, error)) {
        return false;
    }
    /* The file takes the socket's mode as it is made, so it is never open to others. */
    if (fchmod(listener->descriptor, S_IRUSR | S_IWUSR) != 0 ||
        bind(listener->descriptor, &listener->address.any, listener->address.size) != 0 || lstat(path, &status) != 0) {
        return fail(error, "%s", strerror(errno));
    }
    listener->inode = status.st_ino;
    text_append(listener->name, sizeof listener->name, "unix:%s", path);
    return true;
}

static bool bind_tcp(struct listener *listener, struct error *error)
{
    struct socket_address *address = &listener->address;
    const int on = 1;
    char host[64];
    char port[8];
    (void)setsockopt(listener->descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (bind(listener->descriptor, &address->any, address->size) != 0 ||
        getsockname(listener->descriptor, &address->any, &address->size) != 0 ||
        getnameinfo(&address->any, address->size, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV) != 0) {
        return fail(error, "%s", strerror(errno));
    }
    text_append(listener->name, sizeof listener->name, address->any.sa_family == AF_INET6 ? "tcp:[%s]:%s" : "tcp:%s:%s",
                host, port);
    return true;
}

static bool start_listening(struct listener *listener, struct error *error)
{
    const int family = listener->address.any.sa_family;
    listener->descriptor = socket(family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->descriptor < 0) {
        return fail(error, "%s", strerror(errno));
    }
    return (family == AF_UNIX ? bind_local(listener, error) : bind_tcp(listener, error)) &&
           (listen(listener->descriptor, SOMAXCONN) == 0 || fail(error, "%s", strerror(errno)));
}

bool listener_open(struct listener *listener, const char *address, struct error *error)
{
    *listener = (struct listener){.descriptor = -1};
    if (socket_address_parse(address, &listener->address, error) && start_listening(listener, error)) {
        return true;
    }
    error_prefix(error, "cannot listen on %s: ", address);
    listener_close(listener);
    return false;
}

void listener_close(struct listener *listener)
{
    struct stat status;
    const char *path = listener->address.local.sun_path;
    if (listener->inode && lstat(path, &status) == 0 && status.st_ino == listener->inode) {
        unlink(path);
    }
    if (listener->descriptor >= 0) {
        close(listener->descriptor);
    }
    *listener = (struct listener){.descriptor = -1};
}
