/* ESP-IDF's microsecond clock, in simulated time. */
#ifndef IS31SIM_ESP_TIMER_H
#define IS31SIM_ESP_TIMER_H

#include <esp_err.h>

static inline int64_t esp_timer_get_time(void)
{
    return (int64_t)(is31sim_platform_clock() / IS31SIM_US);
}

#endif
