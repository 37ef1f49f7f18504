/* What a driver needs of the Pico SDK's standard library. printf goes to standard output. */
#ifndef IS31SIM_PICO_STDLIB_H
#define IS31SIM_PICO_STDLIB_H

#include <hardware/gpio.h>
#include <pico/time.h>

static inline bool stdio_init_all(void)
{
    is31sim_platform_sim();
    return true;
}

#endif
