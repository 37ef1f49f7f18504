/* The firmware's calls, and the passing of its time, in which the controller works and interrupts come. */
#include "frontend/live/platforms/core/controller.h"
#include "frontend/live/platforms/core/environment.h"
#include "frontend/live/platforms/core/gpio.h"
#include "frontend/live/platforms/core/preempt.h"
#include "frontend/live/platforms/core/tasks.h"
#include "traces/io/system.h"

#include <stdio.h>

/* Assumed: what a look at the clock, a pin call, an interrupt or a pass of the main loop takes. All other code takes no
 * time. */
#define CALL_TIME MICROSECOND
#define DEFAULT_RUN_TIME (10 * SECOND)

static struct firmware {
    struct is31sim *sim;
    bool owns_program; /* the simulation is the environment's, so no test waits for the firmware to return */
    sim_time start;    /* in the simulation's time; the others count from here */
    sim_time duration;
    /* The simulation moves a whole byte at a time, so during a background job the firmware is this far ahead of it. */
    sim_time lead;

    struct gpio_bank gpio;
    struct controller controller;
    struct is31sim_i2c_port ports[IS31SIM_I2C_PORT_COUNT];
    is31sim_i2c_handler *job_handler; /* of the background job, until it has been called */
    void *job_context;
    struct tasks tasks;

    bool is_masked;
    bool is_in_handler;
    bool has_spun; /* since the firmware's latest call */
} firmware;

/* ---- Time and interrupts ---- */

static sim_time bus_time(void)
{
    return (sim_time)result_or_exit(firmware.sim, is31sim_now(firmware.sim)) - firmware.start;
}

static sim_time now(void)
{
    return bus_time() + firmware.lead;
}

static sim_time from_now(sim_time duration)
{
    const sim_time time = now();
    return duration > TIME_NEVER - time ? TIME_NEVER : time + duration;
}

static void step_controller(void)
{
    firmware.lead = 0;
    controller_step(&firmware.controller, firmware.sim);
}

static void complete_job(void)
{
    while (firmware.controller.is_busy) {
        step_controller();
    }
}

/* A job under way is completed first, so that the findings do not blame the driver for half of one. */
static void end_if_due(void)
{
    if (preempt_stop_signal()) {
        complete_job();
        end_program_by_signal(preempt_stop_signal());
    }
    if (firmware.duration != TIME_NEVER && now() >= firmware.duration) {
        firmware.duration = TIME_NEVER;
        complete_job();
        end_program();
    }
}

bool is31sim_platform_can_interrupt(void)
{
    return !firmware.is_masked && !firmware.is_in_handler;
}

static bool expects_interrupt(void)
{
    return firmware.job_handler || firmware.gpio.watched_count > 0;
}

/* Whether a handler was called. */
static bool serve_interrupt(void)
{
    if (!is31sim_platform_can_interrupt()) {
        return false;
    }
    is31sim_i2c_handler *job_handler = firmware.controller.is_busy ? NULL : firmware.job_handler;
    const struct gpio *pin = job_handler ? NULL : gpio_take_interrupt(&firmware.gpio, firmware.sim);
    if (!job_handler && !pin) {
        return false;
    }
    firmware.is_in_handler = true;
    preempt_note_progress();
    preempt_leave_core();
    if (job_handler) {
        firmware.job_handler = NULL;
        job_handler(firmware.job_context, firmware.controller.result);
    } else {
        pin->handler(pin->context);
    }
    preempt_enter_core();
    firmware.is_in_handler = firmware.has_spun = false;
    return true;
}

/* Goes to that time, or to the end of the controller's next step if that is sooner. */
static void advance_towards(sim_time time)
{
    const sim_time from = bus_time();
    if (!firmware.controller.is_busy) {
        if (time > from) {
            result_or_exit(firmware.sim, is31sim_wait(firmware.sim, time - from));
        }
    } else if (time >= from + controller_step_time(&firmware.controller)) {
        step_controller();
    } else {
        firmware.lead = later(time, from + firmware.lead) - from;
    }
}

static sim_time next_pin_change(void)
{
    if (firmware.gpio.watched_count == 0 || !is31sim_platform_can_interrupt()) {
        return TIME_NEVER;
    }
    const int64_t change = result_or_exit(firmware.sim, is31sim_next_change(firmware.sim));
    return change == INT64_MAX ? TIME_NEVER : later((sim_time)change - firmware.start, now() + 1);
}

/* Returns early, with true, when a handler has been called. */
static bool wait_for_interrupt(sim_time limit)
{
    for (;;) {
        const bool was_served = serve_interrupt();
        if (was_served && !firmware.controller.is_busy && firmware.gpio.watched_count > 0) {
            advance_towards(now() + CALL_TIME); /* or a pin that stays low would stop the clock */
        }
        end_if_due();
        if (was_served || now() >= limit) {
            return was_served;
        }
        advance_towards(earlier(earlier(limit, firmware.duration), next_pin_change()));
    }
}

static void wait_until(sim_time time)
{
    /* Most firmware has no interrupts, and over a connection each look at the clock is a round trip. */
    if (!expects_interrupt()) {
        advance_towards(earlier(time, firmware.duration));
        end_if_due();
        return;
    }
    while (wait_for_interrupt(time) && now() < time) {
    }
}

/* ---- A firmware that makes no more calls ---- */

/* The chips run on to the end of IS31SIM_FOR. This returns only if an interrupt came meanwhile. */
static void idle_to_the_end(void)
{
    if (firmware.duration == TIME_NEVER || !wait_for_interrupt(firmware.duration)) {
        complete_job();
        end_program();
    }
}

static void on_spin(bool is_stuck)
{
    if (!firmware.sim) {
        return;
    }
    preempt_enter_core();
    if (!firmware.has_spun) {
        firmware.has_spun = true;
        if (expects_interrupt() && is31sim_platform_can_interrupt()) {
            wait_for_interrupt(from_now(DEFAULT_RUN_TIME));
        }
    } else if (is_stuck && firmware.owns_program) {
        (void)fputs("is31sim: note: the program spins in a loop that makes no call\n", stderr);
        idle_to_the_end();
    }
    preempt_leave_core();
}

/* ---- Setting up ---- */

void is31sim_platform_use(struct is31sim *sim)
{
    tasks_release(&firmware.tasks);
    firmware = (struct firmware){.sim = sim, .duration = TIME_NEVER, .tasks.all[0].is_alive = true};
    firmware.start = sim ? bus_time() : 0;
    warning_clear();
}

struct is31sim *is31sim_platform_sim(void)
{
    if (!firmware.sim) {
        is31sim_platform_use(environment_simulation());
        firmware.owns_program = true;
        firmware.duration = environment_duration();
        struct error error;
        if (!gpio_wire(&firmware.gpio, firmware.sim, environment_value("IS31SIM_PINS"), &error)) {
            exit_with_error("IS31SIM_PINS", error.text);
        }
        preempt_watch_spins(on_spin);
        if (!is31sim_is_connected(firmware.sim)) { /* else the findings and the trace are the server's */
            preempt_watch_stop_signals(end_program_by_signal);
        }
    }
    return firmware.sim;
}

/* Each call of the firmware's that uses the simulation lies between these two. */
static void begin_call(void)
{
    is31sim_platform_sim();
    preempt_enter_core();
    preempt_note_progress();
    firmware.has_spun = false;
}

static void end_call(void)
{
    if (expects_interrupt()) {
        wait_for_interrupt(0);
    } else {
        end_if_due();
    }
    preempt_leave_core();
}

static void begin_timed_call(void)
{
    begin_call();
    wait_until(from_now(CALL_TIME));
}

enum is31sim_status is31sim_platform_wire(const char *pins)
{
    begin_call();
    struct error error;
    const bool is_wired = gpio_wire(&firmware.gpio, firmware.sim, pins, &error);
    end_call();
    return is_wired ? IS31SIM_OK : is31sim_fail(firmware.sim, error.text);
}

/* ---- The program and its time ---- */

void is31sim_platform_wait(uint64_t duration)
{
    begin_call();
    wait_until(from_now(duration));
    preempt_leave_core();
}

uint64_t is31sim_platform_clock(void)
{
    begin_timed_call();
    const sim_time time = now();
    preempt_leave_core();
    return time;
}

uint64_t is31sim_platform_tick_time(uint64_t period, uint64_t count)
{
    begin_call();
    const sim_time time = (now() / period + count) * period;
    preempt_leave_core();
    return time;
}

void is31sim_platform_warn(const char *text)
{
    is31sim_platform_sim();
    warning_add(text);
    is31sim_platform_wait(CALL_TIME);
}

uint64_t is31sim_platform_count_warnings(void)
{
    return warning_count();
}

void is31sim_platform_sleep_until(uint64_t time)
{
    begin_call();
    struct tasks *tasks = &firmware.tasks;
    tasks->all[tasks->running].wake_time = later(time, now() + CALL_TIME);
    for (;;) {
        struct is31sim_task *next = tasks_next(tasks);
        if (!next) {
            idle_to_the_end();
        } else if (!wait_for_interrupt(next->wake_time) || now() >= next->wake_time) {
            tasks_switch_to(tasks, next);
            break;
        }
    }
    preempt_leave_core();
}

void is31sim_platform_end_task(struct is31sim_task *task)
{
    is31sim_platform_sim();
    struct is31sim_task *caller = &firmware.tasks.all[firmware.tasks.running];
    (task ? task : caller)->is_alive = false;
    if (!caller->is_alive) {
        is31sim_platform_sleep_until(TIME_NEVER);
    }
}

static void enter_task(void)
{
    const struct is31sim_task *task = &firmware.tasks.all[firmware.tasks.running];
    preempt_leave_core();
    task->function(task->context);
    warning_add("a task's function returned, which aborts FreeRTOS: end it with vTaskDelete(NULL)");
    is31sim_platform_end_task(NULL);
}

struct is31sim_task *is31sim_platform_start_task(void (*function)(void *context), void *context)
{
    is31sim_platform_sim();
    return tasks_add(&firmware.tasks, enter_task, function, context);
}

void is31sim_platform_run(void (*setup)(void), void (*loop)(void))
{
    if (!is31sim_is_connected(is31sim_platform_sim()) && firmware.duration == TIME_NEVER) {
        firmware.duration = DEFAULT_RUN_TIME;
    }
    setup();
    while (loop) {
        loop();
        is31sim_platform_wait(CALL_TIME);
    }
    is31sim_platform_end_task(NULL);
}

/* ---- Pins ---- */

uint32_t is31sim_platform_gpio_flags(uint32_t pin)
{
    is31sim_platform_sim();
    return pin < IS31SIM_PIN_COUNT ? firmware.gpio.pins[pin].flags : 0;
}

void is31sim_platform_set_gpio(uint32_t pin, uint32_t mask, uint32_t flags)
{
    begin_timed_call();
    gpio_set_flags(&firmware.gpio, firmware.sim, pin, mask, flags);
    end_call();
}

bool is31sim_platform_read_gpio(uint32_t pin)
{
    begin_timed_call();
    const bool is_high = gpio_level(&firmware.gpio, firmware.sim, pin);
    preempt_leave_core();
    return is_high;
}

void is31sim_platform_set_gpio_handler(uint32_t pin, void (*handler)(void *context), void *context)
{
    is31sim_platform_sim();
    if (pin < IS31SIM_PIN_COUNT) {
        firmware.gpio.pins[pin].handler = handler;
        firmware.gpio.pins[pin].context = context;
        preempt_watch_spins(on_spin);
    }
}

void is31sim_platform_enable_interrupts(bool is_enabled)
{
    begin_call();
    firmware.is_masked = !is_enabled;
    end_call();
}

/* ---- I2C ---- */

struct is31sim_i2c_port *is31sim_platform_i2c_port(uint32_t index)
{
    is31sim_platform_sim();
    return &firmware.ports[index % IS31SIM_I2C_PORT_COUNT];
}

void is31sim_platform_set_i2c_clock(uint32_t hertz)
{
    begin_call();
    complete_job();
    firmware.controller.hertz = 0; /* a test may have set another since */
    controller_set_clock(&firmware.controller, firmware.sim, hertz);
    end_call();
}

struct is31sim_i2c_job is31sim_platform_i2c_job(uint32_t hertz, uint32_t address, uint32_t flags, const uint8_t *bytes,
                                                size_t count)
{
    return (struct is31sim_i2c_job){.hertz = hertz,
                                    .address = address & 0x7F,
                                    .flags = flags,
                                    .bytes = (uint8_t *)bytes,
                                    .count = count,
                                    .deadline = TIME_NEVER};
}

static void warn_of_timeout(const struct is31sim_i2c_job *job)
{
    char text[128] = "";
    text_append(text, sizeof text, "a transfer with 0x%02X was cut: its timeout is too short", job->address);
    if (job->count > 0 && firmware.controller.hertz > 0) {
        text_append(text, sizeof text, " for %u bytes at %u kHz", (unsigned)(job->head_count + job->count),
                    (unsigned)((firmware.controller.hertz + 500) / 1000));
    }
    warning_add(text);
}

enum is31sim_i2c_result is31sim_platform_i2c_run(struct is31sim_i2c_job *job)
{
    begin_call();
    /* A background job of another controller has the bus first, and its handler is still owed its result. */
    complete_job();
    struct controller *controller = &firmware.controller;
    const enum is31sim_i2c_result owed = controller->result;
    controller_begin(controller, firmware.sim, job);
    controller_try_whole(controller, firmware.sim, firmware.start + earlier(job->deadline, TIME_LIMIT));
    while (controller->is_busy) {
        step_controller();
        if (job->deadline != TIME_NEVER && controller->result == IS31SIM_I2C_DONE && now() > job->deadline) {
            controller_fail(controller, IS31SIM_I2C_TIMEOUT);
            warn_of_timeout(job);
        }
    }
    const enum is31sim_i2c_result result = controller->result;
    job->done_count = controller->job.done_count;
    controller->result = owed;
    if ((job->flags & IS31SIM_I2C_NO_STOP) && result == IS31SIM_I2C_DONE) {
        preempt_leave_core(); /* the run must not end in the middle of a transfer */
    } else {
        end_call();
    }
    return result;
}

bool is31sim_platform_i2c_start(const struct is31sim_i2c_job *job, is31sim_i2c_handler *handler, void *context)
{
    begin_call();
    const bool is_free = !firmware.job_handler;
    if (is_free) {
        controller_begin(&firmware.controller, firmware.sim, job);
        firmware.job_handler = handler;
        firmware.job_context = context;
        preempt_watch_spins(on_spin);
    }
    preempt_leave_core();
    return is_free;
}
