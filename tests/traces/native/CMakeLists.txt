is31sim_add_suites(trace FILES test_json.c test_lines.c test_round_trip.c LIBRARIES is31sim_reading)
add_dependencies(trace_round_trip is31sim)
