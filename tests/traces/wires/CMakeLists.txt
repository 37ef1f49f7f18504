add_library(is31sim_wire_samples STATIC samples.c)
target_link_libraries(is31sim_wire_samples PUBLIC is31sim_reading PkgConfig::LIBZIP)

is31sim_add_suites(wires FILES test_levels.c test_sampling.c test_session.c test_traffic.c test_vcd.c
                   LIBRARIES is31sim_wire_samples)
