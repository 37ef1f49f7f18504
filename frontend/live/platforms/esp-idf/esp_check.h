/* ESP-IDF's macros that log a failure and leave. The GOTO forms set the caller's variable `ret`. */
#ifndef IS31SIM_ESP_CHECK_H
#define IS31SIM_ESP_CHECK_H

#include <esp_log.h>

#define IS31SIM_ESP_UNLESS(condition, action, tag, ...) \
    do {                                                \
        if (!(condition)) {                             \
            ESP_LOGE(tag, __VA_ARGS__);                 \
            action;                                     \
        }                                               \
    } while (0)

#define ESP_RETURN_ON_FALSE(condition, code, ...) IS31SIM_ESP_UNLESS(condition, return (code), __VA_ARGS__)
#define ESP_GOTO_ON_FALSE(condition, code, label, ...) \
    IS31SIM_ESP_UNLESS(condition, ret = (code); goto label, __VA_ARGS__)

#define ESP_RETURN_ON_ERROR(call, ...)                                          \
    do {                                                                        \
        const esp_err_t is31sim_code = (call);                                  \
        ESP_RETURN_ON_FALSE(is31sim_code == ESP_OK, is31sim_code, __VA_ARGS__); \
    } while (0)

#define ESP_GOTO_ON_ERROR(call, ...)                                          \
    do {                                                                      \
        const esp_err_t is31sim_code = (call);                                \
        ESP_GOTO_ON_FALSE(is31sim_code == ESP_OK, is31sim_code, __VA_ARGS__); \
    } while (0)

#endif
