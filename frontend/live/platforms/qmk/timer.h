/* QMK's millisecond timers, in simulated time. */
#ifndef IS31SIM_QMK_TIMER_H
#define IS31SIM_QMK_TIMER_H

#include <is31sim_adapter.h>

#define TIMER_DIFF_8(a, b) ((uint8_t)((a) - (b)))
#define TIMER_DIFF_16(a, b) ((uint16_t)((a) - (b)))
#define TIMER_DIFF_32(a, b) ((uint32_t)((a) - (b)))
#define TIMER_DIFF_RAW TIMER_DIFF_8
#define timer_expired(now, due) (TIMER_DIFF_16(now, due) < UINT16_MAX / 2)
#define timer_expired32(now, due) (TIMER_DIFF_32(now, due) < UINT32_MAX / 2)

/* The timer runs from the firmware's start. */
static inline void timer_init(void)
{
}

static inline uint32_t timer_read32(void)
{
    return (uint32_t)(is31sim_platform_clock() / IS31SIM_MS);
}

static inline uint16_t timer_read(void)
{
    return (uint16_t)timer_read32();
}

static inline uint32_t timer_elapsed32(uint32_t since)
{
    return TIMER_DIFF_32(timer_read32(), since);
}

static inline uint16_t timer_elapsed(uint16_t since)
{
    return TIMER_DIFF_16(timer_read(), since);
}

#ifdef IS31SIM_QMK_AVR
typedef uint16_t fast_timer_t;
#define FAST_TIMER_T_SIZE 16
#define TIMER_DIFF_FAST TIMER_DIFF_16
#define timer_expired_fast timer_expired
#else
typedef uint32_t fast_timer_t;
#define FAST_TIMER_T_SIZE 32
#define TIMER_DIFF_FAST TIMER_DIFF_32
#define timer_expired_fast timer_expired32
#endif

static inline fast_timer_t timer_read_fast(void)
{
    return (fast_timer_t)timer_read32();
}

static inline fast_timer_t timer_elapsed_fast(fast_timer_t since)
{
    return TIMER_DIFF_FAST(timer_read_fast(), since);
}

#endif
