/* An AVR firmware image, read from an ELF or Intel HEX file. simavr's own readers abort on a broken file. */
#ifndef FRONTEND_LIVE_EMULATORS_AVR_FIRMWARE_H
#define FRONTEND_LIVE_EMULATORS_AVR_FIRMWARE_H

#include "sim/error.h"

#include <stdint.h>

/* The largest memories that simavr has, which are the ATmega2560's. */
#define FIRMWARE_FLASH_LIMIT (256 * 1024)
#define FIRMWARE_EEPROM_LIMIT 4096

/* Keep it off the stack. */
struct firmware {
    char mcu[32];       /* the one that an ELF file was linked for, or "" */
    uint16_t stack_top; /* where avr-libc's start-up code puts the stack, or 0 if the image starts another way */
    uint32_t flash_size;
    uint32_t eeprom_size;
    uint8_t flash[FIRMWARE_FLASH_LIMIT]; /* FFh where the file has nothing, as is the EEPROM */
    uint8_t eeprom[FIRMWARE_EEPROM_LIMIT];
};

/* An error names the file. */
bool firmware_read(struct firmware *firmware, const char *path, struct error *error);

#endif
