/* The LEDs: their light, their places and their faults. */
#include "frontend/live/bus/pin_wiring.h"
#include "frontend/live/library/instance.h"

#include <string.h>

int64_t is31sim_level(struct is31sim *sim, const char *led)
{
    led = or_empty(led);
    if (!instance_ready(sim)) {
        return -1;
    }
    if (!sim->is_connected) {
        uint64_t nanoamps = 0;
        return live_bus_level(&sim->bus, led, &nanoamps, &sim->error) ? (int64_t)nanoamps : -1;
    }
    /* Each LED's name has a digit, unlike all else that a server can be asked for. */
    if (is_pin_name(led) || !strpbrk(led, "0123456789")) {
        error_set(&sim->error, "'%.40s' is not an LED", led);
        return -1;
    }
    return connection_level(&sim->link, led, &sim->error);
}

int64_t is31sim_levels(struct is31sim *sim, uint32_t *nanoamps, size_t capacity)
{
    if (!instance_ready(sim)) {
        return -1;
    }
    capacity = nanoamps ? capacity : 0;
    if (sim->is_connected) {
        return connection_levels(&sim->link, nanoamps, capacity, &sim->error);
    }
    uint32_t all[BOARD_MAX_LEDS];
    sim_levels(sim->bus.sim, all);
    for (size_t i = 0; i < capacity && i < sim->bus.board->led_count; i++) {
        nanoamps[i] = all[i];
    }
    return (int64_t)sim->bus.board->led_count;
}

enum is31sim_status is31sim_begin_exposure(struct is31sim *sim, uint64_t duration)
{
    if (!instance_ready_locally(sim, "an exposure")) {
        return IS31SIM_ERROR;
    }
    if (duration == 0 || duration > EXPOSURE_LIMIT || sim_now(sim->bus.sim) + duration > TIME_LIMIT) {
        error_set(&sim->error, "an exposure takes 1ns to 1h, within 100 years of simulated time");
        return IS31SIM_ERROR;
    }
    sim_begin_exposure(sim->bus.sim, duration);
    sim->exposure_end = sim_now(sim->bus.sim) + duration;
    return IS31SIM_OK;
}

int64_t is31sim_exposure(struct is31sim *sim, const char *led)
{
    struct selection selection;
    if (!instance_ready_locally(sim, "an exposure") ||
        !board_select(sim->bus.board, or_empty(led), &selection, &sim->error)) {
        return -1;
    }
    if (sim->exposure_end == 0) {
        error_set(&sim->error, "there is no exposure: call is31sim_begin_exposure first");
        return -1;
    }
    sim_run_to(sim->bus.sim, sim->exposure_end);
    uint32_t nanoamps[BOARD_MAX_LEDS];
    sim_exposure(sim->bus.sim, nanoamps);
    int64_t sum = 0;
    for (size_t i = 0; i < selection.count; i++) {
        sum += selection.items[i].led == NOT_FITTED ? 0 : nanoamps[selection.items[i].led];
    }
    return sum;
}

bool is31sim_get_led(struct is31sim *sim, size_t index, struct is31sim_led *led)
{
    if (sim->is_connected) {
        return instance_ready(sim) && connection_led(&sim->link, index, led, &sim->error);
    }
    if (!instance_ready(sim) || index >= sim->bus.board->led_count) {
        return false;
    }
    const struct board_led *fitted = &sim->bus.board->leds[index];
    *led = (struct is31sim_led){.x = fitted->x, .y = fitted->y};
    text_copy(led->name, sizeof led->name, board_led_label(sim->bus.board, index).text);
    text_copy(led->color, sizeof led->color, fitted->color.name);
    return true;
}

bool is31sim_next_key(struct is31sim *sim, struct is31sim_key *key)
{
    return sim->is_connected && connection_key(&sim->link, key, &sim->error);
}

enum is31sim_status is31sim_set_fault(struct is31sim *sim, const char *led, enum is31sim_fault fault)
{
    static const enum led_fault faults[] = {
        [IS31SIM_FAULT_NONE] = FAULT_NONE, [IS31SIM_FAULT_OPEN] = FAULT_OPEN, [IS31SIM_FAULT_SHORT] = FAULT_SHORT};
    if ((size_t)fault >= COUNT_OF(faults)) {
        error_set(&sim->error, "%d is not a fault", (int)fault);
        return IS31SIM_ERROR;
    }
    return status_of(
        instance_apply(sim, &(struct event){.kind = EVENT_FAULT, .text = or_empty(led), .fault = faults[fault]}));
}
