/* Where a replay's chips come from, its hooks, its moments and its sound files. */
#include "frontend/cli/options.h"
#include "tests/traces/replay/fixture.h"

#include <stdio.h>
#include <sys/stat.h>

START_TEST(chip_lines_may_follow_other_lines_but_not_traffic)
{
    ck_assert_str_eq(play("clock 100kHz\nchip 3737\nwait 1ms\nboard pimoroni-11x7\nW 50\n"), "3737 pimoroni-11x7");
    ck_assert_uint_eq(sim_now(replay.sim), MILLISECOND + 11 * (10 * MICROSECOND));
    assert_contains(play("chip 3737\nW 50\nchip 3731\n"), "in.trace:3: chips and boards must come before");
    assert_contains(play("W 74\nboard adafruit-16x9\n"), "in.trace:2: chips and boards must come before");
}
END_TEST

START_TEST(options_overrule_the_lines)
{
    ck_assert(setup_add(&options.setup, EVENT_CHIP, "3738", &error));
    ck_assert_str_eq(play("chip 3737\nboard missing.json\nW 50\n"), "3738");
}
END_TEST

START_TEST(the_fallback_stands_in_only_for_inference)
{
    struct setup fallback = {0};
    ck_assert(setup_add(&fallback, EVENT_BOARD, "adafruit-16x9", &error));
    options.fallback = &fallback;
    ck_assert_str_eq(play(LIT_3731), "adafruit-16x9");
    ck_assert_str_eq(play("chip 3731\n" LIT_3731), "3731");
    options.fallback = NULL;
}
END_TEST

START_TEST(an_error_has_its_own_line_even_if_it_was_queued)
{
    assert_contains(play("chip 3731\nchip 3731\n"), "in.trace:2: two chips");
    assert_contains(play("chip 3731\nfault C1-99 open\n\nW 74\n"), "in.trace:2: there is no LED");
    assert_contains(play(LIT_3731 "fault C1-99 open\nW 74\n"), "in.trace:6: there is no LED");
}
END_TEST

START_TEST(a_board_file_is_found_beside_the_trace)
{
    ck_assert_int_eq(mkdir("sub", 0700), 0);
    write_file("sub/b.json", "{\"version\": 1, \"chips\": [{\"type\": \"3751\"}]}");
    write_file("sub/in.trace", "board b.json\n");
    ck_assert_str_eq(outcome_of("sub/in.trace"), "b.json");
    ck_assert_uint_eq(replay.board->led_count, 72);
}
END_TEST

static enum sink_status stop_at_mark(void *context, struct sim *sim, const struct event *event, struct error *unused)
{
    (void)context, (void)sim, (void)unused;
    return event->kind == EVENT_MARK ? SINK_ENOUGH : SINK_MORE;
}

START_TEST(a_hook_can_stop_the_replay)
{
    hooks.before = stop_at_mark;
    ck_assert_str_eq(play("chip 3731\nwait 1ms\nmark here\nwait 1ms\nW 74\nwait 1ms\n"), "3731");
    ck_assert_uint_eq(sim_now(replay.sim), MILLISECOND);
}
END_TEST

static void note_time(void *context, struct sim *sim)
{
    sim_time *time = context;
    ck_assert_uint_eq(*time, TIME_NEVER);
    *time = sim_now(sim);
}

/* The input lasts 1 ms and 20 bit times of 2.5 us. */
static const struct {
    const char *text;
    sim_time time;
} moments[] = {{"0", 0},           {"1.01ms", 1010000}, {"1.05ms", 1050000},
               {"2s", 2 * SECOND}, {"END", 1050000},    {"end+1us", 1051000}};

START_TEST(a_moment_is_looked_at_once)
{
    write_file("in.trace", "chip 3731\nwait 1ms\nW 74 FD\n");
    struct moment at;
    sim_time seen = TIME_NEVER;
    ck_assert(moment_parse(moments[_i].text, &at, &error));
    ck_assert(replay_look_at(&replay, "in.trace", &options, at, note_time, &seen, &error));
    ck_assert_uint_eq(seen, moments[_i].time);
}
END_TEST

START_TEST(bad_moments_and_later_bad_lines_are_errors)
{
    struct moment at;
    ck_assert(!moment_parse("end-1ms", &at, &error));
    ck_assert(!moment_parse("end+", &at, &error));
    ck_assert(!moment_parse("5", &at, &error));

    sim_time seen = TIME_NEVER;
    write_file("in.trace", "chip 3731\nW 74\nwait 1s\nW 74 XY\n");
    ck_assert(!replay_look_at(&replay, "in.trace", &options, (struct moment){0}, note_time, &seen, &error));
    assert_contains(error.text, "in.trace:4: ");
}
END_TEST

/* An 8-bit mono Sun audio file, with its length left open. */
static void write_sound(const char *path, uint16_t rate, const int8_t *samples, size_t count)
{
    const uint8_t header[24] = {
        '.',           's', 'n', 'd', 0, 0, 0, 24, 0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 2, 0, 0, (uint8_t)(rate >> 8),
        (uint8_t)rate, 0,   0,   0,   1};
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(header, 1, sizeof header, file) + fwrite(samples, 1, count, file), sizeof header + count);
    ck_assert_int_eq(fclose(file), 0);
}

static enum sink_status keep_clip(void *context, struct sim *sim, const struct event *event, struct error *unused)
{
    (void)sim, (void)unused;
    const struct audio_clip **clip = context;
    ck_assert(!*clip || *clip == event->clip);
    *clip = event->clip;
    return SINK_MORE;
}

START_TEST(a_sound_file_is_read_once_into_its_size_each_millisecond)
{
    static const int8_t samples[] = {0, 64, -32, 0, 0, 0, -128};
    ck_assert_int_eq(mkdir("sub", 0700), 0);
    write_sound("sub/Beat.au", 2000, samples, sizeof samples);
    write_file("sub/in.trace", "chip 3731\naudio Beat.au\naudio ./Beat.au\n");
    const struct audio_clip *clip = NULL;
    hooks = (struct replay_hooks){.context = &clip, .before = keep_clip};
    ck_assert_str_eq(outcome_of("sub/in.trace"), "3731");

    static const uint16_t millivolts[] = {1250, 625, 0, 2500};
    ck_assert_ptr_nonnull(clip);
    ck_assert_uint_eq(clip->length, COUNT_OF(millivolts));
    ck_assert_mem_eq(clip->millivolts, millivolts, sizeof millivolts);
}
END_TEST

START_TEST(a_bad_sound_file_is_refused)
{
    assert_contains(play("chip 3731\naudio gone.wav\n"), "in.trace:2: cannot open the sound file gone.wav");
    write_file("text.wav", "This is not a sound, and long enough to tell.");
    assert_contains(play("chip 3731\naudio text.wav\n"), "in.trace:2: cannot play text.wav");
    write_sound("long.au", 1000, (const int8_t[]){0}, 1);
    assert_status(shell("truncate -s +3600000 long.au"), 0);
    assert_contains(play("chip 3731\naudio long.au\n"), "an hour in all");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    tcase_add_checked_fixture(tests, start_afresh, close_replay);
    ADD_TESTS(tests, chip_lines_may_follow_other_lines_but_not_traffic, options_overrule_the_lines,
              the_fallback_stands_in_only_for_inference, an_error_has_its_own_line_even_if_it_was_queued,
              a_board_file_is_found_beside_the_trace, a_hook_can_stop_the_replay,
              bad_moments_and_later_bad_lines_are_errors, a_sound_file_is_read_once_into_its_size_each_millisecond,
              a_bad_sound_file_is_refused);
    ADD_ROWS(tests, a_moment_is_looked_at_once, moments);
}
