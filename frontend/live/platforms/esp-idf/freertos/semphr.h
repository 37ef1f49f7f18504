/* FreeRTOS's mutexes and binary semaphores. */
#ifndef IS31SIM_ESP_IDF_FREERTOS_SEMPHR_H
#define IS31SIM_ESP_IDF_FREERTOS_SEMPHR_H

#include <freertos/task.h>

typedef struct is31sim_semaphore {
    volatile bool is_free;
} * SemaphoreHandle_t;

static inline SemaphoreHandle_t xSemaphoreCreateBinary(void)
{
    return (SemaphoreHandle_t)calloc(1, sizeof(struct is31sim_semaphore));
}

static inline SemaphoreHandle_t xSemaphoreCreateMutex(void)
{
    SemaphoreHandle_t mutex = xSemaphoreCreateBinary();
    if (mutex) {
        mutex->is_free = true;
    }
    return mutex;
}

static inline void vSemaphoreDelete(SemaphoreHandle_t semaphore)
{
    free(semaphore);
}

/* A task that waits looks again each millisecond. */
static inline BaseType_t xSemaphoreTake(SemaphoreHandle_t semaphore, TickType_t ticks)
{
    const uint64_t deadline = is31sim_esp_time_after(ticks);
    while (!semaphore->is_free) {
        if (is31sim_platform_clock() >= deadline) {
            return pdFALSE;
        }
        is31sim_platform_sleep_until(is31sim_platform_tick_time(IS31SIM_MS, 1));
    }
    semaphore->is_free = false;
    return pdTRUE;
}

static inline BaseType_t xSemaphoreGive(SemaphoreHandle_t semaphore)
{
    const bool was_free = semaphore->is_free;
    semaphore->is_free = true;
    return !was_free;
}

#define xSemaphoreGiveFromISR(semaphore, has_woken) ((void)(has_woken), xSemaphoreGive(semaphore))

#endif
