#include "chips/catalogue.h"
#include "frontend/cli/help.h"
#include "traces/boards/board_spec.h"
#include "traces/boards/settings.h"
#include "traces/io/json_file.h"

#include <string.h>

#define TEXT_SIZE 1024

static void print_chip(const struct chip_type *type)
{
    char text[TEXT_SIZE] = "";
    text_append(text, sizeof text, "%s\nLEDs %s to %s; I2C up to %s\nAddresses:", type->summary,
                type->channel(type, 0).name, type->channel(type, type->channel_count - 1).name,
                quantity_exact(QUANTITY_FREQUENCY, type->fastest_clock_hz).text);
    for (size_t i = 0; i < type->address_count; i++) {
        text_append(text, sizeof text, " 0x%02X", type->addresses[i]);
    }
    print_hanging(stdout, type->name, 12, text);
}

static void print_field(const struct register_field *field)
{
    char label[64] = "";
    text_append(label, sizeof label, "%11sD%u", "", field->shift + field->width - 1U);
    if (field->width > 1) {
        text_append(label, sizeof label, ":D%u", field->shift);
    }
    char text[TEXT_SIZE] = "";
    text_append(text, sizeof text, "%s", field->name);
    const unsigned codes = 1U << field->width;
    for (unsigned code = 0; field->labels && code < codes; code++) {
        char meaning[96] = "";
        field_describe(field, (uint8_t)(code << field->shift), meaning, sizeof meaning);
        if (!field_is_reserved(field, (uint8_t)(code << field->shift))) {
            text_append(text, sizeof text, "%s %u%s", strchr(text, ':') ? "," : ":", code,
                        meaning + strlen(field->name));
        }
    }
    if (field->step) {
        text_append(text, sizeof text, ", in steps of %s", quantity_exact(QUANTITY_TIME, field->step).text);
    }
    if (field->zero_is_full) {
        text_append(text, sizeof text, "; 0 stands for %u", codes);
    }
    print_hanging(stdout, label, 19, text);
}

static void print_range(const struct register_range *range)
{
    static const char *const accesses[] = {
        [ACCESS_READ] = "read-only", [ACCESS_WRITE] = "write-only", [ACCESS_BOTH] = "read and write"};
    char addresses[16] = "";
    text_append(addresses, sizeof addresses, "%02Xh", range->first);
    if (range->last != range->first) {
        text_append(addresses, sizeof addresses, "-%02Xh", range->last);
    }
    (void)printf("  %-9s%s (%s, ", addresses, range->name, accesses[range->access]);
    if (range->undefined_at_power_on) {
        (void)puts("undefined at power-on)");
    } else {
        (void)printf("%02Xh at reset)\n", range->reset_value);
    }
    for (const struct register_field *field = range->fields; field && field->name; field++) {
        print_field(field);
    }
}

/* Pages that are laid out alike are shown once, under the first. */
static void print_page(const struct register_table *table, const struct register_page *page)
{
    bool has_heading = false;
    for (size_t i = 0; i < table->range_count; i++) {
        const struct register_range *range = &table->ranges[i];
        if (range->page != page->number) {
            continue;
        }
        if (!has_heading && page->number == PAGE_COMMON) {
            (void)puts(table->page_count > 1 ? "\nOn every page" : "\nRegisters");
        } else if (!has_heading && range->last_page) {
            (void)printf("\nPages %02Xh to %02Xh: %s to %s\n", page->number, range->last_page, page->name,
                         register_page_find(table, range->last_page)->name);
        } else if (!has_heading) {
            (void)printf("\nPage %02Xh: %s\n", page->number, page->name);
        }
        has_heading = true;
        print_range(range);
    }
}

static bool list_chips(const char *name, struct error *error)
{
    if (!name) {
        for (size_t i = 0; i < chip_catalogue.count; i++) {
            print_chip(chip_catalogue.types[i]);
        }
        return true;
    }
    const struct chip_type *type = chip_type_parse(&chip_catalogue, name, error);
    if (!type) {
        return false;
    }
    print_chip(type);
    for (size_t i = 0; i < type->registers.page_count; i++) {
        print_page(&type->registers, &type->registers.pages[i]);
    }
    return true;
}

static bool print_board(const char *name, struct error *error)
{
    const char *json = builtin_board_json(name, error);
    struct json_document *document = json_parse(name, json, strlen(json), error);
    struct board *board = board_create(&chip_catalogue);
    const bool is_loaded = document && board && board_add_board_spec(board, name, NULL, error);
    if (is_loaded) {
        char text[TEXT_SIZE] = "";
        text_append(text, sizeof text, "%s\n%s at",
                    cJSON_GetStringValue(cJSON_GetObjectItem(json_root(document), "description")),
                    board->chips[0].type->name);
        for (size_t i = 0; i < board->chip_count; i++) {
            text_append(text, sizeof text, " 0x%02X", board->chips[i].address);
        }
        print_hanging(stdout, name, 25, text);
    }
    board_destroy(board);
    json_destroy(document);
    return is_loaded;
}

static bool list_boards(const char *name, struct error *error)
{
    if (name) {
        const char *json = builtin_board_json(name, error);
        (void)fputs(json ? json : "", stdout);
        return json != NULL;
    }
    for (size_t i = 0; (name = builtin_board_name(i)); i++) {
        if (!print_board(name, error)) {
            return false;
        }
    }
    return true;
}

static bool list_formats(const char *name, struct error *error)
{
    if (name) {
        return fail(error, "list formats takes no name");
    }
    const char *summary;
    for (size_t i = 0; input_format_info(i, &name, &summary); i++) {
        print_hanging(stdout, name, 20, summary);
    }
    return true;
}

static bool list_rules(const char *name, struct error *error)
{
    enum rule only = RULE_COUNT;
    if (name && !rule_find(name, &only)) {
        return fail(error, "there is no rule '%.40s'", name);
    }
    for (enum rule rule = 0; rule < RULE_COUNT; rule++) {
        const struct rule_info *info = rule_info(rule);
        char label[64] = "";
        text_append(label, sizeof label, "%-20s%s", info->name, severity_name(info->severity));
        if (!name || rule == only) {
            print_hanging(stdout, label, 29, info->when);
        }
    }
    return true;
}

static void print_assumptions(const struct chip_type *type)
{
    (void)puts(type->name);
    const struct assumption *assumption;
    for (size_t i = 0; (assumption = type->ops->assumption(type, i, NULL, NULL)); i++) {
        char label[64] = "";
        text_append(label, sizeof label, "  %s", assumption->name);
        print_hanging(stdout, label, 26, assumption->text);
    }
}

static bool list_assumptions(const char *name, struct error *error)
{
    const struct chip_type *only = name ? chip_type_parse(&chip_catalogue, name, error) : NULL;
    if (only) {
        print_assumptions(only);
    }
    for (size_t i = 0; !name && i < chip_catalogue.count; i++) {
        (void)fputs(i ? "\n" : "", stdout);
        print_assumptions(chip_catalogue.types[i]);
    }
    return only || !name;
}

static int run_list(const struct arguments *arguments)
{
    static const struct {
        const char *name;
        bool (*list)(const char *name, struct error *error);
    } topics[] = {
        {"chips", list_chips}, {"boards", list_boards},           {"formats", list_formats},
        {"rules", list_rules}, {"assumptions", list_assumptions},
    };
    struct error error = {"out of memory"};
    for (size_t i = 0; i < COUNT_OF(topics); i++) {
        if (text_equal_nocase(arguments->operands[0], topics[i].name)) {
            return topics[i].list(arguments->operands[1], &error) ? STATUS_FINE : print_error(&error);
        }
    }
    tell_user("cannot list '%.40s': choose chips, boards, formats, rules or assumptions", arguments->operands[0]);
    return STATUS_ERROR;
}

const struct command list_command = {
    .name = "list",
    .operands = "chips|boards|formats|rules|assumptions [NAME]",
    .summary = "Show what is built in",
    .details = "'list chips NAME' shows that chip's registers, and 'list assumptions NAME' what is assumed of it. "
               "'list boards NAME' prints that board's file, as a start for your own.",
    .fewest_operands = 1,
    .most_operands = 2,
    .run = run_list,
};
