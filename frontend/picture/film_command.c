/* `film`: an animation, as a GIF, as numbered PNGs or in the terminal. The frames are all taken first, so a bad
 * input or too long a film is refused before anything is drawn. */
#include "frontend/picture/film.h"
#include "frontend/picture/gif.h"
#include "frontend/picture/sampler.h"
#include "traces/io/system.h"

#include <string.h>

#define FRAME_LIMIT 30000
#define FPS_LIMIT 240
#define GIF_PITCH 24 /* smaller than a still's, as a GIF's size grows with its area */

/* An input shorter than this that leaves an effect running is filmed for a while longer. */
#define SHORT_INPUT SECOND
#define EFFECT_LENGTH (5 * SECOND)

enum medium { MEDIUM_TERMINAL, MEDIUM_GIF, MEDIUM_PNGS };

static bool choose_medium(const char *path, enum medium *medium, struct error *error)
{

    if (!path || strcmp(path, "-") == 0) {
        *medium = MEDIUM_TERMINAL;
    } else if (text_ends_nocase(path, "/") || is_folder(path)) {
        *medium = MEDIUM_PNGS;
    } else if (text_ends_nocase(path, ".gif")) {
        *medium = MEDIUM_GIF;
    } else {
        return fail(error, "-o %s: give FILE.gif, or FOLDER/ for numbered PNGs", path);
    }
    return true;
}

static bool read_options(const struct arguments *arguments, enum medium medium, struct film *film,
                         struct schedule *schedule, struct error *error)
{
    double speed = 1;
    if (!option_moment(arguments, "from", &schedule->from, error) ||
        !option_moment(arguments, "to", &schedule->to, error) ||
        !option_number(arguments, "fps", 1, medium == MEDIUM_GIF ? GIF_FPS_LIMIT : FPS_LIMIT, &film->fps, error) ||
        !option_number(arguments, "colors", 2, PALETTE_SIZE_LIMIT, &film->colors, error) ||
        !option_factor(arguments, "speed", 1e-6, 1e6, &speed, error) ||
        !option_exposure(arguments, &film->exposure, error) || !option_look(arguments, &film->look, error)) {
        return false;
    }
    film->look.pitch = medium == MEDIUM_GIF ? GIF_PITCH : 0;
    schedule->step = (sim_time)(speed * (double)SECOND / (double)film->fps + 0.5);
    schedule->exposure = film->exposure;
    return film->exposure <= schedule->step ||
           fail(error, "--exposure %s is longer than the %s between frames: raise --speed or lower --fps",
                option_value(arguments, "exposure"), quantity_exact(QUANTITY_TIME, schedule->step).text);
}

static bool keep(void *context, const struct frame *frame, const struct sim *sim, struct error *error)
{
    struct reel *reel = context;
    (void)sim;
    if (reel->count == FRAME_LIMIT) {
        return fail(error, "the film passes the limit of %d frames at %s: give --from and --to, or raise --speed",
                    FRAME_LIMIT, quantity_rounded(QUANTITY_TIME, frame->time).text);
    }
    reel->led_count = frame->board->led_count;
    return reel_add(reel, frame, error);
}

static bool shoot(const struct arguments *arguments, struct sampler *sampler, struct replay *replay,
                  struct error *error)
{
    if (!sampler_replay(sampler, replay, arguments->operands[0], &arguments->replay, error)) {
        return false;
    }
    if (!option_value(arguments, "to") && !option_value(arguments, "speed") && sim_now(replay->sim) < SHORT_INPUT &&
        effect_is_running(replay->sim)) {
        sampler->schedule.to.offset = EFFECT_LENGTH;
    }
    return sampler_finish(sampler, replay->sim, error);
}

static int run(const struct arguments *arguments)
{
    const char *path = option_value(arguments, "output");
    struct film film = {.fps = 25, .colors = PALETTE_SIZE_LIMIT};
    struct sampler sampler = {.schedule.to.from_end = true, .sink = {keep, &film.reel}};
    enum medium medium;
    struct error error;
    if (!choose_medium(path, &medium, &error) || !read_options(arguments, medium, &film, &sampler.schedule, &error)) {
        return print_error(&error);
    }
    struct replay replay;
    bool is_made = shoot(arguments, &sampler, &replay, &error);
    if (is_made) {
        film.board = replay.board;
        is_made = medium == MEDIUM_TERMINAL
                      ? film_play(&film, &error)
                      : (medium == MEDIUM_GIF ? film_save_gif : film_save_pngs)(&film, path, &error);
    }
    replay_close(&replay);
    sampler_release(&sampler);
    reel_release(&film.reel);
    return is_made ? STATUS_FINE : print_error(&error);
}

static const struct command_option options[] = {
    {"output", 'o', "FILE.gif|FOLDER/", "A GIF, or numbered PNGs; without it the film plays in the terminal"},
    {"from", 0, "TIME", "Where it starts (default 0s)"},
    {"to", 0, "TIME", "Where it ends: 4s, end (the default) or end+2s"},
    {"fps", 0, "N", "Frames in each second of film (default 25)"},
    {"speed", 0, "FACTOR", "Simulated seconds in each second of film (default 1)"},
    {"exposure", 0, "TIME", "Average the true pulses over this long in each frame"},
    OPTION_SIZE,
    OPTION_GAIN,
    {"colors", 0, "N", "The most colours in a GIF, which fewer make smaller (default 255)"},
    {0},
};

const struct command film_command = {
    .name = "film",
    .operands = "INPUT",
    .summary = "Make a GIF or numbered PNGs, or play the input in the terminal",
    .fewest_operands = 1,
    .most_operands = 1,
    .shared = TAKES_SETUP | TAKES_INPUT,
    .options = options,
    .run = run,
    .details =
        "An input shorter than 1s that leaves an effect running is filmed for 5s more, unless --to or --speed is "
        "given. If the film is for a terminal and standard output is none, four of its frames are printed.",
};
