is31sim_add_suites(export FILES test_convert.c test_wave.c)
