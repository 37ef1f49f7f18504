/* The notes on drivers that work in the model, on each side of their limits and on each chip that they apply to. */
#include "tests/chips/sheets.h"

#define PICTURE_3731 FRAME(0) "W 74 24 80;" FUNCTIONS
#define SLEEP_3731 "W 74 0A 00; pin SDB 0; wait 1s; pin SDB 1; W 74 0A 01;"
/* All four cells, for the 3738's sake. */
#define MODES(mode) PAGE(2) "W 50 00 0" #mode "*2; W 50 10 0" #mode "*2;" PAGE(3)
#define BREATHING LIT_373X MODES(1) "W 50 00 03; W 50 0E 00;"

#define BREATH_ORDER(chip)                                                                                            \
    {                                                                                                                 \
        "vendor-advice", chip, BREATHING, "W 50 02 20; W 50 0E 00", "W 50 02 20; W 50 00 01; W 50 00 03; W 50 0E 00", \
            "Enable Auto Breath Mode"                                                                                 \
    }
#define SAME_TIMES(chip)                                                                                         \
    {                                                                                                            \
        "vendor-advice", chip, BREATHING "W 50 00 01", "W 50 0D 01 00; W 50 00 03", "W 50 0D 00 00; W 50 00 03", \
            "clear B_EN"                                                                                         \
    }
#define FREQUENCY_BITS(chip, part)                                        \
    {                                                                     \
        "vendor-advice", chip, LIT_373X, "W 50 00 09", "W 50 00 C1", part \
    }
#define IDLE_373X(chip)                                                                          \
    {                                                                                            \
        "breath-idle", chip, LIT_373X "W 50 00 03", "", MODES(3) "wait 10ms;" MODES(0), "page 2" \
    }
#define IDLE_WHEN_OFF(chip)                                                                                     \
    {                                                                                                           \
        "breath-idle", chip, LIT_373X MODES(1), PAGE(0) "W 50 00 FC FF FC;" PAGE(3) "W 50 00 03", "W 50 00 03", \
            "switched on"                                                                                       \
    }
#define GHOSTS_373X(chip)                                                                         \
    {                                                                                             \
        "deghost-off", chip, LIT_373X, "W 50 0F 00 F8", "W 50 0F 00 01", "leaves de-ghosting off" \
    }
#define GHOSTS_LATER(chip)                                                                                        \
    {                                                                                                             \
        "deghost-off", chip, LIT_373X "W 50 0F 07 07; wait 1s", "W 50 0F 00 00", "W 50 11 R 50 ??", "0Fh and 10h" \
    }

/* After `before`, the mistake gives the note with these words in it, and the near miss does not give it. */
static const struct {
    const char *rule, *chip, *before, *mistake, *near_miss, *words;
} pairs[] = {
    {"vendor-advice", "3731", LIT_3731, "pin SDB 0", "W 74 0A 00; pin SDB 0", "Figure 20"},
    {"vendor-advice", "3731", LIT_3731 SLEEP_3731, "", PICTURE_3731, "written again"},
    {"vendor-advice", "3731", LIT_3731 SLEEP_3731, "wait 100ms;" PICTURE_3731, "wait 99ms;" PICTURE_3731, "Q17"},
    {"vendor-advice", "3731", LIT_3731 "W 74 0A 00", "W 74 0A 01", PICTURE_3731 "W 74 0A 01", "24h (PWM)"},
    {"vendor-advice", "3731", LIT_3731 "W 74 06 01; W 74 02 01", "W 74 00 08", "W 74 00 07", "Q10"},
    {"vendor-advice", "3731", LIT_3731 "W 74 00 10", "W 74 06 01", "W 74 06 00", "Q10"},
    {"vendor-advice", "3731", LIT_3731 "W 74 06 01", "W 74 09 10", "W 74 09 07", "Q12"},
    EACH_373X(BREATH_ORDER),
    EACH_373X(SAME_TIMES),
    FREQUENCY_BITS("3733", "IS31FL3733B"),
    FREQUENCY_BITS("3736", "B parts"),
    FREQUENCY_BITS("3737", "IS31FL3737B"),
    FREQUENCY_BITS("3738", "B parts"),
    {"vendor-advice", "3738", LIT_373X PAGE(0), "W 50 00 FC", "W 50 00 FC; wait 99ms; W 50 02 FC", "SW1.CS1 only some"},
    {"vendor-advice", "3738", LIT_373X PAGE(2), "W 50 AE 02 02; W 50 BE 02 01", "W 50 AE 02 02; W 50 BE 02 06",
     "SW6.CS8 different"},
    {"vendor-advice", "3751", LIT_3751, "W 5C C0 09; W 5C BC 80", "W 5C BC 80; W 5C C0 09", "BCh"},
    {"vendor-advice", "3751", LIT_3751 "W 5C B4 03; W 5C C0 09", "W 5C B4 07", "W 5C B4 01", "ABME"},
    {"vendor-advice", "3751", LIT_3751, "W 5C C2 02", "W 5C C2 01", "Table 10"},
    {"vendor-advice", "3751", LIT_3751, "W 5C C2 06", "W 5C C2 0E", "Table 10"},

    {"breath-idle", "3731", FRAME(1) "W 74 00 00*180;" LIT_3731 "W 74 09 10", "W 74 01 00", "W 74 01 01",
     "change of frame"},
    {"breath-idle", "3731", LIT_3731 "W 74 02 01", "W 74 09 10", "W 74 09 10; W 74 00 08", "auto play"},
    EACH_373X(IDLE_373X),
    EACH_373X(IDLE_WHEN_OFF),
    {"breath-idle", "3751", LIT_3751, "W 5C C0 09", "W 5C B4 01; W 5C C0 09", "ABME"},

    {"deghost-off", "3731", LIT_3731, "W 74 C2 EF", "W 74 C2 10", "write 10h"},
    EACH_373X(GHOSTS_373X),
    EACH_373X(GHOSTS_LATER),
    {"deghost-off", "3741", LIT_3741, "W 30 02 00", "", "02h"},
    {"deghost-off", "3751", LIT_3751, "W 5C C3 27", "W 5C C3 10", "PEN"},

    {"unfitted-on", "3731", LIT_3731 "fault C9-16 open", "", FRAME(0) "W 74 11 7F", "C9-16, which is open"},
    {"unfitted-on", "3731", LIT_3731, "fault C1-2 open", "fault C1-2 short", "C1-2"},
};

START_TEST(the_mistake_gets_its_note)
{
    use_chips(pairs[_i].chip);
    play(pairs[_i].before, pairs[_i].mistake);
    const struct finding *finding = finding_of(pairs[_i].rule);
    assert_that(finding && strstr(finding->message, pairs[_i].words), "%s gives %s", pairs[_i].mistake,
                finding ? finding->message : "nothing");
    assert_warnings("");
}
END_TEST

START_TEST(the_near_miss_does_not)
{
    use_chips(pairs[_i].chip);
    play(pairs[_i].before, pairs[_i].near_miss);
    const struct finding *finding = finding_of(pairs[_i].rule);
    assert_that(!finding, "%s gives %s", pairs[_i].near_miss, finding ? finding->message : "");
}
END_TEST

START_TEST(only_bits_of_another_part_are_marked_so)
{
    use_chips("3733");
    play(LIT_373X, "W 50 00 21");
    assert_that(finding_of("vendor-advice")->subject == SUBJECT_OTHER_PART, "frequency bits are not marked");
    assert_level("SW1.CS1", LEVEL_373X(255, 128));
    use_chips("3733");
    play(BREATHING, "W 50 02 20; W 50 0E 00");
    assert_that(finding_of("vendor-advice")->subject != SUBJECT_OTHER_PART, "the order of breath is marked");
}
END_TEST

static const struct {
    const char *chip, *led, *lit, *enable, *use;
} breathers[] = {
#define BREATHER_373X(chip)                               \
    {                                                     \
        chip, "SW1.CS1", LIT_373X, "W 50 00 03", MODES(1) \
    }
    {"3731", "C1-1", LIT_3731, "W 74 09 10", "W 74 01 01"},
    EACH_373X(BREATHER_373X),
    {"3751", "SO1.SO2", LIT_3751, "W 5C C0 09", "W 5C B4 01"},
};

static bool is_called_idle(const char *led)
{
    const struct why_link *link = link_of(led, "breath");
    return link && strstr(link->value, "idle") && !link->blocks;
}

START_TEST(why_says_that_breath_is_idle)
{
    use_chips(breathers[_i].chip);
    play(breathers[_i].lit);
    assert_that(!is_called_idle(breathers[_i].led), "breath is off, yet called idle");
    play(breathers[_i].enable);
    assert_that(is_called_idle(breathers[_i].led), "breath is not called idle");
    play(breathers[_i].use);
    assert_that(!is_called_idle(breathers[_i].led), "breath runs, yet is called idle");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_mistake_gets_its_note, pairs);
    ADD_ROWS(tests, the_near_miss_does_not, pairs);
    ADD_ROWS(tests, why_says_that_breath_is_idle, breathers);
    ADD_TESTS(tests, only_bits_of_another_part_are_marked_so);
}
