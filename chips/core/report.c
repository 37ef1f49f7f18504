/* Findings about one register. */
#include "chips/core/core_internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

_Static_assert(RULE_COUNT <= 64, "a message keeps a bit for each rule");

bool is_first_in_message(const struct chip *chip, enum rule rule)
{
    uint64_t *reported = &core_of(chip)->message.reported;
    const bool is_first = !(*reported >> rule & 1U);
    *reported |= UINT64_C(1) << rule;
    return is_first;
}

struct finding register_finding(const struct chip *chip, enum rule rule, struct stamp at, struct place place)
{
    const struct register_table *table = &chip->type->registers;
    const struct register_range *range = register_find(table, place.page, place.reg);
    const struct register_page *page = register_page_find(table, place.page);
    /* The same mistake anywhere in one range, or in none, is one finding. */
    const uint32_t subject = range ? (uint32_t)(range - table->ranges) : 0x100U + place.page;
    struct finding finding = chip_finding(chip, rule, at, subject);
    finding.page = place.page == PAGE_COMMON ? NO_REGISTER : place.page;
    finding.reg = place.reg;

    text_append(finding.message, sizeof finding.message, "%02Xh ", place.reg);
    if (range) {
        text_append(finding.message, sizeof finding.message, "(%s) ", range->name);
    }
    if (page && place.page != PAGE_COMMON) {
        text_append(finding.message, sizeof finding.message, "on page %X ", place.page);
    }
    return finding;
}

void report_register(const struct chip *chip, enum rule rule, struct stamp at, struct place place, const char *format,
                     ...)
{
    struct finding finding = register_finding(chip, rule, at, place);
    const size_t used = strlen(finding.message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(finding.message + used, sizeof finding.message - used, format, arguments);
    va_end(arguments);
    finding_send(chip->surroundings, &finding);
}

static void append_pages(const struct register_table *table, char *text, size_t size)
{
    for (size_t i = 1; i < table->page_count; i++) {
        const char *separator = i + 1 < table->page_count ? ", " : " or ";
        text_append(text, size, "%s%02Xh", i > 1 ? separator : "", table->pages[i].number);
    }
}

/* An unlock is the fix only if the driver meant to select this page. Otherwise it would make things worse. */
void report_failed_select(const struct chip *chip)
{
    const struct message_notes *message = &core_of(chip)->message;
    const struct register_table *table = &chip->type->registers;
    const uint8_t page = message->wanted_page;
    const bool starts_here = message->first_register == REGISTER_PAGE_SELECT;
    struct finding finding = register_finding(chip, message->select_was_locked ? RULE_PAGE_LOCKED : RULE_BAD_PAGE,
                                              message->stamp, (struct place){PAGE_COMMON, REGISTER_PAGE_SELECT});
    char *text = finding.message;
    const size_t size = sizeof finding.message;
    if (!message->select_was_locked) {
        text_append(text, size, "selects page %02Xh, which does not exist, so what follows is dropped: ", page);
    } else if (message->data_count == 1) {
        text_append(text, size, "is locked, so page %u is not selected and what follows goes to page %u: ", page,
                    core_of(chip)->page);
    } else {
        text_append(text, size, "is locked, so it drops its byte: ");
    }
    if (message->data_count > 1) {
        finding.subject += starts_here ? 0x200 : 0x400;
        text_append(text, size, "a burst of %u bytes starts at %02Xh%s", (unsigned)message->data_count,
                    message->first_register,
                    starts_here ? ", which takes only one; any from the fourth on land from 00h. Start it at the "
                                  "register that its data is for"
                                : " and runs on into FDh. Check its start and length");
    } else if (!message->select_was_locked) {
        text_append(text, size, "choose ");
        append_pages(table, text, size);
    } else if (page == PAGE_COMMON || !register_page_find(table, page)) {
        finding.subject += 0x600;
        text_append(text, size, "this chip has no such page either, so check that the driver is for an %s",
                    chip->type->title);
    } else {
        text_append(text, size, "write C5h to FEh before each page select");
    }
    finding_send(chip->surroundings, &finding);
}

void report_lost_select(const struct chip *chip)
{
    const struct chip_core *core = core_of(chip);
    const struct register_range *range = register_find(&chip->type->registers, core->page, core->pointer);
    char wanted[32] = "a page select";
    if (core->audit.lost_page != NO_REGISTER) {
        text_copy(wanted, sizeof wanted, "");
        text_append(wanted, sizeof wanted, "the select of page %X", (unsigned)core->audit.lost_page);
    }
    struct finding finding = chip_finding(chip, RULE_LOST_PAGE_SELECT, core->audit.lost_select, core->page);
    finding.page = core->page;
    finding.reg = core->pointer;
    text_append(
        finding.message, sizeof finding.message,
        "%s was not acknowledged here and was not repeated, so the data that follows goes to %02Xh (%s) on page %X: "
        "check each transfer's result, and select the page again after a failure",
        wanted, core->pointer, range ? range->name : "no register", core->page);
    finding_send(chip->surroundings, &finding);
}

void report_unlatched(const struct chip *chip, struct place first, const uint8_t *latched, size_t count,
                      const char *effect)
{
    for (size_t i = 0; i < count; i++) {
        const struct place place = {first.page, (uint8_t)(first.reg + i)};
        if (value_at(chip, place) != latched[i]) {
            report_register(chip, RULE_UPDATE_MISSING, stamp_at(chip, place), place, "is only staged, so %s", effect);
            return;
        }
    }
}

bool is_key_write(const struct chip *chip, const struct register_write *write, uint8_t key, const char *action)
{
    if (write->value != key) {
        report_register(chip, RULE_RESERVED_VALUE, core_of(chip)->message.stamp,
                        (struct place){write->page, write->reg}, "gets %02Xh, which does nothing: write %02Xh to %s",
                        write->value, key, action);
    }
    return write->value == key;
}
