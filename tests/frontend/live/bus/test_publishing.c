/* What a host such as the window is told of a transfer that is made a byte at a time. */
#include "frontend/live/bus/live_bus.h"
#include "tests/support/runner.h"

#include <inttypes.h>

static struct live_bus bus;
static struct error error;
static char told[512];

/* The kind and the start in microseconds; and for a transfer, the end of each byte. */
static void note(void *context, struct sim *sim, const struct event *event)
{
    (void)context, (void)sim;
    const char *kind = event->kind == EVENT_TRANSFER ? "transfer" : event->kind == EVENT_CLOCK ? "clock" : event->text;
    text_append(told, sizeof told, "%s%s@%" PRIu64, *told ? " " : "", kind, event->time / MICROSECOND);
    for (uint32_t m = 0; event->kind == EVENT_TRANSFER && m < event->transfer.message_count; m++) {
        const struct message *message = &event->transfer.messages[m];
        for (uint32_t i = 0; i <= message->length; i++) {
            text_append(told, sizeof told, ",%" PRIu64, message->byte_ends[i] / MICROSECOND);
        }
    }
}

static bool apply(struct event event)
{
    struct live_result unused;
    return live_bus_apply(&bus, &event, &unused, &error);
}

/* At 1 MHz, so that a bit is a microsecond. */
static void set_up(void)
{
    live_bus_init(&bus, (struct live_hooks){.applied = note});
    ck_assert(live_bus_add(&bus, EVENT_CHIP, "3737", &error) && live_bus_start(&bus, &error));
    ck_assert(apply((struct event){.kind = EVENT_CLOCK, .clock_hz = 1000000}));
    told[0] = '\0';
}

static void tear_down(void)
{
    live_bus_release(&bus);
}

static void step(enum bus_step_kind kind, sim_time microseconds, uint8_t byte)
{
    struct bus_step step = {kind, microseconds * MICROSECOND, byte, false};
    ck_assert_msg(open_transfer_step(&bus.open, &step, &error), "%s", error.text);
}

static void mark(const char *name)
{
    ck_assert(apply((struct event){.kind = EVENT_MARK, .text = name}));
}

START_TEST(a_transfer_comes_at_its_stop_with_the_time_of_each_byte)
{
    step(BUS_STEP_START, 100, 0);
    step(BUS_STEP_ADDRESS, 0, 0xA0);
    step(BUS_STEP_WRITE, 200, 0xFE);
    step(BUS_STEP_START, 0, 0);
    step(BUS_STEP_ADDRESS, 0, 0xA1);
    step(BUS_STEP_READ, 0, 0);
    ck_assert_str_eq(told, "");
    ck_assert_uint_eq(open_transfer_published_time(&bus.open), 100 * MICROSECOND);
    step(BUS_STEP_STOP, 0, 0);
    ck_assert_str_eq(told, "transfer@100,110,209,219,228");
    ck_assert_uint_eq(open_transfer_published_time(&bus.open), 229 * MICROSECOND);
}
END_TEST

START_TEST(events_keep_their_order_among_the_messages)
{
    step(BUS_STEP_START, 100, 0);
    mark("early");
    step(BUS_STEP_ADDRESS, 0, 0xA0);
    mark("first");
    step(BUS_STEP_WRITE, 0, 0xFE);
    mark("second");
    step(BUS_STEP_START, 0, 0);
    step(BUS_STEP_ADDRESS, 0, 0xA0);
    mark("third");
    step(BUS_STEP_STOP, 0, 0);
    ck_assert_str_eq(told, "early@101 transfer@101,110,119 first@120 second@120 transfer@120,129 third@130");
}
END_TEST

START_TEST(times_never_decrease_around_a_change_of_clock)
{
    step(BUS_STEP_START, 100, 0);
    ck_assert(apply((struct event){.kind = EVENT_CLOCK, .clock_hz = 500000}));
    step(BUS_STEP_ADDRESS, 0, 0xA0);
    step(BUS_STEP_STOP, 0, 0);
    ck_assert_str_eq(told, "clock@101 clock@101 transfer@101,119");
}
END_TEST

START_TEST(the_events_that_wait_are_limited)
{
    step(BUS_STEP_START, 0, 0);
    step(BUS_STEP_ADDRESS, 0, 0xA0);
    int count = 0;
    while (count < 100000 && apply((struct event){.kind = EVENT_PIN, .text = "SDB", .pin_high = true})) {
        count++;
    }
    assert_contains(error.text, "end it with a STOP");
    ck_assert_int_gt(count, 1000);
    step(BUS_STEP_STOP, 0, 0);
    mark("free");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    ADD_TESTS(tests, a_transfer_comes_at_its_stop_with_the_time_of_each_byte,
              events_keep_their_order_among_the_messages, times_never_decrease_around_a_change_of_clock,
              the_events_that_wait_are_limited);
}
