add_library(is31sim_trace STATIC trace_parse.c trace_transfer.c trace_write.c)
target_link_libraries(is31sim_trace PUBLIC is31sim_io)
