/* FreeRTOS's queues. A task that waits on one looks again each millisecond. */
#ifndef IS31SIM_ESP_IDF_FREERTOS_QUEUE_H
#define IS31SIM_ESP_IDF_FREERTOS_QUEUE_H

#include <freertos/task.h>

#include <string.h>

/* Its items follow it in memory, the oldest first. */
typedef struct is31sim_queue {
    size_t capacity;
    size_t item_size;
    volatile size_t count;
} * QueueHandle_t;

static inline QueueHandle_t xQueueCreate(UBaseType_t capacity, UBaseType_t item_size)
{
    QueueHandle_t queue = (QueueHandle_t)calloc(1, sizeof *queue + (size_t)capacity * item_size);
    if (queue) {
        queue->capacity = capacity;
        queue->item_size = item_size;
    }
    return queue;
}

static inline void vQueueDelete(QueueHandle_t queue)
{
    free(queue);
}

static inline UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue)
{
    return (UBaseType_t)queue->count;
}

/* Whether the queue came to hold another count than that in time. */
static inline bool is31sim_esp_wait_while_count(QueueHandle_t queue, size_t count, TickType_t ticks)
{
    const uint64_t deadline = is31sim_esp_time_after(ticks);
    while (queue->count == count && is31sim_platform_clock() < deadline) {
        is31sim_platform_sleep_until(is31sim_platform_tick_time(IS31SIM_MS, 1));
    }
    return queue->count != count;
}

static inline BaseType_t xQueueSend(QueueHandle_t queue, const void *item, TickType_t ticks)
{
    if (!is31sim_esp_wait_while_count(queue, queue->capacity, ticks)) {
        return pdFALSE;
    }
    if (item) {
        memcpy((char *)(queue + 1) + queue->count * queue->item_size, item, queue->item_size);
    }
    queue->count = queue->count + 1;
    return pdTRUE;
}

static inline BaseType_t xQueueReceive(QueueHandle_t queue, void *item, TickType_t ticks)
{
    if (!is31sim_esp_wait_while_count(queue, 0, ticks)) {
        return pdFALSE;
    }
    queue->count = queue->count - 1;
    if (item) {
        memcpy(item, queue + 1, queue->item_size);
    }
    memmove(queue + 1, (char *)(queue + 1) + queue->item_size, queue->count * queue->item_size);
    return pdTRUE;
}

#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, has_woken) ((void)(has_woken), xQueueSend(queue, item, 0))

#endif
