/* `serve`: the socket protocol without a window. */
#include "frontend/live/socket/serve.h"

#include "frontend/live/socket/live_findings.h"

int serve(const struct arguments *arguments, const struct server_options *options, const char *name, FILE *announcement)
{
    struct error error;
    struct live_findings findings;
    if (!live_findings_open(&findings, arguments, name, &error)) {
        return print_error(&error);
    }
    server_catch_stop_signals();
    struct server *server =
        server_open(options, &(struct live_hooks){.findings = live_findings_sink(&findings)}, &error);
    if (server) {
        server_announce_to(server, announcement);
    }
    while (server && !server_stop_requested()) {
        server_serve(server, SECOND);
    }
    const bool is_fine = server && server_close(server, &error);
    const enum exit_status status = live_findings_close(&findings);
    return is_fine ? (int)status : print_error(&error);
}

static int run_serve(const struct arguments *arguments)
{
    struct error error;
    struct server_options options;
    if (!server_options_read(&options, arguments, TIME_VIRTUAL, &error)) {
        return print_error(&error);
    }
    /* A trace on standard output must have that to itself. */
    return serve(arguments, &options, "serve", options.save && text_equal_nocase(options.save, "-") ? stderr : stdout);
}

const struct command serve_command = {
    .name = "serve",
    .operands = "",
    .summary = "Answer the socket protocol without a window",
    .shared = TAKES_SETUP | TAKES_RULES,
    .options = (const struct command_option[]){LISTEN_OPTION, LIVE_OPTIONS, {0}},
    .run = run_serve,
    .details = "A client sends trace lines, or 'get time', 'get frame', 'get PIN' and 'get LED', and has one line back "
               "for each: ok, nack or error. Without --chip or --board, a client's own chip and board lines name the "
               "chips. Time is virtual unless --time says otherwise. Findings go to standard error. Ctrl-C ends the "
               "run and completes the saved trace.",
};
