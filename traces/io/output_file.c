#include "traces/io/output_file.h"

#include "traces/io/overwrite_guard.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_OPEN_OUTPUTS 64
#define MAX_LINKS 40
#define NAME_TRIES 1000

/* For the signal handler. An output beyond these still works, but a signal leaves its temporary file behind. */
static _Atomic(const char *) temporaries[MAX_OPEN_OUTPUTS];

static void replace_temporary(const char *old_path, const char *new_path)
{
    for (size_t i = 0; i < MAX_OPEN_OUTPUTS; i++) {
        const char *expected = old_path;
        if (atomic_compare_exchange_strong(&temporaries[i], &expected, new_path)) {
            return;
        }
    }
}

void output_remove_temporaries(void)
{
    for (size_t i = 0; i < MAX_OPEN_OUTPUTS; i++) {
        const char *path = atomic_load(&temporaries[i]);
        if (path) {
            (void)unlink(path);
        }
    }
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* So that the rename replaces a link's target, which need not exist yet, and not the link. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int links = 0; current && links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(current, target, sizeof target);
        if (length <= 0) {
            break;
        }
        char *next = NULL;
        const int kept = target[0] == '/' ? 0 : folder_length(current);
        const bool is_made = asprintf(&next, "%.*s%.*s", kept, current, (int)length, target) >= 0;
        free(current);
        current = is_made ? next : NULL;
    }
    return current;
}

static int create_temporary(struct output_file *file)
{
    for (int attempt = 0; attempt < NAME_TRIES; attempt++) {
        char *path = NULL;
        if (asprintf(&path, "%.*s.is31sim-%ld-%d.tmp", folder_length(file->path), file->path, (long)getpid(), attempt) <
            0) {
            return -1;
        }
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor >= 0) {
            file->temporary_path = path;
            replace_temporary(NULL, path);
            return descriptor;
        }
        free(path);
        if (errno != EEXIST) {
            break;
        }
    }
    return -1;
}

static bool names_a_descriptor(const char *path)
{
    return strstr(path, "/dev/std") == path || strstr(path, "/dev/fd/") == path ||
           strstr(path, "/proc/self/fd/") == path;
}

/* Leaves the stream NULL and sets errno if it cannot. */
static void open_stream(struct output_file *file, const char *path)
{
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists ? access(path, W_OK) != 0 : errno != ENOENT || !*path) {
        return;
    }
    if (exists && (!S_ISREG(old.st_mode) || names_a_descriptor(path))) {
        file->path = strdup(path);
        file->stream = file->path ? fopen(path, "ae") : NULL;
        return;
    }
    file->path = follow_links(path);
    const int descriptor = file->path ? create_temporary(file) : -1;
    if (descriptor < 0) {
        return;
    }
    if (exists) {
        (void)fchmod(descriptor, old.st_mode & 0777);
    }
    file->stream = fdopen(descriptor, "w");
    if (!file->stream) {
        (void)close(descriptor);
    }
}

bool output_open(struct output_file *file, const char *path, struct error *error)
{
    *file = (struct output_file){0};
    if (!path || strcmp(path, "-") == 0) {
        file->stream = stdout;
        return true;
    }
    if (!guard_check(path, error)) {
        return false;
    }
    open_stream(file, path);
    if (!file->stream) {
        error_set(error, "%s: cannot write: %s", path, strerror(errno));
        output_abandon(file);
        return false;
    }
    return true;
}

static void release(struct output_file *file)
{
    if (file->temporary_path) {
        replace_temporary(file->temporary_path, NULL);
    }
    free(file->temporary_path);
    free(file->path);
    *file = (struct output_file){0};
}

static bool finish(struct output_file *file)
{
    if (fflush(file->stream) != 0 || ferror(file->stream)) {
        return false;
    }
    if (!file->path) {
        return true;
    }
    /* The old contents go only once the new are on the disk. */
    const bool replaces = file->temporary_path && access(file->path, F_OK) == 0;
    if (replaces && fsync(fileno(file->stream)) != 0 && errno != EINVAL) {
        return false;
    }
    FILE *stream = file->stream;
    file->stream = NULL;
    return fclose(stream) == 0 && (!file->temporary_path || rename(file->temporary_path, file->path) == 0);
}

bool output_commit(struct output_file *file, struct error *error)
{
    /* Again, because a board or a sound may have been read since the output was opened. */
    if (file->temporary_path && !guard_check(file->path, error)) {
        output_abandon(file);
        return false;
    }
    if (!finish(file)) {
        error_set(error, "%s: cannot write: %s", file->path ? file->path : "standard output",
                  strerror(errno ? errno : EIO));
        output_abandon(file);
        return false;
    }
    release(file);
    return true;
}

void output_abandon(struct output_file *file)
{
    if (file->stream && file->path) {
        (void)fclose(file->stream);
    }
    if (file->temporary_path) {
        (void)unlink(file->temporary_path);
    }
    release(file);
}

bool output_remove(const char *path)
{
    struct error ignored;
    return guard_check(path, &ignored) && unlink(path) == 0;
}
