#include "sim/registers.h"

#include "sim/units.h"

#include <string.h>

bool register_range_is_on(const struct register_range *range, uint8_t page)
{
    return page == range->page || (page > range->page && page <= range->last_page);
}

const struct register_range *register_find(const struct register_table *table, uint8_t page, uint8_t reg)
{
    for (size_t i = 0; i < table->range_count; i++) {
        const struct register_range *range = &table->ranges[i];
        if (reg >= range->first && reg <= range->last &&
            (range->page == PAGE_COMMON || register_range_is_on(range, page))) {
            return range;
        }
    }
    return NULL;
}

const struct register_page *register_page_find(const struct register_table *table, uint8_t page)
{
    for (size_t i = 0; i < table->page_count; i++) {
        if (table->pages[i].number == page) {
            return &table->pages[i];
        }
    }
    return NULL;
}

uint8_t field_code(const struct register_field *field, uint8_t value)
{
    return (uint8_t)((unsigned)value >> field->shift & ((1U << field->width) - 1));
}

/* NULL past the last label. */
static const char *nth_label(const char *labels, unsigned index)
{
    for (; labels && index > 0; index--) {
        labels = strchr(labels, '|');
        labels = labels ? labels + 1 : NULL;
    }
    return labels;
}

bool field_is_reserved(const struct register_field *field, uint8_t value)
{
    if (!field->if_reserved) {
        return false;
    }
    const char *label = nth_label(field->labels, field_code(field, value));
    return !label || *label == '|';
}

void field_describe(const struct register_field *field, uint8_t value, char *text, size_t size)
{
    const unsigned code = field_code(field, value);
    const unsigned number = code == 0 && field->zero_is_full ? 1U << field->width : code;
    const char *label = nth_label(field->labels, code);
    text_append(text, size, "%s=", field->name);
    if (field_is_reserved(field, value)) {
        text_append(text, size, "%u(reserved)", code);
    } else if (label) {
        text_append(text, size, "%.*s", (int)strcspn(label, "|"), label);
    } else if (field->step) {
        text_append(text, size, "%s", quantity_exact(QUANTITY_TIME, number * field->step).text);
    } else {
        text_append(text, size, "%u", number);
    }
}

void register_describe(const struct register_range *range, uint8_t value, char *text, size_t size)
{
    for (const struct register_field *field = range->fields; field && field->name; field++) {
        text_append(text, size, "%s", field == range->fields ? "" : " ");
        field_describe(field, value, text, size);
    }
}
