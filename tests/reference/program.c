#include "tests/reference/recipe.h"
#include "tests/support/runner.h"

#include <stdio.h>
#include <stdlib.h>

#define ACTIONS 80
/* No action takes more. */
#define STEPS_PER_ACTION 110

unsigned roll(struct author *author, unsigned sides)
{
    return random_below(&author->random, sides);
}

unsigned one_in(struct author *author, unsigned times, unsigned value)
{
    return roll(author, times) == 0 ? value : 0;
}

unsigned mostly_small(struct author *author, unsigned limit)
{
    return roll(author, roll(author, 6) == 0 ? limit : 2);
}

/* Spread over the eight octaves below `longest`. */
static uint64_t some_time(struct author *author, uint64_t longest)
{
    const uint64_t top = longest >> roll(author, 8);
    const uint64_t time = top - top / MILLION * roll(author, MILLION / 2);
    return time - roll(author, (unsigned)least(top / 2, MILLION));
}

static struct step *add_step(struct author *author, enum step_kind kind, uint64_t amount)
{
    struct step *step = &author->program->steps[author->program->step_count++];
    *step = (struct step){.kind = kind, .chip = author->chip, .amount = amount};
    if (roll(author, 3) == 0) {
        step->aim = roll(author, 3) == 0 ? AIM_AT_CHANGE : AIM_AT_SLOT;
        step->miss = (int)roll(author, 3) - 1;
    }
    return step;
}

static struct step *add_transfer(struct author *author, unsigned reg)
{
    struct step *step = add_step(author, STEP_TRANSFER, author->clock_hz);
    step->writes[step->write_count++] = (uint8_t)reg;
    return step;
}

void put(struct author *author, unsigned reg, unsigned value)
{
    struct step *step = add_transfer(author, reg);
    step->writes[step->write_count++] = (uint8_t)value;
}

void put_noise(struct author *author, unsigned reg, unsigned count, unsigned mask)
{
    static const unsigned extremes[] = {0x00, 0x01, 0xFF, 0xFF};
    struct step *step = add_transfer(author, reg);
    for (unsigned i = 0; i < count; i++) {
        const unsigned value = roll(author, 4) == 0 ? extremes[roll(author, 4)] : roll(author, 256);
        step->writes[step->write_count++] = (uint8_t)(value & mask);
    }
}

void put_noise_within(struct author *author, unsigned first, unsigned last)
{
    const unsigned start = first + roll(author, last - first + 1);
    put_noise(author, start, 1 + roll(author, last - start + 1), 0xFF);
}

void get(struct author *author, unsigned reg, unsigned count)
{
    add_transfer(author, reg)->read_count = count;
}

void get_at_change(struct author *author, unsigned reg, unsigned count)
{
    struct step *step = add_transfer(author, reg);
    step->read_count = count;
    step->aim = AIM_AT_CHANGE;
    step->miss = (int)roll(author, 3) - 1;
}

void stray(struct author *author)
{
    const unsigned reg = roll(author, 256);
    const unsigned count = 1 + roll(author, 40);
    if (roll(author, 2)) {
        put_noise(author, reg, count, 0xFF);
    } else {
        struct step *step = add_transfer(author, reg);
        step->write_count = roll(author, 2);
        step->read_count = count;
    }
}

void break_leds(struct author *author)
{
    const struct part *part = author->program->chips[author->chip].part;
    for (unsigned left = 1 + roll(author, 4); left > 0; left--) {
        char name[NAME_SIZE];
        const unsigned led = roll(author, part->led_count);
        if (part->led_name(part, led, name)) {
            add_step(author, STEP_FAULT, roll(author, 3))->led = led;
        }
    }
}

void idle(struct author *author, uint64_t time)
{
    add_step(author, STEP_WAIT, time)->aim = AIM_NOWHERE;
}

static void set_up_all(struct author *author)
{
    for (author->chip = 0; author->chip < author->program->chip_count; author->chip++) {
        author->program->scenario->recipe->set_up(author);
    }
}

static void pulse_pin(struct author *author, enum step_kind pin, bool level)
{
    const struct scenario *scenario = author->program->scenario;
    add_step(author, pin, level);
    if (roll(author, 2)) {
        scenario->recipe->act(author);
    } else if (roll(author, 4)) {
        idle(author, some_time(author, scenario->longest_wait));
    }
    add_step(author, pin, !level);
}

static void disturb(struct author *author)
{
    static const uint32_t clocks[] = {100000, 333333, 400000, 1000000, 1000000, 3400000};
    const unsigned choice = roll(author, 14);
    if (choice < 4) {
        pulse_pin(author, STEP_SDB, false);
    } else if (choice < 7) {
        break_leds(author);
    } else if (choice < 9) {
        author->clock_hz = clocks[roll(author, 6)];
    } else if (choice < 10 && author->program->chips[author->chip].part->has_iicrst) {
        pulse_pin(author, STEP_IICRST, true);
    } else if (choice >= 12 && author->program->scenario->recipe->has_resistor) {
        add_step(author, STEP_RESISTOR, 10000 + roll(author, 30000));
    } else if (roll(author, 6) == 0) {
        add_step(author, STEP_SDB, roll(author, 4) == 0);
        add_step(author, STEP_POWER_DIP, 0);
        for (author->chip = 0; author->chip < author->program->chip_count; author->chip++) {
            add_step(author, STEP_SDB, 1);
        }
        set_up_all(author);
    } else if (roll(author, 6) == 0) {
        add_step(author, STEP_POWER_CYCLE, 0);
        set_up_all(author);
    } else {
        stray(author);
    }
}

/* Where the second is the softer, the envelope falls between them. */
static void play_tones(struct author *author)
{
    for (unsigned i = 0; i < 2; i++) {
        add_step(author, STEP_TONE, roll(author, roll(author, 2) ? 3300 : 600));
        idle(author, some_time(author, author->program->scenario->longest_wait));
    }
}

static void add_action(struct author *author)
{
    const struct scenario *scenario = author->program->scenario;
    const unsigned choice = roll(author, 40);
    author->chip = roll(author, author->program->chip_count);
    if (choice < 5) {
        disturb(author);
    } else if (choice < 10) {
        add_step(author, STEP_EXPOSE, some_time(author, roll(author, 3) ? scenario->longest_wait : 20 * US));
    } else if (choice < 11) {
        add_step(author, STEP_CLOSE_LOOK, 1 + roll(author, 40 * US));
    } else if (choice < 18) {
        add_step(author, STEP_WAIT, roll(author, 3) ? some_time(author, scenario->longest_wait) : 0);
    } else if (choice < 20 && scenario->recipe->has_audio) {
        play_tones(author);
    } else if (choice < 25 && scenario->longest_blind_wait != 0) {
        add_step(author, STEP_BLIND_WAIT, some_time(author, scenario->longest_blind_wait));
    } else {
        scenario->recipe->act(author);
    }
}

static void choose_board(struct author *author)
{
    struct program *program = author->program;
    const struct scenario *scenario = program->scenario;
    program->chip_count = scenario->parts[1] ? 2 : 1;
    program->powers_on_with_ones = roll(author, 2);
    program->supply_mv = program->seed % 4 == 3 ? (uint16_t)(2700 + roll(author, 1200)) : 0;
    author->sync_master = roll(author, 2);
    for (unsigned i = 0; i < program->chip_count; i++) {
        struct program_chip *chip = &program->chips[i];
        chip->part = scenario->parts[i];
        chip->address = scenario->recipe->addresses[i];
        chip->ohms = scenario->recipe->has_resistor ? 10000 + roll(author, 30000) : 0;
        /* At the typical rate edges fall on whole nanoseconds, and at any other between them. Both have traps. */
        chip->rate = (program->seed + i) % 3 == 0 ? MILLION : 800000 + roll(author, 400000);
    }
}

void program_generate(struct program *program, const struct scenario *scenario, unsigned seed)
{
    struct author author = {.program = program, .random = seed, .clock_hz = 1000000};
    for (const char *letter = scenario->name; *letter; letter++) {
        roll(&author, 2);
        author.random += (uint64_t)*letter << 32;
    }
    program->scenario = scenario;
    program->seed = seed;
    program->step_count = 0;
    choose_board(&author);
    set_up_all(&author);
    for (unsigned i = 0; i < ACTIONS && program->step_count + STEPS_PER_ACTION < MOST_STEPS; i++) {
        add_action(&author);
    }
}

static unsigned from_environment(const char *name, unsigned usual)
{
    const char *text = getenv(name);
    return text ? (unsigned)strtoul(text, NULL, 10) : usual;
}

unsigned seed_count(unsigned usual)
{
    return from_environment("IS31SIM_SEEDS", usual);
}

unsigned first_seed(void)
{
    return from_environment("IS31SIM_FIRST_SEED", 0);
}

const char *program_place(const struct program *program, size_t step)
{
    static char text[100];
    snprintf(text, sizeof text, "%s, seed %u, step %zu", program->scenario->name, program->seed, step);
    return text;
}
