#include "frontend/window/view_command.h"

#include "frontend/live/socket/server.h"

static const struct command_option options[] = {
    {"at", 0, "TIME", "Open paused at that moment: 250ms, end or end+1s"},
    {"speed", 0, "FACTOR", "Play faster or slower: 2, 0.1 or 1/1000"},
    {"loop", 0, NULL, "Start again at the end"},
    {"gain", 0, "N", "Show the LEDs N times brighter"},
    {"size", 0, "WIDTHxHEIGHT", "The window's size"},
    {"scale", 0, "FACTOR", "The size of text and controls, instead of what suits the screen"},
    {"font", 0, "NAME|FILE", "A monospaced font, instead of the system's"},
    {"stats", 0, NULL, "On quitting, print how many frames were drawn and how long they took"},
    LISTEN_OPTIONS,
    LIVE_OPTIONS,
    {0},
};

const struct command view_command = {
    .name = "view",
    .operands = "[INPUT]",
    .summary = "Play an input, or a live driver, in a window",
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT | TAKES_RULES,
    .options = options,
    .run = view_run,
};
