is31sim_add_suites(logs FILES test_bus_pirate.c test_ftrace.c test_logic2.c test_message_table.c test_saleae.c
                              test_serial.c test_sigrok_text.c test_total_phase.c
                   LIBRARIES is31sim_reading)
add_dependencies(logs_serial is31sim)
