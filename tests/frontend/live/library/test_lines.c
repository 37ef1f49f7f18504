/* A bit-banged master on the library's SCL and SDA. */
#include "tests/frontend/live/library/fixture.h"

static uint64_t step = 2500;

static void set_line(const char *line, bool is_high)
{
    assert_ok(is31sim_set_pin(sim, line, is_high));
    assert_ok(is31sim_wait(sim, step));
}

/* Four steps. Returns SDA as it was while SCL was high. */
static unsigned clock_bit(bool level)
{
    set_line("SDA", level);
    set_line("SCL", true);
    const int seen = is31sim_pin(sim, "SDA");
    set_line("SCL", true);
    set_line("SCL", false);
    return (unsigned)seen;
}

/* Nine bits out, and nine back. */
static unsigned exchange(unsigned bits)
{
    unsigned seen = 0;
    for (unsigned mask = 0x100; mask; mask >>= 1) {
        seen = seen << 1 | clock_bit(bits & mask);
    }
    return seen;
}

static bool send_byte(unsigned byte)
{
    return !(exchange(byte << 1 | 1) & 1);
}

static void start(void)
{
    set_line("SDA", true);
    set_line("SCL", true);
    set_line("SDA", false);
    set_line("SCL", false);
}

static void stop(void)
{
    set_line("SDA", false);
    set_line("SCL", true);
    set_line("SDA", true);
}

static bool write_register(unsigned address, unsigned reg, unsigned value)
{
    start();
    const bool is_acknowledged = send_byte(address << 1) && send_byte(reg) && send_byte(value);
    stop();
    return is_acknowledged;
}

START_TEST(edges_light_an_led_and_are_saved_as_a_transfer)
{
    start_chip();
    ck_assert(write_register(0x50, 0x00, 0x80));
    ck_assert(!write_register(0x51, 0x00, 0x80));
    assert_ok(is31sim_play(sim, "W 50 01 80"));
    ck_assert(write_register(0x50, 0x02, 0x80));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    ck_assert_int_eq(is31sim_finish(sim), 0);

    assert_contains(saved_trace(), "clock 100kHz\nW 50 00 80\nW 51 NACK\nclock 400kHz\n"
                                   "W 50 01 80\nclock 100kHz\nW 50 02 80\n");
    replay_saved_trace();
    assert_ok(is31sim_play(sim, "expect lit 3"));
    ck_assert_int_eq(is31sim_finish(sim), 0);
}
END_TEST

START_TEST(the_chip_drives_sda_for_a_read)
{
    ck_assert(write_register(0x50, 0xFE, 0xC5));
    start();
    ck_assert(send_byte(0xA0) && send_byte(0xFE));
    start();
    ck_assert(send_byte(0xA1));
    ck_assert_uint_eq(exchange(0x1FF) >> 1, 0xC5);
    ck_assert_int_eq(is31sim_pin(sim, "SCL"), 0);
    stop();
    ck_assert_int_eq(is31sim_pin(sim, "SCL"), 1);
    assert_contains(saved_trace(), "W 50 FE R 50 C5\n");
}
END_TEST

START_TEST(injected_nacks_reach_the_wires)
{
    start_chip();
    assert_ok(is31sim_inject_nacks(sim, "transfer=1,byte=4"));
    ck_assert(!write_register(0x50, 0x00, 0x80));
    ck_assert(!write_register(0x50, 0x00, 0x80));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), 0);
    ck_assert(write_register(0x50, 0x00, 0x80));
    assert_contains(saved_trace(), "W 50 NACK\nW 50 00 80 NACK\nW 50 00 80\n");
}
END_TEST

START_TEST(a_master_that_hurries_is_warned)
{
    step = 50;
    ck_assert(write_register(0x50, 0xFE, 0xC5));
    ck_assert_int_gt(is31sim_count_findings(sim, "bus-speed"), 0);
}
END_TEST

START_TEST(bytes_cannot_cut_into_a_transfer_of_edges)
{
    start();
    assert_refused(is31sim_write(sim, 0x50, NULL, 0), "STOP");
    assert_refused(is31sim_write_no_stop(sim, 0x50, NULL, 0), "STOP");
    stop();
    assert_ok(is31sim_write(sim, 0x50, NULL, 0));
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, edges_light_an_led_and_are_saved_as_a_transfer, the_chip_drives_sda_for_a_read,
              injected_nacks_reach_the_wires, a_master_that_hurries_is_warned,
              bytes_cannot_cut_into_a_transfer_of_edges);
}
