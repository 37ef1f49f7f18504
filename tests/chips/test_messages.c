/* A finding says what happened, what the chip does about it, and the fix. */
#include "tests/chips/sheets.h"

#define PAIR "3737@0x50; 3733@0x51"
#define PAIR_READY PAGE(3) "W 51 FE C5; W 51 FD 03;"

/* clang-format off */
static const struct {
    const char *rule, *chips, *script;
    const char *happened, *effect, *fix;
} messages[] = {
    {"page-locked", "3737", "W 50 FD 01",
     "FDh (page select) is locked", "page 1 is not selected and what follows goes to page 0", "write C5h to FEh"},
    {"bad-page", "3731", "W 74 FD 08",
     "page 08h, which does not exist", "what follows is dropped", "06h, 07h or 0Bh"},
    {"bad-page", "3741", PAGE_3741(5),
     "page 05h", "dropped", "choose 00h, 01h, 02h, 03h or 04h"},
    {"unmapped-write", "3731", "W 74 B0 00*8",
     "B4h on page 0 is not a register", "4 bytes were dropped", "check the burst's start and length"},
    {"gap-write", "3737", PAGE(1) "W 50 05 10 20",
     "06h (PWM) on page 1 has no LED", "20h is lost", "a row takes 16 addresses"},
    {"read-only-write", "3737", PAGE(3) "W 50 11 00",
     "11h (reset) on page 3 is read-only", "does nothing", "read it instead"},
    {"write-only-read", "3737", PAGE(3) "W 50 00 R 50 ??",
     "00h (configuration) on page 3 is write-only", "does not give what was written", "keep a copy"},
    {"write-only-read", "3730", "W 60 00 R 60 ??",
     "cannot be read", "does not answer", "keep a copy"},
    {"reserved-value", "3737", PAGE(3) "W 50 02 1E",
     "T2=15", "acts as the longest, 26.88s", "Use 0 to 8"},
    {"reserved-value", "3751", "W 5C EF 01",
     "EFh (reset) gets 01h", "does nothing", "write AEh"},
    {"reserved-value", "3751", "W 5C C2 01; W 5C C9 10",
     "SSP set at 4MHz", "ignores SSP", "8MHz or more"},
    {"reserved-value", "3731", FUNCTIONS "W 74 05 08",
     "a period of 0", "nothing blinks", "1 to 7"},
    {"uninitialized", "3731", FUNCTIONS "W 74 0A 01",
     "00h (on/off) on page 0 has not been written", "C1-1 can show power-on noise", "before leaving shutdown"},
    {"never-lit", "3737", "pin SDB 0;" LIT_373X,
     "SDB pin (low)", "SW1.CS1 is held dark", "drive SDB high"},
    {"never-lit", "3733", PAGE(1) "W 50 20 80;" PAGE(3) "W 50 00 01 FF",
     "on/off bit", "SW3.CS1 is held dark", "set D0 of 04h on page 0"},
    {"never-lit", "3738", "W 50 00 FF*24;" PAGE(1) "W 50 20 80;" PAGE(3) "W 50 00 01",
     "global current (0/256)", "SW2.CS1 is held dark", "01h on page 3"},
    {"never-lit", "3738", PAGE(1) "W 50 33 80",
     "software shutdown", "SW2.CS2 is held dark", "set D3 of 06h on page 0; and by global current"},
    {"never-lit", "3741", "W 30 00 FF;" PAGE_3741(4) "W 30 00 01 FF",
     "scaling (0/256)", "SW1.CS1 is held dark", "00h on page 2"},
    {"never-lit", "3751", "W 5C 00 FF",
     "software shutdown", "SO1.SO2 is held dark", "set SSD (D0 of C0h)"},
    {"never-lit", "3731", FRAME(0) "W 74 00 00*180;" FRAME(1) "W 74 00 FF*180;" FUNCTIONS "W 74 0A 01",
     "frame 1 is shown, but its brightness is in frame 2", "held dark", "choose that with 01h"},
    {"never-lit", "3730", "W 60 0F 04",
     "matrix 2 is not shown", "M2.C2.R3 is held dark", "write any value to 0Ch"},
    {"never-lit", "3730", "W 60 0B 80; W 60 0C 00",
     "0Bh (matrix 1 data) gets 80h", "no LED there", "map of LEDs"},
    {"never-lit", "3736", "W 50 00 FF*24;" PAGE(1) "W 50 01 80; W 50 04 80",
     "software shutdown", "SW1.CS3 is held dark", "set SSD"},
    {"update-missing", "3730", LIT_3730 "W 60 02 01",
     "02h (matrix 1 data) is only staged", "the old dots stay", "0Ch"},
    {"update-missing", "3737", PAGE(3) "W 50 00 03 FF 20",
     "02h (ABM-1 fade-in and hold) on page 3 is only staged", "the old setting", "write 00h to 0Eh"},
    {"frame-read-running", "3731", LIT_3731 FRAME(0) "W 74 24 R 74 ??",
     "is read while the chip runs", "gives what is stored", "keep a copy"},
    {"shutdown-access", "3731", "pin SDB 0; W 74 FD 0B",
     "while SDB is low", "does not answer", "drive SDB high"},
    {"reset-access", "3737", "pin IICRST 1; W 50 FE C5",
     "while IICRST is high", "does not answer", "drive IICRST low"},
    {"ignored-write", "3731", LIT_3731 "W 74 09 10; W 74 01 01; wait 40ms; W 74 01 02",
     "frame 3 while frame 2 is fading in", "is ignored", "wait for FOT + ET + FIT"},
    {"detect-early", "3737", LIT_373X "W 50 00 05;" PAGE(0) "W 50 18 R 50 ??",
     "before detection has finished", "the old result", "wait another 3.04"},
    {"detect-setup", "3737", LIT_373X "W 50 00 05",
     "is FFh as detection starts", "may be wrong", "write 01h"},
    {"detect-setup", "3751", "W 5C C0 03",
     "no LED driven hard enough", "all pass as sound", "over 6% PWM"},
    {"sync", PAIR, PAIR_READY "W 51 00 81",
     "no chip is the master", "stays dark", "make another chip the master"},
    {"sync", PAIR, PAIR_READY "W 50 00 40; W 51 00 81",
     "its master 0x50 is shut down", "stays dark", "wake the master"},
    {"sync", PAIR, PAIR_READY "W 50 00 41; W 51 00 41",
     "and so is 0x50", "both drive SYNC", "make one of them a slave"},
    {"bus-speed", "3731", "clock 1MHz; W 74",
     "1MHz, above its limit of 400kHz", "a real chip may not", "slow the bus"},
    {"no-traffic", "3731", "W 68 FD 0B",
     "8-bit address 0xE8", "never addressed", "use 0x74"},
    {"no-traffic", "3737@0x55", "W 51 FE C5; W 3C",
     "0x3C, 0x51", "never addressed", "against the strap"},
    {"rext-low", "3731,rext=15k", "",
     "15k", "follows the formula", "use 18k"},
    {"headroom", "3731,vcc=3.3V,vf=3V", "",
     "3.3V cannot cover an LED's 3V", "full current", "raise the supply"},
    {"overheat", "3738,vcc=5.5V,vf=1V", LIT_373X PAGE(1) "W 50 00 FF*192",
     "above 125 C", "may shut down", "lower the supply or the current"},
    {"deghost-off", "3731", LIT_3731,
     "C2h (ghost image prevention) on page B was never written", "glow", "write 10h"},
    {"smbus-count", "3731", "W 74 24 02 10 20",
     "begins with its own length", "stores that byte", "use an I2C block write"},
};
/* clang-format on */

START_TEST(a_message_gives_the_mistake_its_effect_and_the_fix)
{
    use_chips(messages[_i].chips);
    play(messages[_i].script);
    const struct finding *finding = finding_of(messages[_i].rule);
    const char *message = finding ? finding->message : "";
    assert_contains(message, messages[_i].happened);
    assert_contains(message, messages[_i].effect);
    assert_contains(message, messages[_i].fix);
}
END_TEST

/* Everything that can be wrong at once is wrong, and the message still ends on a whole cause. */
static const struct {
    const char *chip, *script, *ending;
} worst_cases[] = {
    {"3730", "pin SDB 0; W 60 00 84; W 60 19 00; W 60 18 01", "'why' shows 3 more causes"},
    {"3731", "W 74 00 00*36 FF;" FUNCTIONS "W 74 06 01; pin SDB 0", "clear AE (06h on page B)"},
    {"3738", "pin SDB 0;" PAGE(1) "W 50 00 FF;" PAGE(3) "W 50 00 80", "'why' shows 1 more cause"},
    {"3741", "pin SDB 0; W 30 00 FF", "01h on page 4"},
};

START_TEST(never_lit_is_not_cut_short_by_many_causes)
{
    use_chips(worst_cases[_i].chip);
    play(worst_cases[_i].script);
    const struct finding *finding = finding_of("never-lit");
    const char *message = finding ? finding->message : "";
    const size_t length = strlen(message);
    const size_t tail = earlier(length, strlen(worst_cases[_i].ending));
    assert_that(text_equal_nocase(message + length - tail, worst_cases[_i].ending), "%s", message);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_message_gives_the_mistake_its_effect_and_the_fix, messages);
    ADD_ROWS(tests, never_lit_is_not_cut_short_by_many_causes, worst_cases);
}
