/* The text of --pins. */
#include "chips/catalogue.h"
#include "frontend/live/bus/pin_wiring.h"
#include "tests/support/runner.h"
#include "traces/boards/setup.h"

static struct error error;

static const char *const spellings[] = {
    "PD4=SDB,2=50:INTB,GP18=SCL,a=SDA",
    " pd4 = sdb ;\t2=50:intb\r\nGP18=SCL, ,a=SDA,",
    "PD4=INTB,2=50:INTB,GP18=SCL,a=SDA,pd4=IICRST",
};

START_TEST(each_pin_gets_its_role)
{
    struct pin_wiring wiring = {0};
    ck_assert_msg(pin_wiring_add(&wiring, spellings[_i], &error), "%s", error.text);
    ck_assert(pin_wiring_add(&wiring, NULL, &error));
    ck_assert_uint_eq(wiring.count, 4);
    ck_assert_int_eq(pin_wiring_find(&wiring, "PD4")->role, WIRE_TO_INPUT);
    ck_assert_int_eq(pin_wiring_find(&wiring, "2")->role, WIRE_TO_OUTPUT);
    ck_assert(text_equal_nocase(pin_wiring_find(&wiring, "2")->chip, "50:INTB"));
    ck_assert_int_eq(pin_wiring_find(&wiring, "gp18")->role, WIRE_TO_SCL);
    ck_assert_int_eq(pin_wiring_find(&wiring, "A")->role, WIRE_TO_SDA);
    ck_assert_ptr_null(pin_wiring_find(&wiring, "GP1"));
}
END_TEST

static const struct {
    const char *text;
    const char *cause;
} mistakes[] = {
    {"4=SDB,5", "'5' is not"},
    {"=SDB", "such as 4=SDB"},
    {"4=", "such as 4=SDB"},
    {"4=5=SDB", "such as 4=SDB"},
    {"a_name_that_is_far_too_long=SDB", "a_name"},
    {"4=SBD", "no pin 'SBD'"},
    {"4=50:SCL", "no pin '50:SCL'"},
    {"SDB=PD4", "write PD4=SDB"},
};

START_TEST(a_mistake_is_named_and_wires_nothing)
{
    struct pin_wiring wiring = {0};
    ck_assert(!pin_wiring_add(&wiring, mistakes[_i].text, &error));
    assert_contains(error.text, mistakes[_i].cause);
    ck_assert_uint_eq(wiring.count, 0);
}
END_TEST

START_TEST(the_number_of_wires_is_limited)
{
    struct pin_wiring wiring = {0};
    for (int i = 0; i <= 64; i++) {
        char text[16] = "";
        text_append(text, sizeof text, "%d=SDB", i);
        ck_assert(pin_wiring_add(&wiring, text, &error) == (i < 64));
    }
    assert_contains(error.text, "at most 64");
}
END_TEST

START_TEST(the_chips_must_have_the_pins)
{
    static struct setup setup;
    ck_assert(setup_add(&setup, EVENT_CHIP, "3731", &error));
    struct board *board = setup_build_board(&setup, &chip_catalogue, NULL, &error);
    struct pin_wiring wiring = {0};
    ck_assert(pin_wiring_add(&wiring, "1=74:SDB,2=INTB,3=SCL", &error) && pin_wiring_fits(&wiring, board, &error));
    ck_assert(pin_wiring_add(&wiring, "4=IICRST", &error) && !pin_wiring_fits(&wiring, board, &error));
    assert_contains(error.text, "4=IICRST: ");
    board_destroy(board);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, each_pin_gets_its_role, spellings);
    ADD_ROWS(tests, a_mistake_is_named_and_wires_nothing, mistakes);
    ADD_TESTS(tests, the_number_of_wires_is_limited, the_chips_must_have_the_pins);
}
