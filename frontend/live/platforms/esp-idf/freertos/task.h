/* FreeRTOS's tasks. They have no priorities here: each runs until it waits for a tick, a queue or a semaphore. */
#ifndef IS31SIM_ESP_IDF_FREERTOS_TASK_H
#define IS31SIM_ESP_IDF_FREERTOS_TASK_H

#include <freertos/FreeRTOS.h>

typedef struct is31sim_task *TaskHandle_t;
typedef void (*TaskFunction_t)(void *);

#define tskIDLE_PRIORITY 0U
#define tskNO_AFFINITY 0x7FFFFFFF
#define taskYIELD() vTaskDelay(0)

static inline TickType_t xTaskGetTickCount(void)
{
    return (TickType_t)(is31sim_platform_clock() / IS31SIM_ESP_TICK);
}

static inline void vTaskDelay(TickType_t ticks)
{
    is31sim_platform_sleep_until(is31sim_esp_time_after(ticks));
}

static inline BaseType_t xTaskDelayUntil(TickType_t *last_wake, TickType_t period)
{
    const TickType_t passed = xTaskGetTickCount() - *last_wake;
    *last_wake += period;
    vTaskDelay(passed < period ? period - passed : 0);
    return passed < period;
}

#define vTaskDelayUntil(last_wake, period) (void)xTaskDelayUntil(last_wake, period)

/* The new task runs at once, as one of a higher priority than app_main's does. */
static inline BaseType_t xTaskCreate(TaskFunction_t function, const char *name, uint32_t stack_size, void *context,
                                     UBaseType_t priority, TaskHandle_t *handle)
{
    (void)name;
    (void)stack_size;
    (void)priority;
    struct is31sim_task *task = is31sim_platform_start_task(function, context);
    if (handle) {
        *handle = task;
    }
    taskYIELD();
    return task ? pdPASS : pdFAIL;
}

#define xTaskCreatePinnedToCore(function, name, stack_size, context, priority, handle, core) \
    xTaskCreate(function, name, stack_size, context, priority, handle)

static inline void vTaskDelete(TaskHandle_t task)
{
    is31sim_platform_end_task(task);
}

#endif
