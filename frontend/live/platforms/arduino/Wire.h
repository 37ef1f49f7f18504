/* Arduino's Wire, as a master on the simulated bus. Like the real ones, it loses what does not fit in its buffer. */
#ifndef IS31SIM_ARDUINO_WIRE_H
#define IS31SIM_ARDUINO_WIRE_H

#include "Arduino.h"

#if !defined(BUFFER_LENGTH) && defined(I2C_BUFFER_LENGTH)
#define BUFFER_LENGTH I2C_BUFFER_LENGTH
#elif !defined(BUFFER_LENGTH)
#define BUFFER_LENGTH IS31SIM_BY_CORE(32, 256, 128)
#endif
#ifndef I2C_BUFFER_LENGTH
#define I2C_BUFFER_LENGTH BUFFER_LENGTH
#endif
#define WIRE_HAS_END 1
#define WIRE_HAS_TIMEOUT 1

class TwoWire : public Stream
{
  public:
    static constexpr size_t largest_buffer = 4096;
    static_assert(BUFFER_LENGTH >= 1 && BUFFER_LENGTH <= largest_buffer, "BUFFER_LENGTH is 1 to 4096");

    TwoWire() = default;
    explicit TwoWire(uint8_t /* bus */)
    {
    }

    bool setPins(int /* sda */, int /* scl */) const
    {
        return !has_begun_;
    }
    /* On the ESP32, a second call changes nothing. */
    bool begin(int /* sda */ = -1, int /* scl */ = -1, uint32_t hertz = 0)
    {
        if (!(is_esp32 && has_begun_)) {
            has_begun_ = true;
            setClock(hertz ? hertz : 100000);
        }
        return true;
    }
    void end()
    {
        has_begun_ = false;
    }
    bool setClock(uint32_t hertz)
    {
        hertz_ = hertz;
        is31sim_platform_set_i2c_clock(hertz);
        return has_begun_;
    }
    uint32_t getClock() const
    {
        return has_begun_ ? hertz_ : 0;
    }

    /* AVR's timeout, where 0 means none. */
    void setWireTimeout(uint32_t microseconds = 25000, bool /* resets */ = false)
    {
        timeout_ = microseconds ? microseconds * IS31SIM_US : IS31SIM_NEVER;
        has_timed_out_ = false;
    }
    bool getWireTimeoutFlag() const
    {
        return has_timed_out_;
    }
    void clearWireTimeoutFlag()
    {
        has_timed_out_ = false;
    }
    /* The ESP32's. */
    void setTimeOut(uint16_t milliseconds)
    {
        timeout_ = milliseconds * IS31SIM_MS;
    }
    uint16_t getTimeOut() const
    {
        return timeout_ == IS31SIM_NEVER ? 0 : static_cast<uint16_t>(timeout_ / IS31SIM_MS);
    }

    /* As on the ESP32: returns the new size, or 0 if it is refused. */
    size_t setBufferSize(size_t size)
    {
        return size >= 32 && size <= largest_buffer ? buffer_size_ = size : 0;
    }
    /* Not Arduino's: the bytes, written or asked for, that have not fitted in the buffer. */
    size_t lostBytes() const
    {
        return lost_;
    }

    /* The top bit of an 8-bit address is shifted out, as on a board. */
    void beginTransmission(int address)
    {
        if (is_write_deferred_) {
            is31sim_platform_warn("the ESP32 drops a write that ended without a STOP, unless requestFrom comes next");
        }
        is_write_deferred_ = false;
        is_transmitting_ = true;
        address_ = static_cast<uint8_t>(address);
        unsent_ = 0;
    }
    using Print::write;
    size_t write(uint8_t value) override
    {
        /* The ESP32 adds it to the bytes that it has already sent. */
        if (!is_transmitting_ && !is_esp32) {
            is31sim_platform_warn("Wire.write outside beginTransmission and endTransmission sends nothing");
            return is_avr;
        }
        if (unsent_ >= buffer_size_) {
            lose(1);
            setWriteError(is_avr);
            return 0;
        }
        output_[unsent_++] = value;
        return 1;
    }
    /* AVR's gives the whole count even when bytes were lost. */
    size_t write(const uint8_t *bytes, size_t count) override
    {
        size_t taken = 0;
        for (size_t i = 0; i < count; i++) {
            taken += write(bytes[i]);
        }
        return is_avr ? count : taken;
    }
    template <class Integer, class = std::enable_if_t<std::is_integral_v<Integer> || std::is_enum_v<Integer>>>
    size_t write(Integer value)
    {
        return write(static_cast<uint8_t>(value));
    }
    /* 0: done. 2: the address was refused, or on the ESP32 any byte. 3: a data byte was. 4: Wire cannot work. 5: the
     * time ran out. */
    uint8_t endTransmission(bool stops = true)
    {
        is31sim_i2c_job job = job_for(address_, 0, output_, unsent_, stops);
        is_transmitting_ = false;
        unsent_ = is_esp32 ? unsent_ : 0;
        if (!is_usable()) {
            return 4;
        }
        if (is_esp32 && !stops) {
            is_write_deferred_ = true;
            return 0;
        }
        const uint8_t codes[] = {0, 2, is_esp32 ? 2 : 3, 5};
        return codes[run(job)];
    }

    template <class Count> size_t requestFrom(int address, Count wanted, bool stops = true)
    {
        size_t asked = wanted > 0 ? static_cast<size_t>(wanted) : 0;
        asked = is_avr && buffer_size_ <= UINT8_MAX ? asked & UINT8_MAX : asked; /* AVR counts in a byte */
        const size_t count = min(asked, buffer_size_);
        lose(asked - count);
        received_ = next_ = 0;
        if (count == 0 || !is_usable() || (is_write_deferred_ && address != address_)) {
            return 0;
        }
        is31sim_i2c_job job = job_for(address, IS31SIM_I2C_READ, input_, count, stops || is_esp32);
        job.head = output_;
        job.head_count = is_write_deferred_ ? unsent_ : 0;
        is_write_deferred_ = false;
        return received_ = run(job) == IS31SIM_I2C_DONE ? count : 0;
    }
    /* First sends a register's address of up to three bytes. */
    size_t requestFrom(uint8_t address, uint8_t count, uint32_t reg, uint8_t reg_size, uint8_t stops)
    {
        if (reg_size > 0) {
            beginTransmission(address);
            for (int left = min(reg_size, 3); left > 0; left--) {
                write(reg >> 8 * (left - 1));
            }
            endTransmission(false);
        }
        return requestFrom(address, count, stops != 0);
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
    static constexpr bool is_avr = IS31SIM_IS_AVR;
    static constexpr bool is_esp32 = IS31SIM_IS_ESP32;

    is31sim_i2c_job job_for(int address, uint32_t flags, const uint8_t *bytes, size_t count, bool stops) const
    {
        flags |= stops ? 0 : static_cast<uint32_t>(IS31SIM_I2C_NO_STOP);
        return is31sim_platform_i2c_job(hertz_, static_cast<uint8_t>(address), flags, bytes, count);
    }
    is31sim_i2c_result run(is31sim_i2c_job &job)
    {
        job.deadline = timeout_ == IS31SIM_NEVER ? IS31SIM_NEVER : is31sim_platform_tick_time(1, timeout_);
        const is31sim_i2c_result result = is31sim_platform_i2c_run(&job);
        has_timed_out_ |= result == IS31SIM_I2C_TIMEOUT;
        return result;
    }
    void lose(size_t count)
    {
        if (count > 0 && lost_ == 0) {
            const String text = "Wire's buffer holds " + String(buffer_size_) +
                                " bytes, and the rest of a longer transfer is lost: split it, or define your board's "
                                "core or its BUFFER_LENGTH";
            is31sim_platform_warn(text.c_str());
        }
        lost_ += count;
    }
    bool is_usable() const
    {
        /* Only the SAMD core polls its controller. */
        const bool hangs = (is_avr || is_esp32) && !is31sim_platform_can_interrupt();
        if (!has_begun_ || hangs) {
            is31sim_platform_warn(hangs ? "Wire needs interrupts, so it hangs in a handler or after noInterrupts"
                                        : "nothing is sent before Wire.begin has been called");
        }
        return has_begun_ && !hangs;
    }

    bool has_begun_ = false;
    bool is_transmitting_ = false;
    bool is_write_deferred_ = false; /* the ESP32 keeps a write without a STOP for the read that follows */
    bool has_timed_out_ = false;
    uint8_t address_ = 0;
    uint32_t hertz_ = 0;
    uint64_t timeout_ = is_esp32 ? 50 * IS31SIM_MS : IS31SIM_NEVER;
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

/* The ESP8266's. */
inline void twi_setClock(uint32_t hertz)
{
    Wire.setClock(hertz);
}

#endif
