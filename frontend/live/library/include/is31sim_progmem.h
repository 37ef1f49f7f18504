/* AVR's program memory, which on the host is ordinary memory. Arduino and QMK both need it. */
#ifndef IS31SIM_PROGMEM_H
#define IS31SIM_PROGMEM_H

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)
#define memcpy_P memcpy
#define strcmp_P strcmp
#define strcpy_P strcpy
#define strlen_P strlen

/* By copying, since AVR code reads at any alignment and through any type. */
#define IS31SIM_PROGMEM_READER(type, name)       \
    static inline type name(const void *address) \
    {                                            \
        type value;                              \
        memcpy(&value, address, sizeof value);   \
        return value;                            \
    }

IS31SIM_PROGMEM_READER(uint8_t, is31sim_progmem_byte)
IS31SIM_PROGMEM_READER(uint16_t, is31sim_progmem_word)
IS31SIM_PROGMEM_READER(uint32_t, is31sim_progmem_dword)
IS31SIM_PROGMEM_READER(float, is31sim_progmem_float)
IS31SIM_PROGMEM_READER(void *, is31sim_progmem_pointer)

/* Macros, since libraries test for them with #ifndef. */
#define pgm_read_byte(address) is31sim_progmem_byte(address)
#define pgm_read_word(address) is31sim_progmem_word(address)
#define pgm_read_dword(address) is31sim_progmem_dword(address)
#define pgm_read_float(address) is31sim_progmem_float(address)
#define pgm_read_ptr(address) is31sim_progmem_pointer(address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word

#endif
