/* Telling the chips from their traffic: it is tried on every chip that could be at its address. */
#ifndef TRACES_REPLAY_INFERENCE_H
#define TRACES_REPLAY_INFERENCE_H

#include "sim/chip.h"
#include "traces/replay/event_queue.h"

enum occupant {
    OCCUPANT_NONE,     /* no data went to or from the address */
    OCCUPANT_FOREIGN,  /* no chip can have the address */
    OCCUPANT_DOUBTFUL, /* a chip could have it, but nothing shows that one does */
    OCCUPANT_CHIP,     /* one type fits best */
    OCCUPANT_AMBIGUOUS,
};

struct inference {
    const struct catalogue *catalogue;
    struct guess {
        enum occupant occupant;
        uint64_t types; /* those that fit best, a bit for each entry of the catalogue */
    } guesses[ADDRESS_COUNT];
};

/* False only without memory. */
bool infer_chips(struct inference *inference, const struct catalogue *catalogue, const struct event_queue *head);

/* There is a chip, and no address has several answers. */
bool inference_is_settled(const struct inference *inference);

/* Why it is not, with the --chip values that would fit. */
void inference_explain(const struct inference *inference, struct error *error);

/* Appends "--chip is31fl3733@0x50 or --chip is31fl3737@0x50". */
void inference_append_options(const struct inference *inference, uint8_t address, char *text, size_t size);

/* The type at an address whose occupant is OCCUPANT_CHIP. */
const struct chip_type *inference_type(const struct inference *inference, uint8_t address);

/* Whether any chip can have that address. */
bool catalogue_has_address(const struct catalogue *catalogue, uint8_t address);

/* A probe, or an address that nothing answered, tells nothing about a device. */
static inline bool message_carries_data(const struct message *message)
{
    return message->length > 0 && !message->address_nacked;
}

#endif
