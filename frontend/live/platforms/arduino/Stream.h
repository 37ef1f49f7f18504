/* Arduino's Stream: a Print that can also be read. */
#ifndef IS31SIM_ARDUINO_STREAM_H
#define IS31SIM_ARDUINO_STREAM_H

#include "Print.h"

class Stream : public Print
{
  public:
    virtual int available() = 0;
    virtual int read() = 0;
    virtual int peek() = 0;

    size_t readBytes(uint8_t *bytes, size_t count)
    {
        size_t done = 0;
        while (done < count && available() > 0) {
            bytes[done++] = static_cast<uint8_t>(read());
        }
        return done;
    }
    size_t readBytes(char *text, size_t count)
    {
        return readBytes(reinterpret_cast<uint8_t *>(text), count);
    }
};

#endif
