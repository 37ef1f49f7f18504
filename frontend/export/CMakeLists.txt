target_sources(is31sim PRIVATE convert_command.c pin_wires.c wave_command.c)
target_link_libraries(is31sim PRIVATE is31sim_cli is31sim_input is31sim_io is31sim_replay)
