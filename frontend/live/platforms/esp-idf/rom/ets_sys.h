/* The older name of ESP-IDF's busy delay. */
#ifndef IS31SIM_ESP_IDF_ROM_ETS_SYS_H
#define IS31SIM_ESP_IDF_ROM_ETS_SYS_H

#include <esp_rom_sys.h>

#define ets_delay_us esp_rom_delay_us

#endif
