is31sim_add_suites(keyboard FILES test_readers.c LIBRARIES is31sim_keyboard)
is31sim_add_suites(keyboard FILES test_check.c test_command.c)
is31sim_add_fuzzers(FILES fuzz_hjson.c fuzz_table_source.c LIBRARIES is31sim_keyboard)

# A keyboard is linked with the library, so it needs the same compiler and sanitizers.
set(compiler ${CMAKE_C_COMPILER})
if(IS31SIM_SANITIZE OR IS31SIM_FUZZ)
    string(APPEND compiler " -fsanitize=address,undefined")
endif()
foreach(suite check command)
    add_dependencies(keyboard_${suite} is31sim is31sim-window)
    target_compile_definitions(keyboard_${suite} PRIVATE KEYBOARD_COMPILER="${compiler}")
endforeach()
