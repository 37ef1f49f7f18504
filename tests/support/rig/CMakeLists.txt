add_library(is31sim_test_rig STATIC rig.c rig_asserts.c)
target_link_libraries(is31sim_test_rig PUBLIC is31sim_test_support is31sim_boards is31sim_trace is31sim_chips
                                                is31sim_sim m)
