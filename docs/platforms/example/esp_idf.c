#include "panel.h"

#include "driver/gpio.h"
#include "driver/i2c_master.h"

static i2c_master_dev_handle_t chip;

bool port_init(void)
{
    gpio_set_direction(PANEL_SDB_PIN, GPIO_MODE_OUTPUT);
    gpio_set_level(PANEL_SDB_PIN, 1);
    const i2c_master_bus_config_t bus_config = {.i2c_port = -1, .sda_io_num = 21, .scl_io_num = 22};
    const i2c_device_config_t chip_config = {.device_address = PANEL_ADDRESS, .scl_speed_hz = 400000};
    i2c_master_bus_handle_t bus = NULL;
    return i2c_new_master_bus(&bus_config, &bus) == ESP_OK &&
           i2c_master_bus_add_device(bus, &chip_config, &chip) == ESP_OK;
}

bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms)
{
    i2c_master_transmit_multi_buffer_info_t buffers[] = {{&reg, 1}, {bytes, count}};
    return i2c_master_multi_buffer_transmit(chip, buffers, 2, timeout_ms) == ESP_OK;
}
