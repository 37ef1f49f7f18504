is31sim_add_suites(replay FILES test_inference.c test_replay.c LIBRARIES is31sim_cli)
