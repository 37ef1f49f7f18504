/* A byte as analyzers print it. */
#ifndef TRACES_LOGS_RADIX_H
#define TRACES_LOGS_RADIX_H

#include <stdbool.h>
#include <stdint.h>

/* 4 is 04h in decimal but 34h in ASCII, where 04h is '4'. Bare hex has no 0x. */
enum radix { RADIX_DECIMAL, RADIX_HEX, RADIX_BINARY, RADIX_ASCII, RADIX_BARE_HEX, RADIX_COUNT };

/* Takes 80, 0x50, 0b01010000, P or 50. The form "P (0x50)" counts as hex. */
bool radix_parse(enum radix radix, const char *text, uint8_t *value);

const char *radix_name(enum radix radix);

#endif
