/* `run` in is31sim itself. */
#include "frontend/live/emulators/avr/run_command.h"

int run_firmware(const struct arguments *arguments)
{
    struct error error;
    companion_exec("is31sim-avr", arguments->words, &error);
    text_append(error.text, sizeof error.text, "; building it needs libsimavr-dev and libelf-dev");
    return print_error(&error);
}
