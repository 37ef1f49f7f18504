/* Takes control from a firmware that makes no call: one that spins in a loop, or is told to stop. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_PREEMPT_H
#define FRONTEND_LIVE_PLATFORMS_CORE_PREEMPT_H

#include <stdbool.h>

/* Calls `on_spin` every few milliseconds while the firmware's registers keep coming back to the same values, which
 * tells a loop that waits from one that computes. `is_stuck` says that this has gone on for a second of CPU time. */
void preempt_watch_spins(void (*on_spin)(bool is_stuck));

/* Catches SIGINT and SIGTERM, unless the program handles or ignores them. The core asks for the signal wherever it can
 * stop cleanly. If the firmware makes no call for a moment, `on_stop` is called in its place. */
void preempt_watch_stop_signals(void (*on_stop)(int signal_number));
int preempt_stop_signal(void); /* 0 before one comes */

/* Neither function is called while the core's own code runs. */
void preempt_enter_core(void);
void preempt_leave_core(void);

/* The firmware has got somewhere, so any spin is over. */
void preempt_note_progress(void);

#endif
