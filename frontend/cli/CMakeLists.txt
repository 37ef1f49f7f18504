add_library(is31sim_cli STATIC child.c command.c companion.c completion.c help.c manual.c options.c private_folder.c
                               program.c shared_options.c signals.c terminal.c)
target_link_libraries(is31sim_cli PUBLIC is31sim_chips is31sim_replay)

# A relative path, so that an installed tree works wherever it is put.
file(RELATIVE_PATH companion_folder ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/is31sim)
set_source_files_properties(companion.c PROPERTIES COMPILE_DEFINITIONS COMPANION_FOLDER="${companion_folder}")

target_link_libraries(is31sim PRIVATE is31sim_cli)
