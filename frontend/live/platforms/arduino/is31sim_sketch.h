/* Makes a sketch a program. Include it, or compile with `c++ -x c++ -include is31sim_sketch.h demo.ino`. */
#ifndef IS31SIM_ARDUINO_SKETCH_H
#define IS31SIM_ARDUINO_SKETCH_H

#include "Arduino.h"

/* -include puts it in every file of the command, so the linker must take one of several. MinGW does that for inline
 * functions but not for weak ones, and C++ lets main be inline only under another name. */
#if defined(__MINGW32__)
#define IS31SIM_QUOTED(text) #text
#define IS31SIM_MAIN_LABEL(prefix) IS31SIM_QUOTED(prefix) "main"
extern "C" inline int is31sim_sketch_main() __asm__(IS31SIM_MAIN_LABEL(__USER_LABEL_PREFIX__));
__attribute__((used)) inline int is31sim_sketch_main()
#elif defined(__GNUC__)
__attribute__((weak)) int main()
#else
int main()
#endif
{
    is31sim_platform_run(setup, loop);
    return 0;
}

#endif
