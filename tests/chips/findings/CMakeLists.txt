add_library(is31sim_test_parts STATIC parts.c)
target_link_libraries(is31sim_test_parts PUBLIC is31sim_test_rig)

is31sim_add_suites(findings FILES test_dark.c test_traffic.c LIBRARIES is31sim_test_parts)
set_tests_properties(findings.dark findings.traffic PROPERTIES ENVIRONMENT CK_FORK=no)
