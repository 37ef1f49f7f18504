#include "panel.h"

#define I2C1_CLOCK_SPEED 400000 /* a keyboard has it in config.h */

#include "gpio.h"
#include "i2c_master.h"

bool port_init(void)
{
    i2c_init();
    gpio_set_pin_output(PANEL_SDB_PIN);
    gpio_write_pin_high(PANEL_SDB_PIN);
    return true;
}

bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms)
{
    return i2c_write_register(PANEL_ADDRESS << 1, reg, bytes, count, timeout_ms) == I2C_STATUS_SUCCESS;
}
