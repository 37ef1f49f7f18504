/* A bit-banged master against an IS31FL3737 at 50h. */
#include "chips/catalogue.h"
#include "sim/wire/port.h"
#include "tests/support/runner.h"
#include "traces/native/trace_line.h"

#include <stdlib.h>

static struct board *board;
static struct sim *sim;
static struct wire_port port;
static struct wire_record record;
static sim_time half_bit;
static unsigned found[RULE_COUNT];
static uint32_t refused_index;
static FILE *saved;
static char *saved_text;
static size_t saved_size;

static void count_finding(void *context, const struct finding *finding)
{
    (void)context;
    found[finding->rule]++;
}

static void save(void *context, const struct event *event)
{
    (void)context;
    trace_write_line(saved, event, false);
    ck_assert_int_eq(fflush(saved), 0);
}

static bool refuses(void *context, uint32_t index)
{
    (void)context;
    return index == refused_index;
}

static void set_up(void)
{
    struct error error;
    board = board_create(&chip_catalogue);
    ck_assert(board_add_chip(board, catalogue_find(&chip_catalogue, "3737"), 0x50, 0, RATE_TYPICAL, &error));
    sim = sim_create(board, (struct power_on){0}, (struct finding_sink){count_finding, NULL});
    saved = open_memstream(&saved_text, &saved_size);
    wire_port_init(&port, sim, (struct wire_port_hooks){.finished = save, .record = &record, .refuses = refuses});
    memset(found, 0, sizeof found);
    half_bit = 5000;
    refused_index = UINT32_MAX;
}

static void tear_down(void)
{
    (void)fclose(saved);
    free(saved_text);
    sim_destroy(sim);
    board_destroy(board);
}

static void step(bool scl, bool sda)
{
    sim_run_to(sim, sim_now(sim) + half_bit);
    wire_port_drive(&port, scl, sda);
}

/* One clock pulse. Returns SDA as it was while SCL was high. */
static bool pulse(bool sda)
{
    wire_port_drive(&port, false, sda);
    step(true, sda);
    const bool level = wire_port_sda(&port);
    step(false, sda);
    return level;
}

static unsigned exchange(unsigned bits, unsigned count)
{
    unsigned seen = 0;
    while (count-- > 0) {
        seen = seen << 1 | pulse(bits >> count & 1U);
    }
    return seen;
}

static void start(void)
{
    step(true, true);
    step(true, false);
    step(false, false);
}

static void stop(void)
{
    step(false, false);
    step(true, false);
    step(true, true);
}

static bool send(uint8_t byte)
{
    return !(exchange((unsigned)byte << 1 | 1U, 9) & 1U);
}

static void point_at(uint8_t reg)
{
    start();
    ck_assert(send(0xA0));
    ck_assert(send(reg));
}

static void begin_read(void)
{
    start();
    ck_assert(send(0xA1));
}

static unsigned read_register(uint8_t reg)
{
    point_at(reg);
    begin_read();
    const unsigned value = exchange(0x1FF, 9) >> 1;
    stop();
    return value;
}

static void unlock(void)
{
    point_at(0xFE);
    ck_assert(send(0xC5));
    stop();
}

static uint8_t lock_register(void)
{
    const struct chip *chip = sim_chip(sim, 0);
    return chip->type->ops->peek(chip, PAGE_COMMON, 0xFE).value;
}

static void drive_iicrst(bool high)
{
    struct error error;
    ck_assert(sim_apply(sim, &(struct event){.kind = EVENT_PIN, .text = "IICRST", .pin_high = high}, &error));
}

START_TEST(a_chip_acknowledges_and_sends_its_data)
{
    unlock();
    ck_assert_uint_eq(read_register(0xFE), 0xC5);
    start();
    ck_assert(!send(0xA2));
    ck_assert(!send(0x00));
    stop();
    ck_assert_str_eq(saved_text, "clock 100kHz\nW 50 FE C5\nW 50 FE R 50 C5\nW 51 NACK 00 NACK\n");
    ck_assert_uint_eq(found[RULE_BUS_TIMING] + found[RULE_BUS_SPEED], 0);
}
END_TEST

START_TEST(a_written_byte_acts_as_its_ninth_bit_ends)
{
    point_at(0xFE);
    exchange(0xC5, 8);
    step(true, true);
    ck_assert(!wire_port_sda(&port));
    ck_assert_uint_eq(lock_register(), 0x00);
    step(false, true);
    ck_assert_uint_eq(lock_register(), 0xC5);
    ck_assert(wire_port_sda(&port));
}
END_TEST

START_TEST(a_stop_or_start_in_mid_byte_drops_the_byte)
{
    point_at(0xFE);
    exchange(0xC5 >> 1, 7);
    stop();
    ck_assert(!wire_port_is_busy(&port));
    point_at(0xFE);
    exchange(0xC5 >> 1, 7);
    ck_assert_uint_eq(read_register(0xFE), 0x00);
}
END_TEST

START_TEST(an_abandoned_read_holds_sda_until_it_is_clocked_out)
{
    point_at(0xFE);
    begin_read();
    exchange(0x3, 2);
    stop();
    sim_run_to(sim, sim_now(sim) + SECOND);
    ck_assert(!wire_port_sda(&port));
    ck_assert(wire_port_is_busy(&port));
    ck_assert_uint_eq(exchange(0x1FF, 9), 0x00F); /* five more zeros of the byte, then a free line */
    stop();
    ck_assert(!wire_port_is_busy(&port));
    unlock();
    ck_assert_uint_eq(lock_register(), 0xC5);
}
END_TEST

START_TEST(iicrst_frees_sda_and_drops_the_transfer)
{
    point_at(0xFE);
    begin_read();
    ck_assert(!wire_port_sda(&port));
    drive_iicrst(true);
    ck_assert(wire_port_sda(&port));
    start();
    ck_assert(!send(0xA0));
    drive_iicrst(false);

    point_at(0xFE);
    exchange(0xC, 4);
    drive_iicrst(true);
    drive_iicrst(false);
    ck_assert_uint_eq(exchange(0x5 << 1 | 1, 5) & 1U, 1);
    stop();
    ck_assert_uint_eq(lock_register(), 0x00);
}
END_TEST

START_TEST(a_byte_that_was_fetched_but_not_clocked_out_is_recorded)
{
    unlock();
    point_at(0xFE);
    begin_read();
    stop(); /* C5h starts with a 1, so the line is free */
    ck_assert(!wire_port_is_busy(&port));
    assert_contains(saved_text, "W 50 FE R 50 ??\n");
}
END_TEST

START_TEST(a_refused_byte_does_not_reach_the_chip)
{
    refused_index = 2;
    point_at(0xFE);
    ck_assert(!send(0xC5));
    wire_port_finish(&port);
    ck_assert_uint_eq(lock_register(), 0x00);
    assert_contains(saved_text, "W 50 FE C5 NACK\n");
}
END_TEST

START_TEST(a_master_past_the_limits_is_reported)
{
    half_bit = 500;
    unlock();
    ck_assert_uint_eq(found[RULE_BUS_TIMING] + found[RULE_BUS_SPEED], 0);
    half_bit = 259; /* tHD;STA is at least 260 ns */
    start();
    half_bit = 500;
    send(0xA0);
    stop();
    ck_assert_uint_gt(found[RULE_BUS_TIMING], 0);
    ck_assert_uint_eq(found[RULE_BUS_SPEED], 0);
    half_bit = 499;
    unlock();
    ck_assert_uint_gt(found[RULE_BUS_SPEED], 0);
}
END_TEST

START_TEST(a_transfer_too_long_to_record_is_cut)
{
    wire_record_clear(&record);
    wire_record_address(&record, 0xA0, true, 0);
    for (uint32_t i = 0; i < TRANSFER_MAX_BYTES; i++) {
        wire_record_byte(&record, 0, BYTE_PLAIN, i);
    }
    ck_assert(!record.overflowed);
    wire_record_byte(&record, 0, BYTE_PLAIN, TRANSFER_MAX_BYTES);
    ck_assert(record.overflowed);
    ck_assert_uint_eq(record.messages[0].length, TRANSFER_MAX_BYTES);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    ADD_TESTS(tests, a_chip_acknowledges_and_sends_its_data, a_written_byte_acts_as_its_ninth_bit_ends,
              a_stop_or_start_in_mid_byte_drops_the_byte, an_abandoned_read_holds_sda_until_it_is_clocked_out,
              iicrst_frees_sda_and_drops_the_transfer, a_byte_that_was_fetched_but_not_clocked_out_is_recorded,
              a_refused_byte_does_not_reach_the_chip, a_master_past_the_limits_is_reported,
              a_transfer_too_long_to_record_is_cut);
}
