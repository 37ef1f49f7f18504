#include "frontend/report/why.h"

#include "frontend/report/transfer_log.h"
#include "sim/units.h"

#include <inttypes.h>
#include <string.h>

/* NULL if none is fitted. */
static const struct board_led *led_at(const struct sim *sim, size_t chip, uint16_t channel)
{
    const struct board *board = sim_board(sim);
    const int index = board->chips[chip].led_of[channel];
    return index == NOT_FITTED ? NULL : &board->leds[index];
}

void why_place(const struct chip_type *type, const struct why_link *link, char *text, size_t size)
{
    if (link->reg != NO_REGISTER) {
        describe_register_address(type, why_link_page(link), (uint8_t)link->reg, text, size);
    }
}

void why_origin(const struct why_link *link, char *text, size_t size)
{
    text_copy(text, size, "");
    if (link->is_undefined) {
        text_append(text, size, "never written: undefined");
    } else if (link->written.time == TIME_NEVER) {
        text_append(text, size, "%s", link->reg == NO_REGISTER ? "" : "never written");
    } else if (link->written.line) {
        text_append(text, size, "line %" PRIu32, link->written.line);
    } else {
        text_append(text, size, "at %s", quantity_exact(QUANTITY_TIME, link->written.time).text);
    }
}

static void append_causes(const struct why_chain *chain, char *text, size_t size)
{
    const char *separator = ". Cause: ";
    for (size_t i = 0; i < chain->count; i++) {
        const struct why_link *link = &chain->links[i];
        if (link->blocks) {
            text_append(text, size, "%s%s (%s)%s%s", separator, link->name, link->value, *link->fix ? ": " : "",
                        link->fix);
            separator = ". Also: ";
        }
    }
}

static bool has_undefined_link(const struct why_chain *chain)
{
    for (size_t i = 0; i < chain->count; i++) {
        if (chain->links[i].is_undefined) {
            return true;
        }
    }
    return false;
}

void why_verdict(const struct sim *sim, size_t chip, uint16_t channel, char *text, size_t size)
{
    const struct board_led *led = led_at(sim, chip, channel);
    const struct selection selection = {1, {{(uint8_t)chip, channel, sim_board(sim)->chips[chip].led_of[channel]}}};
    const uint64_t nanoamps = led ? sim_selection_level(sim, &selection) : 0;
    struct why_chain chain;
    chip_explain(sim_chip(sim, chip), channel, &chain);

    text_copy(text, size, nanoamps ? "lit at " : "dark");
    if (nanoamps) {
        text_append(text, size, "%s", quantity_rounded(QUANTITY_CURRENT, nanoamps).text);
    } else {
        append_causes(&chain, text, size);
    }
    if (sim_figures(sim, chip).bytes == 0) {
        text_append(text, size, ". Nothing has addressed this chip yet");
    } else if (has_undefined_link(&chain)) {
        text_append(text, size, ". Memory that was never written plays a part, and holds noise on a real chip");
    }
}

struct link_row {
    char place[64];
    char origin[48];
};

static int widest(int width, const char *text)
{
    const int length = (int)strlen(text);
    return length > width ? length : width;
}

static void print_links(FILE *file, const struct sim *sim, size_t chip, uint16_t channel)
{
    struct why_chain chain;
    chip_explain(sim_chip(sim, chip), channel, &chain);
    struct link_row rows[WHY_MAX_LINKS] = {0};
    int name_width = 0;
    int value_width = 0;
    int place_width = 0;
    for (size_t i = 0; i < chain.count; i++) {
        const struct why_link *link = &chain.links[i];
        why_place(sim_chip(sim, chip)->type, link, rows[i].place, sizeof rows[i].place);
        why_origin(link, rows[i].origin, sizeof rows[i].origin);
        name_width = widest(name_width, link->name);
        value_width = widest(value_width, link->value);
        place_width = widest(place_width, rows[i].place);
    }
    for (size_t i = 0; i < chain.count; i++) {
        const struct why_link *link = &chain.links[i];
        (void)fprintf(file, "  %-6s  %-*s  ", link->blocks ? "BLOCKS" : "ok", name_width, link->name);
        if (*rows[i].origin) {
            (void)fprintf(file, "%-*s  %-*s  %s\n", value_width, link->value, place_width, rows[i].place,
                          rows[i].origin);
        } else {
            (void)fprintf(file, "%s\n", link->value);
        }
    }
}

void print_why(FILE *file, const struct sim *sim, size_t chip, uint16_t channel)
{
    const struct chip_setup *setup = &sim_board(sim)->chips[chip];
    const struct board_led *led = led_at(sim, chip, channel);
    (void)fprintf(file, "%s of the %s at 0x%02X", setup->channels[channel].name, setup->type->title, setup->address);
    if (led) {
        (void)fprintf(file, " (%s, position %g,%g)", led->color.name, (double)led->x, (double)led->y);
    }
    (void)fprintf(file, ", at %s:\n", quantity_exact(QUANTITY_TIME, sim_now(sim)).text);
    print_links(file, sim, chip, channel);
    for (size_t i = 0; led && i < led->channel_count; i++) {
        if (led->channels[i] != channel) {
            (void)fprintf(file, "In parallel with %s:\n", setup->channels[led->channels[i]].name);
            print_links(file, sim, chip, led->channels[i]);
        }
    }
    char verdict[WHY_VERDICT_SIZE];
    why_verdict(sim, chip, channel, verdict, sizeof verdict);
    (void)fprintf(file, "%s is %s.\n", board_channel_label(sim_board(sim), chip, channel).text, verdict);
}
