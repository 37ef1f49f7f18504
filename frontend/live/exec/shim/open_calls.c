/* The C library's calls that take a path. */
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/device.h"
#include "frontend/live/exec/shim/interpose.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#define I2C_MAJOR 89

static bool names_a_bus(const char *path, unsigned long *bus)
{
    const size_t stem = strlen("/dev/i2c");
    if (!path || strncmp(path, "/dev/i2c", stem) != 0 || (path[stem] != '-' && path[stem] != '/') || !is_attached()) {
        return false;
    }
    const char *number = path + stem + 1;
    if (!*number || number[strspn(number, "0123456789")]) {
        return false;
    }
    *bus = strtoul(number, NULL, 10);
    return true;
}

/* A real bus that was opened by another name, such as a link. */
static bool is_real_bus(int descriptor, unsigned long *bus)
{
    struct stat status;
    if (descriptor < 0 || !is_attached() || fstat(descriptor, &status) != 0 || !S_ISCHR(status.st_mode)) {
        return false;
    }
    *bus = minor(status.st_rdev);
    return major(status.st_rdev) == I2C_MAJOR;
}

/* The machine's own buses are kept out of reach: a PC has its memory's EEPROM at 50h, where a 3737 would be. */
static int open_bus(unsigned long bus, int flags)
{
    static bool has_explained;
    if (bus == attachment()->bus) {
        return (int)with_errno(device_open(flags));
    }
    if (!has_explained) {
        has_explained = true;
        say("the program wants /dev/i2c-%lu, but the simulated bus is /dev/i2c-%lu: give --bus %lu", bus,
            attachment()->bus, bus);
    }
    return (int)with_errno(-ENOENT);
}

static int replace_real_bus(int descriptor, int flags)
{
    unsigned long bus = 0;
    if (!is_real_bus(descriptor, &bus)) {
        return descriptor;
    }
    close(descriptor);
    return open_bus(bus, flags);
}

/* `parameters` have `path` and `flags`. The arguments for the library may use `mode`, which `preparation` sets. */
#define OPENER(name, parameters, preparation, ...)                                                                \
    INTERPOSE(int, name, parameters)                                                                              \
    {                                                                                                             \
        preparation;                                                                                              \
        unsigned long bus = 0;                                                                                    \
        return names_a_bus(path, &bus) ? open_bus(bus, flags) : replace_real_bus(NEXT(name)(__VA_ARGS__), flags); \
    }

#define TAKE_MODE                                                                                         \
    va_list rest;                                                                                         \
    va_start(rest, flags);                                                                                \
    const mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0; \
    va_end(rest)

#define NO_MODE (void)0

OPENER(open, (const char *path, int flags, ...), TAKE_MODE, path, flags, mode)
OPENER(open64, (const char *path, int flags, ...), TAKE_MODE, path, flags, mode)
OPENER(openat, (int folder, const char *path, int flags, ...), TAKE_MODE, folder, path, flags, mode)
OPENER(openat64, (int folder, const char *path, int flags, ...), TAKE_MODE, folder, path, flags, mode)
OPENER(__open_2, (const char *path, int flags), NO_MODE, path, flags)
OPENER(__open64_2, (const char *path, int flags), NO_MODE, path, flags)
OPENER(__openat_2, (int folder, const char *path, int flags), NO_MODE, folder, path, flags)
OPENER(__openat64_2, (int folder, const char *path, int flags), NO_MODE, folder, path, flags)

/* A stream makes its reads and writes inside the library, out of the shim's reach, unless it is given these. */
static ssize_t read_stream(void *cookie, char *bytes, size_t size)
{
    return read(*(int *)cookie, bytes, size);
}

static ssize_t write_stream(void *cookie, const char *bytes, size_t size)
{
    const ssize_t written = write(*(int *)cookie, bytes, size);
    return written < 0 ? 0 : written;
}

static int seek_stream(void *cookie, off64_t *offset, int whence)
{
    (void)cookie, (void)whence;
    *offset = -1;
    return (int)with_errno(-ESPIPE);
}

static int close_stream(void *cookie)
{
    const int result = close(*(int *)cookie);
    free(cookie);
    return result;
}

static FILE *stream_on(int descriptor, const char *mode)
{
    int *cookie = malloc(sizeof *cookie);
    FILE *stream = cookie ? fopencookie(cookie, mode,
                                        (cookie_io_functions_t){read_stream, write_stream, seek_stream, close_stream})
                          : NULL;
    if (!stream) {
        free(cookie);
        return NULL;
    }
    *cookie = descriptor;
    stream->_fileno = descriptor; /* for ioctl(fileno(stream), ...) */
    return stream;
}

static FILE *open_stream(const char *path, const char *mode, FILE *(*next)(const char *, const char *))
{
    unsigned long bus = 0;
    if (!names_a_bus(path, &bus)) {
        FILE *other = next(path, mode);
        if (!other || !is_real_bus(fileno(other), &bus)) {
            return other;
        }
        (void)fclose(other);
    }
    const int one_way = mode[0] == 'r' ? O_RDONLY : O_WRONLY;
    const int descriptor = open_bus(bus, (strchr(mode, '+') ? O_RDWR : one_way) | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *stream = descriptor < 0 ? NULL : stream_on(descriptor, mode);
    if (!stream && descriptor >= 0) {
        close(descriptor);
    }
    return stream;
}

INTERPOSE(FILE *, fopen, (const char *path, const char *mode))
{
    return open_stream(path, mode, NEXT(fopen));
}

INTERPOSE(FILE *, fopen64, (const char *path, const char *mode))
{
    return open_stream(path, mode, NEXT(fopen64));
}

INTERPOSE(FILE *, fdopen, (int descriptor, const char *mode))
{
    struct device device;
    return device_find(descriptor, &device) ? stream_on(descriptor, mode) : NEXT(fdopen)(descriptor, mode);
}

/* To a program that only looks, the bus is a character device that anyone may use, and the others are absent. */
static const char *substitute_path(const char *path)
{
    unsigned long bus = 0;
    if (!names_a_bus(path, &bus)) {
        return path;
    }
    return bus == attachment()->bus ? "/dev/null" : "/proc/self/absent";
}

#define PATH_QUERY(name, parameters, ...) \
    INTERPOSE(int, name, parameters)      \
    {                                     \
        path = substitute_path(path);     \
        return NEXT(name)(__VA_ARGS__);   \
    }

PATH_QUERY(access, (const char *path, int how), path, how)
PATH_QUERY(eaccess, (const char *path, int how), path, how)
PATH_QUERY(euidaccess, (const char *path, int how), path, how)
PATH_QUERY(faccessat, (int folder, const char *path, int how, int flags), folder, path, how, flags)
PATH_QUERY(stat, (const char *path, void *status), path, status)
PATH_QUERY(stat64, (const char *path, void *status), path, status)
PATH_QUERY(lstat, (const char *path, void *status), path, status)
PATH_QUERY(lstat64, (const char *path, void *status), path, status)
PATH_QUERY(fstatat, (int folder, const char *path, void *status, int flags), folder, path, status, flags)
PATH_QUERY(fstatat64, (int folder, const char *path, void *status, int flags), folder, path, status, flags)
PATH_QUERY(statx, (int folder, const char *path, int flags, unsigned mask, void *status), folder, path, flags, mask,
           status)
