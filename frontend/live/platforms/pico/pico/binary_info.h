/* Notes for picotool, of which a host's program has no need. */
#ifndef IS31SIM_PICO_BINARY_INFO_H
#define IS31SIM_PICO_BINARY_INFO_H

#define bi_decl(...)

#endif
