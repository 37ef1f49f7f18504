/* What keeps an LED of the IS31FL3733's family dark, and what the vendor advises its drivers. */
#include "chips/is31fl373x/is31fl373x.h"

#define FASTEST_FREQUENCY 2 /* the code of PFS */

const struct advice is31fl373x_advice[] = {
    [ADVICE_BREATH_ORDER] =
        {.text = "takes over new breath times before B_EN was cleared and set, so a real chip's first loop may start "
                 "in the wrong place: write 02h to 0Dh, clear B_EN, set it, and then write 0Eh",
         .source = "datasheet, the flow chart 'Enable Auto Breath Mode'"},
    [ADVICE_FOUR_BITS] =
        {.text = " only some of its four on/off bits. The model lets each cell obey its own: set or clear all four",
         .source = "datasheet, Table 7"},
    [ADVICE_FOUR_MODES] =
        {.text =
             " different modes in its four cells. The model lets each cell obey its own: write the same to all four",
         .source = "datasheet, Table 11"},
    [ADVICE_FREQUENCY_BITS] = {.text = " and nothing here: leave them 0, or give --chip the part that is fitted",
                               .source = "datasheet, Table 13",
                               .is_about_other_part = true},
};

bool is31fl373x_will_light(const struct chip *chip, uint16_t channel)
{
    if (!breath_is_on(chip) || !function_register(chip, GLOBAL_CURRENT)) {
        return false;
    }
    const struct cells cells = cells_of(chip, channel);
    for (size_t i = 0; i < cells.count; i++) {
        const struct breath *engine = engine_of(chip, cells.addresses[i]);
        if (engine && cell_is_on(chip, cells.addresses[i]) && breath_will_light(engine, breath_now(chip))) {
            return true;
        }
    }
    return false;
}

bool is31fl373x_shows_noise(const struct chip *chip, uint16_t channel, struct place *source)
{
    const struct cells cells = cells_of(chip, channel);
    for (size_t i = 0; i < cells.count && function_register(chip, GLOBAL_CURRENT); i++) {
        const uint8_t cell = cells.addresses[i];
        if (memory_of(chip, PWM_PAGE)->noise[cell] && cell_is_on(chip, cell) && !engine_of(chip, cell)) {
            *source = (struct place){PWM_PAGE, cell};
            return true;
        }
    }
    return false;
}

/* A bit for each engine that a cell which is switched on follows. */
static unsigned engines_in_use(const struct chip *chip)
{
    unsigned modes = 0;
    for (unsigned cell = 0; breath_is_on(chip) && cell < CELL_COUNT; cell++) {
        const unsigned mode = registers_of(chip, MODE_PAGE)[cell] & 3U;
        if (mode && cell_is_on(chip, cell) && channel_of_cell(chip->type->variant, cell) != NO_LED) {
            modes |= 1U << mode;
        }
    }
    return modes >> 1;
}

/* The note under the 3733B's Table 16. */
void is31fl373x_check_rests(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    const struct is31fl373x_part *part = chip->type->variant;
    const unsigned engines =
        part->needs_rest_when_fast && frequency_code(chip) == FASTEST_FREQUENCY ? engines_in_use(chip) : 0;
    for (size_t i = 0; engines >> i; i++) {
        const struct place place = {FUNCTION_PAGE, (uint8_t)(ENGINES + i * ENGINE_REGISTERS + 1)};
        if ((engines >> i & 1U) && self->engines[i].durations[PHASE_DARK] == 0) {
            report_register(
                chip, RULE_RESERVED_VALUE, stamp_of(chip, FUNCTION_PAGE, CONFIGURATION), place,
                "has T4=0, which the datasheet forbids at 26.7kHz. The model breathes with no rest: use 1 or more");
        }
    }
}

bool is31fl373x_is_breathing(const struct chip *chip)
{
    return engines_in_use(chip);
}

static void advise_on_cell(const struct chip *chip, unsigned number, struct place place, uint16_t channel)
{
    char detail[32] = "";
    text_append(detail, sizeof detail, "gives %s", chip->setup->channels[channel].name);
    advise(chip, number, stamp_at(chip, place), place, detail);
}

static void review_cells(const struct chip *chip, uint16_t channel)
{
    const struct cells cells = cells_of(chip, channel);
    const uint8_t *modes = registers_of(chip, MODE_PAGE);
    for (size_t i = 1; i < cells.count; i++) {
        /* Blame the cell that is set, since the other may never have been written. */
        const uint8_t first = cells.addresses[0];
        const uint8_t other = cells.addresses[i];
        if (cell_is_on(chip, first) != cell_is_on(chip, other)) {
            const uint8_t cell = cell_is_on(chip, first) ? first : other;
            advise_on_cell(chip, ADVICE_FOUR_BITS, (struct place){CONTROL_PAGE, ON_BITS + cell / 8}, channel);
        }
        if ((modes[first] ^ modes[other]) & 3) {
            advise_on_cell(chip, ADVICE_FOUR_MODES, (struct place){MODE_PAGE, modes[first] & 3 ? first : other},
                           channel);
        }
    }
}

void is31fl373x_review(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    is31fl373x_check_rests(chip);
    if (self->were_taken_early && is31fl373x_is_breathing(chip)) {
        advise(chip, ADVICE_BREATH_ORDER, stamp_of(chip, FUNCTION_PAGE, TIME_UPDATE),
               (struct place){FUNCTION_PAGE, TIME_UPDATE}, "");
    }
    for (uint16_t channel = 0; has_four_cells(chip->type) && channel < chip->type->channel_count; channel++) {
        if (is_fitted(chip, channel)) {
            review_cells(chip, channel);
        }
    }
}

bool is31fl373x_is_unused(const struct chip *chip, uint8_t reg)
{
    return reg >= ENGINES && reg < TIME_UPDATE && !breath_is_on(chip);
}

static void explain_cell(const struct chip *chip, uint8_t cell, struct why_chain *chain)
{
    const struct breath *engine = engine_of(chip, cell);
    const struct place mode_place = {MODE_PAGE, cell};
    const unsigned mode = registers_of(chip, MODE_PAGE)[cell] & 3U;
    why_on_bit(chip, chain, "on/off bit", (struct place){CONTROL_PAGE, ON_BITS}, cell);
    if (engine) {
        const uint32_t steps = breath_at(engine, BREATH_CURVE, breath_now(chip)).level;
        why_blocks_if(why_register(chip, chain, "breath", mode_place, "ABM-%u, %s: %u/256", mode,
                                   breath_describe(engine, breath_now(chip)), (unsigned)steps),
                      steps == 0, "%s, or write 0 to %02Xh on page 2 for PWM",
                      breath_will_light(engine, breath_now(chip)) ? "wait for the next rise"
                                                                  : "restart it with 00h to 0Eh",
                      cell);
        return;
    }
    struct why_link *link = why_byte(chip, chain, "PWM", (struct place){PWM_PAGE, cell});
    why_blocks_if(link, link->blocks && mode, "it is set to ABM-%u, but breath is off: set B_EN (D1 of 00h on page 3)",
                  mode);
}

struct obstacles {
    size_t count;
    sim_time newest; /* the last write among them, or 0 */
};

static struct obstacles obstacles_among(const struct why_link *link, const struct why_link *end)
{
    struct obstacles obstacles = {0, 0};
    for (; link < end; link++) {
        obstacles.count += link->blocks;
        if (link->blocks && link->written.time != TIME_NEVER) {
            obstacles.newest = later(obstacles.newest, link->written.time);
        }
    }
    return obstacles;
}

/* One cell is enough to light an LED, so only the one closest to light is blamed; of equals, the last written. */
static void explain_cells(const struct chip *chip, struct cells cells, struct why_chain *chain)
{
    const size_t first_link = chain->count;
    struct obstacles least = {SIZE_MAX, 0};
    size_t blamed_from = 0;
    size_t blamed_until = 0;
    for (size_t i = 0; i < cells.count; i++) {
        const size_t from = chain->count;
        explain_cell(chip, cells.addresses[i], chain);
        const struct obstacles own = obstacles_among(chain->links + from, chain->links + chain->count);
        if (own.count < least.count || (own.count == least.count && own.newest > least.newest)) {
            least = own;
            blamed_from = from;
            blamed_until = chain->count;
        }
    }
    for (size_t i = first_link; i < chain->count; i++) {
        chain->links[i].blocks &= i >= blamed_from && i < blamed_until;
    }
}

void is31fl373x_explain(const struct chip *chip, uint16_t channel, struct why_chain *chain)
{
    const struct place configuration = {FUNCTION_PAGE, CONFIGURATION};
    why_shutdown(chip, chain, configuration, "set SSD (D0 of 00h on page 3)");
    grid_explain_clock(chip, chain, configuration);
    const struct cells cells = cells_of(chip, channel);
    explain_cells(chip, cells, chain);
    bool is_idle = breath_is_on(chip);
    for (size_t i = 0; i < cells.count; i++) {
        is_idle &= !engine_of(chip, cells.addresses[i]);
    }
    if (is_idle) {
        why_register(chip, chain, "breath", (struct place){MODE_PAGE, cells.addresses[0]},
                     "enabled, but idle here: this LED is in PWM mode");
    }
    why_byte(chip, chain, "global current", (struct place){FUNCTION_PAGE, GLOBAL_CURRENT});
}

void is31fl373x_finish(const struct chip *chip)
{
    const struct is31fl373x *self = chip->state;
    if (breath_is_on(chip)) {
        report_unlatched(chip, (struct place){FUNCTION_PAGE, ENGINES}, self->latched, sizeof self->latched,
                         "breath runs with the old setting: write 00h to 0Eh after it");
    }
}
