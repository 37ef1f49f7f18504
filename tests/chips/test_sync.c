/* Two chips of the 373x family with different oscillators, apart and joined by SYNC. */
#include "tests/chips/sheets.h"

static const char *const names[] = {"is31fl3737", "is31fl3738", "is31fl3733", "is31fl3736"};

/* The chip at 50h is 25% fast, so its cycle is 1305.6 us and its SW1 is low for 102.4 us. The other is typical. */
static void use_pair(int row, unsigned first_sync, unsigned second_sync)
{
    char first[40] = "";
    text_append(first, sizeof first, "%s@0x50,osc=+25%%", names[row]);
    use_chips(first, "is31fl3737@0x55");
    play("pin SDB 0", LIT_373X, "W 55 00 01; W 55 FE C5; W 55 FD 01; W 55 00 80; W 55 FE C5; W 55 FD 03");
    playf("W 50 00 %02X; W 55 00 %02X FF", first_sync << 6 | 1, second_sync << 6 | 1);
    restart_scan();
}

START_TEST(with_sync_00_or_11_the_scans_drift_apart)
{
    for (unsigned sync = 0; sync <= 3; sync += 3) {
        use_pair(_i, sync, sync);
        assert_pin("50:SYNC", PIN_FLOATING);
        assert_pulse("50:SW1", PIN_LOW, 1305600, 1408000);
        assert_pulse("55:SW1", PIN_LOW, 1632000, 1760000);
        assert_warnings("");
    }
}
END_TEST

START_TEST(a_slave_keeps_its_masters_rate_and_phase)
{
    const sim_time cycles = UINT64_C(1305600) * 10000000;
    use_pair(_i, 1, 2);
    assert_pulse("55:SW1", PIN_LOW, 1305600, 1408000);
    assert_pulse("55:SW1", PIN_LOW, cycles, cycles + 102400);
    assert_pulse("50:SW1", PIN_LOW, 2 * cycles, 2 * cycles + 102400);
    assert_level("55:SW1.CS1", LEVEL_373X(255, 128));
    assert_warnings("");

    use_pair(_i, 2, 1);
    assert_pulse("50:SW1", PIN_LOW, 1632000, 1760000);
}
END_TEST

START_TEST(a_slave_that_wakes_later_joins_the_masters_phase)
{
    use_pair(_i, 1, 2);
    play("pin 55:SDB 0", "wait 500us", "pin 55:SDB 1");
    assert_pulse("55:SW1", PIN_LOW, 1305600, 1408000);
}
END_TEST

START_TEST(a_slave_is_dark_while_its_master_is_not_running)
{
    use_pair(_i, 1, 2);
    assert_lit("50:SW1.CS1 55:SW1.CS1");
    play("W 50 00 40");
    assert_dark();
    play("W 50 00 01");
    assert_lit("50:SW1.CS1");
    play("W 50 00 41", "pin 50:SDB 0");
    assert_dark();
    play("W 55 00 01");
    assert_lit("55:SW1.CS1");
}
END_TEST

START_TEST(a_slave_breathes_at_its_masters_rate)
{
    use_pair(_i, 1, 2);
    play("W 55 F0 0C", "W 55 05 01", "W 55 00 83", "W 55 0E 00");
    time_from_last_byte();
    assert_pulse("55:INTB", PIN_LOW, 336 * MS, 342400 * US); /* 420 and 8 ms, over 1.25 */
}
END_TEST

static const char *const family[] = {"3733", "3733b", "3736", "3737", "3737b", "3738"};

/* D7:D6 of 00h: 01 is a master, 10 a slave, and 00 neither. */
START_TEST(a_slave_needs_exactly_one_master)
{
    static const struct {
        const char *roles;
        bool is_wrong;
    } pairs[] = {{"W 50 00 41; W 5F 00 81", false},
                 {"W 50 00 01; W 5F 00 81", true},
                 {"W 50 00 41; W 5F 00 01", false},
                 {"W 50 00 41; W 5F 00 41", true}};
    char chips[32] = "";
    text_append(chips, sizeof chips, "%s@50; %s@5F", family[_i], family[_i]);
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        use_chips(chips);
        play("W 50 FE C5; W 50 FD 03; W 5F FE C5; W 5F FD 03", pairs[i].roles);
        sim_finish(rig_sim());
        assert_that((finding_of("sync") != NULL) == pairs[i].is_wrong, "%s is misjudged", pairs[i].roles);
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_slave_needs_exactly_one_master, family);
    ADD_ROWS(tests, with_sync_00_or_11_the_scans_drift_apart, names);
    ADD_ROWS(tests, a_slave_keeps_its_masters_rate_and_phase, names);
    ADD_ROWS(tests, a_slave_that_wakes_later_joins_the_masters_phase, names);
    ADD_ROWS(tests, a_slave_is_dark_while_its_master_is_not_running, names);
    ADD_ROWS(tests, a_slave_breathes_at_its_masters_rate, names);
}
