/* The part of system.h for a client's socket. It stands apart because <winsock2.h> defines so many names. */
#ifndef TRACES_IO_SYSTEM_SOCKETS_H
#define TRACES_IO_SYSTEM_SOCKETS_H

#include <errno.h>
#include <stddef.h>

#ifndef _WIN32

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

static inline void sockets_start(void)
{
}

/* A stream socket that is closed on exec, and raises no SIGPIPE in socket_send; or -1. */
static inline int socket_create(int family)
{
#ifdef SOCK_CLOEXEC
    return socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
#else /* macOS */
    const int on = 1;
    const int descriptor = socket(family, SOCK_STREAM, 0);
    (void)fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    (void)setsockopt(descriptor, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
    return descriptor;
#endif
}

static inline ptrdiff_t socket_send(int descriptor, const char *bytes, size_t size)
{
#ifdef MSG_NOSIGNAL
    return send(descriptor, bytes, size, MSG_NOSIGNAL);
#else
    return send(descriptor, bytes, size, 0);
#endif
}

static inline ptrdiff_t socket_receive(int descriptor, char *bytes, size_t size)
{
    return recv(descriptor, bytes, size, 0);
}

static inline void socket_close(int descriptor)
{
    (void)close(descriptor);
}

/* Why the last of these calls failed, as an errno value. */
static inline int socket_errno(void)
{
    return errno;
}

#else

#define WIN32_LEAN_AND_MEAN
#define NOGDI
#include <winsock2.h>
#include <ws2tcpip.h>

#include <afunix.h>

#undef SEVERITY_ERROR /* ours is an enum */
#define SHUT_WR SD_SEND

/* A socket is a handle, and only the low 32 bits of a handle count, so an int holds it. */
#define connect(descriptor, ...) connect((SOCKET)(descriptor), __VA_ARGS__)
#define setsockopt(descriptor, ...) setsockopt((SOCKET)(descriptor), __VA_ARGS__)
#define shutdown(descriptor, how) shutdown((SOCKET)(descriptor), how)

static inline void sockets_start(void)
{
    WSADATA unused;
    (void)WSAStartup(MAKEWORD(2, 2), &unused);
}

static inline int socket_create(int family)
{
    return (int)WSASocketW(family, SOCK_STREAM, 0, NULL, 0, WSA_FLAG_NO_HANDLE_INHERIT);
}

static inline ptrdiff_t socket_send(int descriptor, const char *bytes, size_t size)
{
    return send((SOCKET)descriptor, bytes, (int)size, 0);
}

static inline ptrdiff_t socket_receive(int descriptor, char *bytes, size_t size)
{
    return recv((SOCKET)descriptor, bytes, (int)size, 0);
}

static inline void socket_close(int descriptor)
{
    (void)closesocket((SOCKET)descriptor);
}

/* The runtime has no words for Winsock's own codes. */
static inline int socket_errno(void)
{
    return WSAGetLastError() == WSAECONNREFUSED ? ENXIO : EIO;
}

#endif

#endif
