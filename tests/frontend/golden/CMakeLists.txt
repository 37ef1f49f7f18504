is31sim_add_suites(golden FILES test_comparing.c test_files.c test_round_trip.c)
is31sim_add_fuzzers(FILES fuzz_golden.c LIBRARIES is31sim_golden)
