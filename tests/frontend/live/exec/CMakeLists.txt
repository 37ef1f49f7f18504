# The tests use bus 700, which no machine has, so that a broken shim cannot write to real hardware.
is31sim_add_suites(exec FILES test_exec.c test_tools.c)

# Itself a driver: `exec` runs the whole suite.
find_package(Threads REQUIRED)
add_executable(exec_calls test_calls.c)
target_link_libraries(exec_calls PRIVATE is31sim_test_support Threads::Threads)
add_test(NAME exec.calls COMMAND is31sim exec --bus 700 --chip 3731 -- $<TARGET_FILE:exec_calls>)
set_tests_properties(exec.calls PROPERTIES TIMEOUT 300)

add_executable(exec_static static_program.c)
target_compile_options(exec_static PRIVATE -fno-sanitize=all)
target_link_options(exec_static PRIVATE -fno-sanitize=all -static)

add_dependencies(exec_exec is31sim is31sim-window exec_static)
add_dependencies(exec_tools is31sim)
add_dependencies(exec_calls is31sim)
target_compile_definitions(exec_exec PRIVATE STATIC_PROGRAM="$<TARGET_FILE:exec_static>"
                           BINDIR="${CMAKE_INSTALL_FULL_BINDIR}" LIBDIR="${CMAKE_INSTALL_FULL_LIBDIR}")
