# The tests use buses 700 and 701, which no machine has, so that a fault in `exec` cannot write to real hardware.
enable_language(CXX)
find_package(Threads REQUIRED)

foreach(program launcher static_driver)
    add_executable(exec_${program} ${program}.c)
    target_compile_options(exec_${program} PRIVATE -fno-sanitize=all)
    target_link_options(exec_${program} PRIVATE -fno-sanitize=all -static)
endforeach()

is31sim_add_suites(exec FILES test_exec.c test_reach.c test_tools.c)
add_dependencies(exec_exec is31sim is31sim-window)
add_dependencies(exec_reach is31sim exec_launcher exec_static_driver)
add_dependencies(exec_tools is31sim)
target_compile_definitions(exec_exec PRIVATE BINDIR="${CMAKE_INSTALL_FULL_BINDIR}" LIBDIR="${CMAKE_INSTALL_FULL_LIBDIR}")
target_compile_definitions(exec_reach PRIVATE LAUNCHER="$<TARGET_FILE:exec_launcher>"
                                              STATIC_DRIVER="$<TARGET_FILE:exec_static_driver>")

# These suites are drivers themselves: `exec` runs each whole.
set(run $<TARGET_FILE:is31sim> exec --bus 700 --chip 3731 --)
foreach(file test_cpp_waits.cpp test_device.c test_waits.c)
    string(REGEX REPLACE "^test_|\\..*" "" name ${file})
    add_executable(exec_${name} ${file})
    target_link_libraries(exec_${name} PRIVATE is31sim_test_support Threads::Threads)
    add_dependencies(exec_${name} is31sim exec_launcher)
    add_test(NAME exec.${name} COMMAND ${run} $<TARGET_FILE:exec_${name}>)
    set_tests_properties(exec.${name} PROPERTIES TIMEOUT 300)
endforeach()
target_compile_features(exec_cpp_waits PRIVATE cxx_std_17)
add_test(NAME exec.device_without_shim COMMAND ${run} $<TARGET_FILE:exec_launcher> $<TARGET_FILE:exec_device>)
add_test(NAME exec.device_without_trap COMMAND exec_launcher --refuse-seccomp ${run} $<TARGET_FILE:exec_device>)
set_tests_properties(exec.device_without_shim exec.device_without_trap PROPERTIES TIMEOUT 300)
set_tests_properties(exec.device_without_trap PROPERTIES ENVIRONMENT WITHOUT_TRAP=1)

is31sim_extra_suite(wanted NAME extra.exec.go NEEDS go)
if(wanted)
    set(driver ${CMAKE_CURRENT_BINARY_DIR}/go_driver)
    add_custom_command(OUTPUT ${driver} DEPENDS driver.go WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
                       COMMAND ${CMAKE_COMMAND} -E env GOCACHE=${driver}_cache CGO_ENABLED=0
                               ${PROGRAM_go} build -o ${driver} driver.go)
    is31sim_add_suites(extra.exec FILES test_go.c)
    target_sources(extra.exec_go PRIVATE ${driver})
    add_dependencies(extra.exec_go is31sim)
    target_compile_definitions(extra.exec_go PRIVATE GO_DRIVER="${driver}")
else()
    add_library(exec_go_checked OBJECT test_go.c)
    target_link_libraries(exec_go_checked PRIVATE is31sim_test_support)
    target_compile_definitions(exec_go_checked PRIVATE GO_DRIVER="go_driver")
endif()
