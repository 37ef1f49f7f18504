is31sim_add_suites(docs FILES test_examples.c LIBRARIES is31sim_io is31sim_chips)
