/* QMK's delays, in simulated time. */
#ifndef IS31SIM_QMK_WAIT_H
#define IS31SIM_QMK_WAIT_H

#include <is31sim_adapter.h>

static inline void wait_ms(uint32_t milliseconds)
{
    is31sim_platform_wait(milliseconds * IS31SIM_MS);
}

static inline void wait_us(uint32_t microseconds)
{
    is31sim_platform_wait(microseconds * IS31SIM_US);
}

#endif
