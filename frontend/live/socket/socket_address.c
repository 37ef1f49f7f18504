#include "frontend/live/socket/socket_address.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool parse_local(const char *path, struct socket_address *address, struct error *error)
{
    if (!*path || strlen(path) >= sizeof address->local.sun_path) {
        return fail(error, "a socket's path has 1 to %zu characters", sizeof address->local.sun_path - 1);
    }
    address->size = sizeof address->local;
    address->local.sun_family = AF_UNIX;
    text_copy(address->local.sun_path, sizeof address->local.sun_path, path);
    return true;
}

static bool parse_tcp(const char *text, struct socket_address *address, struct error *error)
{
    const char *colon = strrchr(text, ':');
    const char *port = colon ? colon + 1 : text;
    if (!*port || port[strspn(port, "0123456789")] || strtoul(port, NULL, 10) > UINT16_MAX) {
        return fail(error, "'%s' is not a port from 0 to 65535", port);
    }
    char host[256] = "127.0.0.1";
    if (colon && colon > text) {
        const bool has_brackets = text[0] == '[' && colon[-1] == ']';
        const size_t length = (size_t)(colon - text) - (has_brackets ? 2 : 0);
        text_copy_part(host, sizeof host, text + has_brackets, length);
    }
    struct addrinfo *found = NULL;
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    const int problem = getaddrinfo(host, port, &hints, &found);
    if (problem) {
        return fail(error, "cannot find the host '%s': %s", host, gai_strerror(problem));
    }
    /* IPv4 where the name has both, so that "localhost" means what no host at all does. */
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next) {
        chosen = chosen->ai_next;
    }
    address->size = (socklen_t)chosen->ai_addrlen;
    memcpy(&address->largest_tcp, chosen->ai_addr, chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

bool socket_address_parse(const char *text, struct socket_address *address, struct error *error)
{
    sockets_start();
    memset(address, 0, sizeof *address);
    if (text_after_nocase(text, "unix:")) {
        return parse_local(text_after_nocase(text, "unix:"), address, error);
    }
    if (text_after_nocase(text, "tcp:")) {
        return parse_tcp(text_after_nocase(text, "tcp:"), address, error);
    }
    return fail(error, "'%s' is not unix:PATH or tcp:[HOST:]PORT", text);
}

void socket_send_promptly(int descriptor)
{
    const int on = 1;
    (void)setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof on);
}

int socket_connect(const struct socket_address *address)
{
    for (;;) {
        const int descriptor = socket_create(address->any.sa_family);
        if (descriptor < 0) {
            errno = socket_errno();
            return -1;
        }
        if (connect(descriptor, &address->any, address->size) == 0) {
            if (address->any.sa_family != AF_UNIX) {
                socket_send_promptly(descriptor);
            }
            return descriptor;
        }
        const int cause = socket_errno();
        socket_close(descriptor);
        errno = cause;
        if (cause != EINTR) {
            return -1;
        }
    }
}
