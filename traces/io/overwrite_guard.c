#include "traces/io/overwrite_guard.h"

#include "traces/io/system.h"

#include <stdatomic.h>
#include <stdlib.h>

struct protected_file {
    dev_t device;
    ino_t inode;
    bool is_exempt;
    struct protected_file *next;
};

static bool is_enabled;
static atomic_bool is_incomplete;
static _Atomic(struct protected_file *) files; /* the window reads in a thread */

void guard_enable(void)
{
    is_enabled = true;
}

static struct protected_file *find(const struct stat *status)
{
    struct protected_file *file = files;
    while (file && (file->device != status->st_dev || file->inode != status->st_ino)) {
        file = file->next;
    }
    return file;
}

static void protect(const struct stat *status)
{
    if (!is_enabled || !S_ISREG(status->st_mode) || find(status)) {
        return;
    }
    struct protected_file *file = malloc(sizeof *file);
    if (!file) {
        is_incomplete = true;
        return;
    }
    *file = (struct protected_file){.device = status->st_dev, .inode = status->st_ino, .next = files};
    while (!atomic_compare_exchange_weak(&files, &file->next, file)) {
    }
}

void guard_protect(const char *path)
{
    struct stat status;
    if (stat(path, &status) == 0) {
        protect(&status);
    }
}

void guard_protect_descriptor(int descriptor)
{
    struct stat status;
    if (fstat(descriptor, &status) == 0) {
        protect(&status);
    }
}

void guard_exempt(const char *path)
{
    struct stat status;
    struct protected_file *file = stat(path, &status) == 0 ? find(&status) : NULL;
    if (file) {
        file->is_exempt = true;
    }
}

bool guard_check(const char *path, struct error *error)
{
    struct stat status;
    const struct protected_file *file = path && stat(path, &status) == 0 ? find(&status) : NULL;
    if (file && !file->is_exempt) {
        return fail(error, "%s: the output would replace an input", path);
    }
    return !is_incomplete || fail(error, "out of memory");
}
