#include "tests/chips/sheets.h"

#include <math.h>

void restart_scan(void)
{
    play("pin SDB 0", "wait 77us", "pin SDB 1");
    time_from_now();
}

const struct why_link *link_of(const char *led, const char *name)
{
    static struct why_chain chain;
    const struct chip *chip = sim_chip(rig_sim(), 0);
    chip_explain(chip, (uint16_t)board_channel_named(chip->setup, led), &chain);
    for (size_t i = 0; i < chain.count; i++) {
        if (text_equal_nocase(chain.links[i].name, name)) {
            return &chain.links[i];
        }
    }
    return NULL;
}

void use_3731_with_eight_frames(void)
{
    use_chips("is31fl3731");
    for (unsigned frame = 0; frame < 8; frame++) {
        playf("W 74 FD %02X; W 74 00 FF*18 00*162; W 74 %02X FF", frame, 0x24 + frame);
    }
    play(FUNCTIONS, "W 74 0A 01");
}

unsigned breath_curve(unsigned step, unsigned steps, unsigned full)
{
    /* Table 22 of the IS31FL3737's datasheet, with its last entry twice for the interpolation. */
    static const double gamma[65] = {
        0,   1,   2,   3,   4,   5,   6,   7,   8,   10,  12,  14,  16,  18,  20,  22,  24,  26,  29,  32,  35,  38,
        41,  44,  47,  50,  53,  57,  61,  65,  69,  73,  77,  81,  85,  89,  94,  99,  104, 109, 114, 119, 124, 129,
        134, 140, 146, 152, 158, 164, 170, 176, 182, 188, 195, 202, 209, 216, 223, 230, 237, 244, 251, 255, 255};
    const double place = 63.0 * step / (steps - 1);
    const unsigned below = (unsigned)place;
    return (unsigned)lround(full * (gamma[below] + (place - below) * (gamma[below + 1] - gamma[below])) / 255);
}

sim_time middle_of_step(unsigned step, unsigned steps, sim_time whole)
{
    return whole * (2 * step + 1) / (2 * steps);
}
