/* Replays of in.trace, with the notices kept. */
#ifndef TESTS_TRACES_REPLAY_FIXTURE_H
#define TESTS_TRACES_REPLAY_FIXTURE_H

#include "chips/catalogue.h"
#include "tests/support/shell.h"
#include "traces/replay/replay.h"

#define LIT_3731 "W 74 FD 00\nW 74 00 FF*18 00*18 00*144\nW 74 24 FF\nW 74 FD 0B\nW 74 0A 01\n"

static struct replay replay;
static struct replay_options options;
static struct replay_hooks hooks;
static struct error error;
static char notices[4096];

static void keep_notice(void *context, const char *text)
{
    (void)context;
    text_append(notices, sizeof notices, "%s\n", text);
}

static void start_afresh(void)
{
    options = (struct replay_options){.catalogue = &chip_catalogue, .input.notices.take = keep_notice};
    hooks = (struct replay_hooks){0};
    notices[0] = '\0';
}

static void close_replay(void)
{
    replay_close(&replay);
}

/* The chips and boards that the replay used, or else its error. */
static const char *outcome_of(const char *path)
{
    static char parts[1024];
    replay_close(&replay);
    if (!replay_run(&replay, path, &options, &hooks, &error)) {
        return error.text;
    }
    parts[0] = '\0';
    for (size_t i = 0; i < replay.setup.count; i++) {
        text_append(parts, sizeof parts, "%s%s", i ? " " : "", replay.setup.items[i].spec);
    }
    return parts;
}

static const char *play(const char *trace)
{
    write_file("in.trace", trace);
    return outcome_of("in.trace");
}

#endif
