/* There are no software timers, but code often includes this for the headers that it brings. */
#include <freertos/task.h>
