/* What differs between systems, for the library: this file, system.c and system_sockets.h. The platforms'
 * interrupts and stacks are apart, in their processor.c.
 *
 * The code is written for POSIX. On Windows this supplies the few calls that the C runtime lacks, under their POSIX
 * names. The macOS and MSVC parts have never been compiled. */
#ifndef TRACES_IO_SYSTEM_H
#define TRACES_IO_SYSTEM_H

#include <fcntl.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>

#ifndef _WIN32
#include <unistd.h>
#else
#include <direct.h>
#include <io.h>
#include <process.h>
#include <stddef.h>

#ifdef _MSC_VER
typedef ptrdiff_t ssize_t;
#define PATH_MAX FILENAME_MAX
#define STDIN_FILENO 0
#define F_OK 0
#define W_OK 2
#define S_ISREG(mode) (((mode)&_S_IFMT) == _S_IFREG)
#define S_ISDIR(mode) (((mode)&_S_IFMT) == _S_IFDIR)
#define strtok_r strtok_s
#endif

#ifndef CLOCK_MONOTONIC
#define CLOCK_MONOTONIC 1
#endif

/* Every file is opened with this flag, so it also turns off the translation of line ends. */
#define O_CLOEXEC (_O_NOINHERIT | _O_BINARY)

#define fchmod(descriptor, mode) ((void)(descriptor), (void)(mode), 0)
#define readlink(path, target, size) ((void)(path), (void)(target), (ssize_t)-1)
#define fsync _commit
#define read(descriptor, to, size) _read(descriptor, to, (unsigned)(size))
#define write(descriptor, from, size) _write(descriptor, from, (unsigned)(size))
#define pread windows_pread
#define rename windows_rename
#define strsep windows_strsep
#define clock_gettime windows_clock_gettime

ssize_t windows_pread(int descriptor, void *to, size_t size, int64_t offset);
int windows_rename(const char *from, const char *to);
char *windows_strsep(char **text, const char *separators);
int windows_clock_gettime(int clock, struct timespec *time);
#endif

/* NULL if it is not set, or empty. */
const char *environment_value(const char *name);

/* Both follow links. A pipe or a device is neither. */
bool is_file(const char *path);
bool is_folder(const char *path);

bool path_is_absolute(const char *path);

/* The length of the folder's part, with its last separator. */
size_t path_folder_length(const char *path);

/* A descriptor of standard input that the caller closes, or -1. */
int system_copy_stdin(void);

/* Whether a read would not block, after waiting that long at most. -1 is no limit. */
bool system_await_input(int descriptor, int milliseconds);

const char *system_temporary_folder(void);

/* A file in that folder that is gone once it is closed, or -1 with errno set. */
int system_open_temporary(void);

/* A stream whose contents can be had as text. All zero is closed. It must not move while it is open. */
struct memory_stream {
    FILE *stream;
    char *text;
    size_t size;
};

/* Opens it, or empties it if it is open. Returns the stream, or NULL. */
FILE *memory_stream_start(struct memory_stream *memory);

/* What was written, with `size` set and a NUL after it; or NULL if some was lost. It holds until the next write. */
const char *memory_stream_text(struct memory_stream *memory);

void memory_stream_close(struct memory_stream *memory);

#endif
