/* FreeRTOS's semaphores and mutexes: queues of items that have no size. */
#ifndef IS31SIM_ESP_IDF_FREERTOS_SEMPHR_H
#define IS31SIM_ESP_IDF_FREERTOS_SEMPHR_H

#include <freertos/queue.h>

typedef QueueHandle_t SemaphoreHandle_t;

static inline SemaphoreHandle_t xSemaphoreCreateCounting(UBaseType_t limit, UBaseType_t count)
{
    SemaphoreHandle_t semaphore = xQueueCreate(limit, 0);
    if (semaphore) {
        semaphore->count = count;
    }
    return semaphore;
}

#define xSemaphoreCreateBinary() xSemaphoreCreateCounting(1, 0)
#define xSemaphoreCreateMutex() xSemaphoreCreateCounting(1, 1)
#define vSemaphoreDelete(semaphore) vQueueDelete(semaphore)
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, has_woken) xQueueSendFromISR(semaphore, NULL, has_woken)

#endif
