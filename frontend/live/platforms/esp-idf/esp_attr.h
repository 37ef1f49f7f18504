/* Where ESP-IDF places code and data, which makes no difference on a host. */
#ifndef IS31SIM_ESP_ATTR_H
#define IS31SIM_ESP_ATTR_H

#define IRAM_ATTR
#define DRAM_ATTR

#endif
