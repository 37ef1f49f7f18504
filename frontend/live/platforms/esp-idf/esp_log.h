/* ESP-IDF's log, on standard output. It shows levels down to LOG_LOCAL_LEVEL. */
#ifndef IS31SIM_ESP_LOG_H
#define IS31SIM_ESP_LOG_H

#include <esp_err.h>

#include <inttypes.h>

typedef enum {
    ESP_LOG_NONE,
    ESP_LOG_ERROR,
    ESP_LOG_WARN,
    ESP_LOG_INFO,
    ESP_LOG_DEBUG,
    ESP_LOG_VERBOSE
} esp_log_level_t;

#ifndef LOG_LOCAL_LEVEL
#define LOG_LOCAL_LEVEL ESP_LOG_INFO
#endif

static inline uint32_t esp_log_timestamp(void)
{
    return (uint32_t)(is31sim_platform_clock() / IS31SIM_MS);
}

#define ESP_LOG_LEVEL(level, tag, ...)                                                        \
    do {                                                                                      \
        if ((level) <= LOG_LOCAL_LEVEL) {                                                     \
            (void)printf("%c (%" PRIu32 ") %s: ", " EWIDV"[level], esp_log_timestamp(), tag); \
            (void)printf(__VA_ARGS__);                                                        \
            (void)putchar('\n');                                                              \
        }                                                                                     \
    } while (0)

#define ESP_LOGE(tag, ...) ESP_LOG_LEVEL(ESP_LOG_ERROR, tag, __VA_ARGS__)
#define ESP_LOGW(tag, ...) ESP_LOG_LEVEL(ESP_LOG_WARN, tag, __VA_ARGS__)
#define ESP_LOGI(tag, ...) ESP_LOG_LEVEL(ESP_LOG_INFO, tag, __VA_ARGS__)
#define ESP_LOGD(tag, ...) ESP_LOG_LEVEL(ESP_LOG_DEBUG, tag, __VA_ARGS__)
#define ESP_LOGV(tag, ...) ESP_LOG_LEVEL(ESP_LOG_VERBOSE, tag, __VA_ARGS__)
#define esp_log_level_set(tag, level) ((void)(tag), (void)(level))

#endif
