/* `view` in is31sim itself, which does not load SDL because that would slow the start of every command. */
#include "frontend/window/view_command.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

int view_run(const struct arguments *arguments)
{
    char path[PATH_MAX];
    struct error error;
    if (!companion_path("is31sim-window", path, sizeof path, &error)) {
        text_append(error.text, sizeof error.text, "; " WITHOUT_A_WINDOW);
        return print_error(&error);
    }
    size_t count = 0;
    while (arguments->words[count]) {
        count++;
    }
    char **words = calloc(count + 2, sizeof *words);
    if (words) {
        words[0] = path;
        memcpy(words + 1, arguments->words, count * sizeof *words);
        execv(path, words);
    }
    error_set(&error, "cannot run %s: %s", path, strerror(errno));
    free(words);
    return print_error(&error);
}
