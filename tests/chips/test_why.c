/* The chain from the bus to an LED's light: each link blocks when it should, and names the line that wrote it. */
#include "tests/chips/sheets.h"

#define NONE NO_REGISTER

/* `lit` lights the LED. The last line of `cut` puts it out, through that register, for the time `after`. */
static const struct cut {
    const char *chip, *led, *lit, *cut;
    int reg;
    sim_time after;
} cuts[] = {
    {"3730", "M1.C1.R1", LIT_3730, "pin SDB 0", NONE, 0},
    {"3730", "M1.C1.R1", LIT_3730, "W 60 00 80", 0x00, 0},
    {"3730", "M1.C1.R1", LIT_3730, "W 60 00 08", 0x00, 0},
    {"3730", "M1.C1.R8", "W 60 01 80; W 60 0C 00", "W 60 00 01", 0x00, 0},
    {"3730", "M1.C1.R1", LIT_3730, "W 60 01 00*12", 0x01, 0},
    {"3730", "M1.C1.R1", LIT_3730, "W 60 19 00", 0x19, 0},
    {"3730", "M1.C1.R1", LIT_3730, "W 60 00 04", 0x00, 0},
    {"3730", "M1.C1.R1", LIT_3730, "fault M1.C1.R1 open", NONE, 0},

    {"3731", "C1-1", LIT_3731, "pin SDB 0", NONE, 0},
    {"3731", "C1-1", LIT_3731, "W 74 0A 00", 0x0A, 0},
    {"3731", "C1-1", LIT_3731, FRAME(0) "W 74 00 FE", 0x00, 0},
    {"3731", "C1-1", LIT_3731, FRAME(0) "W 74 24 00", 0x24, 0},
    {"3731", "C1-1", LIT_3731, "W 74 01 04;" FRAME(4) "W 74 00 01; W 74 24 00", 0x24, 0},
    {"3731", "C1-1", LIT_3731, "W 74 05 09;" FRAME(0) "W 74 12 01", 0x12, 200 * MS},
    {"3731", "C1-1", LIT_3731, "W 74 09 17; W 74 01 01; wait 100ms; W 74 09 17", 0x09, 0},
    {"3731", "C1-1", LIT_3731, "W 74 06 01", 0x06, 0},
    {"3731", "C1-1", LIT_3731, "fault C1-1 short", NONE, 0},

    {"3737", "SW1.CS1", LIT_373X, "pin SDB 0", NONE, 0},
    {"3737", "SW1.CS1", LIT_373X, "W 50 00 00", 0x00, 0},
    {"3737", "SW1.CS1", LIT_373X, "W 50 00 81", 0x00, 0},
    {"3737", "SW1.CS1", LIT_373X, "W 50 01 00", 0x01, 0},
    {"3737", "SW2.CS7", LIT_373X PAGE(1) "W 50 18 01", PAGE(0) "W 50 03 FE", 0x03, 0},
    {"3737", "SW2.CS7", LIT_373X PAGE(1) "W 50 18 01", "W 50 18 00", 0x18, 0},
    {"3737", "SW1.CS1", LIT_373X, "W 50 03 10 30; W 50 0E 00; W 50 00 03;" PAGE(2) "W 50 00 01", 0x00, 0},
    {"3737", "SW1.CS1", LIT_373X, "fault SW1.CS1 open", NONE, 0},
    {"3738", "SW2.CS2", LIT_373X PAGE(1) "W 50 22 01", PAGE(0) "W 50 06 00; W 50 04 00", 0x04, 0},
    {"3738", "SW2.CS2", LIT_373X PAGE(1) "W 50 22 01", "W 50 22 00", 0x22, 0},
    {"3738", "SW2.CS2", LIT_373X PAGE(1) "W 50 33 01", PAGE(3) "W 50 01 00", 0x01, 0},
    {"3733", "SW12.CS16", LIT_373X PAGE(1) "W 50 BF 01", PAGE(0) "W 50 17 7F", 0x17, 0},
    {"3733", "SW12.CS16", LIT_373X PAGE(1) "W 50 BF 01", "W 50 BF 00", 0xBF, 0},
    {"3736", "SW12.CS8", LIT_373X PAGE(1) "W 50 BE 01", PAGE(0) "W 50 17 BF", 0x17, 0},
    {"3736", "SW12.CS8", LIT_373X PAGE(1) "W 50 BE 01", "W 50 BE 00", 0xBE, 0},

    {"3741", "SW1.CS1", LIT_3741, "pin SDB 0", NONE, 0},
    {"3741", "SW1.CS1", LIT_3741, "W 30 00 00", 0x00, 0},
    {"3741", "SW1.CS1", LIT_3741, "W 30 01 00", 0x01, 0},
    {"3741", "SW1.CS1", LIT_3741, PAGE_3741(0) "W 30 00 00", 0x00, 0},
    {"3741", "SW1.CS1", LIT_3741, PAGE_3741(2) "W 30 00 00", 0x00, 0},
    {"3741", "SW9.CS39", PAGE_3741(1) "W 30 AA 01;" PAGE_3741(3) "W 30 AA 01;" LIT_3741, "W 30 00 11", 0x00, 0},
    {"3741", "SW1.CS1", LIT_3741, "fault SW1.CS1 short", NONE, 0},

    {"3751", "SO1.SO2", LIT_3751, "pin SDB 0", NONE, 0},
    {"3751", "SO1.SO2", LIT_3751, "W 5C C0 00", 0xC0, 0},
    {"3751", "SO1.SO9", LIT_3751 "W 5C 0E 01", "W 5C C0 11", 0xC0, 0},
    {"3751", "SO1.SO2", LIT_3751, "W 5C 01 18", 0x01, 0},
    {"3751", "SO1.SO2", "W 5C 00 01; W 5C C0 01", "W 5C 00 00", 0x00, 0},
    {"3751", "SO1.SO2", LIT_3751, "W 5C 01 00", 0x01, 0},
    {"3751", "SO1.SO2", LIT_3751, "W 5C C5 08 30; W 5C C8 00; W 5C C0 09; W 5C B4 01", 0xB4, 0},
    {"3751", "SO1.SO2", LIT_3751, "fault SO1.SO2 open", NONE, 0},
};

static const struct why_chain *chain_of(const char *led)
{
    static struct why_chain chain;
    const struct chip *chip = sim_chip(rig_sim(), 0);
    const int channel = board_channel_named(chip->setup, led);
    assert_that(channel >= 0, "there is no LED %s", led);
    chain = (struct why_chain){0};
    chip->type->ops->explain(chip, (uint16_t)channel, &chain);
    return &chain;
}

static size_t count_blocking(const struct why_chain *chain)
{
    size_t count = 0;
    for (size_t i = 0; i < chain->count; i++) {
        count += chain->links[i].blocks;
    }
    return count;
}

START_TEST(the_link_that_was_cut_blocks_and_names_its_line)
{
    const struct cut *cut = &cuts[_i];
    use_chips(cut->chip);
    play(cut->lit);
    assert_that(level_of(cut->led) > 0 && count_blocking(chain_of(cut->led)) == 0, "something blocks already");
    play(cut->cut);
    time_from_now();
    run_to(cut->after);
    assert_level(cut->led, 0);

    const struct why_chain *chain = chain_of(cut->led);
    assert_that(count_blocking(chain) == 1, "%zu links block", count_blocking(chain));
    for (const struct why_link *link = chain->links; link < chain->links + chain->count; link++) {
        assert_that(!link->blocks || (link->reg == cut->reg && link->written.line == last_line() && link->fix[0]),
                    "'%s: %s' blocks, at register %d from line %u of %u, with the fix '%s'", link->name, link->value,
                    link->reg, link->written.line, last_line(), link->fix);
    }
}
END_TEST

START_TEST(at_power_on_every_cause_is_listed_and_none_has_a_line)
{
    use_chips("is31fl3737");
    const struct why_chain *chain = chain_of("SW3.CS7");
    assert_that(count_blocking(chain) == 4, "SSD, GCC, the on/off bit and PWM should block");
    for (const struct why_link *link = chain->links; link < chain->links + chain->count; link++) {
        assert_that(link->written.time == TIME_NEVER, "%s was never written", link->name);
        assert_that(link->is_undefined == (link->page == 1 && link->reg == 0x28), "only PWM is undefined");
    }
}
END_TEST

/* Each burst is one that can make a difference to the LED, with seeded values that are often 00h or FFh. */
static const struct {
    const char *chip, *led, *lit, *bursts[8];
} shuffles[] = {
    {"3730", "M2.C9.R6", "W 60 00 19; W 60 16 FF; W 60 0C 00", {"W 60 00", "W 60 16", "W 60 0C", "W 60 19"}},
    {"3731",
     "C1-1",
     LIT_3731,
     {"W 74 00", "W 74 01", "W 74 05", "W 74 06", "W 74 09", FRAME(0) "W 74 12", FRAME(0) "W 74 24"}},
    {"3738",
     "SW1.CS1",
     LIT_373X,
     {"W 50 00", "W 50 01", PAGE(0) "W 50 00", PAGE(0) "W 50 02", PAGE(1) "W 50 00", PAGE(1) "W 50 11",
      PAGE(2) "W 50 11"}},
    {"3741", "SW2.CS1", LIT_3741, {"W 30 00", "W 30 01", PAGE_3741(0) "W 30 1E", PAGE_3741(2) "W 30 1E"}},
    {"3751", "SO7.SO1", LIT_3751, {"W 5C 60", "W 5C 61", "W 5C BA", "W 5C C0", "W 5C C2"}},
};

START_TEST(a_link_blocks_exactly_when_the_led_is_dark)
{
    uint64_t seed = 1;
    use_chips(shuffles[_i].chip);
    for (unsigned round = 0; round < 300; round++) {
        play("power cycle", shuffles[_i].lit);
        for (const char *const *burst = shuffles[_i].bursts; *burst; burst++) {
            const unsigned values[] = {0x00, 0x01, 0xFF, random_below(&seed, 256)};
            if (random_below(&seed, 3)) {
                playf("%s %02X; wait %ums", *burst, values[random_below(&seed, 4)], random_below(&seed, 200));
            }
            assert_that((count_blocking(chain_of(shuffles[_i].led)) > 0) == (level_of(shuffles[_i].led) == 0),
                        "in round %u the chain and the level of %f mA disagree", round, level_of(shuffles[_i].led));
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_link_that_was_cut_blocks_and_names_its_line, cuts);
    ADD_ROWS(tests, a_link_blocks_exactly_when_the_led_is_dark, shuffles);
    ADD_TESTS(tests, at_power_on_every_cause_is_listed_and_none_has_a_line);
}
