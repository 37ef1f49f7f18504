add_library(is31sim_golden STATIC board_paths.c comparison.c difference_picture.c difference_text.c golden_read.c
                                  golden_write.c junit.c frame_picker.c frame_set.c compare_options.c)
target_link_libraries(is31sim_golden PUBLIC is31sim_film is31sim_io PRIVATE is31sim_boards)

target_sources(is31sim PRIVATE diff_command.c test_command.c)
target_link_libraries(is31sim PRIVATE is31sim_golden)
