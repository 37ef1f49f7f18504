/* Each rule, with a mistake that triggers it and traffic that comes close without doing so. */
#include "tests/chips/sheets.h"

#define BREATHING_373X LIT_373X PAGE(2) "W 50 00 01;" PAGE(3)
#define DETECTING_373X LIT_373X "W 50 01 01; W 50 00 05;" PAGE(0)
#define TWO_FRAMES FRAME(1) "W 74 00 00*180;" LIT_3731
#define PAIR "is31fl3737@0x50; is31fl3733@0x51"
#define PAIR_READY PAGE(3) "W 51 FE C5; W 51 FD 03"

/* The mistake gives this rule and no other warning. The near miss gives no warning, nor this rule if it is a note. */
static const struct pair {
    const char *rule, *chips, *before, *mistake, *near_miss;
} pairs[] = {
    {"expect", "3737", LIT_373X, "expect SW1.CS1 1.66mA", "expect SW1.CS1 1.65mA"},
    {"read-mismatch", "3731", FUNCTIONS, "W 74 05 R 74 01", "W 74 04 R 74 01"},
    {"read-mismatch", "3731", "W 74 24 00", "W 74 24 R 74 01", "W 74 25 R 74 01"},
    {"read-mismatch", "3731", FUNCTIONS "W 74 0A FE", "W 74 0A R 74 01", "W 74 0A R 74 FE"},
    {"read-mismatch", "3738", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3743a", "", "W 20 FC R 20 20", "W 20 FC R 20 40"},
    {"read-mismatch", "3733", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3733b", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3736", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3737", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3737b", "", "W 50 47 R 50 01", "W 50 48 R 50 01"},
    {"read-mismatch", "3741", "", "W 30 FC R 30 30", "W 30 FB R 30 30"},
    {"read-mismatch", "3751", "W 5C C1 FF", "W 5C C1 R 5C FE", "W 5C C1 R 5C FF"},

    {"page-locked", "3737", "", "W 50 FE C4; W 50 FD 01", "W 50 FE C5; W 50 F0 00; W 50 FD 01"},
    {"page-locked", "3741", PAGE_3741(1), "W 30 FD 02", PAGE_3741(2)},
    {"bad-page", "3731", "", "W 74 FD 0A", "W 74 FD 0B"},
    {"bad-page", "3731", "", "W 74 FD 09; W 74 00 01", "W 74 FD 07; W 74 00 00"},
    {"bad-page", "3736", "", PAGE(4), PAGE(3)},
    {"bad-page", "3741", "", PAGE_3741(5), PAGE_3741(4)},

    {"unmapped-write", "3730", "", "W 60 19 80 00", "W 60 18 00 80"},
    {"unmapped-write", "3731", "", "W 74 24 00*145", "W 74 24 00*144"},
    {"unmapped-write", "3731", FUNCTIONS, "W 74 0C 00 00", "W 74 0C 00; W 74 C2 10"},
    {"unmapped-write", "3737", PAGE(1), "W 50 00 00*193", "W 50 00 00*192"},
    {"unmapped-write", "3736", PAGE(2), "W 50 00 00*193", "W 50 00 00*192"},
    {"unmapped-write", "3733", "", "W 50 00 00*73", "W 50 00 00*72"},
    {"unmapped-write", "3738", "", "W 50 00 00*73", "W 50 00 00*72"},
    {"unmapped-write", "3738", PAGE(3), "W 50 12 00", "W 50 10 00 00"},
    {"unmapped-write", "3741", PAGE_3741(1), "W 30 00 00*172", "W 30 00 00*171"},
    {"unmapped-write", "3751", "", "W 5C B4 00*10", "W 5C B4 00*9"},

    {"gap-write", "3737", LIT_373X PAGE(1), "W 50 05 10 20", "W 50 05 10 10 10 20"},
    {"gap-write", "3737", LIT_373X PAGE(1), "W 50 1D 10; W 50 1E 10", "W 50 1D 10; W 50 1E 00"},
    {"gap-write", "3737", LIT_373X PAGE(1), "W 50 BD 10 00 10", "W 50 BD 10 10 00"},
    {"gap-write", "3737b", LIT_373X PAGE(1), "W 50 05 10 20", "W 50 05 10 10 10 20"},
    {"gap-write", "3736", LIT_373X PAGE(1), "W 50 00 10 20", "W 50 00 10 00 20 20"},

    {"read-only-write", "3731", FUNCTIONS, "W 74 07 00", "W 74 06 00 00"},
    {"read-only-write", "3733", "", "W 50 18 00", "W 50 17 00 00"},
    {"read-only-write", "3738", "", "W 50 F1 00", "W 50 F0 00 00"},
    {"read-only-write", "3736", PAGE(3), "W 50 11 00", "W 50 11 R 50 ??"},
    {"read-only-write", "3741", "", "W 30 FC 60", "W 30 FC R 30 60"},
    {"read-only-write", "3751", "", "W 5C CA 00", "W 5C C9 00 00"},

    {"write-only-read", "3730", "", "W 60 0D; R 60 ??", "R 60 ??"},
    {"write-only-read", "3737", "", "W 50 00; R 50 ??", "W 50; R 50 ??"},
    {"write-only-read", "3733", "", "W 50 17 R 50 ??", "W 50 18 R 50 00*48"},
    {"write-only-read", "3738", "", "W 50 FD R 50 ??", "W 50 FE R 50 00"},
    {"write-only-read", "3741", PAGE_3741(4), "W 30 3F R 30 ??", "W 30 36 R 30 00"},
    {"write-only-read", "3751", "", "W 5C BC R 5C ??", "W 5C C0 R 5C 00"},

    {"reserved-value", "3730", "", "W 60 00 10", "W 60 00 18"},
    {"reserved-value", "3730", "", "W 60 0D 0F", "W 60 0D 7E"},
    {"reserved-value", "3731", FUNCTIONS, "W 74 05 08", "W 74 05 00; W 74 05 09"},
    {"reserved-value", "3737", PAGE(3), "W 50 06 12", "W 50 06 F0"},
    {"reserved-value", "3738", PAGE(3), "W 50 0B 16", "W 50 0B F4"},
    {"reserved-value", "3733", PAGE(3), "W 50 04 80", "W 50 04 7F"},
    {"reserved-value", "3736", PAGE(3), "W 50 0E 01", "W 50 0E 00"},
    {"reserved-value", "3741", PAGE_3741(4), "W 30 36 01", "W 30 36 0B; W 30 00 F0"},
    {"reserved-value", "3741", PAGE_3741(4), "W 30 3F 00", "W 30 3F AE"},
    {"reserved-value", "3733b", PAGE(3), "W 50 00 28", "W 50 00 20"},
    {"reserved-value", "3737b", PAGE(3), "W 50 00 28", "W 50 00 20"},
    {"reserved-value", "3743a", "W 20 FE C5; W 20 FD 02", "W 20 00 B0", "W 20 00 A0"},
    {"reserved-value", "3751", "", "W 5C EF 00", "W 5C EF AE"},
    {"reserved-value", "3751", "", "W 5C C0 50", "W 5C C0 40; W 5C C0 80"},
    {"reserved-value", "3751", "", "W 5C C4 09", "W 5C C4 78"},
    {"reserved-value", "3751", "", "W 5C C5 0B", "W 5C C5 7A"},
    {"reserved-value", "3751", "", "W 5C C6 C0", "W 5C C6 7F"},
    {"reserved-value", "3751", "", "W 5C C8 01", "W 5C C8 00"},
    {"reserved-value", "3751", "W 5C C0 08", "W 5C C2 08", "W 5C C0 00 00 08"},
    {"reserved-value", "3751", "W 5C C9 10", "W 5C C2 01", "W 5C C2 05"},
    {"reserved-value", "3751", "W 5C C2 07", "W 5C C9 10", "W 5C C2 04; W 5C C9 10"},

    {"uninitialized", "3731", "W 74 00 FF*18; W 74 24 00*143", FUNCTIONS "W 74 0A 01; wait 5ms",
     "W 74 11 7F;" FUNCTIONS "W 74 0A 01; wait 5ms"},
    {"uninitialized", "3731", LIT_3731, "W 74 01 01; wait 5ms", "W 74 0A 00; W 74 01 01; wait 5ms"},
    {"uninitialized", "3731", TWO_FRAMES, "W 74 02 12 01; W 74 00 08; wait 1s", "W 74 02 02 01; W 74 00 08; wait 1s"},
    {"uninitialized", "3731", FRAME(1) "W 74 00 FF*18;" LIT_3731, "W 74 01 01; wait 5ms",
     "W 74 05 20; W 74 01 01; wait 5ms"},
    {"uninitialized", "3737", PAGE(3) "W 50 00 01 FF;" PAGE(0), "W 50 00 20; wait 5ms", "W 50 00 C0; wait 5ms"},
    {"uninitialized", "3737", "W 50 00 01;" PAGE(3), "W 50 00 01 FF; wait 5ms",
     PAGE(2) "W 50 00 01;" PAGE(3) "W 50 00 03 FF; wait 5ms"},

    {"never-lit", "3730", "W 60 19 00; W 60 01 01; W 60 0C 00", "", "W 60 19 01"},
    {"never-lit", "3730", "W 60 09 01; W 60 0C 00", "", "W 60 00 01"},
    {"never-lit", "3731", "W 74 00 00*180", "W 74 B3 01", "W 74 B3 00"},
    {"never-lit", "3733", "pin SDB 0;" LIT_373X, "", "pin SDB 1; wait 1ms; pin SDB 0"},
    {"never-lit", "3738", PAGE(1) "W 50 00 01;" PAGE(3) "W 50 00 01 01;" PAGE(0), "W 50 00 02", "W 50 00 01"},
    {"never-lit", "3741", "W 30 00 FF;" PAGE_3741(4) "W 30 00 01 FF", "", PAGE_3741(2) "W 30 00 01"},
    {"never-lit", "3751", "", "W 5C 00 10", "W 5C 01 10"},
    {"never-lit", "3751", "W 5C 00 FF 1F; W 5C C0 01", "", "W 5C 01 00"},

    {"update-missing", "3730", LIT_3730, "W 60 0E 01", "W 60 0E 00; W 60 01 01"},
    {"update-missing", "3737", BREATHING_373X "W 50 0A 20", "W 50 00 03", "W 50 00 01"},
    {"update-missing", "3733", BREATHING_373X "W 50 00 03; W 50 0E 00", "W 50 05 02", "W 50 05 02; W 50 0E 00"},
    {"update-missing", "3733b", BREATHING_373X "W 50 0A 20", "W 50 00 03", "W 50 00 01"},
    {"update-missing", "3736", BREATHING_373X "W 50 0A 20", "W 50 00 03", "W 50 00 01"},
    {"update-missing", "3737b", BREATHING_373X "W 50 0A 20", "W 50 00 03", "W 50 00 01"},
    {"update-missing", "3738", BREATHING_373X "W 50 0A 20", "W 50 00 03", "W 50 00 01"},
    {"update-missing", "3751", LIT_3751 "W 5C B4 01", "W 5C C5 10; W 5C C0 09", "W 5C C7 10; W 5C C0 09"},

    {"frame-read-running", "3731", LIT_3731, FRAME(0) "W 74 24 R 74 80", "W 74 0A 00;" FRAME(0) "W 74 24 R 74 80"},
    {"frame-read-running", "3731", LIT_3731 FRAME(0), "W 74 00; R 74 FF", "W 74 FD R 74 00"},
    {"shutdown-access", "3731", "W 74; pin SDB 0", "W 74 FD 0B", "W 75 FD 0B; pin SDB 1; W 74 FD 0B"},
    {"reset-access", "3733", "pin IICRST 1", "W 50 FE C5", "pin IICRST 0; W 50 FE C5"},
    {"reset-access", "3733b", "pin IICRST 1", "W 50 FE C5", "pin IICRST 0; W 50 FE C5"},
    {"reset-access", "3736", "pin IICRST 1", "W 50 FE C5", "pin IICRST 0; W 50 FE C5"},
    {"reset-access", "3737b", "pin IICRST 1", "W 50 FE C5", "pin IICRST 0; W 50 FE C5"},
    {"reset-access", "3737", "pin IICRST 1", "W 50 FE C5", "pin IICRST 0; W 50 FE C5"},
    {"ignored-write", "3731", TWO_FRAMES "W 74 09 10; W 74 01 01", "wait 29.5ms; W 74 01 00",
     "wait 29.4ms; W 74 01 00"},
    {"ignored-write", "3731", TWO_FRAMES "W 74 09 10; W 74 01 01", "wait 55.4ms; W 74 01 00",
     "wait 55.5ms; W 74 01 00"},

    {"detect-early", "3737", DETECTING_373X, "wait 3ms; W 50 47 R 50 ??", "wait 3.1ms; W 50 47 R 50 ??"},
    {"detect-early", "3733", DETECTING_373X, "W 50 18 R 50 ??", "W 50 F1 R 50 00"},
    {"detect-early", "3741", LIT_3741 "W 30 01 01; W 30 00 05", "wait 550us; W 30 03 R 30 ??",
     "wait 600us; W 30 03 R 30 ??"},
    {"detect-early", "3751", LIT_3751 "W 5C C0 03", "wait 8.3ms; W 5C D2 R 5C ??", "wait 8.4ms; W 5C D2 R 5C ??"},
    {"detect-setup", "3736", LIT_373X, "W 50 01 02; W 50 00 05; wait 4ms", "W 50 01 01; W 50 00 05; wait 4ms"},
    {"detect-setup", "3741", LIT_3741, "W 30 00 03; wait 4ms", "W 30 01 01; W 30 00 03; wait 4ms"},
    {"detect-setup", "3751", LIT_3751, "W 5C 00 F5 00; W 5C C0 03; wait 9ms", "W 5C 00 F6 00; W 5C C0 03; wait 9ms"},

    {"sync", PAIR, PAIR_READY, "W 51 00 81", "W 51 00 80"},
    {"sync", PAIR, PAIR_READY "; W 51 00 81; wait 10ms", "W 50 00 C1", "W 50 00 41"},
    {"sync", PAIR, PAIR_READY "; W 50 00 41; W 51 00 81", "W 50 00 40", "pin SDB 0"},
    {"sync", PAIR, PAIR_READY "; W 50 00 41", "W 51 00 41", "W 50 00 01; W 51 00 41"},

    {"bus-speed", "3730", "", "clock 401kHz; W 60", "clock 1MHz; W 3C 00; clock 400kHz; W 60"},
    {"bus-speed", "3731", "", "clock 401kHz; W 74", "clock 400kHz; W 74"},
    {"bus-speed", "3738", "", "clock 1001kHz; W 50", "clock 1MHz; W 50"},
    {"bus-speed", "3741", "", "clock 1001kHz; W 30", "clock 1MHz; W 30"},
    {"bus-speed", "3751", "", "clock 1001kHz; W 5C", "clock 1MHz; W 5C"},
    {"no-traffic", PAIR, "W 50", "W 55", "W 51"},

    {"deghost-off", "3731", LIT_3731, "", "W 74 C2 10"},
    {"deghost-off", "3737", LIT_373X, "", "W 50 0F 07 07"},
    {"smbus-count", "3731", LIT_3731 FRAME(0), "W 74 24 20 10*32; W 74 44 20 10*32; W 74 64 20 10*32",
     "W 74 24 20*32; W 74 44 20*33"},
};

static void try_ending(const struct pair *pair, const char *ending, bool is_mistake)
{
    enum rule rule = RULE_COUNT;
    assert_that(rule_find(pair->rule, &rule), "there is no rule %s", pair->rule);
    use_chips(pair->chips);
    play(pair->before);
    play_unchecked(ending);
    assert_warnings(is_mistake && rule_info(rule)->severity != SEVERITY_NOTE ? pair->rule : "");
    assert_that((finding_of(pair->rule) != NULL) == is_mistake, "%s is %s", pair->rule,
                is_mistake ? "missing" : "unwanted");
}

START_TEST(a_mistake_is_found_and_its_near_miss_is_not)
{
    try_ending(&pairs[_i], pairs[_i].mistake, true);
    try_ending(&pairs[_i], pairs[_i].near_miss, false);
}
END_TEST

/* These notes depend on the board. */
static const struct {
    const char *rule, *script, *mistaken_chip, *near_chip;
} designs[] = {
    {"rext-low", LIT_3731, "3731,rext=17.9k", "3731,rext=18k"},
    {"rext-low", LIT_3751, "3751,rext=8.1k", "3751,rext=8.2k"},
    {"headroom", LIT_3730, "3730,vcc=3.3V,vf=2.81V", "3730,vcc=3.3V,vf=2.8V"},
    {"headroom", LIT_3731, "3731,vcc=3.3V,vf=2.51V", "3731,vcc=3.3V,vf=2.5V"},
    {"headroom", LIT_373X, "3733,vcc=3.3V,vf=2.86V", "3733,vcc=3.3V,vf=2.85V"},
    {"headroom", LIT_373X, "3736,vcc=3.3V,vf=2.99V", "3736,vcc=3.3V,vf=2.98V"},
    {"headroom", LIT_373X, "3737,vcc=3.3V,vf=2.91V", "3737,vcc=3.3V,vf=2.9V"},
    {"headroom", LIT_373X, "3738,vcc=3.3V,vf=2.61V", "3738,vcc=3.3V,vf=2.6V"},
    {"headroom", LIT_3741, "3741,vcc=3.3V,vf=2.41V", "3741,vcc=3.3V,vf=2.4V"},
    {"headroom", LIT_373X, "3733b,vcc=3.3V,vf=2.86V", "3733b,vcc=3.3V,vf=2.85V"},
    {"headroom", LIT_373X, "3737b,vcc=3.3V,vf=2.91V", "3737b,vcc=3.3V,vf=2.9V"},
    {"headroom", "W 20", "3743a,vcc=3.3V,vf=2.31V", "3743a,vcc=3.3V,vf=2.3V"},
    {"headroom", LIT_3751, "3751,vcc=3.3V,vf=2.81V", "3751,vcc=3.3V,vf=2.8V"},
    /* 100 C over 41.5 C/W is 2.41 W. The chip takes 12 mW and the LEDs 627.5 mA, so the limit is at Vf = 1.68 V. */
    {"overheat", LIT_373X PAGE(1) "W 50 00 FF*192", "3738,vcc=5.5V,vf=1.65V", "3738,vcc=5.5V,vf=1.7V"},
    /* The 3730's sheet gives no thermal resistance. */
    {"overheat", LIT_373X PAGE(1) "W 50 00 FF*192; W 60 01 FF*8 00*4 07", "3738,vcc=5.5V,vf=1V", "3730,vcc=5.5V,vf=1V"},
};

START_TEST(a_poor_design_is_noted_and_one_just_inside_the_limit_is_not)
{
    use_chips(designs[_i].mistaken_chip);
    play(designs[_i].script);
    assert_that(finding_of(designs[_i].rule) != NULL, "%s is missing", designs[_i].rule);
    use_chips(designs[_i].near_chip);
    play(designs[_i].script);
    assert_that(finding_of(designs[_i].rule) == NULL, "%s is unwanted", designs[_i].rule);
}
END_TEST

/* The CharlieWing has no LED at C1-1, and has one at C1-2. */
START_TEST(an_unfitted_led_is_noted_if_switched_on_and_needs_no_initial_value)
{
    use_board("adafruit-charliewing");
    play("W 74 00 03 00*17", "W 74 25 80", FUNCTIONS, "W 74 C2 10", "W 74 0A 01", "wait 5ms");
    assert_findings("unfitted-on");
    use_board("adafruit-charliewing");
    play("W 74 00 02 00*17", "W 74 24 80 80", FUNCTIONS, "W 74 C2 10", "W 74 0A 01", "wait 5ms");
    assert_findings("");
}
END_TEST

static void probe_with_timing(uint8_t address, enum bus_interval interval, sim_time length)
{
    struct bus_timing timing = {.sample_period = 10};
    for (size_t i = 0; i < BUS_INTERVAL_COUNT; i++) {
        timing.shortest[i] = i == interval ? length : TIME_NEVER;
    }
    const struct message probe = {.address = address};
    struct error error = {""};
    assert_that(sim_apply(rig_sim(), &(struct event){.transfer = {&probe, 1, &timing}}, &error), "%s", error.text);
}

START_TEST(each_bus_interval_may_be_short_by_one_sample_and_no_more)
{
    /* tBUF, tHD;STA, tSU;STA, tSU;STO, tSU;DAT, tLOW and tHIGH in nanoseconds. */
    static const sim_time fast[BUS_INTERVAL_COUNT] = {1300, 600, 600, 600, 100, 1300, 700};
    static const sim_time fast_plus[BUS_INTERVAL_COUNT] = {500, 260, 260, 260, 50, 500, 260};
    static const char *const chips[] = {"3730", "3731", "3733",  "3736",  "3737", "3738",
                                        "3741", "3751", "3733b", "3737b", "3743a"};
    for (size_t chip = 0; chip < COUNT_OF(chips); chip++) {
        for (enum bus_interval interval = 0; interval < BUS_INTERVAL_COUNT; interval++) {
            const sim_time least = chip < 2 ? fast[interval] : fast_plus[interval];
            use_chips(chips[chip]);
            const uint8_t address = sim_board(rig_sim())->chips[0].address;
            probe_with_timing(0x3C, interval, 1);
            probe_with_timing(address, interval, least - 10);
            assert_findings("");
            probe_with_timing(address, interval, least - 11);
            assert_findings("bus-timing");
        }
    }
}
END_TEST

START_TEST(a_finding_names_its_line_chip_page_and_register)
{
    use_chips("is31fl3730", "is31fl3731");
    play("W 60", FRAME(3), "W 74 B0 00*8", "wait 1ms");
    const struct finding *finding = finding_of("unmapped-write");
    assert_that(finding && finding->line == 3 && finding->address == 0x74 && finding->page == 3 && finding->reg == 0xB4,
                "the finding is misplaced");
}
END_TEST

START_TEST(lost_bytes_are_reported_and_a_refused_byte_is_not_lost)
{
    use_chips("is31fl3730");
    play("W 60 19 NACK", "W 60 19");
    assert_findings("");
    struct error error = {""};
    assert_that(sim_apply(rig_sim(), &(struct event){.kind = EVENT_TRUNCATED}, &error), "%s", error.text);
    assert_findings("truncated");
}
END_TEST

START_TEST(no_rule_is_left_untried)
{
    /* These have tests of their own: the first three here, the budget with `check`, and the rest in findings/,
     * test_advice.c and test_detection.c. The rules from RULE_LED_DARK on belong to the qmk command. */
    static const enum rule apart[] = {RULE_UNFITTED_ON,      RULE_BUS_TIMING,     RULE_TRUNCATED,   RULE_BUDGET,
                                      RULE_LOST_PAGE_SELECT, RULE_ALL_DARK,       RULE_ENDS_DARK,   RULE_TOO_DIM,
                                      RULE_NEVER_WRITTEN,    RULE_UNFITTED_WRITE, RULE_BREATH_IDLE, RULE_VENDOR_ADVICE,
                                      RULE_DETECT_STALE};
    for (enum rule rule = 0; rule < RULE_LED_DARK; rule++) {
        const char *name = rule_info(rule)->name;
        bool is_tried = false;
        for (size_t i = 0; i < COUNT_OF(pairs); i++) {
            is_tried |= text_equal_nocase(pairs[i].rule, name);
        }
        for (size_t i = 0; i < COUNT_OF(designs); i++) {
            is_tried |= text_equal_nocase(designs[i].rule, name);
        }
        for (size_t i = 0; i < COUNT_OF(apart); i++) {
            is_tried |= apart[i] == rule;
        }
        assert_that(is_tried, "%s needs a mistake and a near miss", name);
    }
}
END_TEST

/* Things that correct drivers do. */
static const struct {
    const char *chip, *script;
} habits[] = {
    {"3730", "W 60; R 60 ??; W 60 01 7F*11 00; W 60 0E 1F*11; W 60 0C 01"},
    {"3731", "W 74; R 74 ??;" FUNCTIONS "W 74 00 00*13;" FRAME(0) "W 74 00 FF*18 00*18 40*144;" FUNCTIONS "W 74 0A 01"},
    {"3731", "W 74 00 FF*18; W 74 24 40*144;" FUNCTIONS "W 74 0A 01; W 74 05 01; wait 1s; W 74 07; R 74 00"},
    {"3731", LIT_3731 FRAME(0) "R 74 ??"},
    {"3731", LIT_3731 FRAME(5) "W 74 24 FF; wait 1s"},
    {"3731", FRAME(0) "W 74 00 00*180;" FRAME(1) "W 74 00 FF*180;" FRAME(
                 2) "W 74 00 00*180;" FUNCTIONS
                    "W 74 0C 01; W 74 00 10; W 74 0A 01; audio 0.5Vpp; wait 1ms; audio 0Vpp; wait 1s"},
    {"3733", "W 50; R 50 ??;" LIT_373X "W 50 F1; R 50 00"},
    {"3736", LIT_373X PAGE(1) "W 50 00 40*192; W 50 00 10 00 20 00;" PAGE(2) "W 50 00 01*192"},
    {"3737", LIT_373X PAGE(1) "W 50 00 01 02 03 04 05 06 00 00 07 08 09 0A 0B 0C 00 00; W 50 06 00; W 50 00 FF*192"},
    {"3737", PAGE(3) "W 50 11; R 50 00; W 50 00 01 FF;" PAGE(0) "W 50 00 FF*24; wait 5ms"},
    {"3737", LIT_373X "W 50 00 03 FF 00*12; wait 1s"},
    {"3738", "R 50 ??;" LIT_373X PAGE(0) "W 50 00 55*24"},
    {"3741", "R 30 ??; W 30 FC; R 30 60;" PAGE_3741(4) "W 30 3F AE;" LIT_3741},
    {"3751", "R 5C ??; W 5C EF AE; W 5C 00 04*144 FF*36 00*9; W 5C C0 01 00*9"},
    {"3751", "W 5C 01 10; W 5C C0 01"},
};

START_TEST(a_correct_drivers_habits_give_no_warning)
{
    use_chips(habits[_i].chip);
    use_power_on("random");
    play(habits[_i].script);
    assert_warnings("");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_mistake_is_found_and_its_near_miss_is_not, pairs);
    ADD_ROWS(tests, a_poor_design_is_noted_and_one_just_inside_the_limit_is_not, designs);
    ADD_ROWS(tests, a_correct_drivers_habits_give_no_warning, habits);
    ADD_TESTS(tests, an_unfitted_led_is_noted_if_switched_on_and_needs_no_initial_value,
              each_bus_interval_may_be_short_by_one_sample_and_no_more, a_finding_names_its_line_chip_page_and_register,
              lost_bytes_are_reported_and_a_refused_byte_is_not_lost, no_rule_is_left_untried);
}
