add_library(is31sim_test_sheets STATIC sheets.c)
target_link_libraries(is31sim_test_sheets PUBLIC is31sim_test_rig)

is31sim_add_suites(chips
    FILES test_3730.c test_3731.c test_3731_movies.c test_373x.c test_373xb.c test_3741.c test_3743a.c test_3751.c
          test_advice.c test_assumptions.c test_breath.c test_catalogue.c test_common.c test_detection.c
          test_messages.c test_power.c test_rules.c test_supply.c test_sync.c test_why.c
    LIBRARIES is31sim_test_sheets)
# Each of these tests starts a simulation of its own, and under the sanitizers a process for each costs twenty times more.
get_directory_property(rig_suites TESTS)
set_tests_properties(${rig_suites} PROPERTIES ENVIRONMENT CK_FORK=no)

is31sim_add_suites(chips FILES test_sound_files.c)
add_dependencies(chips_sound_files is31sim)
add_subdirectory(findings)
