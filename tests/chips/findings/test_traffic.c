/* The rules about pages, registers and addresses, on each side of their boundary on every chip. */
#include "tests/chips/findings/parts.h"

/* Whether the rule is broken by these bytes, sent to a chip that has just been powered and had that page selected. */
static bool breaks(const char *rule, const struct test_part *part, int page, const char *bytes, unsigned value)
{
    use_chips(part->name);
    select_page(part, page);
    playf("W %02X %02X %s", part->address, value, bytes);
    return finding_of(rule) != NULL;
}

START_TEST(a_page_needs_its_unlock_and_must_exist)
{
    const struct test_part *part = &parts[_i];
    assert_that(breaks("page-locked", part, 0, "01", 0xFD) == (part->paging == LOCKED_PAGES), "without the unlock");
    use_chips(part->name);
    playf("W %02X", part->address);
    select_page(part, part->function_page);
    assert_warnings("");
    select_page(part, part->function_page + 1);
    assert_warnings(part->paging == NO_PAGES ? "" : "bad-page");
}
END_TEST

START_TEST(an_unlock_is_advised_only_where_it_is_the_fix)
{
    const struct test_part *part = &parts[_i];
    if (part->paging != LOCKED_PAGES) {
        assert_that(!breaks("page-locked", part, 0, "40*18", 0xFD), "it has no lock");
        return;
    }
    static const struct {
        unsigned reg;
        const char *bytes, *advice;
    } writes[] = {{0xFD, "01", "write C5h to FEh"},
                  {0xFD, "00*18", "a burst of 18 bytes starts at FDh"},
                  {0xF8, "00*8", "starts at F8h and runs on into FDh"},
                  {0xFD, "0B", "check that the driver is for an IS31FL37"}};
    for (size_t i = 0; i < COUNT_OF(writes); i++) {
        assert_that(breaks("page-locked", part, 1, writes[i].bytes, writes[i].reg), "%s", writes[i].advice);
        assert_contains(message_of("page-locked"), writes[i].advice);
        assert_that((strstr(message_of("page-locked"), "C5h") != NULL) == (i == 0), "%s", message_of("page-locked"));
    }
}
END_TEST

START_TEST(each_access_is_held_to_the_register_map)
{
    const struct test_part *part = &parts[_i];
    assert_that(!breaks("unmapped-write", part, part->pwm_page, "00", part->last_pwm), "the last register");
    assert_that(breaks("unmapped-write", part, part->pwm_page, "00 00", part->last_pwm), "one byte more");
    const int page = part->function_page;
    char read[16] = "";
    text_append(read, sizeof read, "R %02X ??", part->address);
    if (part->read_only != NONE) {
        assert_that(breaks("read-only-write", part, page, "00", (unsigned)part->read_only), "a write");
        assert_that(!breaks("read-only-write", part, page, read, (unsigned)part->read_only), "a read");
        assert_warnings("");
    }
    if (part->write_only != NONE) {
        assert_that(breaks("write-only-read", part, page, read, (unsigned)part->write_only), "a read");
        assert_that(!breaks("write-only-read", part, page, "", (unsigned)part->write_only), "no read");
    }
}
END_TEST

START_TEST(the_bus_may_be_as_fast_as_the_datasheet_says)
{
    const struct test_part *part = &parts[_i];
    use_chips(part->name);
    playf("clock %ukHz; W %02X", part->fastest_khz, part->address);
    assert_warnings("");
    playf("clock %ukHz; W %02X", part->fastest_khz + 1, part->address);
    assert_warnings("bus-speed");
}
END_TEST

/* The function page is selected, and the driver means to select page 1. */
static const struct {
    const char *refused;
    bool needs_lock; /* only the unlock before it shows what it was */
} refusals[] = {{"NACK", true}, {"NACK FD 01", false}, {"FD NACK", false}, {"FD 01 NACK", false}};

static void refuse_select(const struct test_part *part, const char *refused)
{
    use_chips(part->name);
    select_page(part, part->function_page);
    if (part->paging == LOCKED_PAGES) {
        playf("W %02X FE C5", part->address);
    }
    playf("W %02X %s", part->address, refused);
}

START_TEST(data_after_a_refused_page_select_is_traced_to_where_it_went)
{
    const struct test_part *part = &parts[_i];
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        refuse_select(part, refusals[i].refused);
        const uint32_t line = last_line();
        assert_that(!finding_of("lost-page-select"), "no data has followed yet");
        playf("W %02X 00 00", part->address);
        const struct finding *finding = finding_of("lost-page-select");
        const bool is_known = part->paging == LOCKED_PAGES || (part->paging == OPEN_PAGES && !refusals[i].needs_lock);
        assert_that((finding != NULL) == is_known, "after %s", refusals[i].refused);
        assert_that(!finding || (finding->line == line && finding->page == part->function_page &&
                                 strstr(finding->message, "goes to 00h (configuration)")),
                    "it must name the refusal and the register");

        refuse_select(part, refusals[i].refused);
        select_page(part, 1);
        playf("W %02X 01 00", part->address);
        assert_that(!finding_of("lost-page-select"), "the select was repeated");
    }
}
END_TEST

START_TEST(a_refusal_that_loses_no_page_is_no_lost_select)
{
    static const char *const scripts[] = {
        "W 50 FE C5; W 50 FD 00 NACK; W 50 00 00",       /* that page is selected already */
        "W 50 NACK; W 50 00 00",                         /* nothing points to a select */
        "W 50 FE C5; W 50 00 00; W 50 NACK; W 50 00 00", /* nor does an old unlock */
        "W 50 FE C5; W 50 FD NACK; W 50 F0 00",          /* F0h is on every page */
        "W 50 FE C5; W 50 FD NACK; power cycle; W 50 00 00",
    };
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        use_chips("3733");
        play(scripts[i]);
        assert_warnings("");
    }
}
END_TEST

START_TEST(smbus_blocks_are_noted_from_one_byte_up)
{
    const struct test_part *part = &parts[_i];
    use_chips(part->name);
    send_pwm(part, 0, "01 00");
    send_pwm(part, 2, "01 00");
    assert_that(!finding_of("smbus-count"), "two may be chance");
    send_pwm(part, 4, "01 00");
    assert_that(finding_of("smbus-count"), "three are not");

    use_chips(part->name);
    for (int i = 0; i < 9; i++) {
        send_pwm(part, 0, "01 00");
    }
    assert_that(!finding_of("smbus-count"), "one pair of registers may well be given 01h again and again");

    use_chips(part->name);
    send_pwm(part, 0, "03 03 03 03");
    assert_that(!finding_of("smbus-count"), "a fill");
    send_pwm(part, 0, "03 00 00 00");
    assert_that(finding_of("smbus-count"), "a block of three");
}
END_TEST

START_TEST(a_program_that_sent_nothing_is_not_told_to_check_the_strap)
{
    use_chips(parts[_i].name);
    assert_contains(message_of("no-traffic"), "gets as far as its first transfer");
    assert_lacks(message_of("no-traffic"), "strap");
    use_chips(parts[_i].name);
    playf("W %02X", sim_board(rig_sim())->chips[0].type->addresses[1]);
    assert_contains(message_of("no-traffic"), "strap");
}
END_TEST

static const struct {
    const char *chip, *script, *advice;
} wrong_drivers[] = {
    {"3741", "W 74 FD 0B; W 74 0A 00", "What is sent to 0x74 fits an IS31FL3731:"},
    {"3741", "W 74 NACK", "The address 0x74 fits an IS31FL3731:"},
    {"3731", "W 53 FE C5; W 53 FD 03", "fits an IS31FL3733 or IS31FL3736:"},
    /* 60h is also twice the 3741's address. The bytes tell which mistake it is. */
    {"3741", "W 60 00 18; W 60 0C 00; W 60 19 40; W 60 FF 00", "fits an IS31FL3730"},
    {"3741", "W 60 FE C5; W 60 FD 04", "8-bit address 0x60"},
    /* An EEPROM, and a 3731 with another strap. */
    {"3731", "W 50 00 12 34; W 50 10 56", "against the strap"},
    {"3731", "W 77 FD 0B", "against the strap"},
};

START_TEST(no_traffic_tells_when_the_driver_is_for_another_chip)
{
    use_chips(wrong_drivers[_i].chip);
    play(wrong_drivers[_i].script);
    assert_contains(message_of("no-traffic"), wrong_drivers[_i].advice);
}
END_TEST

START_TEST(a_live_driver_for_another_chip_is_known_by_its_first_refused_write)
{
    use_chips("3741");
    assert_that(refused_byte("W 74 FD 0B") == 0, "nothing is there");
    assert_contains(message_of("no-traffic"), "What is sent to 0x74 fits an IS31FL3731");
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, a_page_needs_its_unlock_and_must_exist, parts);
    ADD_ROWS(tests, an_unlock_is_advised_only_where_it_is_the_fix, parts);
    ADD_ROWS(tests, each_access_is_held_to_the_register_map, parts);
    ADD_ROWS(tests, the_bus_may_be_as_fast_as_the_datasheet_says, parts);
    ADD_ROWS(tests, data_after_a_refused_page_select_is_traced_to_where_it_went, parts);
    ADD_ROWS(tests, smbus_blocks_are_noted_from_one_byte_up, parts);
    ADD_ROWS(tests, a_program_that_sent_nothing_is_not_told_to_check_the_strap, parts);
    ADD_ROWS(tests, no_traffic_tells_when_the_driver_is_for_another_chip, wrong_drivers);
    ADD_TESTS(tests, a_refusal_that_loses_no_page_is_no_lost_select,
              a_live_driver_for_another_chip_is_known_by_its_first_refused_write);
}
