# The suites of the library and the platforms, built for Windows. They run no other program, and Check cannot fork there.
set(BUILD_TESTING OFF CACHE BOOL "")
add_subdirectory(${IS31SIM_CHECK_SOURCE} check EXCLUDE_FROM_ALL)
target_compile_options(check PRIVATE -w)
target_link_libraries(check PUBLIC -l:libwinpthread.a)

set(tests ${PROJECT_SOURCE_DIR}/tests)
add_library(is31sim_test_support STATIC ${tests}/support/runner.c scratch_folder.c)
target_link_libraries(is31sim_test_support PUBLIC check is31sim_sim)
target_include_directories(is31sim_test_support SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR}/check
                                                              ${CMAKE_CURRENT_BINARY_DIR}/check/src)
target_compile_definitions(is31sim_test_support PUBLIC SOURCE_DIR="${PROJECT_SOURCE_DIR}")
include(${tests}/suites.cmake)

add_subdirectory(${tests}/frontend/live/library library)
add_subdirectory(${tests}/frontend/live/platforms platforms)
is31sim_add_suites(windows FILES test_system.c LIBRARIES is31sim_library_fixture)
