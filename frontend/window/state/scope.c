#include "frontend/window/state/scope.h"

#include "sim/wire/synthesis.h"

#include <string.h>

static const enum control_pin shown_pins[] = {PIN_SDB, PIN_INTB};

size_t scope_column(const struct scope *scope, sim_time time)
{
    return scale_down(earlier(later(time, scope->from) - scope->from, scope->span), scope->columns, scope->span);
}

/* Draws the level that the lane has held until `time`. */
static void close_level(struct scope *scope, size_t lane, sim_time time)
{
    const struct held_level held = scope->held[lane];
    if (time > later(held.since, scope->from)) {
        const size_t last = earlier(scope_column(scope, time), scope->columns - 1);
        for (size_t column = scope_column(scope, held.since); column <= last; column++) {
            scope->lanes[lane].levels[column] |= (uint8_t)(1U << held.level);
        }
    }
}

static void set_level(struct scope *scope, size_t lane, sim_time time, enum pin_level level)
{
    if (level != scope->held[lane].level) {
        close_level(scope, lane, time);
        scope->held[lane] = (struct held_level){time, level};
    }
}

static void take_span(struct observer *observer, const struct sim *sim, sim_time until)
{
    struct scope *scope = observer->context;
    const struct chip *chip = sim_chip(sim, scope->chip);
    size_t lane = FIRST_CHIP_LANE;
    for (size_t i = 0; i < COUNT_OF(shown_pins); i++) {
        if (chip_has_pin(chip->type, shown_pins[i])) {
            set_level(scope, lane++, sim_now(sim), chip_control_level(chip, shown_pins[i]));
        }
    }
    for (sim_time time = sim_now(sim); time < until;) {
        enum pin_level levels[CHIP_MAX_PINS];
        const sim_time next = chip_matrix_levels(chip, time, levels);
        for (size_t pin = 0; pin < chip->type->matrix_pin_count; pin++) {
            set_level(scope, lane + pin, time, levels[pin]);
        }
        time = next;
    }
}

static void take_symbol(struct observer *observer, const struct sim *sim, const struct bus_symbol *symbol)
{
    (void)sim;
    struct scope *scope = observer->context;
    struct bus_edge edges[SYMBOL_MAX_EDGES];
    const size_t count = symbol->start < scope->from + scope->span ? bus_symbol_edges(symbol, edges) : 0;
    for (size_t i = 0; i < count; i++) {
        set_level(scope, edges[i].line == LINE_SCL ? LANE_SCL : LANE_SDA, edges[i].time,
                  edges[i].is_high ? PIN_HIGH : PIN_LOW);
    }
    if (count > 0 && symbol->end > scope->from && scope->symbol_count < SCOPE_MAX_SYMBOLS) {
        scope->symbols[scope->symbol_count++] = *symbol;
    }
}

static char *add_lane(struct scope *scope)
{
    struct scope_lane *lane = &scope->lanes[scope->lane_count];
    memset(lane->levels, 0, scope->columns);
    scope->held[scope->lane_count] =
        (struct held_level){scope->lane_count < FIRST_CHIP_LANE ? 0 : scope->from, PIN_HIGH};
    scope->lane_count++;
    return lane->name;
}

void scope_capture(struct scope *scope, struct playhead *playhead)
{
    const struct chip_type *type = playhead->history->board->chips[scope->chip].type;
    scope->lane_count = 0;
    scope->symbol_count = 0;
    text_copy(add_lane(scope), PIN_NAME_SIZE, "SCL");
    text_copy(add_lane(scope), PIN_NAME_SIZE, "SDA");
    for (size_t i = 0; i < COUNT_OF(shown_pins); i++) {
        if (chip_has_pin(type, shown_pins[i])) {
            text_copy(add_lane(scope), PIN_NAME_SIZE, control_pin_name(shown_pins[i]));
        }
    }
    scope->first_matrix_lane = scope->lane_count;
    for (uint8_t pin = 0; pin < type->matrix_pin_count; pin++) {
        type->matrix_pin_name(type, pin, add_lane(scope));
    }

    const sim_time until = scope->from + scope->span;
    struct observer probe = {.context = scope,
                             .wake_at = TIME_NEVER,
                             .span_from = scope->from,
                             .span_until = until,
                             .span = take_span,
                             .symbol = take_symbol};
    playhead_seek(playhead, scope->from);
    playhead_look_ahead(playhead, until, &probe);
    for (size_t lane = 0; lane < scope->lane_count; lane++) {
        close_level(scope, lane, until);
    }
}
