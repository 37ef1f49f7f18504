add_subdirectory(io)
add_subdirectory(native)

if(IS31SIM_PROGRAM)
    add_library(is31sim_input STATIC input.c reader/capture.c reader/csv.c reader/format.c reader/numbers.c
                                     native/json_read.c native/json_write.c native/trace_file.c)
    target_link_libraries(is31sim_input PUBLIC is31sim_trace is31sim_boards)
    add_subdirectory(logs)
    add_subdirectory(wires)
endif()

add_subdirectory(boards)
add_subdirectory(replay)
