/* From a wire capture's edges to events. */
#ifndef TRACES_WIRES_TRAFFIC_H
#define TRACES_WIRES_TRAFFIC_H

#include "traces/reader/format.h"
#include "traces/wires/wire_capture.h"

/* For a capture whose ticks are samples. --sample-rate overrules the stated rate. With neither it has no times, and the
 * user is told so. */
void set_sample_rate(struct reading *reading, struct wire_capture *wires, uint64_t stated_hz);

/* Finds the bus among the channels, then decodes it and sends its traffic. */
bool read_wire_traffic(struct reading *reading, const struct wire_capture *wires);

#endif
