#include "frontend/live/socket/server_options.h"

#include "frontend/report/findings.h"

bool server_options_read(struct server_options *options, const struct arguments *arguments, const char *usual_name,
                         enum time_mode usual_time, struct error *error)
{
    const char *name = option_value(arguments, "name");
    *options = (struct server_options){.listen = option_value(arguments, "listen"),
                                       .save = option_value(arguments, "save"),
                                       .time = usual_time,
                                       .setup = &arguments->replay.setup,
                                       .severities = arguments->severities,
                                       .is_strict = arguments->is_strict,
                                       .name = name ? name : usual_name};
    const char *time = option_value(arguments, "time");
    if (time && !text_equal_nocase(time, "real") && !text_equal_nocase(time, "virtual")) {
        return fail(error, "--time: '%s' is not virtual or real", time);
    }
    if (time) {
        options->time = text_equal_nocase(time, "real") ? TIME_REAL : TIME_VIRTUAL;
    }
    for (size_t i = 0; option_nth_value(arguments, "nack", i); i++) {
        if (!nack_plan_add(&options->nacks, option_nth_value(arguments, "nack", i), error)) {
            error_prefix(error, "--nack: ");
            return false;
        }
    }
    return true;
}

bool server_options_apply(const struct server_options *options, struct live_bus *bus, struct output_file *saved,
                          struct error *error)
{
    const struct setup *setup = options->setup;
    bus->name = options->name;
    bus->nacks = options->nacks;
    bus->setup.power_on = setup->power_on;
    finding_log_init(&bus->findings, options->severities);
    for (size_t i = 0; i < setup->count; i++) {
        if (!live_bus_add(bus, setup->items[i].kind, setup->items[i].spec, error)) {
            return false;
        }
    }
    *saved = (struct output_file){0};
    if (options->save && !output_open(saved, options->save, error)) {
        return false;
    }
    bus->recording.stream = saved->stream;
    return true;
}

int server_options_conclude(const struct server_options *options, struct live_bus *bus, struct output_file *saved)
{
    if (bus->sim) {
        live_bus_finish(bus);
        recording_extend(&bus->recording, sim_now(bus->sim));
    }
    if (bus->findings.count > 0) {
        print_finding_totals(stderr, &bus->findings, options->name);
    }
    struct error error;
    bus->recording.stream = NULL;
    if (saved->stream && !output_commit(saved, &error)) {
        return print_error(&error);
    }
    return findings_fail(&bus->findings, options->is_strict) ? STATUS_FAILED : STATUS_FINE;
}
