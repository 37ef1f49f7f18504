/* The names that a chip answers to. */
#include "chips/catalogue.h"
#include "tests/support/runner.h"

/* The order codes are from the datasheets' ordering tables. */
static const struct {
    const char *given, *title;
} names[] = {
    {"3731", "IS31FL3731"},
    {"IS31FL3730-QFLS2-TR", "IS31FL3730"},
    {"IS31FL3731-QFLS2-TR", "IS31FL3731"},
    {"is31fl3731-sals2", "IS31FL3731"},
    {"IS31FL3733-TQLS4", "IS31FL3733"},
    {"IS31FL3733B-QFLS4-TR", "IS31FL3733B"},
    {"3737", "IS31FL3737"},
    {"3737B", "IS31FL3737B"},
    {"IS31FL3738-ZLS4-TR", "IS31FL3738"},
    {"IS31FL3741A", "IS31FL3741"},
    {"3741a", "IS31FL3741"},
    {"IS31FL3741A-QFLS4-TR", "IS31FL3741"},
    {"IS31FL3743A-QULS4-TR", "IS31FL3743A"},
    {"3743a", "IS31FL3743A"},
    {"IS31FL3743B", "none"}, /* an SPI part */
    {"IS31FL3736B", "none"},
    {"3731a", "none"},
    {"373", "none"},
    {"37311", "none"},
    {"b", "none"},
    {"", "none"},
    {"3731-", "none"},
    {"3731-2", "none"},
    {"3731-red", "none"},
    {"3731-QFLS2-", "none"},
};

START_TEST(a_part_is_found_as_it_is_printed_and_no_other_is)
{
    const struct chip_type *type = catalogue_find(&chip_catalogue, names[_i].given);
    ck_assert_str_eq(type ? type->title : "none", names[_i].title);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_part_is_found_as_it_is_printed_and_no_other_is, names);
}
