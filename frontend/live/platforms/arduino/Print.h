/* Arduino's Print: text and numbers, through a subclass's write. */
#ifndef IS31SIM_ARDUINO_PRINT_H
#define IS31SIM_ARDUINO_PRINT_H

#include "WString.h"

#include <string.h>

class Print
{
  public:
    virtual ~Print() = default;

    virtual size_t write(uint8_t character) = 0;
    virtual size_t write(const uint8_t *bytes, size_t count)
    {
        size_t done = 0;
        while (done < count && write(bytes[done])) {
            done++;
        }
        return done;
    }
    size_t write(const char *text, size_t count)
    {
        return write(reinterpret_cast<const uint8_t *>(text), count);
    }
    size_t write(const char *text)
    {
        return text ? write(text, strlen(text)) : 0;
    }
    virtual void flush()
    {
    }

    template <class Value> size_t print(const Value &value)
    {
        return write(String(value).c_str());
    }
    /* The format is a base, or for a real number its decimals. */
    template <class Number> size_t print(Number number, int format)
    {
        String digits(number, format);
        digits.toUpperCase();
        return write(digits.c_str());
    }
    size_t println()
    {
        return write("\r\n");
    }
    template <class... Values> size_t println(const Values &...values)
    {
        const size_t count = print(values...);
        return count + println();
    }
};

#endif
