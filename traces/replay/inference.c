#include "traces/replay/inference.h"

#include "sim/sim.h"

/* How the traffic to one address went on one type of chip. */
struct fit {
    uint64_t transfers;
    uint64_t misfit_transfers;
    uint64_t misfits;
    bool shows_purpose; /* it selected a page, woke the chip or lit an LED, which another device's bytes rarely do */
};

/* The findings that say the traffic was made for another register map. The rest are about how a chip is used. */
static void count_misfit(void *context, const struct finding *finding)
{
    struct fit *fit = context;
    switch (finding->rule) {
    case RULE_READ_MISMATCH:
    case RULE_PAGE_LOCKED:
    case RULE_BAD_PAGE:
    case RULE_UNMAPPED_WRITE:
    case RULE_GAP_WRITE:
    case RULE_READ_ONLY_WRITE:
    case RULE_WRITE_ONLY_READ:
    case RULE_RESERVED_VALUE:
        fit->misfits++;
        break;
    case RULE_VENDOR_ADVICE:
        fit->misfits += finding->subject == SUBJECT_OTHER_PART;
        break;
    default:
        break;
    }
}

static bool carries_data_for(const struct event *event, uint8_t address)
{
    for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
        const struct message *message = &event->transfer.messages[i];
        if (message->address == address && message_carries_data(message)) {
            return true;
        }
    }
    return false;
}

static bool shows_purpose(const struct chip *chip, const struct chip_status *at_power_on)
{
    const struct chip_status status = chip_status(chip);
    if (status.cursor.page != at_power_on->cursor.page || (status.wants_to_run && !at_power_on->wants_to_run)) {
        return true;
    }
    uint32_t nanoamps[CHIP_MAX_CHANNELS];
    chip_levels(chip, MEASURE_LIGHT, nanoamps);
    for (uint16_t i = 0; i < chip->type->channel_count; i++) {
        if (nanoamps[i]) {
            return true;
        }
    }
    return false;
}

static void play_head(struct sim *sim, uint8_t address, const struct event_queue *head, struct fit *fit)
{
    const struct chip *chip = sim_chip(sim, 0);
    const struct chip_status at_power_on = chip_status(chip);
    for (const struct queued_event *entry = head->first; entry; entry = entry->next) {
        const struct event *event = &entry->event;
        const uint64_t misfits_before = fit->misfits;
        struct error ignored; /* a line about another chip; the real run reports a bad one */
        if (event->kind != EVENT_EXPECT && event->kind != EVENT_AUDIO) {
            (void)sim_apply(sim, event, &ignored);
        }
        const bool is_for_chip = carries_data_for(event, address);
        fit->transfers += is_for_chip;
        fit->misfit_transfers += is_for_chip && fit->misfits > misfits_before;
        if (is_for_chip || event->kind == EVENT_PIN) {
            fit->shows_purpose = fit->shows_purpose || shows_purpose(chip, &at_power_on);
        }
    }
}

static bool try_type(const struct chip_type *type, uint8_t address, const struct event_queue *head, struct fit *fit)
{
    *fit = (struct fit){0};
    struct error error;
    struct led_color color;
    struct board *board = board_create(NULL);
    struct sim *sim = NULL;
    if (board && led_color_parse("white", &color, &error) &&
        board_add_chip(board, type, address, 0, RATE_TYPICAL, &error) &&
        board_fit_all(board, 0, LAYOUT_SINGLE, &color, &error)) {
        sim = sim_create(board, (struct power_on){POWER_ON_ZERO, 0}, (struct finding_sink){count_misfit, fit});
    }
    const bool has_memory = sim != NULL;
    if (sim) {
        play_head(sim, address, head, fit);
    }
    sim_destroy(sim);
    board_destroy(board);
    return has_memory;
}

/* A driver under test makes mistakes, but most of its transfers are still right. */
static bool is_convincing(const struct fit *fit)
{
    return fit->shows_purpose && 2 * fit->misfit_transfers < fit->transfers;
}

/* Above zero if `a` fits better than `b`. */
static int compare_fits(const struct fit *a, const struct fit *b)
{
    if (is_convincing(a) != is_convincing(b)) {
        return is_convincing(a) ? 1 : -1;
    }
    return (a->misfits < b->misfits) - (a->misfits > b->misfits);
}

/* A B part does all that its plain part does, so it is the answer only where it fits better. */
static uint64_t without_b_parts(const struct catalogue *catalogue, uint64_t types)
{
    for (size_t plain = 0; plain < catalogue->count; plain++) {
        for (size_t i = 0; (types >> plain & 1U) && i < catalogue->count; i++) {
            types &= ~((uint64_t)(catalogue->types[i]->plain_part == catalogue->types[plain]) << i);
        }
    }
    return types;
}

static bool guess_occupant(const struct catalogue *catalogue, uint8_t address, const struct event_queue *head,
                           struct guess *guess)
{
    struct fit best = {0};
    for (size_t i = 0; i < catalogue->count; i++) {
        struct fit fit;
        if (!chip_takes_address(catalogue->types[i], address)) {
            continue;
        }
        if (!try_type(catalogue->types[i], address, head, &fit)) {
            return false;
        }
        const int order = guess->types ? compare_fits(&fit, &best) : 1;
        if (order > 0) {
            best = fit;
            guess->types = 0;
        }
        guess->types |= (uint64_t)(order >= 0) << i;
    }
    guess->types = without_b_parts(catalogue, guess->types);
    if (guess->types) {
        const bool is_alone = (guess->types & (guess->types - 1)) == 0;
        guess->occupant = !is_convincing(&best) ? OCCUPANT_DOUBTFUL : is_alone ? OCCUPANT_CHIP : OCCUPANT_AMBIGUOUS;
    }
    return true;
}

bool infer_chips(struct inference *inference, const struct catalogue *catalogue, const struct event_queue *head)
{
    *inference = (struct inference){.catalogue = catalogue};
    for (const struct queued_event *entry = head->first; entry; entry = entry->next) {
        const struct event *event = &entry->event;
        for (uint32_t i = 0; event->kind == EVENT_TRANSFER && i < event->transfer.message_count; i++) {
            const struct message *message = &event->transfer.messages[i];
            if (message_carries_data(message)) {
                inference->guesses[message->address % ADDRESS_COUNT].occupant = OCCUPANT_FOREIGN;
            }
        }
    }
    for (uint8_t address = 0; address < ADDRESS_COUNT; address++) {
        struct guess *guess = &inference->guesses[address];
        if (guess->occupant != OCCUPANT_NONE && !guess_occupant(catalogue, address, head, guess)) {
            return false;
        }
    }
    return true;
}

static bool has_occupant(const struct inference *inference, enum occupant occupant)
{
    for (size_t address = 0; address < ADDRESS_COUNT; address++) {
        if (inference->guesses[address].occupant == occupant) {
            return true;
        }
    }
    return false;
}

bool inference_is_settled(const struct inference *inference)
{
    return has_occupant(inference, OCCUPANT_CHIP) && !has_occupant(inference, OCCUPANT_AMBIGUOUS);
}

void inference_append_options(const struct inference *inference, uint8_t address, char *text, size_t size)
{
    const char *separator = "";
    for (size_t i = 0; i < inference->catalogue->count; i++) {
        if ((inference->guesses[address].types >> i) & 1U) {
            text_append(text, size, "%s--chip %s@0x%02X", separator, inference->catalogue->types[i]->name, address);
            separator = " or ";
        }
    }
}

const struct chip_type *inference_type(const struct inference *inference, uint8_t address)
{
    size_t index = 0;
    while (!((inference->guesses[address].types >> index) & 1U)) {
        index++;
    }
    return inference->catalogue->types[index];
}

bool catalogue_has_address(const struct catalogue *catalogue, uint8_t address)
{
    for (size_t i = 0; i < catalogue->count; i++) {
        if (chip_takes_address(catalogue->types[i], address)) {
            return true;
        }
    }
    return false;
}

static void append_shift_hint(const struct inference *inference, uint8_t address, struct error *error)
{
    const uint8_t doubled = (uint8_t)(2 * address);
    if (doubled < ADDRESS_COUNT && catalogue_has_address(inference->catalogue, doubled)) {
        text_append(error->text, sizeof error->text, " (0x%02X, taken for an 8-bit address?)", doubled);
    }
}

static void append_choices(const struct inference *inference, bool with_doubtful, struct error *error)
{
    const char *separator = "";
    for (uint8_t address = 0; address < ADDRESS_COUNT; address++) {
        const struct guess *guess = &inference->guesses[address];
        if (guess->types && (with_doubtful || guess->occupant != OCCUPANT_DOUBTFUL)) {
            text_append(error->text, sizeof error->text, "%s", separator);
            inference_append_options(inference, address, error->text, sizeof error->text);
            if (guess->occupant == OCCUPANT_DOUBTFUL) {
                append_shift_hint(inference, address, error);
            }
            separator = "; and ";
        }
    }
}

static void explain_foreign_addresses(const struct inference *inference, struct error *error)
{
    error_set(error, "no chip is given, and the traffic goes only to addresses that no chip has:");
    for (uint8_t address = 0; address < ADDRESS_COUNT; address++) {
        if (inference->guesses[address].occupant != OCCUPANT_FOREIGN) {
            continue;
        }
        text_append(error->text, sizeof error->text, " 0x%02X", address);
        append_shift_hint(inference, address, error);
    }
    text_append(error->text, sizeof error->text, "; 'is31sim list chips' shows their addresses");
}

void inference_explain(const struct inference *inference, struct error *error)
{
    if (has_occupant(inference, OCCUPANT_AMBIGUOUS)) {
        error_set(error, "the traffic fits more than one chip; say which with ");
        append_choices(inference, false, error);
    } else if (has_occupant(inference, OCCUPANT_DOUBTFUL)) {
        error_set(error, "no chip is given, and the traffic could be another device's; if it is not, give ");
        append_choices(inference, true, error);
    } else if (has_occupant(inference, OCCUPANT_FOREIGN)) {
        explain_foreign_addresses(inference, error);
    } else {
        error_set(error, "no chip is given, and no device took or sent data to tell one by; give --chip or --board");
    }
}
