/* The log that folds findings, and their printed form. */
#include "sim/finding.h"
#include "tests/support/runner.h"

static struct finding_log findings;

static const struct logged_finding *add(enum rule rule, uint32_t subject, uint32_t line)
{
    const struct finding finding = {rule, 1500000, line, 0x50, "IS31FL3737", 0, 0, subject, "it went wrong", false};
    return finding_log_add(&findings, &finding);
}

static const char *printed(size_t index)
{
    static char text[600];
    finding_format(&findings.entries[index], "boot.trace", text, sizeof text);
    return text;
}

START_TEST(repeats_are_counted_at_the_first_line)
{
    finding_log_init(&findings, NULL);
    ck_assert(add(RULE_PAGE_LOCKED, 1, 14) && !add(RULE_PAGE_LOCKED, 1, 20) && add(RULE_PAGE_LOCKED, 2, 0));
    ck_assert_str_eq(printed(0), "boot.trace:14: warning: 0x50 IS31FL3737: it went wrong (2 times) [page-locked]");
    assert_contains(printed(1), "boot.trace:1.5ms: warning: ");
}
END_TEST

START_TEST(a_revision_joins_its_finding_and_replaces_an_earlier_one)
{
    struct finding revision = {RULE_UNINITIALIZED, .address = 0x50, .message = "for 1s", .is_revision = true};
    finding_log_init(&findings, NULL);
    ck_assert(!finding_log_add(&findings, &revision) && findings.count == 0);
    add(RULE_UNINITIALIZED, 0, 14);
    ck_assert(finding_log_add(&findings, &revision)->severity == SEVERITY_NOTE);
    text_copy(revision.message, sizeof revision.message, "for 2s");
    finding_log_add(&findings, &revision);
    ck_assert_str_eq(printed(0), "boot.trace:14: warning: 0x50 IS31FL3737: it went wrong; for 2s [uninitialized]");
    ck_assert(findings.totals[SEVERITY_WARNING] == 1 && findings.totals[SEVERITY_NOTE] == 0);
}
END_TEST

START_TEST(a_rule_can_be_off_or_an_error)
{
    finding_log_init(&findings, NULL);
    findings.severities[RULE_SYNC] = SEVERITY_OFF;
    findings.severities[RULE_DEGHOST_OFF] = SEVERITY_ERROR;
    ck_assert(!add(RULE_SYNC, 0, 1) && add(RULE_DEGHOST_OFF, 0, 1));
    ck_assert(findings.totals[SEVERITY_ERROR] == 1 && findings.totals[SEVERITY_WARNING] == 0);
}
END_TEST

START_TEST(a_flood_of_one_rule_hides_no_other)
{
    finding_log_init(&findings, NULL);
    for (uint32_t i = 0; i < 2 * FINDING_LOG_CAPACITY; i++) {
        add(RULE_EXPECT, i, i + 1);
    }
    for (int rule = RULE_EXPECT + 1; rule < RULE_COUNT; rule++) {
        ck_assert(add((enum rule)rule, 0, 1));
    }
    ck_assert_uint_eq(findings.count + findings.left_out, 2 * FINDING_LOG_CAPACITY + RULE_COUNT - 1);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_TESTS(tests, repeats_are_counted_at_the_first_line, a_rule_can_be_off_or_an_error,
              a_revision_joins_its_finding_and_replaces_an_earlier_one, a_flood_of_one_rule_hides_no_other);
}
