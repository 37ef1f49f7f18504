/* The Pico SDK's microsecond clock and its delays, in simulated time. */
#ifndef IS31SIM_PICO_TIME_H
#define IS31SIM_PICO_TIME_H

#include <pico.h>

typedef uint64_t absolute_time_t;

static inline uint64_t time_us_64(void)
{
    return is31sim_platform_clock() / IS31SIM_US;
}

static inline uint32_t time_us_32(void)
{
    return (uint32_t)time_us_64();
}

static inline absolute_time_t get_absolute_time(void)
{
    return time_us_64();
}

static inline uint64_t to_us_since_boot(absolute_time_t time)
{
    return time;
}

static inline uint32_t to_ms_since_boot(absolute_time_t time)
{
    return (uint32_t)(time / 1000);
}

static inline absolute_time_t delayed_by_us(absolute_time_t time, uint64_t microseconds)
{
    return time + microseconds;
}

static inline absolute_time_t delayed_by_ms(absolute_time_t time, uint32_t milliseconds)
{
    return time + milliseconds * UINT64_C(1000);
}

static inline absolute_time_t make_timeout_time_us(uint64_t microseconds)
{
    return delayed_by_us(get_absolute_time(), microseconds);
}

static inline absolute_time_t make_timeout_time_ms(uint32_t milliseconds)
{
    return delayed_by_ms(get_absolute_time(), milliseconds);
}

static inline int64_t absolute_time_diff_us(absolute_time_t from, absolute_time_t to)
{
    return (int64_t)(to - from);
}

static inline bool time_reached(absolute_time_t time)
{
    return get_absolute_time() >= time;
}

static inline uint64_t is31sim_pico_nanoseconds(uint64_t microseconds)
{
    return microseconds < IS31SIM_NEVER / IS31SIM_US ? microseconds * IS31SIM_US : IS31SIM_NEVER;
}

static inline void sleep_us(uint64_t microseconds)
{
    is31sim_platform_wait(is31sim_pico_nanoseconds(microseconds));
}

static inline void sleep_ms(uint32_t milliseconds)
{
    is31sim_platform_wait(milliseconds * IS31SIM_MS);
}

static inline void sleep_until(absolute_time_t time)
{
    const absolute_time_t now = get_absolute_time();
    sleep_us(time > now ? time - now : 0);
}

#define busy_wait_us sleep_us
#define busy_wait_us_32 sleep_us
#define busy_wait_ms sleep_ms

#endif
