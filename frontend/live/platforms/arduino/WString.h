/* The part of Arduino's String that building and printing a text needs. */
#ifndef IS31SIM_ARDUINO_WSTRING_H
#define IS31SIM_ARDUINO_WSTRING_H

#if __cplusplus < 201703L
#error "the Arduino platform needs C++17: compile with -std=gnu++17"
#endif

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include <string>
#include <type_traits>

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16

class __FlashStringHelper;
#define F(text) (reinterpret_cast<const __FlashStringHelper *>(text))

class String
{
  public:
    String(const char *text = "") : text_(text ? text : "")
    {
    }
    String(const __FlashStringHelper *text) : String(reinterpret_cast<const char *>(text))
    {
    }
    explicit String(char character) : text_(1, character)
    {
    }
    explicit String(double number, int decimals = 2)
    {
        char digits[400];
        (void)snprintf(digits, sizeof digits, "%.*f", decimals, number);
        text_ = digits;
    }
    /* Outside base ten, a negative number shows as its 32 bits. */
    template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>>>
    explicit String(Integer number, int base = DEC)
    {
        if (base == DEC || base < 2 || base > 16) {
            text_ = std::to_string(+number);
            return;
        }
        const auto radix = static_cast<uint64_t>(base);
        uint64_t rest = sizeof number > 4 && number > 0 ? static_cast<uint64_t>(number) : static_cast<uint32_t>(number);
        do {
            text_.insert(0, 1, "0123456789abcdef"[rest % radix]);
            rest /= radix;
        } while (rest > 0);
    }

    const char *c_str() const
    {
        return text_.c_str();
    }
    unsigned length() const
    {
        return static_cast<unsigned>(text_.size());
    }
    char charAt(unsigned index) const
    {
        return index < length() ? text_[index] : '\0';
    }
    char operator[](unsigned index) const
    {
        return charAt(index);
    }
    String substring(unsigned from, unsigned to = UINT32_MAX) const
    {
        return from < length() && from < to ? text_.substr(from, to - from).c_str() : "";
    }
    long toInt() const
    {
        return strtol(c_str(), nullptr, DEC);
    }
    void toUpperCase()
    {
        for (char &letter : text_) {
            letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
        }
    }
    template <class Value> String &operator+=(const Value &value)
    {
        text_ += String(value).text_;
        return *this;
    }
    template <class Value> String operator+(const Value &value) const
    {
        return String(*this) += value;
    }
    friend String operator+(const char *left, const String &right)
    {
        return String(left) += right;
    }
    bool operator==(const String &other) const
    {
        return text_ == other.text_;
    }
    bool operator!=(const String &other) const
    {
        return text_ != other.text_;
    }

  private:
    std::string text_;
};

#endif
