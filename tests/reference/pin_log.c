#include "tests/reference/pin_log.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char drive_of[] = {[PIN_LOW] = LOW, [PIN_HIGH] = HIGH, [PIN_FLOATING] = FLOATING, [PIN_BIASED] = BIASED};

/* A pin with two names, such as the 3730's R8 and C9, goes by its first. */
static int find_pin(const struct chip_type *type, const char *wanted)
{
    for (uint8_t pin = 0; pin < type->matrix_pin_count; pin++) {
        char name[PIN_NAME_SIZE];
        type->matrix_pin_name(type, pin, name);
        name[strcspn(name, "/_")] = '\0';
        if (strcmp(name, wanted) == 0) {
            return pin;
        }
    }
    return -1;
}

bool pin_log_open(struct pin_log *log, const struct part *part, const struct chip_type *type, struct error *error)
{
    *log = (struct pin_log){.part = part};
    if (type->matrix_pin_count != part->pin_count) {
        return fail(error, "the model has %u matrix pins, not %u", type->matrix_pin_count, part->pin_count);
    }
    for (unsigned pin = 0; pin < part->pin_count; pin++) {
        char name[NAME_SIZE];
        part->pin_name(part, pin, name);
        const int found = find_pin(type, name);
        if (found < 0) {
            return fail(error, "the model has no pin %s", name);
        }
        log->model_pins[pin] = (uint8_t)found;
    }
    return true;
}

void pin_log_close(struct pin_log *log)
{
    free(log->edges);
}

static void append(struct pin_log *log, struct pin_edge edge)
{
    if (log->count == log->capacity) {
        log->capacity = 2 * log->capacity + 1024;
        struct pin_edge *edges = realloc(log->edges, log->capacity * sizeof *edges);
        if (!edges) {
            abort();
        }
        log->edges = edges;
    }
    log->edges[log->count++] = edge;
}

void pin_log_note(struct pin_log *log, uint64_t time, const char *drives)
{
    for (unsigned pin = 0; pin <= log->part->pin_count; pin++) {
        if (drives[pin] != log->stepper_drives[pin]) {
            log->stepper_drives[pin] = drives[pin];
            append(log, (struct pin_edge){time, pin, drives[pin]});
        }
    }
}

static void describe(const struct pin_log *log, const char *side, const struct pin_edge *edge, struct error *error)
{
    if (!edge) {
        text_append(error->text, sizeof error->text, " the %s has no more edges;", side);
        return;
    }
    char name[NAME_SIZE] = "INTB";
    if (edge->pin < log->part->pin_count) {
        log->part->pin_name(log->part, edge->pin, name);
    }
    text_append(error->text, sizeof error->text, " the %s's next edge is %s to %c at %" PRIu64 " ns;", side, name,
                edge->drive, edge->time);
}

static bool disagree(const struct pin_log *log, const struct pin_edge *model, struct error *error)
{
    error_set(error, "%s:", log->part->name);
    describe(log, "stepper", log->crossed_off < log->count ? &log->edges[log->crossed_off] : NULL, error);
    describe(log, "model", model, error);
    return false;
}

static bool cross_off(struct pin_log *log, struct pin_edge edge, struct error *error)
{
    if (log->crossed_off == log->count) {
        return disagree(log, &edge, error);
    }
    const struct pin_edge *expected = &log->edges[log->crossed_off];
    if (expected->time != edge.time || expected->pin != edge.pin || expected->drive != edge.drive) {
        return disagree(log, &edge, error);
    }
    log->crossed_off++;
    log->model_drives[edge.pin] = edge.drive;
    log->matrix_edges += edge.pin < log->part->pin_count;
    log->interrupts += edge.pin == log->part->pin_count && edge.drive == LOW;
    return true;
}

bool pin_log_cross_off(struct pin_log *log, const struct chip *chip, sim_time from, sim_time until,
                       bool every_nanosecond, struct error *error)
{
    const unsigned count = log->part->pin_count;
    const enum pin_level intb = chip_has_pin(chip->type, PIN_INTB) ? chip_control_level(chip, PIN_INTB) : PIN_HIGH;
    for (sim_time time = from; time < until;) {
        enum pin_level levels[CHIP_MAX_PINS];
        const sim_time next = chip_matrix_levels(chip, time, levels);
        if (next <= time) {
            return fail(error, "at %" PRIu64 " ns the model announces an edge that is not ahead", time);
        }
        for (unsigned pin = 0; pin <= count; pin++) {
            const char drive = drive_of[pin < count ? levels[log->model_pins[pin]] : intb];
            if (drive != log->model_drives[pin] && !cross_off(log, (struct pin_edge){time, pin, drive}, error)) {
                return false;
            }
        }
        time = every_nanosecond ? time + 1 : next;
    }
    return true;
}

bool pin_log_settle(struct pin_log *log, struct error *error)
{
    if (log->crossed_off < log->count) {
        return disagree(log, NULL, error);
    }
    log->count = 0;
    log->crossed_off = 0;
    return true;
}
