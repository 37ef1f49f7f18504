/* Arduino's Wire, as a master on the simulated bus. Like AVR's, it loses what does not fit in its buffer. */
#ifndef IS31SIM_ARDUINO_WIRE_H
#define IS31SIM_ARDUINO_WIRE_H

#include "Arduino.h"

#ifndef BUFFER_LENGTH
#define BUFFER_LENGTH 32
#endif
#define WIRE_HAS_END 1

class TwoWire : public Stream
{
  public:
    static constexpr size_t largest_buffer = 4096;
    static_assert(BUFFER_LENGTH >= 1 && BUFFER_LENGTH <= largest_buffer, "BUFFER_LENGTH is 1 to 4096");

    bool begin(int /* sda */ = -1, int /* scl */ = -1, uint32_t hertz = 0)
    {
        has_begun_ = true;
        setClock(hertz ? hertz : 100000);
        return true;
    }
    void end()
    {
        has_begun_ = false;
    }
    void setClock(uint32_t hertz)
    {
        is31sim_adapter_check(is31sim_set_clock(is31sim_adapter_sim(), hertz));
    }
    /* The chips never stretch SCL, so nothing times out. */
    void setWireTimeout(uint32_t /* microseconds */ = 0, bool /* resets */ = false)
    {
    }
    /* As on the ESP32: returns the new size, or 0 if it is refused. */
    size_t setBufferSize(size_t size)
    {
        return size >= 1 && size <= largest_buffer ? buffer_size_ = size : 0;
    }
    /* Not Arduino's: the bytes, written or asked for, that have not fitted in the buffer. */
    size_t lostBytes() const
    {
        return lost_;
    }

    /* The top bit of an 8-bit address is shifted out, as on a board. */
    void beginTransmission(int address)
    {
        address_ = static_cast<uint8_t>(address & 0x7F);
        unsent_ = 0;
    }
    using Print::write;
    size_t write(uint8_t value) override
    {
        if (unsent_ >= buffer_size_) {
            lose(1);
            return 0;
        }
        output_[unsent_++] = value;
        return 1;
    }
    /* AVR's gives the whole count even when bytes were lost. */
    size_t write(const uint8_t *bytes, size_t count) override
    {
        for (size_t i = 0; i < count; i++) {
            write(bytes[i]);
        }
        return count;
    }
    template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>>>
    size_t write(Integer value)
    {
        return write(static_cast<uint8_t>(value));
    }
    /* 0: done. 2: the address was refused. 3: a data byte was. 4: begin has not been called. */
    uint8_t endTransmission(bool stops = true)
    {
        const size_t count = unsent_;
        unsent_ = 0;
        if (!is_usable()) {
            return 4;
        }
        const auto send = stops ? is31sim_write : is31sim_write_no_stop;
        const is31sim_status status = is31sim_adapter_check(send(is31sim_adapter_sim(), address_, output_, count));
        return status == IS31SIM_OK ? 0 : status == IS31SIM_ADDRESS_NACK ? 2 : 3;
    }

    /* A read always ends with a STOP. */
    template <class Count> size_t requestFrom(int address, Count wanted, bool /* stops */ = true)
    {
        const size_t asked = wanted > 0 ? static_cast<size_t>(wanted) : 0;
        const size_t count = min(asked, buffer_size_);
        lose(asked - count);
        received_ = next_ = 0;
        if (count > 0 && is_usable()) {
            const auto target = static_cast<uint8_t>(address & 0x7F);
            const is31sim_status status = is31sim_read(is31sim_adapter_sim(), target, input_, count);
            received_ = is31sim_adapter_check(status) == IS31SIM_OK ? count : 0;
        }
        return received_;
    }
    int available() override
    {
        return static_cast<int>(received_ - next_);
    }
    int read() override
    {
        return next_ < received_ ? input_[next_++] : -1;
    }
    int peek() override
    {
        return next_ < received_ ? input_[next_] : -1;
    }

  private:
    void lose(size_t count)
    {
        if (count > 0 && lost_ == 0) {
            (void)fprintf(stderr,
                          "is31sim: warning: Wire's buffer holds %zu bytes, and the rest of a longer transfer is lost: "
                          "split it, or define BUFFER_LENGTH as on your board\n",
                          buffer_size_);
        }
        lost_ += count;
    }
    bool is_usable()
    {
        if (!has_begun_) {
            if (!has_warned_) {
                (void)fputs("is31sim: warning: nothing is sent before Wire.begin has been called\n", stderr);
            }
            has_warned_ = true;
            is31sim_adapter_wait(IS31SIM_US); /* so that a loop of retries comes to the end of the run */
        }
        return has_begun_;
    }

    bool has_begun_ = false;
    bool has_warned_ = false;
    uint8_t address_ = 0;
    size_t buffer_size_ = BUFFER_LENGTH;
    size_t lost_ = 0;
    size_t unsent_ = 0;
    size_t received_ = 0;
    size_t next_ = 0;
    uint8_t output_[largest_buffer] = {};
    uint8_t input_[largest_buffer] = {};
};

/* Both are on the one simulated bus. */
inline TwoWire Wire;
inline TwoWire Wire1;

#endif
