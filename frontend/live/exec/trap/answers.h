/* The system calls that are trapped, and what each is answered when it concerns an I2C bus. */
#ifndef FRONTEND_LIVE_EXEC_TRAP_ANSWERS_H
#define FRONTEND_LIVE_EXEC_TRAP_ANSWERS_H

#include "frontend/live/exec/shared_state.h"

#include <limits.h>
#include <seccomp.h>

/* The answer for a call that the kernel is to carry out. */
#define PASS_ON LONG_MIN

/* Returns 0 or a negative error number. */
int add_trap_rules(scmp_filter_ctx filter, bool is_time_virtual);

/* Returns the call's result, a negative error number, or PASS_ON. `trap` is the descriptor that it came from. */
long answer_call(struct shared_state *run, int trap, const struct seccomp_notif *notification);

#endif
