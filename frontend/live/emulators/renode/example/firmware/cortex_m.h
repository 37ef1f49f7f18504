/* What all Cortex-M parts share. */
#ifndef CORTEX_M_H
#define CORTEX_M_H

#include "board.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define NVIC_ISER REGISTER(0xE000E100)

/* Marks a part's table of interrupt handlers, which follows the core's. */
#define INTERRUPT_TABLE __attribute__((section(".vectors.part"), used))

typedef void (*handler)(void);

/* The part's handler for the INTB pin sets this. */
extern volatile bool has_intb_fallen;

/* Polls until one of those bits is set, and returns them; 0 after a timeout. */
uint32_t await_bits(const volatile uint32_t *status, uint32_t bits);

#endif
