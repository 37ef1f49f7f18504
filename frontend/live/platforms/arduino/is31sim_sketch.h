/* Makes a sketch a program. Include it, or compile with `c++ -x c++ -include is31sim_sketch.h demo.ino`. */
#ifndef IS31SIM_ARDUINO_SKETCH_H
#define IS31SIM_ARDUINO_SKETCH_H

#include "Arduino.h"

/* Weak, since -include puts it in every file of the command. */
__attribute__((weak)) int main()
{
    is31sim_platform_run(setup, loop);
}

#endif
