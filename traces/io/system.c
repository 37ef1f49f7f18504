#include "traces/io/system.h"

#include <errno.h>
#include <stdlib.h>

#ifndef _WIN32

#include <poll.h>

#define PATH_SEPARATORS "/"

bool path_is_absolute(const char *path)
{
    return path[0] == '/';
}

int system_copy_stdin(void)
{
    return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
}

bool system_await_input(int descriptor, int milliseconds)
{
    struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
    return poll(&wanted, 1, milliseconds) != 0;
}

/* /tmp comes last, because it is often held in memory. */
const char *system_temporary_folder(void)
{
    const char *chosen = environment_value("TMPDIR");
    return chosen ? chosen : access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

int system_open_temporary(void)
{
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/is31sim-XXXXXX", system_temporary_folder());
    const int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0) {
        (void)unlink(path);
    }
    return descriptor;
}

static FILE *open_memory(struct memory_stream *memory)
{
    return open_memstream(&memory->text, &memory->size);
}

/* The flush has done it. */
static bool fetch_text(struct memory_stream *memory)
{
    return memory->text != NULL;
}

#else

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define PATH_SEPARATORS "/\\:"

ssize_t windows_pread(int descriptor, void *to, size_t size, int64_t offset)
{
    const int64_t before = _telli64(descriptor);
    const ssize_t count = _lseeki64(descriptor, offset, SEEK_SET) < 0 ? -1 : read(descriptor, to, size);
    return _lseeki64(descriptor, before, SEEK_SET) < 0 ? -1 : count;
}

/* The runtime's own does not replace a file. */
int windows_rename(const char *from, const char *to)
{
    errno = EACCES;
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : -1;
}

char *windows_strsep(char **text, const char *separators)
{
    char *start = *text;
    *text = start ? strpbrk(start, separators) : NULL;
    if (*text) {
        *(*text)++ = '\0';
    }
    return start;
}

int windows_clock_gettime(int clock, struct timespec *time)
{
    (void)clock;
    const uint64_t milliseconds = GetTickCount64();
    *time = (struct timespec){(time_t)(milliseconds / 1000), (long)(milliseconds % 1000 * 1000000)};
    return 0;
}

bool path_is_absolute(const char *path)
{
    return path[0] == '/' || path[0] == '\\' || (path[0] && path[1] == ':');
}

int system_copy_stdin(void)
{
    const int descriptor = _dup(STDIN_FILENO);
    return descriptor < 0 || _setmode(descriptor, _O_BINARY) < 0 ? -1 : descriptor;
}

/* The library reads only whole files, so it may as well block. */
bool system_await_input(int descriptor, int milliseconds)
{
    (void)descriptor;
    (void)milliseconds;
    return true;
}

const char *system_temporary_folder(void)
{
    const char *chosen = environment_value("TEMP");
    return chosen ? chosen : ".";
}

int system_open_temporary(void)
{
    char path[MAX_PATH];
    errno = EACCES;
    return GetTempFileNameA(system_temporary_folder(), "is3", 0, path)
               ? _open(path, _O_RDWR | _O_TEMPORARY | _O_SHORT_LIVED | O_CLOEXEC)
               : -1;
}

/* Windows has no stream in memory, but it keeps a short-lived file there while it can. */
static FILE *open_memory(struct memory_stream *memory)
{
    (void)memory;
    const int descriptor = system_open_temporary();
    FILE *stream = descriptor < 0 ? NULL : _fdopen(descriptor, "wb");
    if (!stream && descriptor >= 0) {
        (void)_close(descriptor);
    }
    return stream;
}

static bool fetch_text(struct memory_stream *memory)
{
    const long size = ftell(memory->stream);
    free(memory->text);
    memory->text = size < 0 ? NULL : malloc((size_t)size + 1);
    memory->size = (size_t)size;
    return memory->text && pread(_fileno(memory->stream), memory->text, memory->size, 0) == size;
}

#endif

size_t path_folder_length(const char *path)
{
    size_t length = strlen(path);
    while (length > 0 && !strchr(PATH_SEPARATORS, path[length - 1])) {
        length--;
    }
    return length;
}

const char *environment_value(const char *name)
{
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

bool is_file(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

FILE *memory_stream_start(struct memory_stream *memory)
{
    if (memory->stream) {
        rewind(memory->stream);
    } else {
        memory->stream = open_memory(memory);
    }
    return memory->stream;
}

const char *memory_stream_text(struct memory_stream *memory)
{
    if (!memory->stream || fflush(memory->stream) != 0 || ferror(memory->stream) || !fetch_text(memory)) {
        return NULL;
    }
    memory->text[memory->size] = '\0';
    return memory->text;
}

void memory_stream_close(struct memory_stream *memory)
{
    if (memory->stream) {
        (void)fclose(memory->stream);
    }
    free(memory->text);
    *memory = (struct memory_stream){0};
}
