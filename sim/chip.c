#include "sim/chip.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

const char *control_pin_name(enum control_pin pin)
{
    static const char *const names[CONTROL_PIN_COUNT] = {"SDB", "IICRST", "INTB", "SYNC"};
    return names[pin];
}

enum control_pin control_pin_named(const char *name)
{
    enum control_pin pin = PIN_SDB;
    while (pin < CONTROL_PIN_COUNT && !text_equal_nocase(name, control_pin_name(pin))) {
        pin++;
    }
    return pin;
}

uint32_t chip_full_level(const struct chip_setup *setup)
{
    const struct electrical_data *data = &setup->type->electrical;
    if (!data->default_rext_ohms) {
        return data->full_level_na;
    }
    return (uint32_t)scale_nearest(data->full_level_na, data->default_rext_ohms, setup->rext_ohms);
}

uint32_t chip_headroom_mv(const struct chip_type *type, uint32_t rext_ohms)
{
    const struct electrical_data *data = &type->electrical;
    const uint32_t less_ohms = rext_ohms < data->default_rext_ohms ? data->default_rext_ohms - rext_ohms : 0;
    return data->headroom_mv + (less_ohms ? (uint32_t)scale_nearest(data->headroom_slope_mv, less_ohms, rext_ohms) : 0);
}

uint32_t nanoamps_of(uint64_t femtoamps)
{
    const uint64_t nanoamps = (femtoamps + FEMTOAMPS_PER_NANOAMP / 2) / FEMTOAMPS_PER_NANOAMP;
    return (uint32_t)(nanoamps ? nanoamps : femtoamps > 0);
}

struct finding chip_finding(const struct chip *chip, enum rule rule, struct stamp at, uint32_t subject)
{
    return (struct finding){.rule = rule,
                            .time = at.time,
                            .line = at.line,
                            .address = chip->setup->address,
                            .chip_title = chip->type->title,
                            .page = NO_REGISTER,
                            .reg = NO_REGISTER,
                            .subject = subject};
}

void finding_send(const struct surroundings *surroundings, const struct finding *finding)
{
    if (surroundings->findings.take) {
        surroundings->findings.take(surroundings->findings.context, finding);
    }
}

void chip_report(const struct chip *chip, enum rule rule, struct stamp at, uint32_t subject, const char *format, ...)
{
    struct finding finding = chip_finding(chip, rule, at, subject);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(finding.message, sizeof finding.message, format, arguments);
    va_end(arguments);
    finding_send(chip->surroundings, &finding);
}

/* An order code ends in the package, the temperature grade and perhaps the packing: "-QFLS4-TR". */
static bool is_order_suffix(const char *text)
{
    const char *grade = text + 1 + strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    return grade > text + 1 && *grade >= '0' && *grade <= '9' && (!grade[1] || text_equal_nocase(grade + 1, "-TR"));
}

/* The short name is the last run of digits, and any letter after it. */
static bool is_name_of(const char *full, const char *name)
{
    const char *number = full + strlen(full);
    while (number > full && number[-1] > '9') {
        number--;
    }
    while (number > full && number[-1] <= '9') {
        number--;
    }
    const char *rest = text_after_nocase(name, full);
    rest = rest ? rest : text_after_nocase(name, number);
    return rest && (!*rest || (*rest == '-' && is_order_suffix(rest)));
}

const struct chip_type *catalogue_find(const struct catalogue *catalogue, const char *name)
{
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct chip_type *type = catalogue->types[i];
        if (is_name_of(type->name, name) || (type->alias && is_name_of(type->alias, name))) {
            return type;
        }
    }
    return NULL;
}

bool chip_takes_address(const struct chip_type *type, uint8_t address)
{
    return memchr(type->addresses, address, type->address_count) != NULL;
}

enum register_role why_link_role(const struct chip_type *type, const struct why_link *link)
{
    const struct register_range *range =
        link->reg == NO_REGISTER ? NULL : register_find(&type->registers, why_link_page(link), (uint8_t)link->reg);
    return range ? range->role : ROLE_CONTROL;
}
