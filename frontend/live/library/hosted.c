#include "frontend/live/library/hosted.h"

#include "frontend/cli/signals.h"
#include "frontend/live/library/instance.h"
#include "traces/io/wall_clock.h"

/* A driver that has fallen further behind the wall clock than this does not hurry to catch up. */
#define LONGEST_LAG (100 * MILLISECOND)

static struct {
    struct output_file saved;
    bool is_paced;
    sim_time origin; /* the wall clock at the simulation's time 0 */
} hosting;

static bool open_locally(struct bus_host *host, struct is31sim *sim)
{
    instance_drop_trace(sim);
    if (bus_host_check(host, &sim->error) &&
        server_options_apply(&host->server, &sim->bus, &hosting.saved, &sim->error) &&
        live_bus_start(&sim->bus, &sim->error)) {
        return true;
    }
    output_abandon(&hosting.saved);
    print_error(&sim->error);
    return false;
}

static bool open_window(struct bus_host *host, struct is31sim *sim)
{
    if (!bus_host_spawn(host)) {
        return false;
    }
    if (is31sim_connect(sim, host->server.listen) != IS31SIM_OK) {
        print_error(&sim->error);
        (void)bus_host_finish(host, false);
    }
    return sim->is_connected;
}

struct is31sim *hosted_open(struct bus_host *host)
{
    struct is31sim *sim = is31sim_create();
    if (!sim) {
        tell_user("out of memory");
        return NULL;
    }
    /* The driver keeps the pace and the bus follows it, so that a slow host cannot change the trace. */
    hosting.is_paced = host->server.time == TIME_REAL;
    host->server.time = TIME_VIRTUAL;
    catch_stop_signals();
    if (!(host->has_window ? open_window(host, sim) : open_locally(host, sim))) {
        is31sim_destroy(sim);
        return NULL;
    }
    hosting.origin = wall_clock();
    return sim;
}

static void await_wall_clock(sim_time time)
{
    const sim_time elapsed = wall_clock() - hosting.origin;
    if (elapsed < time) {
        wall_sleep(time - elapsed);
    } else if (elapsed - time > LONGEST_LAG) {
        hosting.origin += elapsed - time - LONGEST_LAG;
    }
}

bool hosted_keep_pace(struct bus_host *host, struct is31sim *sim, sim_time time)
{
    const sim_time limit = earlier(host->limit, LONGEST_HOSTED_RUN);
    time = earlier(time, limit);
    if (hosting.is_paced) {
        await_wall_clock(time);
    }
    return is31sim_run_to(sim, time) >= 0 && time < limit && !stop_is_requested();
}

int hosted_close(struct bus_host *host, struct is31sim *sim)
{
    if (host->has_window) {
        is31sim_destroy(sim);
        return bus_host_finish(host, host->limit == TIME_NEVER);
    }
    const int status = server_options_conclude(&host->server, &sim->bus, &hosting.saved);
    is31sim_destroy(sim);
    return status;
}
