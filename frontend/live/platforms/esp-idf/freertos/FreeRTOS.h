/* FreeRTOS's types and its tick, which is 10 ms unless CONFIG_FREERTOS_HZ says otherwise. */
#ifndef IS31SIM_ESP_IDF_FREERTOS_H
#define IS31SIM_ESP_IDF_FREERTOS_H

#include <esp_attr.h>
#include <esp_err.h>
#include <esp_idf_version.h>
#include <esp_rom_sys.h>

typedef uint32_t TickType_t;
typedef int BaseType_t;
typedef unsigned UBaseType_t;

#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL 0
#define pdPASS 1

#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#define configMAX_PRIORITIES 25
#define configMINIMAL_STACK_SIZE 1536
#define portMAX_DELAY ((TickType_t)0xFFFFFFFF)
#define portTICK_PERIOD_MS ((TickType_t)1000 / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define portYIELD_FROM_ISR(...) ((void)0)

/* It rounds down, so that less than a tick is no time at all. */
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)((TickType_t)(milliseconds)*configTICK_RATE_HZ / 1000U))

#define IS31SIM_ESP_TICK (IS31SIM_S / configTICK_RATE_HZ)

/* A wait of one tick ends at the next tick, however soon that is. */
static inline uint64_t is31sim_esp_time_after(TickType_t ticks)
{
    return ticks == portMAX_DELAY ? IS31SIM_NEVER : is31sim_platform_tick_time(IS31SIM_ESP_TICK, ticks);
}

#endif
