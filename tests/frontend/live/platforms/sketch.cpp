/* A sketch for an IS31FL3730 whose SDB is on pin 4. It lights one more row each second, and prints their number. */
#include <Wire.h>
#include <is31sim_sketch.h>

static uint8_t send(uint8_t reg, uint8_t value)
{
    Wire.beginTransmission(0x60);
    Wire.write(reg);
    Wire.write(value);
    return Wire.endTransmission();
}

void setup()
{
    pinMode(4, OUTPUT);
    digitalWrite(4, HIGH);
    Wire.begin();
    Serial.println(send(0x00, 0x00) == 0 ? F("found") : F("missing"));
}

void loop()
{
    static uint8_t rows;
    send(0x01, static_cast<uint8_t>(bit(++rows % 9) - 1));
    send(0x0C, 0x00);
    Serial.print(rows);
    Serial.print(' ');
    delay(1000);
}
