add_subdirectory(shim)

target_sources(is31sim PRIVATE exec_command.c preloading.c processes.c run_folder.c supervisor.c
                               timekeeper.c)
target_link_libraries(is31sim PRIVATE is31sim_server)
target_compile_definitions(is31sim PRIVATE SHIM_FILE_NAME="$<TARGET_FILE_NAME:is31sim_shim>")
add_dependencies(is31sim is31sim_shim)
