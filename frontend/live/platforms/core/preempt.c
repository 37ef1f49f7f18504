#include "frontend/live/platforms/core/preempt.h"

#include "frontend/live/platforms/core/processor.h"
#include "sim/text.h"

#include <signal.h>
#include <time.h>

/* More than a waiting loop has instructions. */
#define SAMPLE_COUNT 16
/* One repeat might be chance, inside a library function that must not be interrupted. */
#define REPEATS_OF_A_SPIN 2

static void (*spin_handler)(bool is_stuck);
static void (*stop_handler)(int signal_number);
static volatile sig_atomic_t is_in_core;
static volatile sig_atomic_t has_progressed;
static volatile sig_atomic_t stop_signal;

static struct {
    uint64_t samples[SAMPLE_COUNT];
    size_t sample_count;
    unsigned repeats;
    clock_t latest_change;
} history;

static bool was_sampled(uint64_t registers)
{
    for (size_t i = 0; i < history.sample_count && i < SAMPLE_COUNT; i++) {
        if (history.samples[i] == registers) {
            return true;
        }
    }
    return false;
}

static void take_sample(uint64_t registers)
{
    if (is_in_core) {
        return;
    }
    if (has_progressed) {
        has_progressed = false;
        history.sample_count = 0;
    }
    if (!was_sampled(registers)) {
        history.samples[history.sample_count++ % SAMPLE_COUNT] = registers;
        history.repeats = 0;
        history.latest_change = clock();
    } else if (++history.repeats >= REPEATS_OF_A_SPIN) {
        spin_handler(clock() - history.latest_change >= CLOCKS_PER_SEC);
    }
}

void preempt_watch_spins(void (*on_spin)(bool is_stuck))
{
    spin_handler = on_spin;
    processor_sample_registers(take_sample);
}

static void stop_from_outside(void)
{
    if (!is_in_core) {
        stop_handler(stop_signal);
    }
}

static void note_stop_signal(int number)
{
    stop_signal = number;
    processor_interrupt_soon(stop_from_outside);
}

void preempt_watch_stop_signals(void (*on_stop)(int signal_number))
{
    static const int numbers[] = {SIGINT, SIGTERM};
    stop_handler = on_stop;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        processor_catch_signal(numbers[i], note_stop_signal);
    }
}

int preempt_stop_signal(void)
{
    return stop_signal;
}

void preempt_enter_core(void)
{
    is_in_core = true;
}

void preempt_leave_core(void)
{
    is_in_core = false;
}

void preempt_note_progress(void)
{
    has_progressed = true;
}
