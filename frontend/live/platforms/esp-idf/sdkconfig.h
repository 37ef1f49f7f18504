/* The settings that matter here, at ESP-IDF's defaults. A project's own sdkconfig.h, or -D, replaces them. */
#ifndef IS31SIM_ESP_IDF_SDKCONFIG_H
#define IS31SIM_ESP_IDF_SDKCONFIG_H

#ifndef CONFIG_FREERTOS_HZ
#define CONFIG_FREERTOS_HZ 100
#endif

#endif
