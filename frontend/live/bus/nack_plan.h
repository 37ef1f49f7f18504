/* Injected bus faults: which transfers and bytes are refused. The same plan and traffic give the same refusals. */
#ifndef FRONTEND_LIVE_BUS_NACK_PLAN_H
#define FRONTEND_LIVE_BUS_NACK_PLAN_H

#include "sim/event.h"

#define NACK_MAX_RULES 32

/* A refused transfer is refused at its first address. Bytes are those that the master sends, addresses included. */
enum nack_unit { NACK_TRANSFER, NACK_BYTE, NACK_UNIT_COUNT };

/* All zero refuses nothing. */
struct nack_plan {
    uint64_t seed;
    uint64_t seen[NACK_UNIT_COUNT];
    size_t rule_count;
    struct nack_rule {
        enum nack_unit unit;
        uint64_t first; /* counted from 1 */
        uint64_t last;
        uint32_t share_ppm; /* of those in that range */
    } rules[NACK_MAX_RULES];
};

/* Adds items between commas: "transfer=3", "byte=40-42", "transfer=10-", "byte=0.5%", "seed=7". */
bool nack_plan_add(struct nack_plan *plan, const char *text, struct error *error);

/* Counts one byte that the master sends, and says whether it is refused. */
bool nack_plan_step(struct nack_plan *plan, bool opens_transfer);

/* The index on the wire of the first byte of the next transfer that the plan refuses, or -1. */
int32_t nack_plan_choose(const struct nack_plan *plan, const struct transfer *transfer);

/* Counts a transfer that ended at the byte `refused`, or went through if that is -1. */
void nack_plan_count(struct nack_plan *plan, const struct transfer *transfer, int32_t refused);

#endif
