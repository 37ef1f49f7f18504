/* Prints what companion_path finds, from wherever a test has copied this program. */
#include "frontend/cli/command.h"

#include <limits.h>
#include <stdio.h>

int main(void)
{
    char path[PATH_MAX];
    struct error error;
    if (!companion_path("companion", path, sizeof path, &error)) {
        return print_error(&error);
    }
    return puts(path) < 0;
}
