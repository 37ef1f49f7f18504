/* What it takes from the operating system to imitate a processor: interrupts, and a stack for each task. */
#ifndef FRONTEND_LIVE_PLATFORMS_CORE_PROCESSOR_H
#define FRONTEND_LIVE_PLATFORMS_CORE_PROCESSOR_H

#include <stdint.h>

/* Halts the program after every few milliseconds of its CPU time, and gives `take` a hash of its registers. */
void processor_sample_registers(void (*take)(uint64_t hash));

/* Halts the program ten times a second from now on, to call `function`. It may be called by a signal's handler. */
void processor_interrupt_soon(void (*function)(void));

/* Does nothing if the program handles or ignores that signal. */
void processor_catch_signal(int number, void (*handler)(int number));

struct coroutine;

/* `entry` must not return. Without one, the result stands for the caller's own stack. NULL without memory. */
struct coroutine *coroutine_create(void (*entry)(void));
void coroutine_switch(struct coroutine *from, struct coroutine *to);
void coroutine_destroy(struct coroutine *coroutine);

#endif
