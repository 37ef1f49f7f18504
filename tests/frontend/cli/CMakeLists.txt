is31sim_add_suites(cli FILES test_overwriting.c test_program.c)
add_dependencies(cli_program is31sim)

add_executable(cli_find_companion find_companion.c)
target_link_libraries(cli_find_companion PRIVATE is31sim_cli)
add_dependencies(cli_program cli_find_companion)
target_compile_definitions(cli_program PRIVATE FINDER="$<TARGET_FILE:cli_find_companion>"
                           BINDIR="${CMAKE_INSTALL_FULL_BINDIR}" LIBDIR="${CMAKE_INSTALL_FULL_LIBDIR}")
