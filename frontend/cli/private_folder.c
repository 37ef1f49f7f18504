#include "frontend/cli/private_folder.h"
#include "traces/io/system.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEMPLATE "/is31sim-XXXXXX"
#define SPECIAL_CHARACTERS " :$;,@"

bool private_folder_create(struct private_folder *folder, struct error *error)
{
    char resolved[PATH_MAX];
    const char *given = environment_value("TMPDIR");
    given = given ? given : "/tmp";
    *folder = (struct private_folder){""};
    if (realpath(given, resolved)) {
        const bool suits =
            !strpbrk(resolved, SPECIAL_CHARACTERS) && strlen(resolved) + sizeof TEMPLATE <= sizeof folder->path;
        given = suits ? resolved : "/tmp";
        text_append(folder->path, sizeof folder->path, "%s" TEMPLATE, given);
        if (mkdtemp(folder->path)) {
            return true;
        }
    }
    folder->path[0] = '\0';
    return fail(error, "cannot make a folder in %s: %s; set TMPDIR to another", given, strerror(errno));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    (void)remove(path);
    return 0;
}

void private_folder_remove(struct private_folder *folder)
{
    if (folder->path[0]) {
        (void)nftw(folder->path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
        folder->path[0] = '\0';
    }
}
