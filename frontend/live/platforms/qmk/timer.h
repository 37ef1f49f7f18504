/* QMK's millisecond timers, in simulated time. */
#ifndef IS31SIM_QMK_TIMER_H
#define IS31SIM_QMK_TIMER_H

#include <is31sim_adapter.h>

static inline uint32_t timer_read32(void)
{
    return (uint32_t)(is31sim_adapter_clock() / IS31SIM_MS);
}

static inline uint16_t timer_read(void)
{
    return (uint16_t)timer_read32();
}

static inline uint32_t timer_elapsed32(uint32_t since)
{
    return timer_read32() - since;
}

static inline uint16_t timer_elapsed(uint16_t since)
{
    return (uint16_t)(timer_read() - since);
}

#endif
