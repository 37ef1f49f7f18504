/* A small driver for an IS31FL3737 at 50h, whose SDB is on pin 5. Each call is false if a transfer failed. */
#ifndef PANEL_H
#define PANEL_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PANEL_ADDRESS 0x50
#define PANEL_SDB_PIN 5
#define PANEL_PWM_SIZE 192

bool panel_init(void);
bool panel_fill(uint8_t level, uint16_t timeout_ms);

/* Each platform's file has these two. port_init sets the bus to 400 kHz and raises SDB. */
bool port_init(void);
bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms);

#ifdef __cplusplus
}
#endif

#endif
