/* A random program leaves the model in the same state however it gets there. The yardstick is plain events with
 * nobody watching, where bursts are stored in bulk and a wait is one jump. */
#include "tests/reference/player.h"
#include "tests/support/runner.h"

#include <inttypes.h>

#define USUAL_SEEDS 12
/* Looking at every register is slow, and a wrong one stays wrong for a while. */
#define STEPS_PER_REGISTER_CHECK 16

enum way { PLAIN, EDGES, CUT_WAITS, OBSERVED, WAY_COUNT };

static const char *const way_names[] = {"plain", "as edges", "with its waits cut", "with an observer"};

struct race {
    struct program program;
    size_t step;
    enum way way; /* the one being compared */
    struct player players[WAY_COUNT];
    struct observer observer;
    uint64_t spans;
    uint64_t lit_steps;
    uint64_t lit_exposures;
    uint64_t bursts_in_bulk;
};

static void expect_near(const struct race *race, const char *what, uint64_t plain, uint64_t other, uint64_t slack)
{
    if (later(plain, other) - earlier(plain, other) > slack) {
        ck_abort_msg("%s: %s is %" PRIu64 ", but %" PRIu64 " %s", program_place(&race->program, race->step), what,
                     plain, other, way_names[race->way]);
    }
}

static void expect_same(const struct race *race, const char *what, uint64_t plain, uint64_t other)
{
    expect_near(race, what, plain, other, 0);
}

static void compare_registers(const struct race *race, const struct chip *plain, const struct chip *other)
{
    const struct register_table *table = &plain->type->registers;
    for (const struct register_range *range = table->ranges; range < table->ranges + table->range_count; range++) {
        for (unsigned page = range->page; page <= later(range->page, range->last_page); page++) {
            for (unsigned reg = range->first; reg <= range->last; reg++) {
                const struct register_byte a = chip_peek(plain, (uint8_t)page, (uint8_t)reg);
                const struct register_byte b = chip_peek(other, (uint8_t)page, (uint8_t)reg);
                expect_same(race, range->name, a.value, b.value);
                expect_same(race, "whether a register is undefined", a.is_undefined, b.is_undefined);
                expect_same(race, "when a register was written", a.written.time, b.written.time);
            }
        }
    }
}

/* The slot under way shows the data that it took as it started, which the registers may no longer hold. */
static void compare_latched_slot(const struct race *race, const struct chip *plain, const struct chip *other)
{
    const struct chip_ops *ops = plain->type->ops;
    const sim_time now = sim_now(race->players[PLAIN].sim);
    const struct scan_position position = chip_scan_position(plain);
    expect_same(race, "the slot", position.slot, chip_scan_position(other).slot);
    expect_same(race, "the slot's end", position.end, chip_scan_position(other).end);
    expect_same(race, "the next change", ops->next_change(plain), ops->next_change(other));

    const sim_time until = earlier(earlier(position.end, now + 10 * MILLISECOND), ops->next_change(plain));
    enum pin_level pins[2][CHIP_MAX_PINS] = {{PIN_LOW}};
    for (sim_time time = now; time < until;) {
        const sim_time next = chip_matrix_levels(plain, time, pins[0]);
        expect_same(race, "the next edge", next, chip_matrix_levels(other, time, pins[1]));
        expect_same(race, "the count of unlike pin states", 0, memcmp(pins[0], pins[1], sizeof pins[0]) != 0);
        time = next;
    }
    uint64_t light[2][CHIP_MAX_CHANNELS] = {{0}};
    ops->expose(plain, until, SECOND, light[0]);
    ops->expose(other, until, SECOND, light[1]);
    for (uint16_t i = 0; i < plain->type->channel_count; i++) {
        expect_same(race, "the light left in the slot", light[0][i], light[1][i]);
    }
}

static void compare_chip(const struct race *race, const struct chip *plain, const struct chip *other)
{
    const struct chip_status a = chip_status(plain);
    const struct chip_status b = chip_status(other);
    expect_same(race, "whether it runs", a.is_running, b.is_running);
    expect_same(race, "the page", a.cursor.page, b.cursor.page);
    expect_same(race, "the pointer", a.cursor.reg, b.cursor.reg);
    expect_same(race, "the count of stored bytes", a.stored_bytes, b.stored_bytes);
    expect_same(race, "the count of unchanged bytes", a.unchanged_bytes, b.unchanged_bytes);
    if (chip_has_pin(plain->type, PIN_INTB)) {
        expect_same(race, "INTB", chip_control_level(plain, PIN_INTB), chip_control_level(other, PIN_INTB));
    }
    compare_latched_slot(race, plain, other);
    if ((race->program.step_count - 1 - race->step) % STEPS_PER_REGISTER_CHECK == 0) {
        compare_registers(race, plain, other);
    }
}

/* What can be seen of a player after a step. */
struct sight {
    struct reply reply;
    uint32_t levels[MOST_CHIPS * MOST_LEDS];
    uint32_t exposure[MOST_CHIPS * MOST_LEDS];
};

static void play(struct player *player, const struct step *step, sim_time start, struct sight *sight)
{
    *sight = (struct sight){.reply = player_play(player, step, start)};
    sim_levels(player->sim, sight->levels);
    player_take_exposure(player, sight->exposure);
}

static void compare_sights(const struct race *race, const struct sight *plain, const struct sight *other)
{
    expect_same(race, "the acknowledgement", plain->reply.was_taken, other->reply.was_taken);
    for (unsigned i = 0; i < race->program.steps[race->step].read_count; i++) {
        expect_same(race, "a byte read", plain->reply.reads[i], other->reply.reads[i]);
    }
    for (size_t led = 0; led < race->players[PLAIN].board->led_count; led++) {
        expect_same(race, "a level", plain->levels[led], other->levels[led]);
        /* Each piece of an exposure is rounded to a femtoamp, which can tip the sum to the next nanoamp. */
        expect_near(race, "an exposure", plain->exposure[led], other->exposure[led], 1);
    }
}

static void race_step(struct race *race, const struct step *step)
{
    static const uint32_t dark[MOST_CHIPS * MOST_LEDS];
    struct player *plain = &race->players[PLAIN];
    const sim_time start = player_aim(plain, step);
    const bool is_bulk = step->write_count > 16 && !plain->is_exposing;
    struct sight expected;
    play(plain, step, start, &expected);
    const bool is_lit = memcmp(expected.levels, dark, sizeof dark) != 0;
    race->lit_steps += is_lit;
    race->bursts_in_bulk += is_lit && is_bulk;
    race->lit_exposures += memcmp(expected.exposure, dark, sizeof dark) != 0;

    race->observer.span_from = sim_now(race->players[OBSERVED].sim);
    race->observer.span_until = step->kind == STEP_BLIND_WAIT ? start + SECOND : TIME_NEVER;
    for (race->way = PLAIN + 1; race->way < WAY_COUNT; race->way++) {
        struct player *other = &race->players[race->way];
        struct sight seen;
        play(other, step, start, &seen);
        expect_same(race, "the time", sim_now(plain->sim), sim_now(other->sim));
        compare_sights(race, &expected, &seen);
        for (unsigned i = 0; i < race->program.chip_count; i++) {
            compare_chip(race, sim_chip(plain->sim, i), sim_chip(other->sim, i));
        }
    }
}

static void count_span(struct observer *observer, const struct sim *sim, sim_time until)
{
    (void)sim;
    (void)until;
    ((struct race *)observer->context)->spans++;
}

/* Only edges have setup and hold times, and a clock that must be measured. */
static uint64_t rules_broken(struct player *player)
{
    sim_finish(player->sim);
    return player->rules_broken & ~(UINT64_C(1) << RULE_BUS_TIMING | UINT64_C(1) << RULE_BUS_SPEED);
}

static void run_race(struct race *race)
{
    static const enum manner manners[WAY_COUNT] = {AS_EVENTS, AS_EDGES, WITH_WAITS_CUT, AS_EVENTS};
    for (unsigned way = 0; way < WAY_COUNT; way++) {
        player_open(&race->players[way], &race->program, manners[way]);
    }
    race->observer = (struct observer){.context = race, .wake_at = TIME_NEVER, .span = count_span};
    sim_observe(race->players[OBSERVED].sim, &race->observer);
    for (race->step = 0; race->step < race->program.step_count; race->step++) {
        race_step(race, &race->program.steps[race->step]);
    }
    const uint64_t expected = rules_broken(&race->players[PLAIN]);
    for (race->way = PLAIN; race->way < WAY_COUNT; race->way++) {
        expect_same(race, "the set of rules broken", expected, rules_broken(&race->players[race->way]));
        player_close(&race->players[race->way]);
    }
}

START_TEST(edges_cut_waits_and_observers_change_nothing)
{
    static struct race race;
    race = (struct race){0};
    for (unsigned i = 0; i < seed_count(USUAL_SEEDS); i++) {
        program_generate(&race.program, &scenarios[_i], first_seed() + i);
        run_race(&race);
    }
    ck_assert_uint_gt(race.spans, 1000);
    ck_assert_uint_gt(race.lit_steps, 100);
    ck_assert_uint_gt(race.lit_exposures, 5);
    ck_assert_uint_gt(race.bursts_in_bulk, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, edges_cut_waits_and_observers_change_nothing, scenarios);
}
