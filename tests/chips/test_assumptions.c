/* A run names the assumptions that it relied on, and each chip's page in the manual names all of its own. */
#include "tests/chips/sheets.h"

#include "chips/catalogue.h"
#include "tests/support/shell.h"

#define BREATHING_373X LIT_373X "W 50 00 03;"
#define MOVIE "W 74 02 11 01; W 74 00 08;"

/* The assumption is relied on after `use`, and not before. */
static const struct {
    const char *chip, *name, *before, *use;
} uses[] = {
    {"3730", "pointer", LIT_3730, "W 60 FF 00 00"},
    {"3730", "audio-envelope", LIT_3730, "W 60 00 04"},
    {"3730", "matrix-2-scan", "W 60 00 18", "W 60 00 08"},
    {"3730", "reset-clears-shown", LIT_3730, "W 60 FF 00"},
    {"3730", "read-refused", LIT_3730, "R 60 ??"},
    {"3730", "reserved-codes", "W 60 0D 0E", "W 60 0D 0F"},
    {"3730", "write-with-sdb-low", LIT_3730 "pin SDB 0", "W 60 19 01"},
    {"3730", "audio-linear", LIT_3730 "audio 1Vpp", "W 60 00 04"},

    {"3731", "page-select", LIT_3731, "W 74 FD R 74 0B"},
    {"3731", "reserved-page", LIT_3731, "W 74 FD 08; W 74 00 00"},
    {"3731", "running-read", "W 74 24 R 74 ??;" LIT_3731, FRAME(0) "W 74 24 R 74 80"},
    {"3731", "sdb-refuses", LIT_3731 "pin SDB 0", "W 74"},
    {"3731", "blink-phase", LIT_3731 "W 74 05 01", "W 74 05 09"},
    {"3731", "movie-wrap", LIT_3731 MOVIE, "W 74 00 0F"},
    {"3731", "movie-control", LIT_3731 MOVIE, "W 74 03 02"},
    {"3731", "movie-end", LIT_3731 "W 74 09 10;" MOVIE, "wait 1s"},
    {"3731", "fade", LIT_3731 "W 74 09 10", "W 74 01 01"},
    {"3731", "audio-curves", LIT_3731, "W 74 06 01"},

    {"3733", "reads-zero", LIT_373X "W 50 FE R 50 00", "W 50 00 R 50 00"},
    {"3733", "unlock-survives", LIT_373X PAGE(1), "W 50 FE C5; W 50 00 01; W 50 FD 00"},
    {"3733", "pause-in-shutdown", LIT_373X "pin SDB 0; pin SDB 1", "W 50 00 05; pin SDB 0"},
    {"3736", "breath-curve", LIT_373X, "W 50 00 03"},
    {"3736", "breath-restart", LIT_373X, "W 50 00 03"},
    {"3736", "breath-peak", LIT_373X, "W 50 00 03"},
    {"3736", "breath-reserved", BREATHING_373X "W 50 02 1E", "W 50 0E 00"},
    {"3736", "breath-finish", BREATHING_373X "W 50 05 01; W 50 0E 00", "wait 1s"},
    {"3737", "iicrst", LIT_373X "pin IICRST 1", "W 50"},
    {"3737", "interrupt-mask", LIT_373X "fault SW1.CS1 open; W 50 00 05", "wait 4ms"},
    {"3737", "reset-keeps-page", LIT_373X, "W 50 11 R 50 ??"},
    {"3737", "detect-conditions", LIT_373X, "W 50 00 05"},
    {"3737", "sync-slave", LIT_373X "W 50 00 41", "W 50 00 81"},
    {"3738", "four-cells", "", LIT_373X},

    {"3741", "unlock-survives", LIT_3741, "W 30 FE C5; W 30 01 01; W 30 FD 00"},
    {"3741", "fewer-rows", LIT_3741, "W 30 00 11"},
    {"3741", "pwm-frequency", LIT_3741 "W 30 36 07", "W 30 36 0B"},
    {"3741", "sink-spread", LIT_3741, "expect SW1.CS1 on over 1ms"},
    {"3741", "pull-fields", LIT_3741 "expect SW1.CS1 on over 1ms", "W 30 02 07"},
    {"3741", "reset-page", LIT_3741, "W 30 3F AE"},
    {"3741", "detect-time", LIT_3741, "W 30 00 03"},

    {"3751", "pulse-position", LIT_3751, "expect SO1.SO2 on over 5ms"},
    {"3751", "source-rows", "", LIT_3751},
    {"3751", "pwm-bytes", "", LIT_3751},
    {"3751", "slot-scaling", LIT_3751, "W 5C C2 01"},
    {"3751", "oscillator-codes", LIT_3751 "W 5C C2 04", "W 5C C2 05"},
    {"3751", "reserved-scan-size", "W 5C C0 41", "W 5C C0 51"},
    {"3751", "phase-delay", LIT_3751 "expect SO1.SO2 on over 5ms", "W 5C C2 80"},
    {"3751", "detect-limits", LIT_3751, "W 5C C0 03"},
    {"3751", "breath-rules", LIT_3751 "W 5C C8 00", "W 5C C0 09"},
    {"3751", "eight-bit-breath", "W 5C C0 09", "W 5C C2 08"},
    {"3751", "own-current", "W 5C C2 03", "W 5C C2 01"},
    {"3751", "short-pair", LIT_3751 "fault SO2.SO1 short", "W 5C C0 05; wait 9ms"},

    {"3730", "power-dip", "power cycle", "power dip"},
    {"3731,vcc=4V,vf=3.2V", "low-supply", LIT_3731, "rext 19k"},
    {"3733b", "pwm-frequency", LIT_373X, "W 50 00 09"},
    {"3733b", "breath-rate", LIT_373X "W 50 00 0B", "W 50 00 03"},
    {"3737b", "test-mode", LIT_373X, "W 50 E0 F7"},

    {"3743a", "fewer-rows", LIT_3743A, "W 20 00 11"},
    {"3743a", "sink-spread", LIT_3743A, "expect SW1.CS1 on over 1ms"},
    {"3743a", "reset-page", LIT_3743A, "W 20 2F AE"},
    {"3743a", "detect-time", LIT_3743A "W 20 00 07", "W 20 00 03"},
    {"3743a", "id", LIT_3743A, "W 20 FC R 20 40"},
    {"3743a", "phase-delay", LIT_3743A "expect SW1.CS1 on over 1ms", "W 20 02 80"},
    {"3743a", "sync-slave", LIT_3743A "W 20 25 C0", "W 20 25 80"},
};

static bool is_relied_on(const char *name)
{
    bool relied_on = false;
    const struct assumption *assumption = NULL;
    for (size_t i = 0; (assumption = sim_assumption(rig_sim(), 0, i, &relied_on)) != NULL; i++) {
        if (text_equal_nocase(assumption->name, name)) {
            return relied_on;
        }
    }
    assert_that(false, "the chip has no assumption %s", name);
    return false;
}

START_TEST(an_assumption_counts_from_its_first_use)
{
    use_chips(uses[_i].chip);
    play(uses[_i].before);
    assert_that(!is_relied_on(uses[_i].name), "%s is relied on too soon", uses[_i].name);
    play(uses[_i].use);
    assert_that(is_relied_on(uses[_i].name), "%s is not relied on", uses[_i].name);
}
END_TEST

START_TEST(each_chips_page_names_its_assumptions)
{
    for (size_t chip = 0; chip < chip_catalogue.count; chip++) {
        const struct chip_type *type = chip_catalogue.types[chip];
        char path[1024] = "";
        text_append(path, sizeof path, "%s/docs/chips/%s.md", SOURCE_DIR, type->name);
        const char *page = read_file(path, NULL);
        const struct assumption *assumption = NULL;
        for (size_t i = 0; (assumption = type->ops->assumption(type, i, NULL, NULL)) != NULL; i++) {
            char name[64] = "";
            text_append(name, sizeof name, "`%s`", assumption->name);
            assert_that(strstr(page, name) != NULL, "%s does not name %s", path, name);
        }
    }
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, an_assumption_counts_from_its_first_use, uses);
    ADD_TESTS(tests, each_chips_page_names_its_assumptions);
}
