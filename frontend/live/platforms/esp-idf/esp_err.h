/* ESP-IDF's error codes. */
#ifndef IS31SIM_ESP_ERR_H
#define IS31SIM_ESP_ERR_H

#include <is31sim_platform.h>
#include <sdkconfig.h>

#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

typedef int esp_err_t;

#define ESP_OK 0
#define ESP_FAIL (-1)
#define ESP_ERR_NO_MEM 0x101
#define ESP_ERR_INVALID_ARG 0x102
#define ESP_ERR_INVALID_STATE 0x103
#define ESP_ERR_INVALID_SIZE 0x104
#define ESP_ERR_NOT_FOUND 0x105
#define ESP_ERR_NOT_SUPPORTED 0x106
#define ESP_ERR_TIMEOUT 0x107
#define ESP_ERR_INVALID_RESPONSE 0x108

static inline const char *esp_err_to_name(esp_err_t code)
{
    static const char *const names[] = {"ESP_ERR_NO_MEM",       "ESP_ERR_INVALID_ARG",     "ESP_ERR_INVALID_STATE",
                                        "ESP_ERR_INVALID_SIZE", "ESP_ERR_NOT_FOUND",       "ESP_ERR_NOT_SUPPORTED",
                                        "ESP_ERR_TIMEOUT",      "ESP_ERR_INVALID_RESPONSE"};
    if (code >= ESP_ERR_NO_MEM && code <= ESP_ERR_INVALID_RESPONSE) {
        return names[code - ESP_ERR_NO_MEM];
    }
    return code == ESP_OK ? "ESP_OK" : code == ESP_FAIL ? "ESP_FAIL" : "ERROR";
}

/* Where the chip would restart, the program ends with status 1, and so with its findings and its trace. */
static inline esp_err_t is31sim_esp_check(esp_err_t code, bool ends, const char *file, int line, const char *call)
{
    if (code != ESP_OK) {
        (void)fprintf(stderr, "%s:%d: ESP_ERROR_CHECK failed with %s: %s\n", file, line, esp_err_to_name(code), call);
    }
    if (code != ESP_OK && ends) {
        exit(EXIT_FAILURE);
    }
    return code;
}

#define ESP_ERROR_CHECK(call) (void)is31sim_esp_check(call, true, __FILE__, __LINE__, #call)
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) is31sim_esp_check(call, false, __FILE__, __LINE__, #call)

#endif
