/* `view` in is31sim itself, which does not load SDL because that would slow the start of every command. */
#include "frontend/window/view_command.h"

int view_run(const struct arguments *arguments)
{
    struct error error;
    companion_exec("is31sim-window", arguments->words, &error);
    text_append(error.text, sizeof error.text, "; " WITHOUT_A_WINDOW);
    return print_error(&error);
}
