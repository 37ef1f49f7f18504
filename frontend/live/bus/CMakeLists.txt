add_library(is31sim_live_bus STATIC live_bus.c nack_plan.c open_transfer.c pin_wiring.c recording.c transfer_cut.c)
target_link_libraries(is31sim_live_bus PUBLIC is31sim_boards is31sim_chips is31sim_event_queue is31sim_report is31sim_trace)
