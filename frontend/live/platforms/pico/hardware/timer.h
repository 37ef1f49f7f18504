#include <pico/time.h>
