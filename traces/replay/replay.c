/* An input is read once. Its first events wait in a queue until the chips are known, so a pipe needs no spooling. */
#include "traces/replay/replay.h"

#include "traces/io/source.h"
#include "traces/replay/inference.h"
#include "traces/replay/sound_file.h"

#include <inttypes.h>
#include <limits.h>
#include <string.h>

/* Inference looks at this much of the queue, and at four times as much whenever that does not settle it. */
#define FIRST_HEAD_SIZE ((size_t)256 << 10)
#define LAST_HEAD_SIZE ((size_t)16 << 20)

struct playback {
    struct replay *replay;
    const struct replay_hooks *hooks;
    struct notice_sink notices;
    char directory[PATH_MAX]; /* the input's, or empty */
    bool options_give_chips;
    const struct setup *fallback; /* NULL unless it has parts */
    bool has_seen_traffic;
    struct event_queue head;
    size_t head_limit;
    bool is_inferred;
    bool is_unjudged[ADDRESS_COUNT]; /* a chip could be there, but the head had no traffic to tell by */
    bool has_failed;                 /* over a queued event, so the reader's position is not the one to report */
    struct error failure;
};

static void notify(const struct playback *playback, struct error *notice)
{
    if (playback->notices.take) {
        error_prefix(notice, "%s: ", playback->replay->name);
        playback->notices.take(playback->notices.context, notice->text);
    }
}

static void notice_late_devices(struct playback *playback, const struct transfer *transfer)
{
    for (uint32_t i = 0; i < transfer->message_count; i++) {
        const struct message *message = &transfer->messages[i];
        bool *is_unjudged = &playback->is_unjudged[message->address % ADDRESS_COUNT];
        if (*is_unjudged && message_carries_data(message)) {
            *is_unjudged = false;
            struct error notice;
            error_set(&notice,
                      "passed over the traffic to 0x%02X, which starts too late for inference; if that is an LED "
                      "driver, name every chip with --chip",
                      message->address);
            notify(playback, &notice);
        }
    }
}

static const struct audio_clip *load_sound(struct playback *playback, const char *name, struct error *error)
{
    char path[2 * PATH_MAX] = "";
    if (*playback->directory && *name != '/') {
        text_append(path, sizeof path, "%s/", playback->directory);
    }
    text_append(path, sizeof path, "%s", name);
    return sound_file_clip(&playback->replay->sounds, path, error);
}

static enum sink_status play(struct playback *playback, const struct event *event, struct error *error)
{
    struct event with_clip;
    if (event->kind == EVENT_AUDIO && event->text && *event->text) {
        with_clip = *event;
        with_clip.clip = load_sound(playback, event->text, error);
        if (!with_clip.clip) {
            return SINK_FAILED;
        }
        event = &with_clip;
    }
    if (playback->is_inferred && event->kind == EVENT_TRANSFER) {
        notice_late_devices(playback, &event->transfer);
    }
    const struct replay_hooks *hooks = playback->hooks;
    struct sim *sim = playback->replay->sim;
    const enum sink_status status = hooks->before ? hooks->before(hooks->context, sim, event, error) : SINK_MORE;
    if (status != SINK_MORE) {
        return status;
    }
    if (!sim_apply(sim, event, error)) {
        return SINK_FAILED;
    }
    return hooks->after ? hooks->after(hooks->context, sim, event, error) : SINK_MORE;
}

/* Ends the reading with the error in `failure`. */
static enum sink_status give_up(struct playback *playback, uint32_t line)
{
    if (line) {
        error_prefix(&playback->failure, "%s:%" PRIu32 ": ", playback->replay->name, line);
    } else {
        error_prefix(&playback->failure, "%s: ", playback->replay->name);
    }
    playback->has_failed = true;
    return SINK_ENOUGH;
}

/* Makes the simulation, and plays the queue. */
static enum sink_status begin(struct playback *playback)
{
    struct replay *replay = playback->replay;
    const struct replay_hooks *hooks = playback->hooks;
    replay->sim = sim_create(replay->board, replay->setup.power_on, hooks->findings);
    if (!replay->sim) {
        error_set(&playback->failure, "out of memory");
        return give_up(playback, 0);
    }
    if (hooks->begin && !hooks->begin(hooks->context, replay->sim, &playback->failure)) {
        playback->has_failed = true;
        return SINK_ENOUGH;
    }
    enum sink_status status = SINK_MORE;
    for (const struct queued_event *entry = playback->head.first; entry && status == SINK_MORE; entry = entry->next) {
        status = play(playback, &entry->event, &playback->failure);
        if (status == SINK_FAILED) {
            status = give_up(playback, entry->event.line);
        }
    }
    event_queue_clear(&playback->head);
    return status;
}

static bool add_item(struct replay *replay, enum event_kind kind, const char *spec, const char *directory,
                     struct error *error)
{
    struct setup *setup = &replay->setup;
    return setup_add(setup, kind, spec, error) &&
           setup_item_build(&setup->items[setup->count - 1], replay->board, directory, error);
}

static bool adopt_inference(struct playback *playback, const struct inference *inference)
{
    struct error inferred = {"inferred from the traffic:"};
    for (uint8_t address = 0; address < ADDRESS_COUNT; address++) {
        const enum occupant occupant = inference->guesses[address].occupant;
        playback->is_unjudged[address] =
            occupant == OCCUPANT_NONE && catalogue_has_address(playback->replay->board->catalogue, address);
        if (occupant == OCCUPANT_CHIP) {
            char spec[64] = "";
            text_append(spec, sizeof spec, "%s@0x%02X", inference_type(inference, address)->name, address);
            text_append(inferred.text, sizeof inferred.text, " --chip %s", spec);
            if (!add_item(playback->replay, EVENT_CHIP, spec, NULL, &playback->failure)) {
                return false;
            }
        } else if (occupant == OCCUPANT_DOUBTFUL) {
            struct error notice;
            error_set(&notice,
                      "passed over the traffic to 0x%02X as another device's; if it is not, name every chip, "
                      "with ",
                      address);
            inference_append_options(inference, address, notice.text, sizeof notice.text);
            notify(playback, &notice);
        }
    }
    notify(playback, &inferred);
    playback->is_inferred = true;
    return true;
}

static enum sink_status infer_and_begin(struct playback *playback, bool is_last_chance)
{
    struct inference inference;
    if (!infer_chips(&inference, playback->replay->board->catalogue, &playback->head)) {
        error_set(&playback->failure, "out of memory");
        return give_up(playback, 0);
    }
    if (inference_is_settled(&inference)) {
        return adopt_inference(playback, &inference) ? begin(playback) : give_up(playback, 0);
    }
    if (is_last_chance) {
        inference_explain(&inference, &playback->failure);
        return give_up(playback, 0);
    }
    playback->head_limit *= 4;
    return SINK_MORE;
}

static enum sink_status fall_back_and_begin(struct playback *playback)
{
    for (size_t i = 0; i < playback->fallback->count; i++) {
        const struct setup_item *part = &playback->fallback->items[i];
        if (!add_item(playback->replay, part->kind, part->spec, NULL, &playback->failure)) {
            return give_up(playback, 0);
        }
    }
    return begin(playback);
}

/* No more `chip` or `board` lines will come. Begins, unless inference needs more traffic. */
static enum sink_status choose_chips(struct playback *playback, bool is_at_end)
{
    if (playback->replay->setup.count) {
        return begin(playback);
    }
    if (playback->fallback) {
        return fall_back_and_begin(playback);
    }
    if (!is_at_end && playback->head.size < playback->head_limit) {
        return SINK_MORE;
    }
    return infer_and_begin(playback, is_at_end || playback->head_limit >= LAST_HEAD_SIZE);
}

static bool take_setup_line(struct playback *playback, const struct event *event, struct error *error)
{
    if (playback->has_seen_traffic || (playback->replay->sim && !playback->options_give_chips)) {
        return fail(error, "chips and boards must come before any traffic");
    }
    return playback->options_give_chips || add_item(playback->replay, event->kind, event->text,
                                                    *playback->directory ? playback->directory : NULL, error);
}

static enum sink_status take_event(void *context, const struct event *event, struct error *error)
{
    struct playback *playback = context;
    if (is_setup_event(event)) {
        return take_setup_line(playback, event, error) ? SINK_MORE : SINK_FAILED;
    }
    playback->has_seen_traffic |= event->kind == EVENT_TRANSFER;
    if (playback->replay->sim) {
        return play(playback, event, error);
    }
    if (!event_queue_add(&playback->head, event, error)) {
        return SINK_FAILED;
    }
    return playback->has_seen_traffic || playback->head.size >= LAST_HEAD_SIZE ? choose_chips(playback, false)
                                                                               : SINK_MORE;
}

static bool play_input(struct playback *playback, struct input *input, struct error *error)
{
    if (playback->options_give_chips) {
        begin(playback);
    }
    if (!playback->has_failed && !input_read(input, (struct event_sink){take_event, playback}, error)) {
        return false;
    }
    if (!playback->has_failed && !playback->replay->sim) {
        choose_chips(playback, true);
    }
    return !playback->has_failed || fail(error, "%s", playback->failure.text);
}

static void find_directory(const char *path, char *directory, size_t size)
{
    const char *slash = strrchr(path, '/');
    const size_t length = !slash ? 0 : slash == path ? 1 : (size_t)(slash - path);
    text_copy_part(directory, size, path, length);
}

void note_known_addresses(struct input_options *options, const struct board *board)
{
    for (size_t i = 0; i < board->chip_count; i++) {
        options->known_addresses[board->chips[i].address] = true;
    }
}

static void note_fallback_addresses(struct input_options *options, const struct setup *fallback,
                                    const struct catalogue *catalogue)
{
    struct error not_yet; /* it matters only if the fallback is used */
    struct board *board = setup_build_board(fallback, catalogue, NULL, &not_yet);
    if (board) {
        note_known_addresses(options, board);
        board_destroy(board);
    }
}

bool replay_run(struct replay *replay, const char *path, const struct replay_options *options,
                const struct replay_hooks *hooks, struct error *error)
{
    static const struct replay_hooks no_hooks;
    *replay = (struct replay){.setup = options->setup, .name = source_name(path)};
    replay->board = setup_build_board(&replay->setup, options->catalogue, NULL, error);
    if (!replay->board) {
        return false;
    }
    struct input_options input_options = options->input;
    note_known_addresses(&input_options, replay->board);
    const bool may_fall_back = !replay->setup.count && options->fallback && options->fallback->count;
    if (may_fall_back) {
        note_fallback_addresses(&input_options, options->fallback, options->catalogue);
    }
    struct input *input = input_open(path, &input_options, false, error);
    if (!input) {
        return false;
    }
    struct playback playback = {
        .replay = replay,
        .hooks = hooks ? hooks : &no_hooks,
        .notices = input_options.notices,
        .options_give_chips = replay->setup.count > 0,
        .fallback = may_fall_back ? options->fallback : NULL,
        .head_limit = FIRST_HEAD_SIZE,
    };
    find_directory(path, playback.directory, sizeof playback.directory);
    const bool has_played = play_input(&playback, input, error);
    event_queue_clear(&playback.head);
    input_close(input);
    if (playback.notices.progress) {
        playback.notices.progress(playback.notices.context, 1, 1); /* done, even if the reading stopped early */
    }
    return has_played;
}

void replay_close(struct replay *replay)
{
    sim_destroy(replay->sim);
    board_destroy(replay->board);
    sound_files_destroy(replay->sounds);
    replay->sim = NULL;
    replay->board = NULL;
    replay->sounds = NULL;
}

struct moment_watch {
    struct observer observer;
    void (*look)(void *context, struct sim *sim);
    void *context;
    bool has_looked;
};

static void look_now(struct observer *observer, struct sim *sim)
{
    struct moment_watch *watch = observer->context;
    watch->has_looked = true;
    watch->look(watch->context, sim);
}

static bool start_watch(void *context, struct sim *sim, struct error *error)
{
    (void)error;
    struct moment_watch *watch = context;
    sim_observe(sim, &watch->observer);
    return true;
}

bool replay_look_at(struct replay *replay, const char *path, const struct replay_options *options, struct moment at,
                    void (*look)(void *context, struct sim *sim), void *context, struct error *error)
{
    struct moment_watch watch = {.look = look, .context = context};
    watch.observer = (struct observer){.context = &watch, .wake_at = at.offset, .wake = look_now};
    const struct replay_hooks hooks = {.context = &watch, .begin = at.from_end ? NULL : start_watch};
    const bool has_played = replay_run(replay, path, options, &hooks, error);
    if (replay->sim && hooks.begin) {
        sim_stop_observing(replay->sim, &watch.observer);
    }
    if (!has_played || watch.has_looked) {
        return has_played;
    }
    const sim_time time = moment_time(at, sim_now(replay->sim));
    if (time > TIME_LIMIT) {
        return fail(error, "%s: that moment is past the limit of 100 years", replay->name);
    }
    sim_run_to(replay->sim, time);
    look(context, replay->sim);
    return true;
}
