/* Random programs run through the stepper and the model. Every pin edge, interrupt and byte read must be the same, to
 * the nanosecond, and every level and exposure to within the model's rounding. */
#include "tests/reference/pin_log.h"
#include "tests/reference/player.h"
#include "tests/support/runner.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

#define USUAL_SEEDS 24
/* The model gives whole nanoamps, and at least one for any light. */
#define ROUNDING_NA 1.0
/* It keeps the full peak, of which a low supply allows a share, in nanoamps at the default resistor. */
#define SUPPLY_ROUNDING_NA 3.0
/* It keeps audio in microvolts, and gains in millionths: three millionths of the largest current. */
#define AUDIO_ROUNDING_NA 200.0

/* What a scenario's programs have shown. */
struct tally {
    uint64_t edges;
    uint64_t interrupts;
    uint64_t close_nanoseconds;
    uint64_t lit_exposures;
    uint64_t writes_in_exposures;
    uint64_t writes_at_slot_starts;
    uint64_t effects; /* waits in which a level changed */
    uint64_t steps_in_sync;
    uint64_t bytes_read; /* other than 0 */
    uint64_t detections;
};

struct trial {
    struct program program;
    size_t step;
    struct player player;
    struct observer observer;
    struct stepper stepper;
    struct pin_log logs[MOST_CHIPS];
    int board_leds[MOST_CHIPS][MOST_LEDS];
    uint32_t levels[MOST_CHIPS * MOST_LEDS];
    sim_time wait_starts; /* that of this step, after its aiming */
    enum gait gait;
    uint64_t exposure_time;
    double rounding_na;
    struct tally *tally;
};

#define disagree(trial, format, ...) \
    ck_abort_msg("%s: " format, program_place(&(trial)->program, (trial)->step), __VA_ARGS__)

static void note_stepper_pins(void *context, unsigned chip, uint64_t time, const char *drives)
{
    struct trial *trial = context;
    pin_log_note(&trial->logs[chip], time, drives);
}

static void compare_span(struct observer *observer, const struct sim *sim, sim_time until)
{
    struct trial *trial = observer->context;
    const bool is_close = trial->gait == GAIT_TICKS && sim_now(sim) >= trial->wait_starts;
    for (unsigned i = 0; i < trial->program.chip_count; i++) {
        struct error error;
        if (!pin_log_cross_off(&trial->logs[i], sim_chip(sim, i), sim_now(sim), until, is_close, &error)) {
            disagree(trial, "%s", error.text);
        }
    }
    trial->tally->close_nanoseconds += is_close ? until - sim_now(sim) : 0;
}

static void pair_leds(struct trial *trial, unsigned index)
{
    const struct part *part = trial->program.chips[index].part;
    const struct chip_setup *setup = &trial->player.board->chips[index];
    unsigned paired = 0;
    for (unsigned led = 0; led < part->led_count; led++) {
        char name[NAME_SIZE];
        const int channel = part->led_name(part, led, name) ? board_channel_named(setup, name) : -1;
        trial->board_leds[index][led] = channel < 0 ? NOT_FITTED : setup->led_of[channel];
        paired += channel >= 0;
    }
    ck_assert_uint_eq(paired, setup->type->channel_count);
}

static void open_trial(struct trial *trial)
{
    const struct program *program = &trial->program;
    player_open(&trial->player, program, AS_EVENTS);
    trial->observer = (struct observer){.context = trial, .wake_at = TIME_NEVER, .span = compare_span};
    sim_observe(trial->player.sim, &trial->observer);
    trial->stepper =
        (struct stepper){.chip_count = program->chip_count, .see_pins = note_stepper_pins, .context = trial};
    for (unsigned i = 0; i < program->chip_count; i++) {
        const struct program_chip *chip = &program->chips[i];
        struct error error = {""};
        trial->stepper.chips[i] = (struct device){.part = chip->part,
                                                  .address = chip->address,
                                                  .kilohms = chip->ohms / 1000.0,
                                                  .volts = program->supply_mv / 1000.0,
                                                  .own_rate = chip->rate,
                                                  .noise = program->powers_on_with_ones ? 0xFF : 0x00};
        ck_assert_msg(pin_log_open(&trial->logs[i], chip->part, trial->player.board->chips[i].type, &error), "%s",
                      error.text);
        pair_leds(trial, i);
    }
    stepper_power_on(&trial->stepper);
}

/* Returns whether a transfer was taken. */
static bool play_on_stepper(struct trial *trial, const struct step *step, int *reads)
{
    struct stepper *stepper = &trial->stepper;
    struct device *chip = &stepper->chips[step->chip];
    const struct bus_request request = {step->chip, (uint32_t)step->amount, step->write_count, step->writes,
                                        step->read_count};
    stepper_run_to(stepper, trial->wait_starts, GAIT_STRIDES);
    switch (step->kind) {
    case STEP_TRANSFER:
        return stepper_transfer(stepper, &request, reads);
    case STEP_WAIT:
    case STEP_CLOSE_LOOK:
    case STEP_BLIND_WAIT:
        stepper_run_to(stepper, stepper->now + step->amount, trial->gait);
        break;
    case STEP_EXPOSE:
        if (!trial->player.is_exposing) {
            stepper_open_shutter(stepper, step->amount);
            trial->exposure_time = step->amount;
        }
        break;
    case STEP_SDB:
        chip->sdb_is_low = step->amount == 0;
        stepper_follow_input(stepper);
        break;
    case STEP_IICRST:
        chip->iicrst_is_high = step->amount != 0;
        break;
    case STEP_FAULT:
        chip->damage[step->led] = (enum damage)step->amount;
        break;
    case STEP_TONE:
        stepper_play_tone(stepper, (unsigned)step->amount);
        trial->rounding_na = AUDIO_ROUNDING_NA;
        break;
    case STEP_POWER_CYCLE:
        stepper_power_on(stepper);
        break;
    case STEP_POWER_DIP:
        stepper_dip(stepper);
        break;
    case STEP_RESISTOR:
        device_set_resistor(chip, (double)step->amount / 1000);
        break;
    }
    return false;
}

static void compare_reply(struct trial *trial, const struct reply *reply, bool was_taken, const int *reads)
{
    const struct step *step = &trial->program.steps[trial->step];
    if (reply->was_taken != was_taken) {
        disagree(trial, "only the %s took the transfer", was_taken ? "stepper" : "model");
    }
    for (unsigned i = 0; was_taken && i < step->read_count; i++) {
        if (reads[i] != UNDEFINED_BYTE && reads[i] != reply->reads[i]) {
            disagree(trial, "byte %u read is %02Xh from the stepper and %02Xh from the model", i, (unsigned)reads[i],
                     reply->reads[i]);
        }
        trial->tally->bytes_read += reads[i] > 0;
        /* Only the results of a detection are read in such a burst. */
        trial->tally->detections += reads[i] > 0 && step->write_count == 1 && step->read_count > 8 &&
                                    (step->writes[0] == 0x18 || step->writes[0] == 0x03 || step->writes[0] == 0xCA);
    }
}

/* Returns whether any LED is lit. */
static bool compare_light(struct trial *trial, const char *what, unsigned index, const double *milliamps,
                          const uint32_t *nanoamps)
{
    bool is_lit = false;
    for (unsigned led = 0; led < trial->program.chips[index].part->led_count; led++) {
        const int board_led = trial->board_leds[index][led];
        const uint32_t model = board_led == NOT_FITTED ? 0 : nanoamps[board_led];
        if (fabs(milliamps[led] * 1e6 - model) > (milliamps[led] > 0 ? trial->rounding_na : 0)) {
            disagree(trial, "at %" PRIu64 " ns the %s of %s is %.1f nA in the stepper and %u nA in the model",
                     trial->stepper.now, what,
                     board_led == NOT_FITTED ? "no LED" : board_led_label(trial->player.board, (size_t)board_led).text,
                     milliamps[led] * 1e6, model);
        }
        is_lit |= model > 0;
    }
    return is_lit;
}

static void compare_levels(struct trial *trial, bool was_idle)
{
    uint32_t nanoamps[MOST_CHIPS * MOST_LEDS] = {0};
    sim_levels(trial->player.sim, nanoamps);
    for (unsigned i = 0; i < trial->program.chip_count; i++) {
        double milliamps[MOST_LEDS];
        device_levels(&trial->stepper.chips[i], milliamps);
        trial->tally->steps_in_sync +=
            compare_light(trial, "level", i, milliamps, nanoamps) && trial->stepper.chips[i].is.is_following;
    }
    trial->tally->effects += was_idle && memcmp(trial->levels, nanoamps, sizeof nanoamps) != 0;
    memcpy(trial->levels, nanoamps, sizeof nanoamps);
}

static void compare_exposure(struct trial *trial)
{
    uint32_t nanoamps[MOST_CHIPS * MOST_LEDS];
    if (!player_take_exposure(&trial->player, nanoamps)) {
        return;
    }
    for (unsigned i = 0; i < trial->program.chip_count; i++) {
        double milliamps[MOST_LEDS];
        for (unsigned led = 0; led < MOST_LEDS; led++) {
            milliamps[led] = trial->stepper.chips[i].charge[led] / (double)trial->exposure_time;
        }
        trial->tally->lit_exposures += compare_light(trial, "exposure", i, milliamps, nanoamps);
    }
}

static void compare_step(struct trial *trial, const struct step *step)
{
    trial->wait_starts = player_aim(&trial->player, step);
    trial->gait = step->kind == STEP_CLOSE_LOOK   ? GAIT_TICKS
                  : step->kind == STEP_BLIND_WAIT ? GAIT_BLIND
                                                  : GAIT_STRIDES;
    trial->observer.span_from = sim_now(trial->player.sim);
    trial->observer.span_until = trial->gait == GAIT_BLIND ? trial->wait_starts : TIME_NEVER;
    const bool is_write = step->write_count > 1;
    trial->tally->writes_at_slot_starts +=
        is_write && step->aim == AIM_AT_SLOT && step->miss == 0 && trial->wait_starts > trial->stepper.now;

    int reads[MOST_BYTES] = {0};
    const bool was_taken = play_on_stepper(trial, step, reads);
    const struct reply reply = player_play(&trial->player, step, trial->wait_starts);
    if (trial->stepper.now != sim_now(trial->player.sim)) {
        disagree(trial, "it ends at %" PRIu64 " ns in the stepper and at %" PRIu64 " ns in the model",
                 trial->stepper.now, sim_now(trial->player.sim));
    }
    for (unsigned i = 0; i < trial->program.chip_count; i++) {
        struct error error;
        if (!pin_log_settle(&trial->logs[i], &error)) {
            disagree(trial, "%s", error.text);
        }
    }
    compare_reply(trial, &reply, was_taken, reads);
    compare_levels(trial, step->kind == STEP_WAIT || step->kind == STEP_BLIND_WAIT);
    compare_exposure(trial);
    trial->tally->writes_in_exposures += is_write && trial->player.is_exposing;
}

static void run_trial(const struct scenario *scenario, unsigned seed, struct tally *tally)
{
    static struct trial trial;
    trial.tally = tally;
    program_generate(&trial.program, scenario, seed);
    trial.rounding_na = trial.program.supply_mv ? SUPPLY_ROUNDING_NA : ROUNDING_NA;
    open_trial(&trial);
    for (trial.step = 0; trial.step < trial.program.step_count; trial.step++) {
        compare_step(&trial, &trial.program.steps[trial.step]);
    }
    for (unsigned i = 0; i < trial.program.chip_count; i++) {
        tally->edges += trial.logs[i].matrix_edges;
        tally->interrupts += trial.logs[i].interrupts;
        pin_log_close(&trial.logs[i]);
    }
    player_close(&trial.player);
}

START_TEST(the_model_agrees_with_the_stepper)
{
    const struct scenario *scenario = &scenarios[_i];
    struct tally tally = {0};
    for (unsigned i = 0; i < seed_count(USUAL_SEEDS); i++) {
        run_trial(scenario, first_seed() + i, &tally);
    }
    printf("%s: %" PRIu64 " edges, %" PRIu64 " interrupts, %" PRIu64 " lit exposures, %" PRIu64 " ns one by one\n",
           scenario->name, tally.edges, tally.interrupts, tally.lit_exposures, tally.close_nanoseconds);
    fflush(stdout);

    ck_assert_uint_gt(tally.edges, 10000);
    ck_assert_uint_gt(tally.close_nanoseconds, 10000);
    ck_assert_uint_gt(tally.lit_exposures, 5);
    ck_assert_uint_gt(tally.writes_in_exposures, 5);
    ck_assert_uint_gt(tally.writes_at_slot_starts, 5);
    ck_assert(tally.interrupts > 0 || !(scenario->features & SHOWS_INTERRUPTS));
    ck_assert(tally.effects > 5 || !(scenario->features & SHOWS_EFFECTS));
    ck_assert(tally.steps_in_sync > 5 || !(scenario->features & SHOWS_SYNC));
    ck_assert(tally.bytes_read > 5 || !(scenario->features & SHOWS_READS));
    ck_assert(tally.detections > 0 || !(scenario->features & SHOWS_DETECTION));
}
END_TEST

void add_tests(TCase *tests)
{
    ADD_ROWS(tests, the_model_agrees_with_the_stepper, scenarios);
}
