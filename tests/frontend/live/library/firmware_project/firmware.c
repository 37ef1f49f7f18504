/* A firmware with functions of its own that are named like the library's internal ones. It prints an LED's level. */
#include "i2c_master.h"

#include <stdio.h>
#include <stdlib.h>

#define MUST_NOT_BE_CALLED(name)                            \
    __attribute__((visibility("default"))) void name(void); \
    void name(void)                                         \
    {                                                       \
        abort();                                            \
    }

MUST_NOT_BE_CALLED(board_create)
MUST_NOT_BE_CALLED(sim_create)
MUST_NOT_BE_CALLED(sim_now)
MUST_NOT_BE_CALLED(report)

int main(void)
{
    struct is31sim *sim = is31sim_create();
    is31sim_add_chip(sim, "is31fl3737");
    is31sim_adapter_use(sim);
    static const uint8_t writes[][2] = {{0x00, 0x01}, {0xFE, 0xC5}, {0xFD, 0x01}, {0x00, 0x80},
                                        {0xFE, 0xC5}, {0xFD, 0x03}, {0x01, 0x80}, {0x00, 0x01}};
    for (size_t i = 0; i < sizeof writes / sizeof writes[0]; i++) {
        i2c_transmit(0xA0, writes[i], 2, 100);
    }
    printf("%lld nA\n", (long long)is31sim_level(sim, "SW1.CS1"));
    is31sim_destroy(sim);
    return 0;
}
