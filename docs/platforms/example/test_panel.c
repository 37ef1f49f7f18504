/* A test of the driver that needs no framework, and is the same on every platform. */
#include "panel.h"

#include <is31sim_platform.h>

#include <stdio.h>

int main(void)
{
    struct is31sim *sim = is31sim_create();
    is31sim_add_chip(sim, "is31fl3737@0x50");
    is31sim_platform_use(sim);
    is31sim_platform_wire("5=SDB");

    const bool is_lit = panel_init() && panel_fill(128, 100) && is31sim_level(sim, "SW12.CS12") > 0;
    const bool is_clean = is31sim_finish(sim) == 0 && is31sim_platform_count_warnings() == 0;
    (void)fputs(is31sim_report(sim), stdout);
    (void)puts(!is_lit ? is31sim_why(sim, "SW12.CS12") : is_clean ? "passed" : "failed");

    is31sim_platform_use(NULL);
    is31sim_destroy(sim);
    return is_lit && is_clean ? 0 : 1;
}
