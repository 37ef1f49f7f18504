is31sim_add_suites(sim FILES test_numbers.c test_board.c test_findings.c test_simulation.c
                   LIBRARIES is31sim_test_rig is31sim_chips is31sim_trace)
add_subdirectory(wire)
