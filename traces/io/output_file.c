#include "traces/io/output_file.h"

#include "traces/io/overwrite_guard.h"
#include "traces/io/system.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>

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

/* The folder of `path`, followed by `name`. The caller frees it. */
static char *path_beside(const char *path, const char *name)
{
    const size_t folder_length = path_is_absolute(name) ? 0 : path_folder_length(path);
    const size_t size = folder_length + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined) {
        (void)snprintf(joined, size, "%.*s%s", (int)folder_length, path, name);
    }
    return joined;
}

/* So that the rename replaces a link's target, which need not exist yet, and not the link. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);
    for (int links = 0; current && links < MAX_LINKS; links++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(current, target, sizeof target - 1);
        if (length <= 0) {
            break;
        }
        target[length] = '\0';
        char *next = path_beside(current, target);
        free(current);
        current = next;
    }
    return current;
}

static int create_temporary(struct output_file *file)
{
    for (int attempt = 0; attempt < NAME_TRIES; attempt++) {
        char name[64] = "";
        text_append(name, sizeof name, ".is31sim-%ld-%d.tmp", (long)getpid(), attempt);
        char *path = path_beside(file->path, name);
        if (!path) {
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
    const bool is_in_place = exists && (!S_ISREG(old.st_mode) || names_a_descriptor(path));
    file->path = is_in_place ? strdup(path) : follow_links(path);
    if (!file->path) {
        return;
    }
    const int descriptor = is_in_place ? open(path, O_WRONLY | O_APPEND | O_CLOEXEC) : create_temporary(file);
    if (descriptor < 0) {
        return;
    }
    if (exists && !is_in_place) {
        (void)fchmod(descriptor, old.st_mode & 0777);
    }
    file->stream = fdopen(descriptor, "wb");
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

bool output_finish(struct output_file *file, bool is_whole, struct error *error)
{
    if (!is_whole) {
        output_abandon(file);
    }
    return is_whole && output_commit(file, error);
}

bool output_remove(const char *path)
{
    struct error ignored;
    return guard_check(path, &ignored) && unlink(path) == 0;
}
