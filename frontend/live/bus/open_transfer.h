/* A transfer that is made a byte or an edge at a time, so that it is known whole only at its STOP.
 *
 * The chips see each byte as it comes. Traces and the window take only whole transfers, so every event of a live run
 * is published through here: one that comes in mid-transfer waits until that message has been published. */
#ifndef FRONTEND_LIVE_BUS_OPEN_TRANSFER_H
#define FRONTEND_LIVE_BUS_OPEN_TRANSFER_H

#include "frontend/live/bus/nack_plan.h"
#include "sim/wire/port.h"
#include "traces/replay/event_queue.h"

/* One thing that a master does on the bus. */
struct bus_step {
    enum bus_step_kind { BUS_STEP_START, BUS_STEP_ADDRESS, BUS_STEP_WRITE, BUS_STEP_READ, BUS_STEP_STOP } kind;
    sim_time time; /* it starts then, or when the bus is free */
    uint8_t byte;  /* an address has its read bit; a read leaves its value here */
    /* Set it for a read that the master refuses, or to inject a fault. Afterwards it says what happened. */
    bool is_nacked;
};

enum step_phase { STEPS_IDLE, STEPS_STARTED, STEPS_WRITING, STEPS_READING, STEPS_READ_ENDED };

struct open_transfer {
    struct sim *sim;
    struct nack_plan *nacks;
    void (*publish)(void *context, const struct event *event);
    void *context;
    sim_time published_until;
    uint32_t published_clock_hz;
    struct event_queue waiting;

    struct wire_port port;
    uint32_t wire_clock_hz;

    enum step_phase phase;
    bool has_address; /* since the first START */
    sim_time started; /* of what the record holds */
    uint32_t fastest_clock_hz;
    /* Steps that follow without a pause count their bits from one origin, as a whole transfer does. */
    struct {
        sim_time origin;
        sim_time end;
        uint64_t bits;
        uint32_t clock_hz;
    } run;

    struct wire_record record;
};

void open_transfer_init(struct open_transfer *open, struct sim *sim, struct nack_plan *nacks,
                        void (*publish)(void *context, const struct event *event), void *context);
void open_transfer_release(struct open_transfer *open);

/* A call that fails changes nothing. */

/* Takes its bit times at the bus clock. A NACK does not end the transfer, and a STOP on a free bus does nothing. */
bool open_transfer_step(struct open_transfer *open, struct bus_step *step, struct error *error);

/* Whether `count` such steps in a row would be taken. */
bool open_transfer_admits(const struct open_transfer *open, const struct bus_step *step, uint32_t count,
                          struct error *error);

/* The master releases a line, or pulls it low. */
bool open_transfer_drive(struct open_transfer *open, sim_time time, enum bus_line line, bool is_high,
                         struct error *error);
bool open_transfer_line(struct open_transfer *open, enum bus_line line);

bool open_transfer_is_under_way(const struct open_transfer *open);

/* The opposite, with the reason why a whole transfer cannot be made now. */
bool open_transfer_is_absent(const struct open_transfer *open, struct error *error);

/* Ends a transfer under way with a STOP. */
void open_transfer_end(struct open_transfer *open);

/* The same for a master that has gone, which also lets go of both lines. */
void open_transfer_abandon(struct open_transfer *open);

/* Ask before applying an event, and publish it afterwards with its start time. */
bool open_transfer_has_room(const struct open_transfer *open, struct error *error);
bool open_transfer_publish(struct open_transfer *open, const struct event *event, struct error *error);

/* Every event that started before this time has been published. */
sim_time open_transfer_published_time(const struct open_transfer *open);

#endif
