/* The socket protocol's replies and injected faults, without a socket. */
#include "frontend/live/socket/protocol.h"
#include "tests/support/runner.h"

static struct live_bus bus;
static struct protocol protocol;
static struct byte_queue replies;

static void set_up(void)
{
    live_bus_init(&bus, (struct live_hooks){0});
    protocol = (struct protocol){.bus = &bus, .parser = trace_parser_create()};
}

static void tear_down(void)
{
    trace_parser_destroy(protocol.parser);
    live_bus_release(&bus);
    queue_release(&replies);
}

/* The replies to lines that are parted by "|", parted likewise. A hang-up is "!". */
static const char *talk(const char *lines)
{
    queue_drop(&replies, queue_length(&replies));
    do {
        const size_t length = strcspn(lines, "|");
        if (protocol_answer(&protocol, lines, length, &replies).kind == ANSWER_HANG_UP) {
            queue_add(&replies, "!\n");
        }
        lines += length;
    } while (*lines++);
    for (char *end = replies.bytes; (end = strchr(end, '\n'));) {
        *end = end[1] ? '|' : '\0';
    }
    return replies.bytes;
}

static void plan(const char *text)
{
    struct error error;
    ck_assert_msg(nack_plan_add(&bus.nacks, text, &error), "%s", error.text);
}

/* At 400 kHz a bit takes 2500 ns, and a transfer of n bytes takes 9 n + 2 bits. */
static const struct {
    const char *requests;
    const char *replies;
} talks[] = {
    {"chip 3737|W 50 FE C5|W 50 FE R 50 ??", "ok|ok|ok C5"},
    {"chip 3737|W 51 00|W 50 FE R 51 ??|W 50 FE C5 NACK", "ok|nack 0|nack 2|nack 2"},
    {"chip 3737|get time|W 50 FE C5|get time|wait 1ms|get time", "ok|ok 0|ok|ok 72500|ok|ok 1072500"},
    {"chip 3737|W 51 00 00 00|get time", "ok|nack 0|ok 27500"},
    {"chip 3737|clock 100kHz|@1s W 50|GET TIME", "ok|ok|ok|ok 1000110000"},
    {"chip 3737|get INTB|get 50:SDB|pin SDB 0|get SDB|get SW1.CS1", "ok|ok 1|ok 1|ok|ok 0|ok 0.000"},
    {"\xEF\xBB\xBF"
     "chip 3737\r||  # a comment|w 0x50, 0xfe\r",
     "ok|ok|ok|ok"},
    {"chip 3737|W 50|chip 3737", "ok|ok|ok"},
    {"chip 3731|W 74 FD 00|W 74 24 02 AA BB CC|counted W 74 24 R 74 ??", "ok|ok|ok|ok 02 AA BB"},
    {"chip 3731|W 74 FD 00|W 74 24 21 AA|counted W 74 24 R 74 ??", "ok|ok|ok|ok 21"},
    /* A byte at a time. */
    {"chip 3737|start|address W 50|write FE C5|start|address w 0x50|write fe|start|address R 50|read|stop|get time",
     "ok|ok|ok|ok|ok|ok|ok|ok|ok|ok C5|ok|ok 167500"},
    {"chip 3731|W 74 FD 00|W 74 24 11 22 33|W 74 24|start|address R 74|read 2|read 1 nack|read 2 # none sends",
     "ok|ok|ok|ok|ok|ok|ok 11 22|ok 33|ok FF FF"},
    {"chip 3737|start|address W 51|write 00 00|get time|stop|stop|get time",
     "ok|ok|nack 0|nack 0|ok 47500|ok|ok|ok 50000"},
    {"chip 3737|start|address W 50 NACK|start|address W 50|write FE 00*2 C5 NACK 00", "ok|ok|nack 0|ok|ok|nack 3"},
    {"chip 3737|@1ms start|@2ms address W 50|@2ms write FE|get time", "ok|ok|ok|ok|ok 2045000"},
    {"chip 3737|get SDA|pin SDA 0|pin SCL 0|get SDA|get SCL", "ok|ok 1|ok|ok|ok 0|ok 0"},
    /* Times. */
    {"chip 3737|@0 s W 50|@ 1 ms W 50|get time", "ok|ok|ok|ok 1027500"},
    {"chip 3737|@10s|get time|@11s get INTB|@1s get time", "ok|ok|ok 10000000000|ok 1|ok 11000000000"},
    {"chip 3737|timed W 50 FE C5|timed @50us W 50 FE R 50 ??|timed @1ms W 51|timed @1ms|timed get INTB",
     "ok|ok end=72500 late=0|ok C5 end=170000 late=22500|nack 0 end=1027500 late=0|ok end=1027500 late=27500|"
     "ok 1 end=1027500 late=0"},
    {"chip 3731|W 74 FD 00|W 74 24 01 AA|timed @1s counted W 74 24 R 74 ??", "ok|ok|ok|ok 01 AA end=1000120000 late=0"},
    /* Queries. */
    {"get chips|chip 3737|chip 3731@75|get chips|get findings|get key|chip 3730",
     "ok|ok|ok|ok is31fl3737@0x50 is31fl3731@0x75|ok 0 0 0|ok|ok"},
    {"chip 3737|get next|get led 13|get led 144", "ok|ok never|ok SW2.CS2 1.000 1.000 white|ok"},
    {"chip 3737|key down SW2.CS2|key up 13|key down 0,1|get key|get key|get key|get key",
     "ok|ok|ok|ok|ok down 13 SW2.CS2|ok up 13 SW2.CS2|ok down 12 SW2.CS1|ok"},
    {"POST / HTTP/1.1|GET /frame HTTP/1.1\r|OPTIONS * HTTP/1.1|Host: localhost", "!|!|!|!"},
};

START_TEST(each_request_has_its_reply)
{
    ck_assert_str_eq(talk(talks[_i].requests), talks[_i].replies);
}
END_TEST

static const struct {
    const char *request;
    const char *reason;
} refusals[] = {
    {"W 50 FE 00 XY", "XY"},
    {"W 50 FE 00 00*70000", "65536"},
    {"dance\x1B[2J", "\\x1B"},
    {"@1s expect SW1.CS1 on", "SW1.CS1"},
    {"expect SW1.CS1 on over 1ms", "SW1.CS1"},
    {"@1s fault SW99.CS1 open", "SW99.CS1"},
    {"expect SW1.CS1 off over 1001ms", "at most 1s"},
    {"wait 876000h", "100 years"},
    {"get", "get takes"},
    {"get time now", "get takes"},
    {"get SW99.CS1", "SW99.CS1"},
    {"chip 3731", "before any traffic"},
    {"board mine.json", "no request names a file"},
    {"audio song.wav", "sound file"},
    {"counted W 50 FE 00", "ends with a read"},
    {"counted wait 1s", "only a transfer"},
    {"@1s write 00", "START first"},
    {"@1s start now", "nothing follows"},
    {"address 50", "address W 50"},
    {"address W 50 00", "address W 50"},
    {"write", "write takes bytes"},
    {"write 00 R 50 ??", "write takes bytes"},
    {"write XY", "XY"},
    {"read 0", "from 1 to 65536"},
    {"read 2x", "from 1 to 65536"},
    {"@876000h start", "100 years"},
    {"@1s get SW99.CS1", "SW99.CS1"},
    {"@1s counted @2s R 50 ??", "one time"},
    {"@soon get time", "soon"},
    {"timed dance", "dance"},
    {"get led", "get takes"},
    {"get finding -1", "get takes"},
    {"key down 144", "no LED 144"},
    {"key 3", "down or up"},
    {"rext 51:20k", "51"},
};

START_TEST(a_refused_request_changes_nothing)
{
    ck_assert_str_eq(talk("chip 3737|W 50 FE C5"), "ok|ok");
    const char *reply = talk(refusals[_i].request);
    ck_assert_msg(strncmp(reply, "error ", 6) == 0 && !strchr(reply, '|'), "%s", reply);
    assert_contains(reply, refusals[_i].reason);
    ck_assert_str_eq(talk("get time|W 50 FE R 50 ??"), "ok 72500|ok C5");
}
END_TEST

START_TEST(traffic_needs_a_chip)
{
    assert_contains(talk("W 50"), "error there is no chip");
    assert_contains(talk("chip 3737@0x20"), "error ");
    ck_assert_str_eq(talk("board pimoroni-scroll-phat|W 60|W 50"), "ok|ok|nack 0");
}
END_TEST

START_TEST(a_frame_is_one_line_with_every_led)
{
    ck_assert_str_eq(talk("chip 3730|W 60 01 01|W 60 0C 00|expect lit 1"), "ok|ok|ok|ok");
    char level[64] = "\"current_ua\":";
    text_append(level, sizeof level, "%s}", talk("get M1.C1.R1") + strlen("ok "));
    assert_lacks(level, ":0.000");
    const char *frame = talk("get frame");
    assert_contains(frame, "ok {\"version\":1,\"time_ns\":145000,");
    assert_contains(frame, level);
    assert_contains(frame, "M1.C8.R8");
    assert_lacks(frame, "|");
}
END_TEST

#define LIGHT_ONE_LED \
    "chip 3737|W 50 00 01 00*23|W 50 FE C5|W 50 FD 01|W 50 00 80 00*191|W 50 FE C5|W 50 FD 03|W 50 00 01 80"

/* 42 mA x 1/2 x 1/2 / 12.75 with the usual 20k, and half of that with 40k. */
START_TEST(the_resistor_and_a_dip_reach_the_levels)
{
    assert_lacks(talk(LIGHT_ONE_LED), "error");
    assert_contains(talk("get levels"), "ok 823.529 0.000 0.000 ");
    assert_contains(talk("rext 50:40k|get SW1.CS1"), "ok|ok 411.76");
    ck_assert_str_eq(talk("rext 20k|get SW1.CS1|power dip|get SW1.CS1"), "ok|ok 823.529|ok|ok 0.000");
}
END_TEST

START_TEST(findings_can_be_fetched)
{
    ck_assert_str_eq(talk("chip 3737|chip 3730|W 50 FD 01|W 50 FD 01|get findings"), "ok|ok|ok|ok|ok 0 1 0");
    assert_contains(talk("get finding 0"), "ok warning page-locked 0x50 IS31FL3737 25000 2 ");
    ck_assert_str_eq(talk("get finding 1"), "ok");
    assert_contains(talk("finish"), "ok 0 2 ");
    assert_contains(talk("get finding 1"), "ok warning no-traffic 0x60 IS31FL3730 - 1 never addressed");
}
END_TEST

START_TEST(only_the_latest_keys_are_kept)
{
    talk("chip 3737");
    for (size_t led = 0; led < 66; led++) {
        key_queue_add(&protocol.keys, (struct key_change){led, true});
    }
    ck_assert_str_eq(talk("get key"), "ok down 2 SW1.CS3");
}
END_TEST

START_TEST(in_real_time_a_wait_holds_its_client_and_moves_no_clock)
{
    protocol.is_real_time = true;
    talk("chip 3737");
    struct answer answer = protocol_answer(&protocol, "wait 5s", strlen("wait 5s"), &replies);
    ck_assert(answer.kind == ANSWER_GIVEN && answer.due == 5 * SECOND);
    answer = protocol_answer(&protocol, "@2s W 50", strlen("@2s W 50"), &replies);
    ck_assert(answer.kind == ANSWER_NOT_YET && answer.due == 2 * SECOND);
    ck_assert_str_eq(talk("get time"), "ok 0");
}
END_TEST

/* The master sends three bytes in each of these transfers, unless one is refused. */
static const struct {
    const char *plan;
    const char *replies;
} plans[] = {
    {"transfer=2", "ok|nack 0|ok C5|ok"},
    {"transfer=1", "nack 0|ok 00|ok 00|ok"},
    {"transfer=2-3", "ok|nack 0|nack 0|ok"},
    {"transfer=3-", "ok|ok C5|nack 0|nack 0"},
    {"byte=3", "nack 2|ok 00|ok 00|ok"},
    {"byte=6", "ok|nack 2|ok C5|ok"},
    {"byte=2,byte=4", "nack 1|nack 1|ok 00|ok"},
    {"transfer=100%", "nack 0|nack 0|nack 0|nack 0"},
    {"byte=0%", "ok|ok C5|ok C5|ok"},
};

START_TEST(a_plan_refuses_what_it_names)
{
    plan(plans[_i].plan);
    talk("chip 3737");
    ck_assert_str_eq(talk("W 50 FE C5|W 50 FE R 50 ??|W 50 FE R 50 ??|W 50 FE 00"), plans[_i].replies);
}
END_TEST

static size_t refuse_a_share(const char *text, char outcomes[2000])
{
    bus.nacks = (struct nack_plan){0};
    plan(text);
    size_t count = 0;
    for (size_t i = 0; i < 2000; i++) {
        outcomes[i] = talk("W 50")[0];
        count += outcomes[i] == 'n';
    }
    return count;
}

START_TEST(a_share_follows_its_seed)
{
    char outcomes[3][2000];
    talk("chip 3737");
    const size_t count = refuse_a_share("transfer=25%,seed=1", outcomes[0]);
    ck_assert_msg(count > 400 && count < 600, "%zu", count); /* 500, within five standard deviations */
    refuse_a_share("seed=1,transfer=25%", outcomes[1]);
    refuse_a_share("transfer=25%,seed=2", outcomes[2]);
    ck_assert(memcmp(outcomes[0], outcomes[1], sizeof outcomes[0]) == 0);
    ck_assert(memcmp(outcomes[0], outcomes[2], sizeof outcomes[0]) != 0);
}
END_TEST

static const char *const bad_plans[] = {"",          "3",       "transfer=0", "transfer=5-2",
                                        "byte=101%", "byte=1,", "seed=-1",    "byte=99999999999999999999"};

START_TEST(a_bad_plan_is_refused_whole)
{
    struct error error;
    ck_assert(!nack_plan_add(&bus.nacks, bad_plans[_i], &error));
    ck_assert_uint_eq(bus.nacks.rule_count, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    ADD_ROWS(tests, each_request_has_its_reply, talks);
    ADD_ROWS(tests, a_refused_request_changes_nothing, refusals);
    ADD_ROWS(tests, a_plan_refuses_what_it_names, plans);
    ADD_ROWS(tests, a_bad_plan_is_refused_whole, bad_plans);
    ADD_TESTS(tests, traffic_needs_a_chip, a_frame_is_one_line_with_every_led, a_share_follows_its_seed,
              the_resistor_and_a_dip_reach_the_levels, findings_can_be_fetched, only_the_latest_keys_are_kept,
              in_real_time_a_wait_holds_its_client_and_moves_no_clock);
}
