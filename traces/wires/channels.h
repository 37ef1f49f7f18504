/* A capture's channels, by name. */
#ifndef TRACES_WIRES_CHANNELS_H
#define TRACES_WIRES_CHANNELS_H

#include "sim/error.h"

#include <stdint.h>

#define CHANNEL_NAMES_LIMIT (UINT32_C(64) << 20) /* bytes for all of them */

struct channel {
    char *name;      /* with its scopes, if it has any: "top.dut.scl" */
    uint32_t leaf;   /* where its own name starts in that */
    uint32_t signal; /* the reader's number for it; with `bit`, what makes two names one wire */
    uint32_t bit;
};

/* Starts as zeros. */
struct channel_list {
    struct channel *channels;
    size_t count;
    size_t capacity;
    size_t bytes;
};

/* `scopes` is empty, or ends in a dot. */
bool channels_add(struct channel_list *list, const char *scopes, const char *name, uint32_t signal, uint32_t bit,
                  struct error *error);
void channels_free(struct channel_list *list);

static inline bool channels_are_one_wire(const struct channel *a, const struct channel *b)
{
    return a->signal == b->signal && a->bit == b->bit;
}

/* Whether `name` is the whole of `path`, or its last parts. Case does not matter. */
bool signal_path_ends_with(const char *path, const char *name);

/* The channel that the value of `option` names: in full, without its outer scopes, or "3" for "D3" or "Channel 3". */
const struct channel *channels_find(const struct channel_list *list, const char *option, const char *name,
                                    struct error *error);

/* Appends the first few names to the error. */
void channels_list(const struct channel_list *list, struct error *error);

#endif
