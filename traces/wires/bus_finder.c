#include "traces/wires/bus_finder.h"

#include <stdlib.h>
#include <string.h>

/* A pair has proved itself with this many clean messages or bytes, so the trial need not read on. */
#define ENOUGH_MESSAGES 64
#define ENOUGH_BYTES 4096
/* Edges tried on pairs: a few seconds' work, however many channels are noise. */
#define TRIAL_STEP_LIMIT 400000000

enum name_fit { NAME_OTHER, NAME_CONTAINS, NAME_IS };

/* One channel tried as SCL with another as SDA. */
struct pair {
    struct wire_decoder decoder;
    const struct channel *scl; /* NULL if the pair is not tried */
    const struct channel *sda;
    uint32_t length; /* of the message under way, with its address */
    uint8_t address; /* of that message, 8-bit */
    bool is_answered;
    bool has_nack;
    bool is_varied; /* a steady SDA under any clock reads as bytes too, and proves nothing */
    uint64_t clean_messages;
    uint64_t clean_bytes;
    uint64_t broken_messages;
    bool has_bytes; /* in any message, clean or not */
    bool has_answer;
    bool has_known_address;
};

struct trial {
    const struct input_options *options;
    bool knows_addresses;
    struct watch watch;
    unsigned best_fit; /* of any pair's names */
    bool has_begun;
    bool is_proved;
    uint64_t levels;
    uint64_t steps;
    struct pair *pairs; /* [scl][sda] */
};

static enum name_fit name_fit(const struct channel *channel, const char *word)
{
    const char *leaf = channel->name + channel->leaf;
    return text_equal_nocase(leaf, word) ? NAME_IS : strcasestr(leaf, word) ? NAME_CONTAINS : NAME_OTHER;
}

static unsigned pair_fit(const struct pair *pair)
{
    return name_fit(pair->scl, "scl") + name_fit(pair->sda, "sda");
}

/* As "i2c1_scl" and "i2c1_sda". */
static bool are_twins(const struct pair *pair)
{
    const char *scl = pair->scl->name;
    const char *sda = pair->sda->name;
    const char *word = strcasestr(scl + pair->scl->leaf, "scl");
    const size_t before = word ? (size_t)(word - scl) : 0;
    return word && strncmp(scl, sda, before) == 0 && text_after_nocase(sda + before, "sda") &&
           strcmp(word + 3, sda + before + 3) == 0;
}

/* Unrelated signals end a message on a byte's boundary one time in nine. */
static bool decodes(const struct pair *pair)
{
    return pair->clean_messages > (pair->broken_messages + 1) / 2;
}

static void end_message(struct trial *trial, struct pair *pair, bool is_clean)
{
    pair->has_bytes |= pair->is_varied;
    if (!is_clean) {
        pair->broken_messages++;
    } else if (pair->is_varied) {
        pair->clean_messages++;
        pair->clean_bytes += pair->length;
        pair->has_answer |= pair->is_answered;
        pair->has_known_address |= trial->options->known_addresses[pair->address >> 1];
        trial->is_proved |= (pair->clean_messages >= ENOUGH_MESSAGES || pair->clean_bytes >= ENOUGH_BYTES) &&
                            pair->broken_messages <= pair->clean_messages / 8 &&
                            pair->has_known_address == trial->knows_addresses && pair_fit(pair) == trial->best_fit;
    }
    pair->length = 0;
    pair->has_nack = false;
    pair->is_varied = false;
}

static void take_byte(struct pair *pair)
{
    const uint8_t byte = wire_byte(&pair->decoder);
    const bool is_acknowledged = wire_acknowledged(&pair->decoder);
    if (pair->length++ == 0) {
        pair->address = byte;
        pair->is_answered = is_acknowledged;
    }
    pair->is_varied |= byte != (is_acknowledged ? 0x00 : 0xFF);
    pair->has_nack |= !is_acknowledged;
}

static unsigned lines_of(uint64_t levels, size_t scl, size_t sda)
{
    return (levels >> scl & 1U ? LINE_SCL : 0U) | (levels >> sda & 1U ? LINE_SDA : 0U);
}

static void try_change(struct trial *trial, size_t scl, size_t sda)
{
    struct pair *pair = &trial->pairs[scl * trial->watch.channel_count + sda];
    if (!pair->scl) {
        return;
    }
    const enum wire_step step = wire_decode(&pair->decoder, 0, lines_of(trial->levels, scl, sda));
    if (step == WIRE_BYTE) {
        take_byte(pair);
    } else if ((step == WIRE_RESTART || step == WIRE_STOP) && pair->length + pair->decoder.cut_bits > 0) {
        end_message(trial, pair, pair->length > 0 && pair->decoder.cut_bits == 1);
    }
}

static enum sink_status take_changes(void *context, const struct wire_change *changes, size_t count,
                                     struct error *error)
{
    (void)error;
    struct trial *trial = context;
    const size_t channel_count = trial->watch.channel_count;
    for (size_t i = 0; i < count; i++) {
        const uint64_t changed = trial->has_begun ? trial->levels ^ changes[i].levels : UINT64_MAX;
        trial->has_begun = true;
        trial->levels = changes[i].levels;
        for (size_t channel = 0; channel < channel_count; channel++) {
            for (size_t other = 0; (changed >> channel & 1U) && other < channel_count; other++) {
                try_change(trial, channel, other);
                try_change(trial, other, channel);
                trial->steps += 2;
            }
        }
        if (trial->is_proved || trial->steps > TRIAL_STEP_LIMIT) {
            return SINK_ENOUGH;
        }
    }
    return SINK_MORE;
}

static unsigned depth_of(const struct channel *channel)
{
    unsigned depth = 0;
    for (uint32_t i = 0; i < channel->leaf; i++) {
        depth += channel->name[i] == '.';
    }
    return depth;
}

/* A simulation's dump has look-alikes, such as "sda_o": the true bus is the one on which a device answers. */
static bool is_named_and_answered(const struct pair *pair)
{
    return decodes(pair) && pair->has_answer && pair_fit(pair) > NAME_OTHER;
}

static bool is_better(const struct pair *a, const struct pair *b)
{
    const uint64_t merits[][2] = {
        {decodes(a), decodes(b)},
        {decodes(a) && a->has_known_address, decodes(b) && b->has_known_address},
        {is_named_and_answered(a), is_named_and_answered(b)},
        {pair_fit(a), pair_fit(b)},
        {a->has_bytes, b->has_bytes},
        {are_twins(a), are_twins(b)},
        {a->clean_messages + b->broken_messages, b->clean_messages + a->broken_messages},
        {a->clean_bytes, b->clean_bytes},
        {depth_of(b->scl) + depth_of(b->sda), depth_of(a->scl) + depth_of(a->sda)},
    };
    for (size_t i = 0; i < COUNT_OF(merits); i++) {
        if (merits[i][0] != merits[i][1]) {
            return merits[i][0] > merits[i][1];
        }
    }
    return false;
}

static void watch_channel(struct watch *watch, const struct channel *channel)
{
    for (size_t i = 0; i < watch->channel_count; i++) {
        if (channels_are_one_wire(watch->channels[i], channel)) {
            return;
        }
    }
    if (watch->channel_count < WATCH_MAX_CHANNELS) {
        watch->channels[watch->channel_count++] = channel;
    }
}

/* Returns whether both lines have a channel that is given or named for them. Other channels are then left out. */
static bool choose_candidates(struct watch *watch, const struct channel_list *list, const struct bus_channels *given)
{
    bool has_scl = given->scl != NULL;
    bool has_sda = given->sda != NULL;
    if (has_scl || has_sda) {
        watch_channel(watch, has_scl ? given->scl : given->sda);
    }
    for (enum name_fit fit = NAME_IS; fit > NAME_OTHER; fit--) {
        for (size_t i = 0; i < list->count; i++) {
            const bool is_scl = name_fit(&list->channels[i], "scl") == fit;
            const bool is_sda = name_fit(&list->channels[i], "sda") == fit;
            if (is_scl || is_sda) {
                watch_channel(watch, &list->channels[i]);
            }
            has_scl |= is_scl;
            has_sda |= is_sda;
        }
    }
    for (size_t i = 0; !(has_scl && has_sda) && i < list->count; i++) {
        watch_channel(watch, &list->channels[i]);
    }
    return has_scl && has_sda;
}

/* The decoders start from an idle bus, so a capture that opens with SDA low gets the credit for its first message. */
static void set_up_pairs(struct trial *trial, const struct bus_channels *given)
{
    const struct watch *watch = &trial->watch;
    for (size_t i = 0; i < watch->channel_count * watch->channel_count; i++) {
        const struct channel *scl = watch->channels[i / watch->channel_count];
        const struct channel *sda = watch->channels[i % watch->channel_count];
        if (scl != sda && (!given->scl || scl == given->scl) && (!given->sda || sda == given->sda)) {
            trial->pairs[i] = (struct pair){.scl = scl, .sda = sda};
            wire_decoder_init(&trial->pairs[i].decoder, LINES_IDLE);
            trial->best_fit = (unsigned)later(trial->best_fit, pair_fit(&trial->pairs[i]));
        }
    }
    for (size_t address = 0; address < COUNT_OF(trial->options->known_addresses); address++) {
        trial->knows_addresses |= trial->options->known_addresses[address];
    }
}

/* The best pair; with `apart_from`, the best that shares no channel with that one. */
static const struct pair *best_pair(const struct trial *trial, const struct pair *apart_from)
{
    const struct pair *best = NULL;
    for (size_t i = 0; i < trial->watch.channel_count * trial->watch.channel_count; i++) {
        const struct pair *pair = &trial->pairs[i];
        const bool is_shared = apart_from && (pair->scl == apart_from->scl || pair->scl == apart_from->sda ||
                                              pair->sda == apart_from->scl || pair->sda == apart_from->sda);
        if (pair->scl && !is_shared && (!best || is_better(pair, best))) {
            best = pair;
        }
    }
    return best;
}

static void explain_choice(const struct trial *trial, const struct pair *best, struct bus_channels *bus)
{
    const struct pair *rival = best_pair(trial, best);
    const bool has_rival = rival && decodes(rival) && rival->clean_bytes != best->clean_bytes;
    if (has_rival || pair_fit(best) < 2 * NAME_IS) {
        text_append(bus->notice, sizeof bus->notice, "taking '%s' as SCL and '%s' as SDA, %s", best->scl->name,
                    best->sda->name, decodes(best) ? "whose edges decode as I2C" : "by their names");
    }
    if (has_rival) {
        text_append(bus->notice, sizeof bus->notice, "; for another bus in the capture, give --scl '%s' --sda '%s'",
                    rival->scl->name, rival->sda->name);
    }
}

static bool run_trial(struct trial *trial, const struct wire_capture *capture, bool is_named, struct bus_channels *bus,
                      struct error *error)
{
    set_up_pairs(trial, bus);
    if (capture->scan(capture->reader, &trial->watch, error) == SINK_FAILED) {
        return false;
    }
    for (size_t i = 0; i < trial->watch.channel_count * trial->watch.channel_count; i++) {
        /* A capture may end in its only message. With no STOP to judge it by, every byte must have had its ACK. */
        struct pair *pair = &trial->pairs[i];
        if (pair->length >= 3 && !pair->has_nack && pair->broken_messages == 0) {
            end_message(trial, pair, true);
        }
    }
    const struct pair *best = best_pair(trial, NULL);
    if (!best || !(is_named || decodes(best))) {
        error_set(error, "no two channels decode as I2C: name them with --scl and --sda");
        channels_list(&capture->channels, error);
        return false;
    }
    explain_choice(trial, best, bus);
    bus->scl = best->scl;
    bus->sda = best->sda;
    return true;
}

bool find_bus(const struct wire_capture *capture, const struct input_options *options, struct bus_channels *bus,
              struct error *error)
{
    *bus = (struct bus_channels){0};
    if ((options->scl && !(bus->scl = channels_find(&capture->channels, "--scl", options->scl, error))) ||
        (options->sda && !(bus->sda = channels_find(&capture->channels, "--sda", options->sda, error)))) {
        return false;
    }
    if (bus->scl && bus->sda) {
        return !channels_are_one_wire(bus->scl, bus->sda) || fail(error, "--scl and --sda name the same channel");
    }
    struct trial trial = {.options = options, .watch = {.take = take_changes, .context = &trial}};
    const bool is_named = choose_candidates(&trial.watch, &capture->channels, bus);
    trial.pairs = calloc(trial.watch.channel_count * trial.watch.channel_count + 1, sizeof *trial.pairs);
    const bool is_found = trial.pairs ? run_trial(&trial, capture, is_named, bus, error) : fail(error, "out of memory");
    free(trial.pairs);
    return is_found;
}
