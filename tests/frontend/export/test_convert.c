/* is31sim convert, as a user runs it. */
#include "tests/support/shell.h"

/* A byte takes 90 us, and the second message starts 1 ms after the first. */
#define CAPTURE                                            \
    "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n" \
    "5.000100,0,0x60,0x00,Write,ACK\n5.000190,0,0x60,0x18,Write,ACK\n5.001100,1,0x60,0x0C,Write,ACK\n"
#define ENDLESS "yes 'W 50 FE C5' | "

START_TEST(a_capture_keeps_its_times_unless_told)
{
    write_file("capture", CAPTURE);
    const struct outcome outcome = assert_status(shell("is31sim convert capture"), 0);
    ck_assert_str_eq(outcome.out, "clock 100kHz\n@0s W 60 00 18\n@1ms W 60 0C\n");
    assert_contains(outcome.err, "--address-bits 8");
    ck_assert_str_eq(shell("is31sim convert --no-time - <capture").out, "W 60 00 18\nW 60 0C\n");
    ck_assert_str_eq(shell("printf 'clock 1MHz\\n@1s wait 1ms' | is31sim convert --no-time -").out,
                     "clock 1MHz\nwait 1ms\n");
}
END_TEST

START_TEST(a_chip_option_is_written_and_settles_the_address_width)
{
    write_file("capture", CAPTURE);
    ck_assert_str_eq(shell("is31sim convert capture --no-time --chip 3741").out, "chip 3741\nW 30 00 18\nW 30 0C\n");
    ck_assert_str_eq(shell("printf 'chip 3731\\nW 50' | is31sim convert - --chip 3737").out, "chip 3737\nW 50\n");
    assert_status(shell("is31sim convert capture --chip 9999"), 2);
}
END_TEST

START_TEST(the_extension_or_the_option_chooses_the_format)
{
    write_file("in", "W 50 FE C5\nW 50 F1 R 50 04\nW 51 NACK\n");
    assert_status(shell("is31sim convert in -o a.JSON && is31sim convert in -o a.vcd && is31sim convert in -o b.json "
                        "--format trace"),
                  0);
    assert_contains(read_file("a.JSON", NULL),
                    "{\"type\": \"transfer\", \"messages\": [{\"address\": 80, \"write\": [254, 197]}]}");
    assert_contains(read_file("a.vcd", NULL), "$enddefinitions");
    assert_status(shell("cmp in b.json && is31sim convert a.vcd --no-time | cmp - in"), 0);
    assert_contains(assert_status(shell("is31sim convert in --format csv"), 2).err,
                    "the formats are trace, json and vcd");
}
END_TEST

START_TEST(what_a_vcd_cannot_hold_is_named_once)
{
    write_file("in", "pin SDB 0\nW 50\nwait 1ms\npin SDB 1\n");
    ck_assert_str_eq(assert_status(shell("is31sim convert in -o a.vcd"), 0).err,
                     "is31sim: the VCD holds only SCL and SDA, so 'pin' items are left out\n");
}
END_TEST

START_TEST(a_file_can_be_rewritten_in_place)
{
    write_file("in", "w 0x50 1*2\n");
    ck_assert_str_eq(shell("is31sim convert in -o in && cat in").out, "W 50 01 01\n");
}
END_TEST

static void assert_old_file_is_kept(void)
{
    ck_assert_str_eq(shell("ls -A; cat old").out, "old\nkept");
}

START_TEST(a_bad_line_leaves_the_old_file)
{
    write_file("old", "kept");
    const struct outcome outcome = assert_status(shell("printf 'W 50\\nW 50 XY\\n' | is31sim convert - -o old"), 2);
    assert_contains(outcome.err, "<stdin>:2: 'XY' is not a byte");
    assert_old_file_is_kept();
}
END_TEST

static const char *const formats[] = {"trace", "json", "vcd"};

START_TEST(a_full_disk_stops_it_with_status_2)
{
    write_file("old", "kept");
    assert_contains(assert_status(shell(ENDLESS "is31sim convert - --format %s >/dev/full", formats[_i]), 2).err,
                    "No space left");
    assert_status(shell("echo 'W 50' | is31sim convert - --format %s >/dev/full", formats[_i]), 2);
    assert_contains(
        assert_status(shell("ulimit -f 8; " ENDLESS "is31sim convert - --format %s -o old", formats[_i]), 2).err,
        "old: cannot write: File too large");
    assert_old_file_is_kept();
}
END_TEST

START_TEST(a_closed_pipe_stops_it_quietly)
{
    const struct outcome outcome =
        shell(ENDLESS "(is31sim convert - 2>said; echo $? >status) | head -n 1; cat status said");
    ck_assert_str_eq(outcome.out, "W 50 FE C5\n2\n");
}
END_TEST

START_TEST(a_signal_leaves_the_old_file)
{
    write_file("old", "kept");
    assert_status(shell("(while echo 'W 50'; do sleep 0.05; done) | is31sim convert - -o old & "
                        "until ls -A | grep -q tmp; do sleep 0.02; done; kill $!; wait $!"),
                  128 + 15);
    assert_old_file_is_kept();
}
END_TEST

/* `script` gives it a terminal. The input goes on until progress has been seen, or for 30 s. */
START_TEST(progress_is_shown_on_a_terminal_and_then_erased)
{
    write_file("job",
               "(for i in $(seq 600); do echo 'W 50'; sleep 0.05; grep -q reading: screen && >seen && break; done) |\n"
               "is31sim convert - -o out\n");
    assert_status(shell("script -qefc 'sh job' screen && test -e seen"), 0);
    assert_contains(read_file("screen", NULL), "reading: 0 MB\033[K\r\r\033[K");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_folder(tests);
    ADD_ROWS(tests, a_full_disk_stops_it_with_status_2, formats);
    ADD_TESTS(tests, a_capture_keeps_its_times_unless_told, a_chip_option_is_written_and_settles_the_address_width,
              the_extension_or_the_option_chooses_the_format, what_a_vcd_cannot_hold_is_named_once,
              a_file_can_be_rewritten_in_place, a_bad_line_leaves_the_old_file, a_closed_pipe_stops_it_quietly,
              a_signal_leaves_the_old_file, progress_is_shown_on_a_terminal_and_then_erased);
}
