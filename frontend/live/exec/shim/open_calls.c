/* The C library's calls that take a path. These know the bus by its usual names. Where there is a trap, that finds
 * it under any other, and answers for streams and for stat. */
#include "frontend/live/exec/shim/attachment.h"
#include "frontend/live/exec/shim/interpose.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool names_a_bus(const char *path, unsigned long *bus)
{
    return is_bus_name(path, bus) && is_attached();
}

/* Whether a real bus was opened by another name, such as a link. */
static bool has_opened_real_bus(int descriptor, unsigned long *bus)
{
    struct stat status;
    return descriptor >= 0 && is_attached() && !has_trap() && fstat(descriptor, &status) == 0 &&
           is_real_bus(&status, bus);
}

static int open_bus(unsigned long bus, int flags)
{
    return (int)with_errno(device_open(attachment()->state, attachment()->bus, bus, flags));
}

static int replace_real_bus(int descriptor, int flags)
{
    unsigned long bus = 0;
    if (!has_opened_real_bus(descriptor, &bus)) {
        return descriptor;
    }
    close(descriptor);
    return open_bus(bus, flags);
}

/* A signal can interrupt any call while it waits for the trap. Without one, only a FIFO or a device makes open wait. */
static bool was_interrupted_in_trap(int result, int folder, const char *path)
{
    if (result >= 0 || errno != EINTR) {
        return false;
    }
    struct stat status;
    const bool can_wait =
        fstatat(folder, path, &status, 0) == 0 && (S_ISFIFO(status.st_mode) || S_ISCHR(status.st_mode));
    errno = EINTR;
    return has_trap() && !can_wait;
}

/* `parameters` have `path` and `flags`. The arguments for the library may use `mode`, which `preparation` sets. */
#define OPENER(name, parameters, preparation, folder, ...)       \
    INTERPOSE(int, name, parameters)                             \
    {                                                            \
        preparation;                                             \
        unsigned long bus = 0;                                   \
        if (names_a_bus(path, &bus)) {                           \
            return open_bus(bus, flags);                         \
        }                                                        \
        int result = 0;                                          \
        do {                                                     \
            result = NEXT(name)(__VA_ARGS__);                    \
        } while (was_interrupted_in_trap(result, folder, path)); \
        return replace_real_bus(result, flags);                  \
    }

#define TAKE_MODE                                                                                         \
    va_list rest;                                                                                         \
    va_start(rest, flags);                                                                                \
    const mode_t mode = (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0; \
    va_end(rest)

#define NO_MODE (void)0

OPENER(open, (const char *path, int flags, ...), TAKE_MODE, AT_FDCWD, path, flags, mode)
OPENER(open64, (const char *path, int flags, ...), TAKE_MODE, AT_FDCWD, path, flags, mode)
OPENER(openat, (int folder, const char *path, int flags, ...), TAKE_MODE, folder, folder, path, flags, mode)
OPENER(openat64, (int folder, const char *path, int flags, ...), TAKE_MODE, folder, folder, path, flags, mode)
OPENER(__open_2, (const char *path, int flags), NO_MODE, AT_FDCWD, path, flags)
OPENER(__open64_2, (const char *path, int flags), NO_MODE, AT_FDCWD, path, flags)
OPENER(__openat_2, (int folder, const char *path, int flags), NO_MODE, folder, folder, path, flags)
OPENER(__openat64_2, (int folder, const char *path, int flags), NO_MODE, folder, folder, path, flags)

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
    if (has_trap() || !names_a_bus(path, &bus)) {
        FILE *other = NULL;
        do {
            other = next(path, mode);
        } while (was_interrupted_in_trap(other ? 0 : -1, AT_FDCWD, path));
        if (!other || !has_opened_real_bus(fileno(other), &bus)) {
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
    return !has_trap() && find_device(descriptor, &device) ? stream_on(descriptor, mode)
                                                           : NEXT(fdopen)(descriptor, mode);
}

/* A stream that exists cannot be given those functions. So without a trap, it cannot become a bus. */
static FILE *reopen_stream(const char *path, const char *mode, FILE *stream,
                           FILE *(*next)(const char *, const char *, FILE *))
{
    struct stat status;
    unsigned long bus = 0;
    if (path && is_attached() && !has_trap() &&
        (is_bus_name(path, &bus) || (stat(path, &status) == 0 && is_real_bus(&status, &bus)))) {
        say("freopen of an I2C bus needs seccomp, which is not available here: use fopen");
        path = "";
    }
    return next(path, mode, stream);
}

INTERPOSE(FILE *, freopen, (const char *path, const char *mode, FILE *stream))
{
    return reopen_stream(path, mode, stream, NEXT(freopen));
}

INTERPOSE(FILE *, freopen64, (const char *path, const char *mode, FILE *stream))
{
    return reopen_stream(path, mode, stream, NEXT(freopen64));
}

/* To a program that only looks, the bus is a character device that anyone may use, and the others are absent. */
static const char *substitute_path(const char *path)
{
    unsigned long bus = 0;
    if (has_trap() || !names_a_bus(path, &bus)) {
        return path;
    }
    return bus == attachment()->bus ? "/dev/null" : "/proc/self/absent";
}

/* Most files are plainly no bus, which the kernel can tell without the trap. False if the question is still open. */
static bool stat_plain_file(int folder, const char *path, void *status, int flags)
{
#ifdef SYS_newfstatat
    const int before = errno;
    unsigned long bus = 0;
    const bool is_plain = has_trap() && !is_bus_name(path, &bus) &&
                          syscall(SYS_newfstatat, untrapped(folder), path, status, flags) == 0 &&
                          !is_real_bus(status, &bus) && !may_be_device(status);
    errno = before;
    return is_plain;
#else
    (void)folder, (void)path, (void)status, (void)flags;
    return false;
#endif
}

/* The library gets the remaining arguments, unless `is_answered`. */
#define FILE_QUERY(name, parameters, is_answered, ...)                               \
    INTERPOSE(int, name, parameters)                                                 \
    {                                                                                \
        return (is_answered) ? 0 : (int)TEMP_FAILURE_RETRY(NEXT(name)(__VA_ARGS__)); \
    }

#define STAT_CALLS(stat_name, lstat_name, fstat_name, fstatat_name)                                                 \
    FILE_QUERY(stat_name, (const char *path, void *status), stat_plain_file(AT_FDCWD, path, status, 0),             \
               substitute_path(path), status)                                                                       \
    FILE_QUERY(lstat_name, (const char *path, void *status),                                                        \
               stat_plain_file(AT_FDCWD, path, status, AT_SYMLINK_NOFOLLOW), substitute_path(path), status)         \
    FILE_QUERY(fstat_name, (int file, void *status), file >= 0 && stat_plain_file(file, "", status, AT_EMPTY_PATH), \
               file, status)                                                                                        \
    FILE_QUERY(fstatat_name, (int folder, const char *path, void *status, int flags),                               \
               stat_plain_file(folder, path, status, flags), folder, substitute_path(path), status, flags)

STAT_CALLS(stat, lstat, fstat, fstatat)
STAT_CALLS(stat64, lstat64, fstat64, fstatat64)

/* clang-format off */
FILE_QUERY(access, (const char *path, int how), false, substitute_path(path), how)
FILE_QUERY(eaccess, (const char *path, int how), false, substitute_path(path), how)
FILE_QUERY(euidaccess, (const char *path, int how), false, substitute_path(path), how)
FILE_QUERY(faccessat, (int folder, const char *path, int how, int flags), false,
           folder, substitute_path(path), how, flags)
FILE_QUERY(statx, (int folder, const char *path, int flags, unsigned mask, void *status), false,
           folder, substitute_path(path), flags, mask, status)
/* clang-format on */
