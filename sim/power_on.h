/* What memory with no reset value holds when a chip gets power. */
#ifndef SIM_POWER_ON_H
#define SIM_POWER_ON_H

#include "sim/error.h"

#include <stdint.h>

enum power_on_fill { POWER_ON_ZERO, POWER_ON_ONES, POWER_ON_RANDOM };

struct power_on {
    enum power_on_fill fill;
    uint32_t seed;
};

/* "zero", "ones", "random" or "random:SEED". */
bool power_on_parse(const char *text, struct power_on *power_on, struct error *error);

struct power_on_text {
    char text[24];
};

/* As power_on_parse takes it. */
struct power_on_text power_on_describe(struct power_on power_on);

#endif
