/* `wave`, and `convert --format vcd`, as their user runs them. */
#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>

/* SW2.CS3 of a 3737 at half PWM. The chip leaves shutdown with the last byte. */
#define ONE_LED                                                                                        \
    "chip 3737\nW 50 FE C5\nW 50 FD 00\nW 50 02 04\nW 50 FE C5\nW 50 FD 01\nW 50 00 00*18 80 00*173\n" \
    "W 50 FE C5\nW 50 FD 03\nW 50 01 FF\n"
#define RUNS_AT_10MS "@9.93ms W 50 00 01\n" /* 28 bits of 2.5 us later */

#define TRAFFIC "W 50 FE C5\nW 50 FE R 50 C5\nW 51 NACK\nW 20 7F 80 NACK\nW 20 01 R 20 12 FF\n"

/* The values of a wire in wave.vcd, as "TIME=VALUE ...". */
static const char *history(const char *scope, const char *name)
{
    static char text[4096];
    char code[16] = "";
    char part[64] = "";
    const char *file = read_file("wave.vcd", NULL);
    text_append(part, sizeof part, " %s $end", name);
    const char *declaration = strstr(file, scope) ? strstr(strstr(file, scope), part) : NULL;
    ck_assert_msg(declaration, "no wire %s in %s", name, scope);
    while (declaration[-1] != ' ') {
        declaration--;
    }
    text_append(code, sizeof code, "%.*s\n", (int)strcspn(declaration, " "), declaration);
    unsigned long long time = 0;
    *text = '\0';
    for (const char *line = strstr(file, "\n#") + 1; *line; line = strchr(line, '\n') + 1) {
        if (*line == '#') {
            time = strtoull(line + 1, NULL, 10);
        } else if (strncmp(line + 1, code, strlen(code)) == 0) {
            text_append(text, sizeof text, "%s%llu=%c", *text ? " " : "", time, *line);
        }
    }
    return text;
}

START_TEST(pins_follow_the_datasheet_scan)
{
    write_file("a.trace", ONE_LED RUNS_AT_10MS);
    assert_status(shell("is31sim wave a.trace --from 9ms --to 12ms -o wave.vcd"), 0);
    /* Twelve slots of 128 + 8 us. SW is active low, and a CS pulse lasts PWM/256 of the 128 us. */
    ck_assert_str_eq(history("is31fl3737_50", "SW2"), "9000000=z 10136000=0 10264000=z 11768000=0 11896000=z");
    ck_assert_str_eq(history("is31fl3737_50", "CS3"), "9000000=z 10136000=1 10200000=z 11768000=1 11832000=z");
    ck_assert_str_eq(history("is31fl3737_50", "CS4"), "9000000=z");
    assert_contains(read_file("wave.vcd", NULL), "\n#12000000\n");
}
END_TEST

START_TEST(each_chip_has_its_own_pins)
{
    write_file("a.trace", "chip 3737\nchip 3731\n@1ms pin 74:SDB 0\n@2ms pin IICRST 1\n");
    assert_status(shell("is31sim wave a.trace > wave.vcd"), 0);
    ck_assert_str_eq(history("is31fl3731_74", "SDB"), "0=1 1000000=0");
    ck_assert_str_eq(history("is31fl3737_50", "SDB"), "0=1");
    ck_assert_str_eq(history("is31fl3737_50", "IICRST"), "0=0 2000000=1");
    ck_assert_str_eq(history("is31fl3731_74", "INTB"), "0=1");
    ck_assert_str_eq(history("is31fl3731_74", "CB9"), "0=z");
    assert_contains(read_file("wave.vcd", NULL), "\n#7000000\n");
}
END_TEST

START_TEST(a_biased_pin_is_z_with_deghost_high)
{
    write_file("a.trace", "chip 3731\nW 74 FD 0B\nW 74 C2 10\n@930us W 74 0A 01\n");
    assert_status(shell("is31sim wave a.trace --from end --to 1200us -o wave.vcd"), 0);
    /* The scan starts at 1 ms, with 115 us of CA1 and 20 us of blanking. */
    ck_assert_str_eq(history("is31fl3731_74", "CA1"), "1002500=0 1115000=z");
    ck_assert_str_eq(history("is31fl3731_74", "DEGHOST"), "1002500=0 1115000=1 1135000=0");
}
END_TEST

START_TEST(a_wave_may_start_and_end_inside_a_byte)
{
    write_file("a.trace", "chip 3737\nclock 100kHz\nW 50 FE C5\n");
    assert_status(shell("is31sim wave a.trace --from 17us --to 35us -o wave.vcd"), 0);
    /* A0h starts 1, 0, 1 from 10 us on. */
    ck_assert_str_eq(history("", "SCL"), "17000=1 20000=0 26000=1 30000=0");
    ck_assert_str_eq(history("", "SDA"), "17000=1 22500=0 32500=1");
}
END_TEST

static const char *const clocks[] = {"100kHz", "400kHz", "1MHz"};

START_TEST(our_own_vcd_reads_back_with_legal_timing)
{
    static const char *const writers[] = {"wave a.trace", "convert a.trace --format vcd",
                                          "convert wave.vcd --format vcd"};
    char trace[256] = "";
    text_append(trace, sizeof trace, "chip 3737\nclock %s\n" TRAFFIC "W 74 FD 0B R 74 0B\nW 74 00 00\n", clocks[_i]);
    write_file("a.trace", trace);
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        assert_status(shell("is31sim %s -o wave.vcd", writers[i]), 0);
        const char *again = assert_status(shell("is31sim convert wave.vcd --no-time"), 0).out;
        assert_contains(again, TRAFFIC);
        /* The 3731 has the slower limits, and cannot take 1 MHz. */
        assert_status(shell("is31sim check --strict wave.vcd --chip 3737 %s", _i < 2 ? "--chip 3731" : ""), 0);
    }
}
END_TEST

START_TEST(sigrok_reads_the_same_traffic)
{
    char trace[256] = "";
    text_append(trace, sizeof trace, "chip 3737\nclock %s\n" TRAFFIC, clocks[_i]);
    write_file("a.trace", trace);
    assert_status(shell("is31sim wave a.trace --to end+1us -o wave.vcd"), 0);
    const struct outcome decoded =
        shell("sigrok-cli -i wave.vcd -P i2c:scl=SCL:sda=SDA --protocol-decoder-samplenum"
              " -A i2c=repeat-start:stop:nack:address-read:address-write:data-read:data-write"
              " | sort -n | sed -E 's/.*: //; /^(Read|Write)$/d' | xargs");
    ck_assert_str_eq(decoded.out, "50 FE C5 Stop 50 FE Start repeat 50 C5 NACK Stop 51 NACK Stop 20 7F 80 NACK Stop "
                                  "20 01 Start repeat 20 12 FF NACK Stop\n");
}
END_TEST

static const char *const refusals[][2] = {
    {"", "choose a part with --from and --to"},
    {"--to 11min", "limit of 600s"},
    {"--from end --to end+1h", "--from and --to"},
    {"--from 2ms --to 1ms", "--to (1ms) must be later than --from (2ms)"},
    {"--from end --to 1s", "must be later"},
};

START_TEST(a_wave_that_cannot_be_written_leaves_the_old_file)
{
    write_file("a.trace", ONE_LED RUNS_AT_10MS "wait 24h\n");
    write_file("wave.vcd", "old");
    assert_contains(assert_status(shell("is31sim wave a.trace %s -o wave.vcd", refusals[_i][0]), 2).err,
                    refusals[_i][1]);
    ck_assert_str_eq(read_file("wave.vcd", NULL), "old");
    assert_status(shell("is31sim wave a.trace --from 23h --to 82800.001s -o wave.vcd"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, pins_follow_the_datasheet_scan, each_chip_has_its_own_pins, a_biased_pin_is_z_with_deghost_high,
              a_wave_may_start_and_end_inside_a_byte);
    ADD_ROWS(tests, our_own_vcd_reads_back_with_legal_timing, clocks);
    ADD_ROWS(tests, sigrok_reads_the_same_traffic, clocks);
    ADD_ROWS(tests, a_wave_that_cannot_be_written_leaves_the_old_file, refusals);
}
