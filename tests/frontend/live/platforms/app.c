/* An ESP-IDF program that lights the example's panel, raises APP_SIGNAL if that is set, and goes on as APP_ENDS says.
 */
#include "docs/platforms/example/panel.h"

#include <esp_log.h>
#include <freertos/task.h>

#include <signal.h>
#include <string.h>
#include <time.h>

void app_main(void);

static bool ends(const char *way)
{
    const char *chosen = getenv("APP_ENDS");
    return chosen && strcmp(chosen, way) == 0;
}

static void blink(void *unused)
{
    (void)unused;
    for (;;) {
        ESP_LOGI("app", "on");
        ESP_LOGD("app", "this is below the log's level");
        vTaskDelay(pdMS_TO_TICKS(1000));
    }
}

/* For longer than the second after which a spin ends a program. */
static void compute(void)
{
    volatile uint64_t value = 1;
    while (clock() < CLOCKS_PER_SEC * 3 / 2) {
        for (int i = 0; i < 1000000; i++) {
            value = value * 3 + 1;
        }
    }
    (void)puts("computed");
}

void app_main(void)
{
    ESP_ERROR_CHECK(panel_init() && panel_fill(128, 100) ? ESP_OK : ESP_FAIL);
    const char *signal_number = getenv("APP_SIGNAL");
    if (signal_number) {
        (void)raise((int)strtol(signal_number, NULL, 10));
    }
    if (ends("spinning")) {
        for (;;) {
        }
    }
    while (ends("delaying")) {
        vTaskDelay(1);
    }
    if (ends("reading")) {
        (void)getchar();
    } else if (ends("computing")) {
        compute();
    } else if (ends("late")) {
        panel_fill(128, 1);
    } else if (ends("blinking")) {
        xTaskCreate(blink, "blink", 2048, NULL, 5, NULL);
    }
}
