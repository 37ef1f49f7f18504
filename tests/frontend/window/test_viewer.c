/* Playing, the scan in slow motion, and which file is on show. */
#include "tests/frontend/window/sitting.h"

#include "frontend/window/state/keys.h"

#include <unistd.h>

/* SW1.CS1 breathes for ever. */
#define BREATHING                                                                                                \
    RUNNING_CHIP "W 50 FE C5\nW 50 FD 02\nW 50 00 01\nW 50 FE C5\nW 50 FD 03\nW 50 02 20 20 00 00\nW 50 0E 00\n" \
                 "W 50 00 03\n"

START_TEST(plays_at_its_speed_and_rests_at_the_end)
{
    sit_down_to(TWO_LEDS);
    press("Space");
    pass_real_time(16 * MILLISECOND);
    ck_assert_uint_eq(viewer->run->now, 16 * MILLISECOND);
    press("Down");
    pass_real_time(16 * MILLISECOND);
    ck_assert_uint_eq(viewer->run->now, 24 * MILLISECOND);
    ck_assert(viewer_is_busy(viewer));

    pass_real_time(SECOND);
    ck_assert_uint_eq(viewer->run->now, 60 * MILLISECOND + SETTLE_TIME);
    ck_assert(!viewer_is_busy(viewer));
    ck_assert(!viewer_tick(viewer, viewer->clock + HOUR));

    press("Space");
    ck_assert(viewer->run->is_playing && viewer->run->now == 0);
}
END_TEST

START_TEST(a_pause_does_not_count_as_time_played)
{
    sit_down_to(TWO_LEDS);
    ck_assert(!viewer_tick(viewer, HOUR));
    press("Space");
    pass_real_time(MILLISECOND);
    ck_assert_uint_eq(viewer->run->now, MILLISECOND);
}
END_TEST

START_TEST(an_effect_plays_on_past_the_end_of_the_input)
{
    sit_down_to(BREATHING);
    press("Space");
    for (int i = 0; i < 60; i++) {
        pass_real_time(SECOND);
    }
    ck_assert(viewer->run->is_playing);
    ck_assert_uint_gt(viewer->run->now, 55 * SECOND);
}
END_TEST

START_TEST(a_loop_starts_again)
{
    viewer->options.loops = true;
    sit_down_to(TWO_LEDS);
    press("Space");
    pass_real_time(SECOND);
    pass_real_time(MILLISECOND);
    ck_assert_uint_eq(viewer->run->now, MILLISECOND);
}
END_TEST

START_TEST(opens_at_a_moment_counted_from_the_end)
{
    write_file("run.trace", TWO_LEDS);
    viewer->has_destination = true;
    viewer->destination = (struct moment){.from_end = true, .offset = SECOND};
    viewer_open(viewer, "run.trace");
    settle();
    pass_real_time(SECOND);
    ck_assert_uint_eq(viewer->run->now, 1060 * MILLISECOND);
}
END_TEST

START_TEST(slow_motion_shows_one_row_at_a_time_as_bright_as_its_level)
{
    viewer->options.speed = 0.001;
    sit_down_to(TWO_LEDS);
    go_to(10 * MILLISECOND + 25 * (1632 * MICROSECOND) + 10);
    press("Space");
    for (int slot = 0; slot < 13; slot++) {
        ck_assert_double_eq_tol(shown_nanoamps("SW1.CS1"), slot % 12 == 0 ? 3268000 : 0, 2000);
        ck_assert_double_eq_tol(shown_nanoamps("SW3.CS2"), slot == 2 ? 1641000 : 0, 2000);
        pass_real_time(136 * MILLISECOND);
    }
    press("1");
    ck_assert(shown_nanoamps("SW1.CS1") > 0 && shown_nanoamps("SW3.CS2") > 0);
}
END_TEST

static void wait_for_the_watch(void)
{
    pass_real_time(WATCH_PERIOD);
    pass_real_time(WATCH_PERIOD);
}

START_TEST(a_changed_file_is_reloaded_at_the_same_moment)
{
    sit_down_to(TWO_LEDS);
    go_to(25 * MILLISECOND);
    write_file("run.trace", RUNNING_CHIP "W 50 01 FF\nwait 1s\n");
    wait_for_the_watch();
    ck_assert_uint_eq(viewer->run->now, 25 * MILLISECOND);
    ck_assert(shown_nanoamps("SW1.CS1") == 0 && shown_nanoamps("SW1.CS2") > 0);
    assert_contains(shown(), "Reloaded");
}
END_TEST

START_TEST(a_file_that_turns_bad_leaves_the_old_run_until_it_is_mended)
{
    sit_down_to(TWO_LEDS);
    go_to(25 * MILLISECOND);
    write_file("run.trace", RUNNING_CHIP "W 50 GG\n");
    wait_for_the_watch();
    assert_contains(shown(), "run.trace:13: ");
    ck_assert_uint_gt(shown_nanoamps("SW1.CS1"), 0);
    write_file("run.trace", RUNNING_CHIP);
    wait_for_the_watch();
    assert_lacks(shown(), "run.trace:13: ");
    ck_assert_uint_eq(shown_nanoamps("SW1.CS1"), 0);
}
END_TEST

START_TEST(reloading_undoes_edits)
{
    sit_down_to(TWO_LEDS);
    go_to(25 * MILLISECOND);
    press("d");
    ck_assert_uint_eq(shown_nanoamps("SW1.CS1"), 0);
    press("F5");
    ck_assert_uint_gt(shown_nanoamps("SW1.CS1"), 0);
}
END_TEST

START_TEST(a_dropped_file_may_have_a_smaller_board)
{
    settle();
    assert_contains(shown(), "Drop a trace");
    sit_down_to("chip is31fl3731\nchip is31fl3737\nW 50 00\n");
    point_at_led("50:SW12.CS12");
    click(GESTURE_CLICK);
    press("s");
    press("Shift+Tab");
    write_file("small.trace", "chip is31fl3730\nW 60 00 00\n");
    viewer_open(viewer, "small.trace");
    settle();
    press("r");
    assert_contains(shown(), "small.trace  IS31FL3730 0x60");
    viewer_open(viewer, "absent.trace");
    settle();
    assert_contains(shown(), "absent.trace: ");
    assert_contains(shown(), "small.trace");
    press("Escape");
    write_file("small.trace", "chip is31fl3731\nW 74 FD 00\nwait 1s\n");
    wait_for_the_watch();
    assert_contains(shown(), "small.trace  IS31FL3731");
}
END_TEST

START_TEST(a_pipe_is_shown_while_it_is_still_open)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    ck_assert_int_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    ck_assert_int_gt(write(ends[1], TWO_LEDS, strlen(TWO_LEDS)), 0);
    viewer_open(viewer, "-");
    while (!viewer->run || viewer->run->now < 60 * MILLISECOND) {
        usleep(1000);
        viewer_tick(viewer, viewer->clock + 100 * MILLISECOND);
    }
    ck_assert(!viewer->run->is_complete && !viewer_is_busy(viewer));

    /* After ten silent seconds, the next line shows at once. */
    viewer_tick(viewer, viewer->clock + 10 * SECOND);
    ck_assert_int_gt(write(ends[1], "@9s pin SDB 0\n", strlen("@9s pin SDB 0\n")), 0);
    while (viewer->run->length < 9 * SECOND) {
        usleep(1000);
        viewer_tick(viewer, viewer->clock);
    }
    ck_assert_uint_eq(viewer->run->now, 9 * SECOND);
    close(ends[1]);
    settle();
    ck_assert(viewer->run->is_complete);
}
END_TEST

START_TEST(no_key_is_bound_twice)
{
    for (size_t i = 0; binding_at(i); i++) {
        const struct binding *binding = binding_at(i);
        ck_assert_int_eq(action_of_key(binding->key).kind, binding->action.kind);
        ck_assert_int_eq(action_of_key(binding->key).value, binding->action.value);
        ck_assert(!binding->opposite || action_of_key(binding->opposite).kind == binding->action.kind);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    use_sitting(tests);
    ADD_TESTS(tests, plays_at_its_speed_and_rests_at_the_end, a_pause_does_not_count_as_time_played,
              an_effect_plays_on_past_the_end_of_the_input, a_loop_starts_again, opens_at_a_moment_counted_from_the_end,
              slow_motion_shows_one_row_at_a_time_as_bright_as_its_level, a_changed_file_is_reloaded_at_the_same_moment,
              a_file_that_turns_bad_leaves_the_old_run_until_it_is_mended, reloading_undoes_edits,
              a_dropped_file_may_have_a_smaller_board, a_pipe_is_shown_while_it_is_still_open, no_key_is_bound_twice);
}
