/* Which channels of a capture are SCL and SDA: those given, or else the pair whose edges decode as I2C. */
#ifndef TRACES_WIRES_BUS_FINDER_H
#define TRACES_WIRES_BUS_FINDER_H

#include "traces/reader/input_options.h"
#include "traces/wires/wire_capture.h"

struct bus_channels {
    const struct channel *scl;
    const struct channel *sda;
    char notice[sizeof(struct error)]; /* what the user should know of the choice; often empty */
};

bool find_bus(const struct wire_capture *capture, const struct input_options *options, struct bus_channels *bus,
              struct error *error);

#endif
