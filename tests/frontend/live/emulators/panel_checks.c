#include "tests/frontend/live/emulators/panel_checks.h"

#include "sim/units.h"

#include <stdio.h>

/* 680 V / 20k x PWM/256 x 115 us / 1215 us, for PWM 32, 64, 96 and 128. */
void assert_panel_is_lit(const char *trace)
{
    assert_status(shell("(cat %s; printf 'expect %%s\\n' 'lit 4' 'C1-1 402.3uA' 'C1-2 804.5uA' 'C1-3 1206.8uA' "
                        "'C1-4 1609.1uA') | is31sim check -",
                        trace),
                  0);
}

double start_of(const char *trace, const char *text)
{
    char word[40];
    sim_time time = 0;
    struct error error;
    const char *line = shell("grep -F -m1 '%s' %s", text, trace).out;
    ck_assert_msg(sscanf(line, "@%39s", word) == 1, "%s has no timed '%s'", trace, text);
    ck_assert(quantity_parse(QUANTITY_TIME, word, &time, &error));
    return (double)time / 1000;
}

double burst_microseconds(const char *trace)
{
    return start_of(trace, "W 74 24") - start_of(trace, "20 40 60 80");
}

double movie_microseconds(const char *trace)
{
    return start_of(trace, "W 74 07") - start_of(trace, "W 74 00 08");
}
