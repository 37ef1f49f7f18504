#include "sim/power_on.h"

#include <inttypes.h>

#include "sim/units.h"

static const char *const names[] = {[POWER_ON_ZERO] = "zero", [POWER_ON_ONES] = "ones", [POWER_ON_RANDOM] = "random"};

bool power_on_parse(const char *text, struct power_on *power_on, struct error *error)
{
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_equal_nocase(text, names[i])) {
            *power_on = (struct power_on){(enum power_on_fill)i, 0};
            return true;
        }
    }
    const char *digits = text_after_nocase(text, "random:");
    uint64_t seed = 0;
    if (digits && parse_whole(digits, UINT32_MAX, &seed)) {
        *power_on = (struct power_on){POWER_ON_RANDOM, (uint32_t)seed};
        return true;
    }
    return fail(error, "'%.40s' is not zero, ones, random or random:SEED, with a seed from 0 to 4294967295", text);
}

struct power_on_text power_on_describe(struct power_on power_on)
{
    struct power_on_text result = {""};
    text_copy(result.text, sizeof result.text, names[power_on.fill]);
    if (power_on.fill == POWER_ON_RANDOM) {
        text_append(result.text, sizeof result.text, ":%" PRIu32, power_on.seed);
    }
    return result;
}
