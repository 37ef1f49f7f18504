is31sim_add_suites(live FILES test_pin_wiring.c test_publishing.c LIBRARIES is31sim_live_bus)
