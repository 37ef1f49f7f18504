/* Traces inside serial logs, and the logs of ESPHome and Zephyr. */
#include "tests/traces/reader/reading.h"

#define KEY "W 50 FE C5\n"
#define PAGE "W 50 FD 01\n"
#define BOOT "rst:0x1 (POWERON_RESET)\n"
#define BOOTED "passed over 1 line that holds no traffic; the first is line 1: rst:0x1 (POWERON_RESET)"

/* The prefixes of two transfers, and the time of the second. */
static const struct {
    const char *first;
    const char *second;
    sim_time time;
    const char *told;
} prefixes[] = {
    {"08:15:59.750 -> ", "08:16:01.250 -> ", 1500 * MILLISECOND, "the host's"},
    {"23:59:59.750 > ", "00:00:01.250 > ", 1500 * MILLISECOND, "the host's"},
    {"[2031-01-09 08:15:59.750] ", "[2031-01-09 08:16:01.250] ", 1500 * MILLISECOND, "the host's"},
    {"2031-01-09T08:15:59,750 INFO i2c ", "2031-01-09T08:16:01,250 INFO i2c ", 1500 * MILLISECOND, "the host's"},
    {"\x1B[0;32mI (700) leds: ", "\x1B[0m\x1B[0;33mW (2200) leds: ", 1500 * MILLISECOND, NULL},
    {"08:15:59.750 > I (700) leds: ", "08:15:59.751 > I (2200) leds: ", 1500 * MILLISECOND, NULL},
    {"[00:00:00.700,000] <inf> leds: ", "[00:00:02.200,030] <inf> leds: ", 1500030 * MICROSECOND, NULL},
    {"[    0.700000] is31fl3733 1-0050: ", "[    2.200000] is31fl3733 1-0050: ", 1500 * MILLISECOND, NULL},
    {"[   700][D][leds.cpp:12] send(): ", "[  2200][D][leds.cpp:12] send(): ", 1500 * MILLISECOND, NULL},
    {"[700ms] ", "[2200ms] ", 1500 * MILLISECOND, NULL},
    {"t=700 ms\t", "t=2200 ms\t", 1500 * MILLISECOND, NULL},
    {"08:15:59.750 -> @700ms ", "08:15:59.751 -> @1500 ms ", 1500 * MILLISECOND, NULL},
    {"00> ", "00> ", 0, NULL},
    {"[700] ", "[2200] ", 0, "line 1 has no unit"},
    {"I (2200) leds: ", "I (700) leds: ", 0, "time goes backwards at line 2"},
};

START_TEST(a_prefix_gives_the_time)
{
    for (size_t i = 0; i < COUNT_OF(prefixes); i++) {
        char text[200] = "";
        text_append(text, sizeof text, "%s" KEY "%s" PAGE, prefixes[i].first, prefixes[i].second);
        const struct sample sample = {text, .traffic = KEY PAGE, .told = prefixes[i].told};
        check_samples("serial-log", &sample, 1);
        ck_assert_msg(read_capture(NO_OPTIONS)->event.time == prefixes[i].time, "%s", text);
    }
}
END_TEST

static const struct sample chatter[] = {
    {BOOT KEY, .traffic = KEY, .told = BOOTED},
    {KEY "W (318) i2c: an old driver\nW: battery low\n", .traffic = KEY, .told = "passed over 2 lines"},
    {"W 0x50: FE C5\n", .traffic = KEY},
    {"W 50 FE C5 OK\nW 50 FD 01 (2 bytes)\ni2c R 50\n", .traffic = KEY PAGE "R 50\n"},
    {"[0;32mW 50 FE C5[0m\n^[[0;32mW 50 FD 01^[[0m\n\x1B(BW 51\x1B[m\n", .traffic = KEY PAGE "W 51\n"},
    {"mode:DIO, clock div:2\nboot: chip revision: 3\nchip is ESP32\ncpu: clock 160MHz\nwait for wifi\nwait "
     "5s...\npower on\n"
     "board rev 2\npin 13 1\naudio init done\nfault 0x12\nsize W 16 H 9\nrgb: R 10 G 20 B 30\nblock 4k\ndark mode\n"
     "buf: 01 02 03\nMark 1 ready\n" KEY "10 20\n",
     .traffic = "mark 1 ready\n" KEY, .told = "passed over 17 lines"},
    {"> chip is31fl3733\n> board pimoroni-11x7\n> pin SDB 1\n> wait 2 ms\n> " KEY
     "> mark lit\n> expect SW1.CS2 on\n> power cycle\n"
     "> chip is31fl3733\n> W 51\n> W 50 FE R 50 ?? 00*2 # done\n",
     .traffic = "chip is31fl3733\nboard pimoroni-11x7\npin SDB 1\nwait 2ms\n" KEY
                "mark lit\nexpect SW1.CS2 on\npower cycle\nW 51\n"
                "W 50 FE R 50 ?? 00 00\n",
     .told = "the first is line 9"},
    {BOOT "# " PAGE "// " PAGE "#2 " KEY, .traffic = KEY, .told = "passed over 2 lines"},
    {"> W 50 FD 1\n> W 50 0 FF\n", .traffic = PAGE "W 50 00 FF\n"},
    {"nothing\n", .traffic = "", .told = "holds no I2C traffic", .options.format = "serial-log"},
    {BOOT KEY "wiat 10ms\n", .told = "capture:3: 'wiat' is not an item"},
    {"> " KEY "> wait 10\n", .told = "capture:2: '10' is not a time"},
    {"> " KEY "> expct SW1.CS1 on\n", .told = "capture:2: 'expct'"},
    {"> " KEY "> expect SW1.CS1 bright\n", .told = "capture:2: 'bright'"},
    {"> " KEY "> pin SDB high\n", .told = "capture:2: 'high'"},
    {"> W A0 FE C5\n", .told = "capture:1: address A0 is not 7-bit"},
};

static const struct sample damaged[] = {
    {"0 FE C5\n" PAGE, .traffic = PAGE, .loss = "'0 FE C5' is part of a transfer"},
    {PAGE "W 50 24 8", .traffic = PAGE "W 50 24\n", .loss = "middle of a byte"},
    {PAGE "W 50 0x24 0x8", .traffic = PAGE "W 50 24\n", .loss = "middle of a byte"},
    {"> W 50 FD 1\n> W 50 24 8", .traffic = PAGE "W 50 24 08\n", .told = "has no ending"},
    {"> " PAGE "> W 50 24", .traffic = PAGE "W 50 24\n", .told = "has no ending"},
    {"> " PAGE "> W 5", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "> W", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "> wait 10m", .traffic = PAGE, .loss = "cut short"},
    {PAGE "W 50 24 8\x01 FF\n" KEY, .traffic = PAGE "W 50 24\n" KEY, .loss = "from '8\x01 FF' on"},
    {"> " PAGE "> W 50 24 8 FF\n", .traffic = PAGE "W 50 24\n", .loss = "from '8 FF' on"},
    {"> " PAGE "> W 50 24 80wifi: up\n", .traffic = PAGE "W 50 24\n", .loss = "from '80wifi: up' on"},
    {"> " PAGE "> W 50 FE R 5\n", .traffic = PAGE "W 50 FE\n", .loss = "damaged"},
    {"> " PAGE "> W 0 24 80\n", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "> W ?0 24 80\n", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "> W D0 24 80\n", .traffic = PAGE, .loss = "D0 is not 7-bit"},
    {"> " PAGE ">  50 24 80\n", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "> W50 24 80\n", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "FF 00 3F\n", .traffic = PAGE, .loss = "without its address"},
    {"> " PAGE "--- 3 messages dropped ---\n", .traffic = PAGE, .loss = "dropped messages"},
};

SAMPLES_TEST(items_are_told_from_chatter, "serial-log", chatter)
SAMPLES_TEST(damage_is_reported, "serial-log", damaged)

#define VV "[VV][i2c.idf:205]: "
#define BURST "00:01:02:03:04:05:06:07:08:09:0A:0B:0C:0D:0E:0F:"

static const struct sample esphome[] = {
    {VV "0x50 TX FEC5\n" VV "0x50 TX FE\n" VV "0x50 RX C5\n", .traffic = KEY "W 50 FE\nR 50 C5\n"},
    {VV "0x51 TX FEC5\n" VV "TX to 51 failed: not acked\n" VV "RX from 52 failed: not acked\n" VV "0x50 TX \n",
     .traffic = "W 51 NACK\nR 52 NACK\nW 50\n"},
    {VV "Writing 1 bytes, reading 2 bytes\n" VV "0x50 TX FE\n" VV "0x50 RX bytes 2\n" VV "Sending 7 jobs\n" VV
        "0x51 BUS PROBE\n" VV "Sending 3 jobs\n" VV "TX to 51 failed: not acked\n" VV "0x50 TX FE.C5 (2)\n",
     .traffic = "W 50 FE R 50 ?? ??\nW 51 NACK\n" KEY},
    {VV "Writing 40 bytes, reading 0 bytes\n" VV "0x50 TX FE:C5\n", .traffic = KEY, .loss = "lacks 38 of the bytes"},
    {VV "0x50 TX FE\n" VV "0x5? TX 01\n[VV][uart:1]: 0x01 RX 00\n", .traffic = "W 50 FE\n", .loss = "damaged",
     .told = "line 3"},
    {VV "0x50 TX FEC\n", .traffic = "W 50 FE\n", .loss = "cut short at 'C'"},
    {VV "Beginning Transmission to 0x50:\n" VV "    Writing 0b11111110 (0xFE)\n[D][wifi]: up\n" VV
        "    Writing 0b11000101 (0xC5)\n" VV "    Transmission ended. Status code: 0x00\n" VV
        "Requesting 3 bytes from 0x50:\n" VV "    Received 0b0000100001100110 (0x0866)\n" VV
        "    Received 0b00000001 (0x01)\n" VV "Beginning Transmission to 0x51:\n" VV
        "    Writing 0b00000000 (0x00)\n" VV "    Transmission ended. Status code: 0x02\n" VV
        "Requesting 1 bytes from 0x52:\n" VV "Requesting 1 bytes from 0x52 failed!\n",
     .traffic = KEY "R 50 08 66 01\nW 51 NACK\nR 52 NACK\n", .told = "the first is line 3"},
    {VV "Beginning Transmission to 0x50:\n" VV "    Writing 0b11111110 (0xFE)\n", .traffic = "W 50 FE\n",
     .loss = "lacks the end"},
};

#define DBG "<dbg> i2c: i2c_dump_msgs_rw: "
#define MESSAGE DBG "I2C msg: i2c@40003000, addr=50\n"
#define OTHER DBG "I2C msg: i2c@40004000, addr=51\n" DBG "   W    P len=02:\n" DBG "contents:\n   01 02   |..\n"

static const struct sample zephyr[] = {
    {MESSAGE DBG "   W      len=01: fe\n" DBG "   R Sr P len=01: c5\n", .traffic = "W 50 FE R 50 C5\n"},
    {MESSAGE DBG "   W      len=01: 00\n" DBG "   W    P len=11:\n" DBG "contents:\n"
                 "          57 20 35 30 20 30 31 20  01 02 03 04 05 06 07 08 |W 50 01  ........\n"
                 "          09                                               |.\n",
     .traffic = "W 50 00 57 20 35 30 20 30 31 20 01 02 03 04 05 06 07 08 09\n"},
    {MESSAGE DBG "   W len=01: \n" DBG "contents:\n" DBG "fe  |.\n" DBG "   R len=02: \n" MESSAGE DBG
                 "   W len=02: fe c5 \n",
     .traffic = "W 50 FE R 50 ?? ??\n" KEY},
    {MESSAGE DBG "   W    P len=03:\n" DBG "contents:\n   fe c5   |..\n", .traffic = KEY,
     .loss = "lacks 1 of the bytes"},
    {MESSAGE DBG "   W    P len=03:\n" DBG "contents:\n   fe c 01   |...\n", .traffic = "W 50 FE\n", .loss = "damaged"},
    {MESSAGE DBG "   W    P len=01: fe\n" DBG "   W    P len=01: 01\n", .traffic = "W 50 FE\n", .loss = "damaged"},
    {MESSAGE DBG "   W    P len=01: fe\n" OTHER, .traffic = "W 50 FE\nW 51 01 02\n", .told = "--bus chooses"},
    {OTHER MESSAGE DBG "   W    P len=01: fe\n", .traffic = "W 50 FE\n", .options.bus = "i2c@40003000"},
};

SAMPLES_TEST(esphome_is_read, "serial-log", esphome)
SAMPLES_TEST(zephyr_is_read, "serial-log", zephyr)

START_TEST(esphome_may_have_cut_a_long_write)
{
    assert_contains(read_text(VV "0x50 TX " BURST BURST "\n", NO_OPTIONS)->losses, "first 32 bytes");
}
END_TEST

START_TEST(noise_at_reset_is_passed_over)
{
    static const char bytes[] = "\xFF\xFE\0\x80l\0\xE0\r\n\0\xFCx" KEY PAGE "W 50 24\0 80\n";
    write_bytes("capture", bytes, sizeof bytes - 1);
    const struct result *result = read_capture(NO_OPTIONS);
    assert_traffic(result, KEY PAGE "W 50\n");
    assert_contains(result->losses, "damaged");
}
END_TEST

START_TEST(a_trace_stays_strict)
{
    write_file("a.trace", BOOT KEY);
    assert_contains(assert_status(shell("is31sim convert a.trace"), 2).err, "a.trace:1: 'rst:0x1' is not an item");
    assert_contains(assert_status(shell("printf 'W 50 01\\nW 50 ZZ\\n' | is31sim convert -"), 2).err,
                    "<stdin>:2: 'ZZ'");
    assert_contains(assert_status(shell("(yes '@2s W 50' | head -n 9000; echo '@1s W 50') | is31sim convert -"), 2).err,
                    "<stdin>:9001: times may not decrease");
    write_file("b.trace", KEY "W 50 24 8");
    const struct outcome outcome = assert_status(shell("is31sim convert b.trace"), 0);
    ck_assert_str_eq(outcome.out, KEY "W 50 24 08\n");
    assert_contains(outcome.err, "line 2, the last, has no ending");
}
END_TEST

START_TEST(chatter_may_start_late_in_a_pipe)
{
    const struct outcome outcome =
        shell("(yes 'W 50 FE C5' | head -n 9000; echo 'wifi: up'; echo 'W 50 FD 01') | is31sim convert - | uniq -c");
    ck_assert_str_eq(outcome.out, "   9000 " KEY "      1 " PAGE);
    assert_contains(outcome.err, "the first is line 9001");
}
END_TEST

/* The pipe stays open until the replay has ended, at the first error. */
START_TEST(a_log_is_followed_as_it_arrives)
{
    const struct outcome outcome = shell(
        "mkfifo port end; (echo 'power on reset'; sleep 0.3; echo '> W 50 FE C5'; echo '> wiat 1ms'; cat end) >port &"
        " TMPDIR=gone is31sim convert - <port; echo >end; wait");
    ck_assert_str_eq(outcome.out, KEY);
    assert_contains(outcome.err, "<stdin>:3: 'wiat'");
}
END_TEST

#define BLOCK(fences) "awk '/^```/ { n++; next } n == " #fences "' \"$SOURCE_DIR/docs/serial-logs.md\""

/* The page's first block of commands must print its second block. */
START_TEST(the_manual_shows_what_happens)
{
    const char *shown = assert_status(shell(BLOCK(3)), 0).out;
    assert_contains(shown, "W 74");
    ck_assert_str_eq(assert_status(shell(BLOCK(1) " >commands; sh -e commands"), 0).out, shown);
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_TESTS(tests, a_prefix_gives_the_time, items_are_told_from_chatter, damage_is_reported, esphome_is_read,
              zephyr_is_read, esphome_may_have_cut_a_long_write, noise_at_reset_is_passed_over, a_trace_stays_strict,
              chatter_may_start_late_in_a_pipe, a_log_is_followed_as_it_arrives, the_manual_shows_what_happens);
}
