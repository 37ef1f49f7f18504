#include "sim/clock.h"

#include <stdbool.h>

struct division wide_divide_portable(uint64_t a, uint64_t b, uint64_t addend, uint64_t divisor)
{
    const uint64_t half = UINT32_MAX;
    const uint64_t lowest = (a & half) * (b & half);
    const uint64_t inner = (a >> 32) * (b & half) + (lowest >> 32);
    const uint64_t outer = (a & half) * (b >> 32) + (inner & half);
    const uint64_t low = a * b + addend;
    const uint64_t high = (a >> 32) * (b >> 32) + (inner >> 32) + (outer >> 32) + (low < addend);

    struct division result = {0, high};
    for (int bit = 63; bit >= 0; bit--) {
        const bool carry = result.remainder >> 63;
        result.remainder = result.remainder << 1 | (low >> bit & 1U);
        if (carry || result.remainder >= divisor) {
            result.remainder -= divisor;
            result.quotient |= UINT64_C(1) << bit;
        }
    }
    return result;
}
