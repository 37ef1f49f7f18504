#include "cortex_m.h"

#define MOST_POLLS 10000

/* From cortex_m.ld. */
extern uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];

int main(void);

volatile bool has_intb_fallen;

void reset(void)
{
    for (volatile uint32_t *word = data_start; word < bss_end; word++) {
        *word = word < data_end ? data_image[word - data_start] : 0;
    }
    main();
    for (;;) {
        __asm__ volatile("wfi");
    }
}

__attribute__((section(".vectors.core"), used)) static const handler core_vectors[16] = {(handler)stack_top, reset};

/* With interrupts masked, one that comes just before the sleep still ends it. */
void board_await_intb(void)
{
    __asm__ volatile("cpsid i");
    while (!has_intb_fallen) {
        __asm__ volatile("wfi\n cpsie i\n isb\n cpsid i");
    }
    has_intb_fallen = false;
    __asm__ volatile("cpsie i");
}

uint32_t await_bits(const volatile uint32_t *status, uint32_t bits)
{
    uint32_t set = 0;
    for (int i = 0; i < MOST_POLLS && !set; i++) {
        set = *status & bits;
    }
    return set;
}
