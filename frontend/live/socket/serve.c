/* `serve`: the socket protocol without a window. */
#include "frontend/live/socket/server.h"

static int run_serve(const struct arguments *arguments)
{
    struct error error;
    struct server_options options;
    if (!server_options_read(&options, arguments, "serve", TIME_VIRTUAL, &error)) {
        return print_error(&error);
    }

    /* A trace on standard output must have that to itself. */
    return server_run(&options, options.save && text_equal_nocase(options.save, "-") ? stderr : stdout);
}

const struct command serve_command = {
    .name = "serve",
    .operands = "",
    .summary = "Answer the socket protocol without a window",
    .shared = TAKES_SETUP | TAKES_RULES,
    .options = (const struct command_option[]){LISTEN_OPTIONS, LIVE_OPTIONS, {0}},
    .run = run_serve,
    .details = "A client sends trace lines, or 'get time', 'get frame', 'get PIN' and 'get LED', and has one line back "
               "for each: ok, nack or error. Without --chip or --board, a client's own chip and board lines name the "
               "chips. Time is virtual unless --time says otherwise. Findings go to standard error. Ctrl-C ends the "
               "run and completes the saved trace.",
};
