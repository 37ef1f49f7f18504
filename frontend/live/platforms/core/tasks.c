#include "frontend/live/platforms/core/tasks.h"

#include "frontend/live/platforms/core/processor.h"

struct is31sim_task *tasks_add(struct tasks *tasks, void (*entry)(void), void (*function)(void *context), void *context)
{
    if (!tasks->all[0].coroutine) {
        tasks->all[0].coroutine = coroutine_create(NULL);
    }
    for (size_t i = 1; i < TASK_LIMIT && tasks->all[0].coroutine; i++) {
        struct is31sim_task *task = &tasks->all[i];
        if (!task->is_alive) {
            coroutine_destroy(task->coroutine);
            *task =
                (struct is31sim_task){.coroutine = coroutine_create(entry), .function = function, .context = context};
            task->is_alive = task->coroutine != NULL;
            return task->is_alive ? task : NULL;
        }
    }
    return NULL;
}

struct is31sim_task *tasks_next(struct tasks *tasks)
{
    struct is31sim_task *next = NULL;
    for (size_t turn = 1; turn <= TASK_LIMIT; turn++) {
        struct is31sim_task *task = &tasks->all[(tasks->running + turn) % TASK_LIMIT];
        if (task->is_alive && task->wake_time < (next ? next->wake_time : TIME_NEVER)) {
            next = task;
        }
    }
    return next;
}

void tasks_switch_to(struct tasks *tasks, struct is31sim_task *task)
{
    const struct is31sim_task *from = &tasks->all[tasks->running];
    tasks->running = (size_t)(task - tasks->all);
    if (task != from) {
        coroutine_switch(from->coroutine, task->coroutine);
    }
}

void tasks_release(struct tasks *tasks)
{
    for (size_t i = 0; i < TASK_LIMIT; i++) {
        coroutine_destroy(tasks->all[i].coroutine);
    }
}
