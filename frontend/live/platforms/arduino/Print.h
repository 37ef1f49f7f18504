/* Arduino's Print: text and numbers, through a subclass's write. */
#ifndef IS31SIM_ARDUINO_PRINT_H
#define IS31SIM_ARDUINO_PRINT_H

#include "WString.h"

#include <stdarg.h>
#include <string.h>

#include <algorithm>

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
#ifdef __GNUC__
    __attribute__((format(__printf__, 2, 3)))
#endif
    size_t
    printf(const char *format, ...)
    {
        va_list values;
        va_start(values, format);
        std::string text(static_cast<size_t>(std::max(vsnprintf(nullptr, 0, format, values), 0)), ' ');
        va_end(values);
        va_start(values, format);
        (void)vsnprintf(text.data(), text.size() + 1, format, values);
        va_end(values);
        return write(text.data(), text.size());
    }

    int getWriteError() const
    {
        return write_error_;
    }
    void clearWriteError()
    {
        write_error_ = 0;
    }

  protected:
    void setWriteError(int error = 1)
    {
        write_error_ = error;
    }

  private:
    int write_error_ = 0;
};

#endif
