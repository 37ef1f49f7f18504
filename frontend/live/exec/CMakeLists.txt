set(shared_with_shim device/controller.c device/i2c_dev.c device/smbus.c device/user_memory.c preloading.c
                     shared_state.c)
list(TRANSFORM shared_with_shim PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
add_subdirectory(shim)

pkg_check_modules(SECCOMP REQUIRED IMPORTED_TARGET GLOBAL libseccomp>=2.5)
find_package(Threads REQUIRED)
add_library(is31sim_exec OBJECT exec_command.c processes.c program.c python_board.c run_folder.c supervisor.c
                                timekeeper.c trap/answers.c trap/caller.c trap/trap.c ${shared_with_shim})
target_link_libraries(is31sim_exec PUBLIC is31sim_server PkgConfig::SECCOMP Threads::Threads)
target_compile_definitions(is31sim_exec PRIVATE SHIM_FILE_NAME="$<TARGET_FILE_NAME:is31sim_shim>")
target_link_libraries(is31sim PRIVATE is31sim_exec)
add_dependencies(is31sim is31sim_shim)
