/* An SPI bus with nothing on it, since Adafruit's libraries do not compile without one. */
#ifndef IS31SIM_ARDUINO_SPI_H
#define IS31SIM_ARDUINO_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST

/* Adafruit's software SPI reaches a pin through its port's register. These lead nowhere either. */
inline volatile uint32_t is31sim_arduino_unused_port;
#define digitalPinToPort(pin) 0
#define digitalPinToBitMask(pin) 0
#define portOutputRegister(port) (&is31sim_arduino_unused_port)
#define portInputRegister(port) (&is31sim_arduino_unused_port)

struct SPISettings {
    SPISettings() = default;
    SPISettings(uint32_t /* clock */, uint8_t /* order */, uint8_t /* mode */)
    {
    }
};

struct SPIClass {
    void begin()
    {
    }
    void end()
    {
    }
    void beginTransaction(const SPISettings & /* settings */)
    {
    }
    void endTransaction()
    {
    }
    uint8_t transfer(uint8_t /* sent */)
    {
        return 0xFF;
    }
    void transfer(void *bytes, size_t count)
    {
        memset(bytes, 0xFF, count);
    }
    void transferBytes(const uint8_t * /* sent */, uint8_t *received, size_t count)
    {
        if (received) {
            transfer(received, count);
        }
    }
};

inline SPIClass SPI;

#endif
