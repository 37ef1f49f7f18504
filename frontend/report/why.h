/* Why an LED is lit or dark: the links from the bus to its light, and the verdict. */
#ifndef FRONTEND_REPORT_WHY_H
#define FRONTEND_REPORT_WHY_H

#include "sim/sim.h"

#include <stdio.h>

#define WHY_VERDICT_SIZE 1024

/* Appends "page 3 (function) 01h", or nothing for a link that no register decides. */
void why_place(const struct chip_type *type, const struct why_link *link, char *text, size_t size);

/* "line 14", a time where the input has no lines, "never written", or nothing. */
void why_origin(const struct why_link *link, char *text, size_t size);

/* "lit at 2.32mA", or "dark because of ..." with the fixes. It is about the whole LED, if it has several channels. */
void why_verdict(const struct sim *sim, size_t chip, uint16_t channel, char *text, size_t size);

/* A heading, the links of each of the LED's channels as a table, and the verdict. */
void print_why(FILE *file, const struct sim *sim, size_t chip, uint16_t channel);

#endif
