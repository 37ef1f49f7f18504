#include "tests/reference/player.h"

#include "chips/catalogue.h"
#include "tests/reference/bit_banger.h"
#include "tests/support/runner.h"

/* A change that is further off is not waited for. */
#define AIMING_RANGE (12 * MILLISECOND)

static void note_finding(void *context, const struct finding *finding)
{
    struct player *player = context;
    player->rules_broken |= UINT64_C(1) << finding->rule;
}

static struct board *build_board(const struct program *program)
{
    struct error error = {""};
    struct led_color white;
    struct board *board = board_create(&chip_catalogue);
    ck_assert(board && led_color_parse("white", &white, &error));
    board->supply_mv = program->supply_mv;
    for (unsigned i = 0; i < program->chip_count; i++) {
        const struct program_chip *chip = &program->chips[i];
        const struct chip_type *type = catalogue_find(&chip_catalogue, chip->part->name);
        ck_assert_msg(type && board_add_chip(board, type, chip->address, chip->ohms, chip->rate, &error) &&
                          board_fit_all(board, i, LAYOUT_SINGLE, &white, &error),
                      "no %s: %s", chip->part->name, error.text);
    }
    return board;
}

void player_open(struct player *player, const struct program *program, enum manner manner)
{
    const struct power_on fill = {.fill = program->powers_on_with_ones ? POWER_ON_ONES : POWER_ON_ZERO};
    *player =
        (struct player){.program = program, .manner = manner, .board = build_board(program), .random = program->seed};
    player->sim = sim_create(player->board, fill, (struct finding_sink){note_finding, player});
    player->scout = sim_create(player->board, fill, (struct finding_sink){0});
    ck_assert(player->sim && player->scout);
    wire_port_init(&player->port, player->sim, (struct wire_port_hooks){0});
}

void player_close(struct player *player)
{
    sim_destroy(player->scout);
    sim_destroy(player->sim);
    board_destroy(player->board);
}

/* From the start of a step until its last write acts, or its first read is fetched. */
static sim_time lead_time(const struct step *step)
{
    if (step->kind != STEP_TRANSFER) {
        return 0;
    }
    const uint64_t writing = step->write_count ? 10 + 9 * step->write_count : 0;
    return (writing + (step->read_count ? 10 : 0)) * SECOND / step->amount;
}

/* This takes the model's word for when things happen. If that is out by a nanosecond, the step's miss finds it. */
sim_time player_aim(struct player *player, const struct step *step)
{
    const sim_time now = sim_now(player->sim);
    if (step->aim == AIM_NOWHERE) {
        return now;
    }
    sim_copy(player->scout, player->sim);
    sim_run_to(player->scout, now + lead_time(step));
    const struct chip *chip = sim_chip(player->scout, step->chip);
    const sim_time target =
        step->aim == AIM_AT_SLOT ? chip_scan_position(chip).end : chip->type->ops->next_change(chip);
    if (target - sim_now(player->scout) > AIMING_RANGE) {
        return now;
    }
    return target - lead_time(step) + (sim_time)step->miss;
}

static void apply(struct player *player, struct event event)
{
    struct error error;
    if (!sim_apply(player->sim, &event, &error)) {
        ck_abort_msg("%s", error.text);
    }
}

static void wait_until(struct player *player, sim_time end)
{
    for (unsigned cuts = player->manner == WITH_WAITS_CUT ? random_below(&player->random, 12) : 0; cuts > 0; cuts--) {
        const sim_time now = sim_now(player->sim);
        const sim_time share = (end - now) * random_below(&player->random, 1000) / 2000;
        const sim_time cut_points[] = {now + 1, now + share, now + share, sim_next_change(player->sim),
                                       chip_scan_position(sim_chip(player->sim, 0)).end};
        sim_run_to(player->sim, earlier(end, cut_points[random_below(&player->random, COUNT_OF(cut_points))]));
    }
    apply(player, (struct event){.kind = EVENT_WAIT, .duration = end - sim_now(player->sim)});
}

static struct reply send_event(struct player *player, const struct step *step, uint8_t address)
{
    struct reply reply = {.was_taken = true};
    uint8_t unknown[MOST_BYTES];
    memset(unknown, BYTE_UNKNOWN, sizeof unknown);
    const struct message messages[] = {
        {.address = address, .length = step->write_count, .bytes = step->writes},
        {.address = address, .is_read = true, .length = step->read_count, .bytes = unknown, .marks = unknown},
    };
    const struct event event = {.kind = EVENT_TRANSFER,
                                .transfer = {.messages = messages + (step->write_count == 0),
                                             .message_count = step->write_count && step->read_count ? 2 : 1}};
    apply(player, (struct event){.kind = EVENT_CLOCK, .clock_hz = (uint32_t)step->amount});

    /* A recording cannot hand back what was read, and goes on after a refusal where the other masters stop. */
    if (step->read_count == 0 && sim_bus_would_acknowledge(player->sim, address, false)) {
        apply(player, event);
        return reply;
    }
    struct error error;
    struct live_result result = {.read_bytes = reply.reads};
    if (!sim_transfer_live(player->sim, &event, &result, &error)) {
        ck_abort_msg("%s", error.text);
    }
    reply.was_taken = result.refused < 0;
    return reply;
}

static struct reply send_edges(struct player *player, const struct step *step, uint8_t address)
{
    struct reply reply = {.was_taken = true};
    struct bit_banger master = {.port = &player->port, .origin = sim_now(player->sim), .hertz = step->amount};
    if (step->write_count != 0) {
        bang_start(&master);
        reply.was_taken = bang_write(&master, (uint8_t)(address << 1));
    }
    for (unsigned i = 0; reply.was_taken && i < step->write_count; i++) {
        reply.was_taken = bang_write(&master, step->writes[i]);
    }
    if (reply.was_taken && step->read_count != 0) {
        bang_start(&master);
        reply.was_taken = bang_write(&master, (uint8_t)(address << 1 | 1));
    }
    for (unsigned i = 0; reply.was_taken && i < step->read_count; i++) {
        reply.reads[i] = bang_read(&master, i + 1 < step->read_count);
    }
    bang_stop(&master);
    return reply;
}

static void apply_to_chip(struct player *player, const struct step *step, const char *name, struct event event)
{
    char text[2 * NAME_SIZE] = "";
    text_append(text, sizeof text, "%02X:%s", player->program->chips[step->chip].address, name);
    event.text = text;
    apply(player, event);
}

static void set_fault(struct player *player, const struct step *step)
{
    static const enum led_fault faults[] = {[SOUND] = FAULT_NONE, [OPEN] = FAULT_OPEN, [SHORTED] = FAULT_SHORT};
    const struct part *part = player->program->chips[step->chip].part;
    char name[NAME_SIZE];
    part->led_name(part, step->led, name);
    apply_to_chip(player, step, name, (struct event){.kind = EVENT_FAULT, .fault = faults[step->amount]});
}

static void set_resistor(struct player *player, const struct step *step)
{
    char address[8] = "";
    text_append(address, sizeof address, "%02X", player->program->chips[step->chip].address);
    apply(player, (struct event){.kind = EVENT_REXT, .text = address, .rext_ohms = (uint32_t)step->amount});
}

struct reply player_play(struct player *player, const struct step *step, sim_time start)
{
    const uint8_t address = player->program->chips[step->chip].address;
    wait_until(player, start);
    switch (step->kind) {
    case STEP_TRANSFER:
        return player->manner == AS_EDGES ? send_edges(player, step, address) : send_event(player, step, address);
    case STEP_WAIT:
    case STEP_CLOSE_LOOK:
    case STEP_BLIND_WAIT:
        wait_until(player, start + step->amount);
        break;
    case STEP_EXPOSE:
        if (!player->is_exposing) {
            sim_begin_exposure(player->sim, step->amount);
            player->is_exposing = true;
            player->exposure_ends = start + step->amount;
        }
        break;
    case STEP_SDB:
    case STEP_IICRST:
        apply_to_chip(player, step, step->kind == STEP_SDB ? "SDB" : "IICRST",
                      (struct event){.kind = EVENT_PIN, .pin_high = step->amount != 0});
        break;
    case STEP_FAULT:
        set_fault(player, step);
        break;
    case STEP_TONE:
        apply(player, (struct event){.kind = EVENT_AUDIO, .tone_mv = (uint32_t)step->amount});
        break;
    case STEP_POWER_CYCLE:
        apply(player, (struct event){.kind = EVENT_POWER_CYCLE});
        break;
    case STEP_POWER_DIP:
        apply(player, (struct event){.kind = EVENT_POWER_DIP});
        break;
    case STEP_RESISTOR:
        set_resistor(player, step);
        break;
    }
    return (struct reply){0};
}

bool player_take_exposure(struct player *player, uint32_t *nanoamps)
{
    if (!player->is_exposing || sim_now(player->sim) < player->exposure_ends) {
        return false;
    }
    player->is_exposing = false;
    sim_exposure(player->sim, nanoamps);
    return true;
}
