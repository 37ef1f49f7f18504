#include "panel.h"

#include <string.h>

#define TIMEOUT_MS 100

static bool write_register(uint8_t reg, uint8_t value)
{
    return port_write(reg, &value, 1, TIMEOUT_MS);
}

static bool select_page(uint8_t page)
{
    return write_register(0xFE, 0xC5) && write_register(0xFD, page);
}

static bool fill_page(uint8_t value, uint8_t count, uint16_t timeout_ms)
{
    uint8_t bytes[PANEL_PWM_SIZE];
    memset(bytes, value, count);
    return port_write(0x00, bytes, count, timeout_ms);
}

/* Switches every LED on but dark, at half the global current, and leaves the PWM page selected. */
bool panel_init(void)
{
    return port_init() && select_page(0) && fill_page(0xFF, 24, TIMEOUT_MS) && select_page(1) &&
           panel_fill(0, TIMEOUT_MS) && select_page(3) && write_register(0x0F, 0x07) && write_register(0x10, 0x07) &&
           write_register(0x01, 0x80) && write_register(0x00, 0x01) && select_page(1);
}

bool panel_fill(uint8_t level, uint16_t timeout_ms)
{
    return fill_page(level, PANEL_PWM_SIZE, timeout_ms);
}
