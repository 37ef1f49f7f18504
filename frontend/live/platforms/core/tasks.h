/* Tasks that take turns. Each has its own stack, and runs until it sleeps or ends. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_TASKS_H
#define FRONTEND_LIVE_PLATFORMS_CORE_TASKS_H

#include "sim/clock.h"

#include <stdbool.h>
#include <stddef.h>

#define TASK_LIMIT 32

struct is31sim_task {
    bool is_alive;
    sim_time wake_time;
    struct coroutine *coroutine;
    void (*function)(void *context);
    void *context;
};

/* The first task is the program's own stack. */
struct tasks {
    struct is31sim_task all[TASK_LIMIT];
    size_t running;
};

/* The new task starts in `entry`. NULL if there is no room. */
struct is31sim_task *tasks_add(struct tasks *tasks, void (*entry)(void), void (*function)(void *context),
                               void *context);

/* The living task that wakes first, and among equals the next in turn. NULL if none will ever wake. */
struct is31sim_task *tasks_next(struct tasks *tasks);
void tasks_switch_to(struct tasks *tasks, struct is31sim_task *task);

/* Only the first task may call it. */
void tasks_release(struct tasks *tasks);

#endif
