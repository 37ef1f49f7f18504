#include "frontend/live/platforms/core/controller.h"

#include "frontend/live/platforms/core/environment.h"
#include "sim/event.h"

#include <string.h>

#define WHOLE_JOB_LIMIT 1024

void controller_set_clock(struct controller *controller, struct is31sim *sim, uint32_t hertz)
{
    if (hertz != 0 && hertz != controller->hertz) {
        result_or_exit(sim, is31sim_set_clock(sim, hertz));
        controller->hertz = hertz;
    }
}

static bool is_due(const struct controller *controller)
{
    const struct is31sim_i2c_job *job = &controller->job;
    switch (controller->step) {
    case STEP_ADDRESS:
        return !(job->flags & IS31SIM_I2C_NO_START);
    case STEP_HEAD:
        return controller->head_done_count < job->head_count;
    case STEP_READ_ADDRESS:
        return (job->flags & IS31SIM_I2C_READ) && job->head_count > 0;
    case STEP_BYTES:
        return job->done_count < job->count;
    case STEP_STOP:
        break;
    }
    return !(job->flags & IS31SIM_I2C_NO_STOP);
}

/* Goes to the first step from there on that the job needs. */
static void go_to(struct controller *controller, enum i2c_step step)
{
    for (controller->step = step; !is_due(controller); controller->step++) {
        if (controller->step == STEP_STOP) {
            controller->is_busy = false;
            return;
        }
    }
}

void controller_begin(struct controller *controller, struct is31sim *sim, const struct is31sim_i2c_job *job)
{
    controller_set_clock(controller, sim, job->hertz);
    controller->is_busy = true;
    controller->job = *job;
    controller->job.done_count = controller->head_done_count = 0;
    controller->result = IS31SIM_I2C_DONE;
    go_to(controller, STEP_ADDRESS);
}

sim_time controller_step_time(const struct controller *controller)
{
    const bool has_start = controller->step == STEP_ADDRESS || controller->step == STEP_READ_ADDRESS;
    const unsigned bits = controller->step == STEP_STOP ? 1 : BITS_PER_BYTE + (unsigned)has_start;
    return scale_up(SECOND, bits, controller->hertz);
}

void controller_fail(struct controller *controller, enum is31sim_i2c_result result)
{
    controller->result = result;
    controller->step = STEP_STOP;
    controller->is_busy = true;
}

/* Whether the job goes on. */
static bool take_answer(struct controller *controller, const struct is31sim *sim, enum is31sim_status status)
{
    if (result_or_exit(sim, status) == IS31SIM_OK || (controller->job.flags & IS31SIM_I2C_IGNORE_NACK)) {
        return true;
    }
    controller_fail(controller, status == IS31SIM_ADDRESS_NACK ? IS31SIM_I2C_ADDRESS_NACK : IS31SIM_I2C_DATA_NACK);
    return false;
}

static enum is31sim_status send_whole(const struct is31sim_i2c_job *job, struct is31sim *sim)
{
    if (job->flags & IS31SIM_I2C_READ) {
        return job->head_count == 0
                   ? is31sim_read(sim, job->address, job->bytes, job->count)
                   : is31sim_write_read(sim, job->address, job->head, job->head_count, job->bytes, job->count);
    }
    if (job->head_count == 0 || job->count == 0) {
        return is31sim_write(sim, job->address, job->count ? job->bytes : job->head, job->head_count + job->count);
    }
    uint8_t joined[WHOLE_JOB_LIMIT];
    memcpy(joined, job->head, job->head_count);
    memcpy(joined + job->head_count, job->bytes, job->count);
    return is31sim_write(sim, job->address, joined, job->head_count + job->count);
}

void controller_try_whole(struct controller *controller, struct is31sim *sim, sim_time deadline)
{
    struct is31sim_i2c_job *job = &controller->job;
    const size_t byte_count = job->head_count + job->count;
    if ((job->flags & ~(uint32_t)IS31SIM_I2C_READ) || controller->holds_bus || controller->hertz == 0 ||
        byte_count > WHOLE_JOB_LIMIT) {
        return;
    }
    const bool is_read = job->flags & IS31SIM_I2C_READ;
    const uint64_t message_count = is_read && job->head_count > 0 ? 2 : 1;
    const uint64_t bits = message_count * (1 + BITS_PER_BYTE) + byte_count * BITS_PER_BYTE + 1;
    const sim_time start = (sim_time)result_or_exit(sim, is31sim_now(sim));
    if (start + scale_up(SECOND, bits, controller->hertz) > deadline) {
        return;
    }
    if (take_answer(controller, sim, send_whole(job, sim))) {
        job->done_count = job->count;
    } else if (controller->result == IS31SIM_I2C_DATA_NACK && !is_read) {
        /* The time that it took tells which byte was refused. */
        const sim_time taken = (sim_time)result_or_exit(sim, is31sim_now(sim)) - start;
        const uint64_t sent_count = scale_down(taken, controller->hertz, SECOND) / BITS_PER_BYTE;
        job->done_count =
            (size_t)earlier(sent_count - earlier(sent_count, 2 + job->head_count), job->count - (job->count > 0));
    }
    controller->is_busy = false;
}

static void send_address(struct controller *controller, struct is31sim *sim)
{
    const struct is31sim_i2c_job *job = &controller->job;
    const bool is_first = controller->step == STEP_ADDRESS;
    const bool is_read = (job->flags & IS31SIM_I2C_READ) && !(is_first && job->head_count > 0);
    result_or_exit(sim, is31sim_bus_start(sim, 0));
    controller->holds_bus = true;
    if (take_answer(controller, sim, is31sim_bus_address(sim, 0, job->address, is_read))) {
        go_to(controller, is_first ? STEP_HEAD : STEP_BYTES);
    }
}

static void move_byte(struct controller *controller, struct is31sim *sim)
{
    struct is31sim_i2c_job *job = &controller->job;
    uint8_t *byte = &job->bytes[job->done_count];
    if (job->flags & IS31SIM_I2C_READ) {
        const bool acknowledges = job->done_count + 1 < job->count || (job->flags & IS31SIM_I2C_ACK_LAST);
        *byte = (uint8_t)result_or_exit(sim, is31sim_bus_read(sim, 0, acknowledges));
    } else if (!take_answer(controller, sim, is31sim_bus_write(sim, 0, *byte))) {
        return;
    }
    job->done_count++;
    go_to(controller, STEP_BYTES);
}

void controller_step(struct controller *controller, struct is31sim *sim)
{
    switch (controller->step) {
    case STEP_ADDRESS:
    case STEP_READ_ADDRESS:
        send_address(controller, sim);
        break;
    case STEP_HEAD:
        if (take_answer(controller, sim,
                        is31sim_bus_write(sim, 0, controller->job.head[controller->head_done_count++]))) {
            go_to(controller, STEP_HEAD);
        }
        break;
    case STEP_BYTES:
        move_byte(controller, sim);
        break;
    case STEP_STOP:
        result_or_exit(sim, is31sim_bus_stop(sim, 0));
        controller->is_busy = controller->holds_bus = false;
        break;
    }
}
