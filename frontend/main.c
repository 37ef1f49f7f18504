/* The is31sim program: its commands, in the order of its help. */
#include "frontend/cli/program.h"

extern const struct command view_command, frame_command, film_command, wave_command, check_command, log_command,
    why_command, test_command, diff_command, convert_command, serve_command, exec_command, run_command, qmk_command,
    list_command;

static const struct command *const commands[] = {
    &view_command,  &frame_command, &film_command, &wave_command, &check_command,
    &log_command,   &why_command,   &test_command, &diff_command, &convert_command,
    &serve_command, &exec_command,  &run_command,  &qmk_command,  &list_command,
};

int main(int argc, char **argv)
{
    (void)argc;
    return program_main(commands, COUNT_OF(commands), argv);
}
