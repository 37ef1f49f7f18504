/* ESP-IDF's busy delay, in simulated time. */
#ifndef IS31SIM_ESP_ROM_SYS_H
#define IS31SIM_ESP_ROM_SYS_H

#include <is31sim_platform.h>

static inline void esp_rom_delay_us(uint32_t microseconds)
{
    is31sim_platform_wait(microseconds * IS31SIM_US);
}

#endif
