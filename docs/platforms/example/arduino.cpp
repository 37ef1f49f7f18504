#include "panel.h"

#include <Wire.h>

bool port_init()
{
    pinMode(PANEL_SDB_PIN, OUTPUT);
    digitalWrite(PANEL_SDB_PIN, HIGH);
    Wire.begin();
    Wire.setClock(400000);
    return true;
}

/* A row of 16 bytes at a time, which fits in the smallest buffer. */
bool port_write(uint8_t reg, const uint8_t *bytes, uint8_t count, uint16_t timeout_ms)
{
    Wire.setWireTimeout(timeout_ms * 1000U);
    for (size_t done = 0; done < count; done += 16) {
        Wire.beginTransmission(PANEL_ADDRESS);
        Wire.write(reg + done);
        Wire.write(bytes + done, min(count - done, 16U));
        if (Wire.endTransmission() != 0) {
            return false;
        }
    }
    return true;
}
