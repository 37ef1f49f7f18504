/* Keeping events, and finding any moment among them again. */
#include "tests/frontend/window/sitting.h"

#include <stdlib.h>

static struct spool *new_spool(void)
{
    struct error error;
    struct spool *spool = spool_create(&error);
    ck_assert_msg(spool, "%s", error.text);
    return spool;
}

struct random_transfer {
    struct event event;
    struct message message;
    struct bus_timing timing;
    uint8_t bytes[TRANSFER_MAX_BYTES];
    sim_time ends[TRANSFER_MAX_BYTES + 1];
};

/* The same for the same index. Every hundredth is as long as a transfer can be. */
static const struct event *random_transfer(uint32_t index)
{
    static struct random_transfer made;
    uint64_t seed = index;
    const uint32_t length = index % 100 == 50 ? TRANSFER_MAX_BYTES : random_below(&seed, 400);
    for (uint32_t i = 0; i <= length; i++) {
        made.bytes[i % TRANSFER_MAX_BYTES] = (uint8_t)random_below(&seed, 256);
        made.ends[i] = (i > 0 ? made.ends[i - 1] : index * HOUR) + random_below(&seed, 40000);
    }
    made.timing = (struct bus_timing){{TIME_NEVER, index, 3, 4, 5, 6, 7}, 250};
    made.message = (struct message){.address = (uint8_t)(index % 128),
                                    .is_read = index % 2,
                                    .address_nacked = index % 7 == 0,
                                    .length = length,
                                    .bytes = made.bytes,
                                    .marks = index % 5 ? NULL : made.bytes,
                                    .byte_ends = index % 3 == 0 ? NULL : made.ends};
    made.event = (struct event){.line = index, .transfer = {&made.message, 1, index % 4 ? NULL : &made.timing}};
    return &made.event;
}

static bool is_same_or_absent(const void *a, const void *b, size_t size)
{
    return a && b ? memcmp(a, b, size) == 0 : a == b;
}

static void assert_is_transfer(const struct spooled_event *found, uint32_t index)
{
    ck_assert_ptr_nonnull(found);
    const struct transfer *wanted = &random_transfer(index)->transfer;
    const struct message *a = found->event.transfer.messages;
    const struct message *b = wanted->messages;
    ck_assert(found->event.line == index && found->event.time == index * HOUR && found->end == index * HOUR + SECOND);
    ck_assert(a->address == b->address && a->is_read == b->is_read && a->address_nacked == b->address_nacked);
    ck_assert(a->length == b->length && is_same_or_absent(a->bytes, b->bytes, b->length));
    ck_assert(is_same_or_absent(a->marks, b->marks, b->length));
    ck_assert(is_same_or_absent(a->byte_ends, b->byte_ends, (b->length + 1) * sizeof(sim_time)));
    ck_assert(is_same_or_absent(found->event.transfer.timing, wanted->timing, sizeof *wanted->timing));
}

START_TEST(spool_gives_transfers_back_while_it_grows_and_in_reverse)
{
    struct spool *spool = new_spool();
    struct spool_reader *reader = spool_reader_create(spool);
    struct error error;
    spool_place place = 0;
    for (uint32_t i = 0; i < 500; i++) {
        ck_assert_ptr_null(spool_after(reader, place));
        ck_assert(spool_append(spool, random_transfer(i), i * HOUR, i * HOUR + SECOND, &error));
        const struct spooled_event *found = spool_after(reader, place);
        assert_is_transfer(found, i);
        place = found->next;
    }
    for (uint32_t i = 500; i-- > 0;) {
        const struct spooled_event *found = spool_before(reader, place);
        assert_is_transfer(found, i);
        place = found->place;
    }
    ck_assert_ptr_null(spool_before(reader, place));
    spool_reader_destroy(reader);
    spool_destroy(spool);
}
END_TEST

START_TEST(a_wait_takes_time_but_no_room)
{
    struct spool *spool = new_spool();
    struct error error;
    ck_assert(spool_append(spool, &(struct event){.kind = EVENT_WAIT, .duration = HOUR}, 0, HOUR, &error));
    ck_assert_uint_eq(spool_extent(spool).end, 0);
    ck_assert_uint_eq(spool_extent(spool).duration, HOUR);
    spool_destroy(spool);
}
END_TEST

START_TEST(a_missing_temporary_folder_is_named)
{
    struct error error;
    setenv("TMPDIR", "nowhere", 1);
    ck_assert_ptr_null(spool_create(&error));
    assert_contains(error.text, "nowhere: No such file or directory; set TMPDIR");
    unsetenv("TMPDIR");
}
END_TEST

#define PICTURES 3000

/* Picture n starts at n + 1 times 20 ms, and fills the PWM page with n modulo 251. */
static void sit_down_to_many_pictures(void)
{
    static char trace[sizeof RUNNING_CHIP + 32 * (size_t)PICTURES] = RUNNING_CHIP;
    char *end = trace + strlen(RUNNING_CHIP);
    for (int n = 0; n < PICTURES; n++) {
        end += sprintf(end, "@%dms W 50 00 %02X*190\n", 20 * (n + 1), n % 251);
    }
    sit_down_to(trace);
}

static uint8_t pwm_at(struct playhead *playhead, sim_time time, uint8_t reg)
{
    const struct sim *sim = playhead_look_at(playhead, time);
    ck_assert_uint_eq(sim_now(sim), time);
    return sim_chip(sim, 0)->type->ops->peek(sim_chip(sim, 0), 1, reg).value;
}

START_TEST(any_nanosecond_is_found_again_with_few_snapshots)
{
    sit_down_to_many_pictures();
    struct history *history = history_create(viewer->run->board, (struct power_on){0}, viewer->feed->spool, 1);
    struct overview *overview = overview_create(history, NULL);
    while (overview_continue(overview, true)) {
    }
    /* 600 KB of events would otherwise leave one snapshot in each 16 KB. */
    ck_assert_uint_le(history->snapshot_count, 16);
    ck_assert_uint_ge(history->snapshot_count, 8);

    struct playhead playhead;
    ck_assert(playhead_open(&playhead, history, (struct finding_sink){0}));
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        const uint32_t n = 1 + random_below(&seed, PICTURES - 1);
        const uint8_t reg = (uint8_t)(16 * random_below(&seed, 12) + random_below(&seed, 6));
        /* START, then the address, the register number and the bytes up to this one. */
        const sim_time lands = 20 * MILLISECOND * (n + 1) + (1 + 9 * (3 + (sim_time)reg)) * 2500;
        ck_assert_uint_eq(pwm_at(&playhead, lands, reg), n % 251);
        ck_assert_uint_eq(pwm_at(&playhead, lands - 1, reg), (n - 1) % 251);
    }
    ck_assert_uint_gt(history->next_waypoint, 0);

    /* Waypoints from before an edit must not bring back the old past. */
    struct error error;
    sim_time time = 10 * MILLISECOND;
    ck_assert(playhead_insert(&playhead, &(struct event){.kind = EVENT_PIN, .text = "SDB"}, &time, &error));
    for (time = 60 * SECOND; time > 0; time -= 5 * SECOND) {
        ck_assert(is_sdb_low(playhead_look_at(&playhead, time)));
    }
    playhead_close(&playhead);
    overview_destroy(overview);
    history_destroy(history);
}
END_TEST

START_TEST(an_edit_changes_all_that_follows_and_nothing_before)
{
    sit_down_to_many_pictures();
    go_to(30 * SECOND + 10 * MILLISECOND);
    press("d");
    go_to(10 * SECOND + 10 * MILLISECOND);
    press("d");
    go_to(20 * SECOND + 10 * MILLISECOND);
    press("d");
    for (sim_time second = 55; second < 60; second -= 10) {
        go_to(second * SECOND);
        ck_assert_int_eq(shown_nanoamps("SW1.CS1") > 0, second == 5 || second == 25);
    }
}
END_TEST

START_TEST(an_edit_in_mid_transfer_waits_for_its_end)
{
    sit_down_to(TWO_LEDS);
    go_to(30 * MILLISECOND + 1000);
    press("p");
    ck_assert_uint_eq(viewer->run->now, 30 * MILLISECOND + SHORT_TRANSFER);
    ck_assert_uint_eq(shown_nanoamps("SW1.CS1"), 0);
    go_to(30 * MILLISECOND + SHORT_TRANSFER - 1);
    ck_assert_uint_gt(shown_nanoamps("SW1.CS1"), 0);
}
END_TEST

/* The current is inversely proportional to the resistor, which starts at 20k. */
START_TEST(a_change_of_resistor_and_a_dip_are_on_the_timeline)
{
    sit_down_to(RUNNING_CHIP "W 50 00 FF\n@20ms rext 40k\n@30ms power dip\n@40ms wait 1ms\n");
    go_to(25 * MILLISECOND);
    const uint32_t halved = shown_nanoamps("SW1.CS1");
    go_to(15 * MILLISECOND);
    ck_assert_uint_gt(halved, 0);
    ck_assert_uint_eq(shown_nanoamps("SW1.CS1") / 2, halved);
    go_to(35 * MILLISECOND);
    press("l");
    assert_contains(shown(), "rext 40k");
    assert_contains(shown(), "power dip");
}
END_TEST

START_TEST(bus_load_is_the_share_of_time_in_transfers)
{
    sit_down_to_many_pictures();
    const float busy = (2 + 9 * 192) * 2500.0F / (float)(20 * MILLISECOND);
    ck_assert_float_eq_tol(overview_bus_load(viewer->run->overview, 10 * SECOND, 50 * SECOND), busy, 0.001F);
    ck_assert_float_eq(overview_bus_load(viewer->run->overview, 61 * SECOND, 62 * SECOND), 0);
}
END_TEST

static const struct step_row {
    sim_time from;
    const char *key;
    sim_time to;
} step_rows[] = {
    {0, "Right", SHORT_TRANSFER},
    {0, "Left", 0},
    {20 * MILLISECOND + 1, "Right", 20 * MILLISECOND + SHORT_TRANSFER},
    {20 * MILLISECOND + SHORT_TRANSFER, "Right", 30 * MILLISECOND + SHORT_TRANSFER},
    {40 * MILLISECOND + SHORT_TRANSFER, "Left", 30 * MILLISECOND + SHORT_TRANSFER},
    {55 * MILLISECOND, "Right", 55 * MILLISECOND},
    {0, "PageDown", 22 * MILLISECOND + SHORT_TRANSFER},
    {25 * MILLISECOND, "PageDown", 42 * MILLISECOND + SHORT_TRANSFER}, /* past the picture that was sent twice */
    {55 * MILLISECOND, "PageUp", 32 * MILLISECOND + SHORT_TRANSFER},
    {35 * MILLISECOND, "PageUp", 12 * MILLISECOND},
    {10 * MILLISECOND, ".", 10136 * MICROSECOND},
    {10300 * MICROSECOND, ",", 10272 * MICROSECOND},
    {10272 * MICROSECOND, ",", 10136 * MICROSECOND},
    {5 * MILLISECOND, ".", 5 * MILLISECOND}, /* shut down */
    {30 * MILLISECOND, "]", 40 * MILLISECOND},
    {40 * MILLISECOND, "]", 50025 * MICROSECOND}, /* a finding has the time at which its address byte ends */
    {45 * MILLISECOND, "[", 40 * MILLISECOND},
    {0, "End", 60 * MILLISECOND},
};

START_TEST(steps)
{
    sit_down_to(TWO_LEDS);
    go_to(step_rows[_i].from);
    press(step_rows[_i].key);
    ck_assert_uint_eq(viewer->run->now, step_rows[_i].to);
}
END_TEST

/* A sensor at 48h is polled every millisecond, so the bus is never idle for 2 ms. */
START_TEST(another_device_does_not_keep_a_picture_from_settling)
{
    sit_down_to(RUNNING_CHIP "@20ms W 50 00 FF\n@21ms W 48 00\n@22ms W 48 00\n@23ms W 48 00\n@24ms W 48 00\n");
    go_to(15 * MILLISECOND);
    press("PageDown");
    ck_assert_uint_eq(viewer->run->now, 22 * MILLISECOND + SHORT_TRANSFER);
}
END_TEST

void add_tests(TCase *tests)
{
    use_sitting(tests);
    ADD_TESTS(tests, spool_gives_transfers_back_while_it_grows_and_in_reverse, a_wait_takes_time_but_no_room,
              a_missing_temporary_folder_is_named, any_nanosecond_is_found_again_with_few_snapshots,
              an_edit_changes_all_that_follows_and_nothing_before, an_edit_in_mid_transfer_waits_for_its_end,
              a_change_of_resistor_and_a_dip_are_on_the_timeline, bus_load_is_the_share_of_time_in_transfers,
              another_device_does_not_keep_a_picture_from_settling);
    ADD_ROWS(tests, steps, step_rows);
}
