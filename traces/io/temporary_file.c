#include "traces/io/temporary_file.h"

#include "traces/io/system.h"

#include <errno.h>

bool temporary_file_fail(const char *what, struct error *error)
{
    const char *cause = strerror(errno);
    return fail(error, "cannot keep %s in %s: %s; set TMPDIR to another folder", what, system_temporary_folder(),
                cause);
}

int temporary_file_open(const char *what, struct error *error)
{
    const int descriptor = system_open_temporary();
    if (descriptor < 0) {
        temporary_file_fail(what, error);
    }
    return descriptor;
}
