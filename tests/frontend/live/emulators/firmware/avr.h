/* The steps of an I2C master, from which avr_steps.c makes transfers. */
#ifndef AVR_H
#define AVR_H

#include "board.h"

void i2c_init(void);
void i2c_start(void);
void i2c_stop(void);
bool i2c_write(uint8_t byte); /* true if it was acknowledged */
uint8_t i2c_read(bool acknowledges);

#endif
