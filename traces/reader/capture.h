/* From a capture's STARTs, bytes and STOPs to events. It moves the first event to time 0, and measures the bus speed.
 * Any time may be NO_TIMESTAMP. An event's line is reading->line at its START. */
#ifndef TRACES_READER_CAPTURE_H
#define TRACES_READER_CAPTURE_H

#include "traces/reader/format.h"
#include "traces/reader/numbers.h"

enum byte_times { TIMES_AT_BYTE_END, TIMES_AT_BYTE_START };

struct capture;

/* `resolution` is how far off a time may be: the sample period, or 0 if that is unknown. A bus_timing at a
 * STOP overrules it. */
struct capture *capture_create(struct reading *reading, enum byte_times byte_times, sim_time resolution);
void capture_destroy(struct capture *capture);

/* A START; or a repeated START, if there was no STOP since the last. Optional for a format that has none. */
bool capture_start(struct capture *capture, timestamp time);

/* Begins a message. */
bool capture_address(struct capture *capture, uint8_t address, bool is_read, bool is_acked, timestamp time);

/* A byte outside any message is dropped, and reported as truncation. BYTE_NACKED on a byte that is read is ignored. */
bool capture_byte(struct capture *capture, uint8_t value, enum byte_mark mark, timestamp time);

/* Marks the last address or byte as not acknowledged. */
void capture_nack(struct capture *capture);

/* The transaction failed, at a byte that is not known: keeps only its first address, as refused. */
void capture_refuse(struct capture *capture);

/* Optional, before the STOP: `bits` clock periods of this transaction took `span`. Without it, the speed is measured
 * from one byte to the next. */
void capture_measure(struct capture *capture, sim_time span, uint32_t bits);

/* Sends the transaction, if it has a message. Call it at the end of the input too. `timing` may be NULL. */
bool capture_stop(struct capture *capture, const struct bus_timing *timing);

/* Sends an event such as EVENT_PIN or EVENT_TRUNCATED, setting its time and line. In mid-transaction it is held back
 * until the STOP. */
bool capture_event(struct capture *capture, struct event event, timestamp time);
bool capture_truncated(struct capture *capture, timestamp time, const char *format, ...) PRINTF_LIKE(3);

#endif
