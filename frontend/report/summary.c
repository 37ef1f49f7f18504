#include "frontend/report/summary.h"

#include "frontend/cli/help.h"
#include "traces/io/safe_text.h"

#include <inttypes.h>
#include <math.h>

#define VALUE_COLUMN 26

static const struct figure_info figures[FIGURE_COUNT] = {
    [FIGURE_TRANSFERS] = {"transfers", "transfers", "transfers", UNIT_COUNT},
    [FIGURE_BYTES] = {"bytes", "bytes", "bytes", UNIT_COUNT},
    [FIGURE_BUS_LOAD] = {"bus-load", "bus_load_percent", "bus load", UNIT_PERCENT},
    [FIGURE_BUSY_STRETCH] = {"busy-stretch", "busy_stretch_ns", "longest busy stretch", UNIT_NANOSECONDS},
    [FIGURE_UPDATES] = {"updates", "updates", "picture updates", UNIT_COUNT},
    [FIGURE_UPDATE_RATE] = {"update-rate", "updates_per_second", "update rate", UNIT_PER_SECOND},
    [FIGURE_TRANSFERS_PER_UPDATE] = {"transfers-per-update", "transfers_per_update", "transfers per update",
                                     UNIT_RATIO},
    [FIGURE_UNCHANGED] = {"unchanged", "unchanged_percent", "unchanged writes", UNIT_PERCENT},
    [FIGURE_SUPPLY] = {"supply", "supply_ua", "supply current", UNIT_MICROAMPS},
    [FIGURE_PEAK_SUPPLY] = {"peak-supply", "peak_supply_ua", "peak supply current", UNIT_MICROAMPS},
    [FIGURE_DISSIPATION] = {"dissipation", "dissipation_mw", "dissipation", UNIT_MILLIWATTS},
    [FIGURE_BUS_CLOCK] = {"bus-clock", "bus_clock_hz", "bus clock", UNIT_HERTZ},
    [FIGURE_LIT] = {"lit", "lit_leds", "LEDs ever lit", UNIT_COUNT},
};

const struct figure_info *figure_info(enum figure figure)
{
    return &figures[figure];
}

static double ratio(uint64_t part, uint64_t whole, double scale)
{
    return whole ? (double)part * scale / (double)whole : 0;
}

size_t count_fitted_leds(const struct sim *sim, size_t chip)
{
    const struct board *board = sim_board(sim);
    size_t count = 0;
    for (size_t i = 0; i < board->led_count; i++) {
        count += board->leds[i].chip == chip;
    }
    return count;
}

double figure_value(const struct sim *sim, size_t chip, enum figure figure)
{
    const struct chip_figures counts = sim_figures(sim, chip);
    const sim_time length = sim_now(sim) - sim_figures_from(sim);
    const double values[FIGURE_COUNT] = {
        [FIGURE_TRANSFERS] = (double)counts.transfers,
        [FIGURE_BYTES] = (double)counts.bytes,
        [FIGURE_BUS_LOAD] = ratio(counts.busy, length, 100),
        [FIGURE_BUSY_STRETCH] = (double)counts.longest_stretch,
        [FIGURE_UPDATES] = (double)counts.picture_updates,
        [FIGURE_UPDATE_RATE] = ratio(counts.picture_updates, length, SECOND),
        [FIGURE_TRANSFERS_PER_UPDATE] = ratio(counts.transfers, counts.picture_updates ? counts.picture_updates : 1, 1),
        [FIGURE_UNCHANGED] = ratio(counts.unchanged_bytes, counts.stored_bytes, 100),
        [FIGURE_SUPPLY] = (double)counts.highest.mean_na / 1000,
        [FIGURE_PEAK_SUPPLY] = (double)counts.highest.peak_na / 1000,
        [FIGURE_DISSIPATION] = sim_board(sim)->supply_mv ? (double)counts.highest.microwatts / 1000 : (double)NAN,
        [FIGURE_BUS_CLOCK] = counts.fastest_clock_hz ? (double)counts.fastest_clock_hz : (double)NAN,
        [FIGURE_LIT] = counts.lit_leds,
    };
    return values[figure];
}

struct quantity_text figure_text(enum figure figure, double value)
{
    static const char *const suffixes[] = {
        [UNIT_RATIO] = "", [UNIT_PER_SECOND] = "/s", [UNIT_PERCENT] = "%", [UNIT_MILLIWATTS] = "mW"};
    struct quantity_text result = {""};
    switch (figures[figure].unit) {
    case UNIT_NANOSECONDS:
        return quantity_rounded(QUANTITY_TIME, (uint64_t)value);
    case UNIT_HERTZ:
        return quantity_rounded(QUANTITY_FREQUENCY, (uint64_t)value);
    case UNIT_MICROAMPS:
        return quantity_rounded(QUANTITY_CURRENT, (uint64_t)llround(value * 1000));
    case UNIT_COUNT:
        text_append(result.text, sizeof result.text, "%.15g", value);
        return result;
    default:
        text_append(result.text, sizeof result.text, value >= 1000 ? "%.0f%s" : "%.4g%s", value,
                    suffixes[figures[figure].unit]);
        return result;
    }
}

static bool parse_quantity(enum quantity quantity, double per_unit, const char *text, double *value,
                           struct error *error)
{
    uint64_t amount = 0;
    const bool is_good = quantity_parse(quantity, text, &amount, error);
    *value = (double)amount / per_unit;
    return is_good;
}

bool figure_parse(enum figure figure, const char *text, double *value, struct error *error)
{
    struct decimal_number number;
    const char *rest = decimal_read(text, ".", &number);
    const char *unit = number.has_digits ? rest : NULL;
    *value = (double)number.whole + (double)number.fraction / (double)number.fraction_size;
    switch (figures[figure].unit) {
    case UNIT_PERCENT:
        return parse_quantity(QUANTITY_SHARE, 10000, text, value, error);
    case UNIT_NANOSECONDS:
        return parse_quantity(QUANTITY_TIME, 1, text, value, error);
    case UNIT_HERTZ:
        return parse_quantity(QUANTITY_FREQUENCY, 1, text, value, error);
    case UNIT_MICROAMPS:
        return parse_quantity(QUANTITY_CURRENT, 1000, text, value, error);
    case UNIT_MILLIWATTS:
        *value *= unit && text_equal_nocase(unit, "W") ? 1000 : 1;
        return (unit && (text_equal_nocase(unit, "W") || text_equal_nocase(unit, "mW"))) ||
               fail(error, "'%.40s' is not a power: write it like 500mW or 0.5W", text);
    case UNIT_PER_SECOND:
        return (unit && (!*unit || text_equal_nocase(unit, "/s") || text_equal_nocase(unit, "Hz"))) ||
               fail(error, "'%.40s' is not a rate: write it like 30/s", text);
    default:
        return (unit && !*unit) || fail(error, "'%.40s' is not a number", text);
    }
}

static void print_row(FILE *file, const char *title, const char *value)
{
    char label[VALUE_COLUMN] = "";
    text_append(label, sizeof label, "    %s", title);
    print_hanging(file, label, VALUE_COLUMN, value);
}

static void print_chip(FILE *file, const struct sim *sim, size_t chip)
{
    const struct chip_setup *setup = &sim_board(sim)->chips[chip];
    (void)fprintf(file, "  0x%02X %s\n", setup->address, setup->type->title);
    for (enum figure figure = 0; figure < FIGURE_COUNT; figure++) {
        const double value = figure_value(sim, chip, figure);
        if (!isnan(value)) {
            struct quantity_text shown = figure_text(figure, value);
            if (figure == FIGURE_LIT) {
                text_append(shown.text, sizeof shown.text, " of %zu", count_fitted_leds(sim, chip));
            }
            print_row(file, figures[figure].title, shown.text);
        }
    }
    char names[2048] = "";
    const struct assumption *assumption;
    bool relied_on = false;
    for (size_t i = 0; (assumption = sim_assumption(sim, chip, i, &relied_on)); i++) {
        if (relied_on) {
            text_append(names, sizeof names, "%s%s", *names ? ", " : "", assumption->name);
        }
    }
    print_row(file, "assumptions used", *names ? names : "none");
}

void print_summary(FILE *file, const struct sim *sim, const char *input_name)
{
    const sim_time from = sim_figures_from(sim);
    write_terminal_text(file, input_name);
    (void)fprintf(file, ": summary of %s", quantity_rounded(QUANTITY_TIME, sim_now(sim) - from).text);
    if (from) {
        (void)fprintf(file, " from %s on", quantity_rounded(QUANTITY_TIME, from).text);
    }
    const uint64_t foreign = sim_foreign_transfers(sim);
    if (foreign) {
        (void)fprintf(file, ", without %" PRIu64 " transfer%s that reached no chip", foreign, foreign == 1 ? "" : "s");
    }
    (void)fputc('\n', file);
    for (size_t chip = 0; chip < sim_board(sim)->chip_count; chip++) {
        print_chip(file, sim, chip);
    }
}
