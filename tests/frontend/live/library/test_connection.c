/* The library as a client of `is31sim serve`. */
#include "tests/frontend/live/library/fixture.h"

START_TEST(traffic_time_and_pins_are_the_servers)
{
    connect_to_server("");
    assert_ok(is31sim_add_chip(sim, "is31fl3737"));
    assert_ok(is31sim_write(sim, 0x50, (const uint8_t[]){0xFE, 0xC5}, 2));
    assert_ok(is31sim_wait(sim, IS31SIM_MS));
    ck_assert_int_eq(is31sim_now(sim), 29 * 2500 + 1000000);
    uint8_t value = 0;
    assert_ok(is31sim_write_read(sim, 0x50, (const uint8_t[]){0xFE}, 1, &value, 1));
    ck_assert_uint_eq(value, 0xC5);
    ck_assert_int_eq(is31sim_write(sim, 0x51, NULL, 0), IS31SIM_ADDRESS_NACK);

    start_chip();
    assert_ok(is31sim_play(sim, "W 50 00 80\nexpect lit 1"));
    ck_assert_int_eq(is31sim_level(sim, "SW1.CS1"), HALF_LEVEL);
    assert_ok(is31sim_set_pin(sim, "SDB", false));
    ck_assert_int_eq(is31sim_pin(sim, "SDB"), 0);
    ck_assert_int_eq(is31sim_pin(sim, "INTB"), 1);
    assert_refused(is31sim_play(sim, "expect SW1.CS1 on"), "is off");
}
END_TEST

START_TEST(injected_nacks_keep_bytes_from_the_servers_chip)
{
    connect_to_server("--chip is31fl3737 --save served.trace");
    start_chip();
    assert_ok(is31sim_inject_nacks(sim, "transfer=1,byte=5"));
    const uint8_t burst[] = {0x00, 0x80, 0x80};
    ck_assert_int_eq(is31sim_write(sim, 0x50, burst, 3), IS31SIM_ADDRESS_NACK);
    ck_assert_int_eq(is31sim_write(sim, 0x50, burst, 3), IS31SIM_DATA_NACK);
    assert_ok(is31sim_play(sim, "expect lit 1"));
    stop_server();
    assert_contains(shell("is31sim convert --no-time served.trace").out, "W 50 NACK\nW 50 00 80 80 NACK\n");
}
END_TEST

START_TEST(what_a_server_cannot_give_is_refused_and_the_connection_goes_on)
{
    connect_to_server("--chip is31fl3737");
    assert_refused(is31sim_set_severity(sim, "sync", IS31SIM_SEVERITY_OFF), "over a connection");
    assert_refused(is31sim_save_trace(sim, "run.trace"), "over a connection");
    assert_refused(is31sim_begin_exposure(sim, 1), "over a connection");
    assert_refused(is31sim_set_power_on(sim, "ones"), "--power-on");
    assert_refused(is31sim_level(sim, "time"), "not an LED");
    assert_refused(is31sim_pin(sim, "SW1.CS1"), "not a pin");
    assert_refused(is31sim_level(sim, "SW1.CS1\n"), "one word");
    assert_refused(is31sim_level(sim, "SW13.CS1"), "SW13.CS1");
    ck_assert_int_eq(is31sim_set_pin(sim, "SDB\n", false), IS31SIM_ERROR);
    ck_assert_int_eq(is31sim_write(sim, 0x51, NULL, 0), IS31SIM_ADDRESS_NACK);
}
END_TEST

START_TEST(keys_and_wires_work_over_a_connection)
{
    struct is31sim_key key;
    ck_assert(!is31sim_is_connected(sim) && !is31sim_next_key(sim, &key));
    connect_to_server("--chip is31fl3737");
    ck_assert(is31sim_is_connected(sim) && !is31sim_next_key(sim, &key));
    assert_status(shell("printf 'key down SW2.CS2\\nkey up 13\\n' | nc -NU server.sock"), 0);
    ck_assert(is31sim_next_key(sim, &key) && key.is_down && key.led == 13);
    ck_assert_str_eq(key.name, "SW2.CS2");
    ck_assert(is31sim_next_key(sim, &key) && !key.is_down && !is31sim_next_key(sim, &key));

    assert_ok(is31sim_set_pin(sim, "SDA", false));
    ck_assert_int_eq(is31sim_pin(sim, "SDA"), 0);
    assert_refused(is31sim_write(sim, 0x50, NULL, 0), "STOP first");
}
END_TEST

START_TEST(a_server_that_is_absent_or_gone_is_an_error)
{
    assert_refused(is31sim_connect(sim, SERVER_ADDRESS), "before any chip");
    connect_to_server("--chip is31fl3737");
    stop_server();
    assert_refused(is31sim_write(sim, 0x50, NULL, 0), "closed the connection");
    is31sim_destroy(sim);
    sim = is31sim_create();
    assert_refused(is31sim_connect(sim, SERVER_ADDRESS), "cannot connect");
    assert_refused(is31sim_connect(sim, "server.sock"), "unix:PATH");
}
END_TEST

void add_tests(TCase *tests)
{
    use_simulation(tests);
    ADD_TESTS(tests, traffic_time_and_pins_are_the_servers, injected_nacks_keep_bytes_from_the_servers_chip,
              what_a_server_cannot_give_is_refused_and_the_connection_goes_on, keys_and_wires_work_over_a_connection,
              a_server_that_is_absent_or_gone_is_an_error);
}
