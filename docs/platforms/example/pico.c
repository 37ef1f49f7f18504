#include "panel.h"

#include "hardware/i2c.h"
#include "pico/stdlib.h"

#include <string.h>

bool port_init(void)
{
    gpio_init(PANEL_SDB_PIN);
    gpio_set_dir(PANEL_SDB_PIN, GPIO_OUT);
    gpio_put(PANEL_SDB_PIN, true);
    gpio_set_function(8, GPIO_FUNC_I2C);
    gpio_set_function(9, GPIO_FUNC_I2C);
    return i2c_init(i2c0, 400000) > 0;
}

bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms)
{
    uint8_t message[1 + UINT8_MAX] = {reg};
    memcpy(message + 1, bytes, count);
    return i2c_write_timeout_us(i2c0, PANEL_ADDRESS, message, 1U + count, false, timeout_ms * 1000U) == 1 + count;
}
