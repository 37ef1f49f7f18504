/* The processes that descend from this one, as /proc shows them. */
#ifndef FRONTEND_LIVE_EXEC_PROCESSES_H
#define FRONTEND_LIVE_EXEC_PROCESSES_H

#include <stdbool.h>
#include <sys/types.h>

/* Whether there was a moment during this call at which none of their threads could run. This process's other
 * threads count too, since a program that waits for the trap's answer is not idle. */
bool descendants_are_idle(void);

/* Signals them all, but for the child `spared` and its own. Signal 0 only looks. False if none is alive. */
bool signal_descendants(int number, pid_t spared);

#endif
