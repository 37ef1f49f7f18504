#include <is31sim_progmem.h>
