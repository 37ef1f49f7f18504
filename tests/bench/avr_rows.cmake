find_program(PROGRAM_avr-gcc avr-gcc)
if(TARGET is31sim-avr AND PROGRAM_avr-gcc)
    add_executable(bare_simavr avr_bare/main.c)
    target_link_libraries(bare_simavr PRIVATE PkgConfig::SIMAVR)
    add_dependencies(benchmark bare_simavr is31sim-avr)
    set_source_files_properties(avr_rows.c PROPERTIES COMPILE_DEFINITIONS
                                "BARE_SIMAVR=\"$<TARGET_FILE:bare_simavr>\";SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\"")
endif()
