/* The options of `is31sim qmk`, and the files that it writes. */
#include "tests/frontend/live/keyboard/scratch_tree.h"

#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define LIST_TREE "find qmk -type f -exec cksum {} + | sort"

START_TEST(the_manuals_commands_work_and_leave_the_tree_alone)
{
    const char *before = shell(LIST_TREE).out;
    const struct outcome outcome = assert_status(
        shell("sed -n '/^```sh/,/^```$/p' \"$SOURCE_DIR/docs/keyboards.md\" | grep '^is31sim' | grep -v -e --view | "
              "sed 's|~/qmk_firmware/keyboards/drop/ctrl/v2|" EXAMPLE "/sixty_five|' | sh -e"),
        0);
    assert_contains(outcome.out,
                    "97 RGB LEDs on IS31FL3733 at 0x50 and 0x53; STM32F401, bus at 400kHz (I2C1_CLOCK_SPEED)");
    assert_contains(outcome.out, "lit 291 channels in turn; a flush holds the bus for 9.03ms"); /* 2 x 1,806 bits */
    assert_contains(read_file("rainbow.gif", NULL), "GIF89a");
    ck_assert_str_eq(shell(LIST_TREE).out, before);
    ck_assert_str_eq(shell("ls -A tmp").out, "");
}
END_TEST

START_TEST(a_saved_effect_replays_with_its_board)
{
    assert_status(
        shell("is31sim qmk " EXAMPLE "/pad --effect RGB_MATRIX_SOLID_COLOR --for 100ms --save red.trace --strict"), 0);
    /* max_brightness is 102: 42 mA x 255/256 x 102/256 / 12.75 */
    assert_status(shell("printf 'expect SW4.CS1 1.307mA\\nexpect lit 5\\n' >> red.trace && cd tmp && is31sim check "
                        "--strict ../red.trace"),
                  0);
    assert_status(shell("is31sim test red.trace --update && is31sim test red.trace && test -f red.board.json"), 0);
}
END_TEST

START_TEST(the_board_has_keys_at_their_sizes_and_underglow_outside_them)
{
    assert_status(shell("cd " EXAMPLE "/pad && is31sim qmk . --save-board ../../../../pad.json"), 0);
    const char *board = read_file("pad.json", NULL);
    assert_contains(board, "{\"x\": 2.5, \"y\": 1, \"led\": \"50:SW1.CS3/50:SW2.CS3/50:SW3.CS3\", \"shape\": \"key\", "
                           "\"width\": 1, \"height\": 2}");
    assert_contains(board, "{\"x\": 1, \"y\": 1.5, \"led\": \"50:SW4.CS1/50:SW5.CS1/50:SW6.CS1\", \"shape\": \"key\", "
                           "\"width\": 2, \"height\": 1}");
    assert_contains(
        board,
        "{\"x\": 1.5, \"y\": 2.4, \"led\": \"50:SW10.CS16/50:SW11.CS16/50:SW12.CS16\", \"shape\": \"underglow\"}");
}
END_TEST

START_TEST(a_terminal_shows_keys_at_their_widths)
{
    assert_status(shell("is31sim qmk " EXAMPLE "/pad --save pad.trace"), 0);
    const char *shown = shell("TERM=xterm NO_COLOR= LC_ALL=C script -qc 'is31sim frame pad.trace' /dev/null | sed "
                              "'s/\033\\[[0-9;]*[mK]//g'")
                            .out;
    /* Three columns to a pitch, less a gap. The tall key's centre is nearest to the second row. */
    assert_contains(shown, " ## ##   \r\n ##### ##\r\n     @   \r\n");
}
END_TEST

START_TEST(each_half_has_its_own_board)
{
    assert_status(shell("is31sim qmk " EXAMPLE
                        "/split --half right --effect solid --for 50ms --save right.trace --save-board b.json"),
                  0);
    assert_status(shell("printf 'expect C9-16 on\\nexpect lit 2\\n' >> right.trace && is31sim check right.trace"), 0);
    assert_lacks(read_file("b.json", NULL), "C1-1");
}
END_TEST

START_TEST(an_unknown_effect_lists_them_and_writes_nothing)
{
    const struct outcome outcome = assert_status(shell("is31sim qmk " EXAMPLE "/pad --effect disco --save a.trace"), 2);
    assert_contains(outcome.err, "  solid_color\n  cycle_left_right\nis31sim: --effect: there is no 'disco'");
    ck_assert_str_eq(shell("ls -A . tmp").out, ".:\nqmk\ntmp\n\ntmp:\n");
}
END_TEST

START_TEST(an_effect_that_the_keyboard_leaves_out_is_built_in)
{
    assert_contains(
        assert_status(shell("is31sim qmk " EXAMPLE "/pad --effect solid-reactive-simple --for 40ms"), 0).err,
        "does not enable solid_reactive_simple");
}
END_TEST

START_TEST(refused_traffic_and_the_rules_decide_the_status)
{
    write_file(EXAMPLE "/pad/rules.mk", "MCU = RP2040\n"); /* an AVR would try each refused address for 100 ms */
    assert_contains(assert_status(shell("is31sim qmk " EXAMPLE "/pad --nack transfer=1-"), 0).out, "[led-dark]");
    assert_status(shell("is31sim qmk " EXAMPLE "/pad --nack transfer=1- --rule led-dark=error"), 1);
}
END_TEST

START_TEST(the_keyboards_files_are_not_overwritten)
{
    const char *before = shell(LIST_TREE).out;
    assert_status(shell("is31sim qmk " EXAMPLE "/pad --save-board " EXAMPLE "/pad/keyboard.json"), 2);
    assert_status(shell("is31sim qmk " EXAMPLE "/pad --save " EXAMPLE "/config.h"), 2);
    ck_assert_str_eq(shell(LIST_TREE).out, before);
}
END_TEST

START_TEST(without_a_compiler_it_says_so)
{
    assert_contains(assert_status(shell("CC=no-such-cc is31sim qmk " EXAMPLE "/pad"), 2).err, "A C compiler is needed");
    ck_assert_str_eq(shell("ls -A tmp").out, "");
}
END_TEST

START_TEST(a_signal_leaves_nothing_behind)
{
    assert_status(shell("is31sim qmk " EXAMPLE "/pad --effect solid_color --for 10h & until [ -n \"$(ls tmp)\" ]; do "
                        "sleep 0.02; done; kill $!; wait; ls -A tmp > left"),
                  0);
    ck_assert_str_eq(read_file("left", NULL), "");
}
END_TEST

START_TEST(a_folder_may_be_linked_into_a_tree_with_an_odd_name)
{
    assert_status(shell("mv " EXAMPLE "/pad mine && ln -s \"$PWD/mine\" " EXAMPLE "/pad && mv qmk 'my tr\303\251e' && "
                        "sed -i 's/SW6_CS1/SW2_CS2/; 1a #include <ch.h>' mine/pad.c"),
                  0);
    assert_contains(assert_status(shell("is31sim qmk my*/keyboards/example/pad/"), 0).out,
                    "\nmy tr\303\251e/keyboards/example/pad/pad.c:8: warning");
}
END_TEST

static const char *ask(FILE *bus, const char *request)
{
    static char reply[64];
    ck_assert_int_gt(dprintf(fileno(bus), "%s\n", request), 0);
    ck_assert_ptr_nonnull(fgets(reply, sizeof reply, bus));
    return reply;
}

/* The window's bus takes `key` requests as it takes clicks. */
START_TEST(a_press_in_the_window_reaches_the_effect)
{
    setenv("DBUS_SESSION_BUS_ADDRESS", "disabled:", 1); /* where there is no bus, libdbus leaks */
    assert_status(shell("(SDL_VIDEODRIVER=dummy is31sim qmk " EXAMPLE
                        "/pad --effect solid_reactive_simple --view --for 1min & "
                        "echo $! > pid; wait $!; echo $? > status) > log 2>&1 & "
                        "until [ -S tmp/*/bus -o -e status ]; do sleep 0.02; done; ln -s tmp/*/bus bus"),
                  0);
    const int descriptor = socket(AF_UNIX, SOCK_STREAM, 0);
    const struct sockaddr_un address = {AF_UNIX, "bus"};
    while (connect(descriptor, (const struct sockaddr *)&address, sizeof address) != 0) {
        ck_assert_msg(access("status", F_OK) != 0, "%s", read_file("log", NULL));
        usleep(10000);
    }
    FILE *bus = fdopen(descriptor, "r");
    ck_assert_str_eq(ask(bus, "key down SW5.CS1"), "ok\n");
    while (strtod(ask(bus, "get SW4.CS1") + strlen("ok"), NULL) == 0) {
        usleep(10000);
    }
    ck_assert_str_eq(ask(bus, "expect lit 1"), "ok\n");
    (void)fclose(bus);
    ck_assert_str_eq(shell("kill $(cat pid); until [ -s status ]; do sleep 0.02; done; cat status; ls -A tmp").out,
                     "0\n");
}
END_TEST

void add_tests(TCase *tests)
{
    use_scratch_tree(tests);
    ADD_TESTS(tests, the_manuals_commands_work_and_leave_the_tree_alone, a_saved_effect_replays_with_its_board,
              the_board_has_keys_at_their_sizes_and_underglow_outside_them, each_half_has_its_own_board,
              a_terminal_shows_keys_at_their_widths, a_press_in_the_window_reaches_the_effect,
              an_unknown_effect_lists_them_and_writes_nothing, an_effect_that_the_keyboard_leaves_out_is_built_in,
              refused_traffic_and_the_rules_decide_the_status, the_keyboards_files_are_not_overwritten,
              without_a_compiler_it_says_so, a_signal_leaves_nothing_behind,
              a_folder_may_be_linked_into_a_tree_with_an_odd_name);
}
