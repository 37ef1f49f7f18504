#include "frontend/live/bus/nack_plan.h"

#include "sim/units.h"

#include <string.h>

#define EVERY_ONE UINT32_C(1000000)

/* "3", "3-5", or "3-", which leaves `last` alone. */
static bool read_range(const char *text, struct nack_rule *rule)
{
    const char *rest = read_digits(text, 10, UINT64_MAX, &rule->first);
    if (!rest || rule->first == 0) {
        return false;
    }
    if (*rest != '-') {
        rule->last = rule->first;
        return !*rest;
    }
    return !rest[1] || (parse_whole(rest + 1, UINT64_MAX, &rule->last) && rule->first <= rule->last);
}

static bool add_rule(struct nack_plan *plan, enum nack_unit unit, const char *text, struct error *error)
{
    struct nack_rule rule = {unit, 1, UINT64_MAX, EVERY_ONE};
    if (strchr(text, '%')) {
        uint64_t share = 0;
        if (!quantity_parse(QUANTITY_SHARE, text, &share, error) || share > EVERY_ONE) {
            return fail(error, "'%s' is not a share from 0%% to 100%%", text);
        }
        rule.share_ppm = (uint32_t)share;
    } else if (!read_range(text, &rule)) {
        return fail(error, "'%s' is not a number from 1 up, a range such as 3-5 or 3-, or a share such as 5%%", text);
    }
    if (plan->rule_count == NACK_MAX_RULES) {
        return fail(error, "a plan holds at most %d items: use a range", NACK_MAX_RULES);
    }
    plan->rules[plan->rule_count++] = rule;
    return true;
}

static bool add_item(struct nack_plan *plan, const char *item, struct error *error)
{
    const char *value = text_after_nocase(item, "transfer=");
    if (value) {
        return add_rule(plan, NACK_TRANSFER, value, error);
    }
    value = text_after_nocase(item, "byte=");
    if (value) {
        return add_rule(plan, NACK_BYTE, value, error);
    }
    value = text_after_nocase(item, "seed=");
    if (value) {
        return parse_whole(value, UINT64_MAX, &plan->seed) || fail(error, "'%s' needs a whole number", item);
    }
    return fail(error, "'%s' is not transfer=WHICH, byte=WHICH or seed=N", item);
}

bool nack_plan_add(struct nack_plan *plan, const char *text, struct error *error)
{
    struct nack_plan grown = *plan;
    do {
        char item[64];
        text += strspn(text, " ");
        const size_t length = strcspn(text, ",");
        if (length >= sizeof item) {
            return fail(error, "an item of the plan is longer than %zu characters", sizeof item - 1);
        }
        text_copy_part(item, sizeof item, text, length);
        if (!add_item(&grown, item, error)) {
            return false;
        }
        text += length;
    } while (*text++);
    *plan = grown;
    return true;
}

/* The finalizer of SplitMix64. */
static uint64_t scramble(uint64_t value)
{
    value = (value ^ (value >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ (value >> 27)) * UINT64_C(0x94D049BB133111EB);
    return value ^ (value >> 31);
}

static bool refuses(const struct nack_plan *plan, enum nack_unit unit, uint64_t number)
{
    for (size_t i = 0; i < plan->rule_count; i++) {
        const struct nack_rule *rule = &plan->rules[i];
        if (rule->unit == unit && number >= rule->first && number <= rule->last &&
            scramble(scramble(plan->seed + 1) + number * NACK_UNIT_COUNT + unit) % EVERY_ONE < rule->share_ppm) {
            return true;
        }
    }
    return false;
}

bool nack_plan_step(struct nack_plan *plan, bool opens_transfer)
{
    const bool is_transfer_refused = opens_transfer && refuses(plan, NACK_TRANSFER, ++plan->seen[NACK_TRANSFER]);
    return refuses(plan, NACK_BYTE, ++plan->seen[NACK_BYTE]) || is_transfer_refused;
}

/* Steps through what the master sends, up to the first refusal or the byte `last`. Returns that byte's index, or -1. */
static int32_t step_through(struct nack_plan *plan, const struct transfer *transfer, int32_t last)
{
    uint32_t first = 0;
    for (uint32_t m = 0; m < transfer->message_count; m++) {
        const struct message *message = &transfer->messages[m];
        const uint32_t end = first + 1 + (message->is_read ? 0 : message->length);
        for (uint32_t index = first; index < end; index++) {
            if (nack_plan_step(plan, index == 0) || (int32_t)index == last) {
                return (int32_t)index;
            }
        }
        first += 1 + message->length;
    }
    return -1;
}

int32_t nack_plan_choose(const struct nack_plan *plan, const struct transfer *transfer)
{
    if (plan->rule_count == 0) {
        return -1;
    }
    struct nack_plan trial = *plan;
    return step_through(&trial, transfer, -1);
}

void nack_plan_count(struct nack_plan *plan, const struct transfer *transfer, int32_t refused)
{
    if (plan->rule_count > 0) {
        step_through(plan, transfer, refused);
    }
}
