/* The LEDs: their light, their places and their faults. */
#include "frontend/live/library/instance.h"

int64_t is31sim_level(struct is31sim *sim, const char *led)
{
    led = or_empty(led);
    if (!instance_settle(sim)) {
        return -1;
    }
    if (!sim->is_connected) {
        uint64_t nanoamps = 0;
        return live_bus_level(&sim->bus, led, &nanoamps, &sim->error) ? (int64_t)nanoamps : -1;
    }
    if (is_pin_name(led) || text_equal_nocase(led, "time") || text_equal_nocase(led, "frame")) {
        error_set(&sim->error, "'%.40s' is not an LED", led);
        return -1;
    }
    return connection_get(sim, led);
}

enum is31sim_status is31sim_begin_exposure(struct is31sim *sim, uint64_t duration)
{
    if (!instance_settle_locally(sim, "an exposure")) {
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
    if (!instance_settle_locally(sim, "an exposure") ||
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
    if (!instance_settle_locally(sim, "the list of LEDs") || index >= sim->bus.board->led_count) {
        return false;
    }
    const struct board_led *fitted = &sim->bus.board->leds[index];
    *led = (struct is31sim_led){.x = fitted->x, .y = fitted->y};
    text_copy(led->name, sizeof led->name, board_led_label(sim->bus.board, index).text);
    text_copy(led->color, sizeof led->color, fitted->color.name);
    return true;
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
