add_library(is31sim_library_fixture STATIC fixture.c)
target_link_libraries(is31sim_library_fixture PUBLIC is31sim::is31sim is31sim_test_support)
is31sim_add_suites(library FILES test_bus.c test_light.c test_lines.c test_steps.c LIBRARIES is31sim_library_fixture)

add_executable(library_names test_names.c)
target_link_libraries(library_names PRIVATE is31sim::is31sim)
add_test(NAME library.names COMMAND library_names)
if(WIN32)
    return()
endif()

target_sources(is31sim_library_fixture PRIVATE server_fixture.c)
add_dependencies(is31sim_library_fixture is31sim)
is31sim_add_suites(library FILES test_connection.c LIBRARIES is31sim_library_fixture)

add_executable(hosting_command hosting_command.c)
target_link_libraries(hosting_command PRIVATE is31sim_hosted)
is31sim_add_suites(library FILES test_hosting.c)
add_dependencies(library_hosting hosting_command)
target_compile_definitions(library_hosting PRIVATE HOST="'$<TARGET_FILE:hosting_command>'")

# The package's tests build these as their users would. Here they get our warnings and sanitizers.
set(example ${PROJECT_SOURCE_DIR}/docs/library-example)
add_executable(library_example ${example}/panel.c ${example}/test_panel.c)
target_link_libraries(library_example PRIVATE is31sim::is31sim PkgConfig::CHECK)
add_test(NAME library.example COMMAND library_example)
add_library(library_firmware OBJECT firmware_project/firmware.c)
target_link_libraries(library_firmware PRIVATE is31sim::qmk)

# An ordinary program cannot load a sanitized library.
if(PROJECT_IS_TOP_LEVEL AND NOT IS31SIM_SANITIZE AND NOT IS31SIM_FUZZ)
    is31sim_add_suites(library FILES test_package.c)
    add_dependencies(library_package is31sim_library is31sim_stm32 is31sim_esp-idf)
    target_compile_definitions(library_package PRIVATE CMAKE_COMMAND="${CMAKE_COMMAND}"
                                                       LIBDIR="${CMAKE_INSTALL_LIBDIR}")
endif()
