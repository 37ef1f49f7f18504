#include "frontend/cli/companion.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool companion_path(const char *name, char *path, size_t size, struct error *error)
{
    char home[PATH_MAX];
    if (!realpath("/proc/self/exe", home)) {
        return fail(error, "cannot find %s: /proc/self/exe: %s", name, strerror(errno));
    }
    *strrchr(home, '/') = '\0';

    static const char *const folders[] = {".", COMPANION_FOLDER};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        char guess[PATH_MAX] = "";
        char found[PATH_MAX];
        text_append(guess, sizeof guess, "%s/%s/%s", home, folders[i], name);
        if (realpath(guess, found)) {
            text_copy(path, size, found);
            return strlen(found) < size || fail(error, "the path of %s is too long", name);
        }
    }
    return fail(error, "cannot find %s in %s or %s/%s: it was not built, or not installed", name, home, home,
                COMPANION_FOLDER);
}

bool companion_exec(const char *name, char *const *words, struct error *error)
{
    char path[PATH_MAX];
    if (!companion_path(name, path, sizeof path, error)) {
        return false;
    }
    size_t count = 0;
    while (words[count]) {
        count++;
    }
    char **argv = calloc(count + 2, sizeof *argv);
    if (argv) {
        argv[0] = path;
        memcpy(argv + 1, words, count * sizeof *argv);
        execv(path, argv);
    }
    error_set(error, "cannot run %s: %s", path, strerror(errno));
    free(argv);
    return false;
}
