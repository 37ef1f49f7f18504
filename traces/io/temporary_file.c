#include "traces/io/temporary_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* /tmp comes last, because it is often held in memory. */
static const char *folder(void)
{
    const char *chosen = getenv("TMPDIR");
    return chosen && *chosen ? chosen : access("/var/tmp", W_OK) == 0 ? "/var/tmp" : "/tmp";
}

bool temporary_file_fail(const char *what, struct error *error)
{
    const char *cause = strerror(errno);
    return fail(error, "cannot keep %s in %s: %s; set TMPDIR to another folder", what, folder(), cause);
}

int temporary_file_open(const char *what, struct error *error)
{
    char path[PATH_MAX] = "";
    text_append(path, sizeof path, "%s/is31sim-XXXXXX", folder());
    const int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor < 0) {
        temporary_file_fail(what, error);
    } else {
        (void)unlink(path);
    }
    return descriptor;
}
