/* Findings about one register. */
#include "chips/core/core_internal.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

_Static_assert(RULE_COUNT <= 64, "a message keeps a bit for each rule");

bool is_first_in_message(const struct chip *chip, enum rule rule)
{
    const bool is_first = !((uint64_t)core_of(chip)->message.reported >> rule & 1U);
    core_of(chip)->message.reported |= UINT32_C(1) << rule;
    return is_first;
}

void report_register(const struct chip *chip, enum rule rule, struct stamp at, struct place place, const char *format,
                     ...)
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
    const size_t used = strlen(finding.message);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(finding.message + used, sizeof finding.message - used, format, arguments);
    va_end(arguments);
    finding_send(chip->surroundings, &finding);
}

void report_bad_page(const struct chip *chip)
{
    const struct register_table *table = &chip->type->registers;
    char pages[64] = "";
    for (size_t i = 1; i < table->page_count; i++) {
        const char *separator = i + 1 < table->page_count ? ", " : " or ";
        text_append(pages, sizeof pages, "%s%02Xh", i > 1 ? separator : "", table->pages[i].number);
    }
    report_register(
        chip, RULE_BAD_PAGE, core_of(chip)->message.stamp, (struct place){PAGE_COMMON, REGISTER_PAGE_SELECT},
        "selects page %02Xh, which does not exist, so what follows is dropped: choose %s", core_of(chip)->page, pages);
}

void report_unlatched(const struct chip *chip, struct place first, const uint8_t *latched, size_t count,
                      const char *effect)
{
    for (size_t i = 0; i < count; i++) {
        const struct place place = {first.page, (uint8_t)(first.reg + i)};
        if (registers_of(chip, place.page)[place.reg] != latched[i]) {
            report_register(chip, RULE_UPDATE_MISSING, stamp_of(chip, place.page, place.reg), place,
                            "is only staged, so %s", effect);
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
