add_library(is31sim_reading STATIC reading.c)
target_link_libraries(is31sim_reading PUBLIC is31sim_input is31sim_test_support)
is31sim_add_suites(reader FILES test_capture.c test_fields.c test_input.c LIBRARIES is31sim_reading)
add_dependencies(reader_input is31sim)

foreach(format detection trace serial-log json sigrok-sr dsview-dsl vcd levels picoscope kingst saleae-csv saleae-results
               logic2-table logic2-terminal sigrok-text ftrace bus-pirate total-phase)
    string(REPLACE "-" "_" name fuzz_${format})
    is31sim_add_fuzzers(FILES fuzz_input.c NAME ${name} LIBRARIES is31sim_input PkgConfig::ISAL)
    target_compile_definitions(${name} PRIVATE FORMAT="${format}")
endforeach()
