# It is loaded into programs that have no sanitizer runtime, so it compiles what it borrows for itself.
set(borrowed frontend/live/socket/link.c frontend/live/socket/socket_address.c sim/error.c sim/text.c
             traces/io/encoding.c traces/io/safe_text.c traces/native/trace_transfer.c)
list(TRANSFORM borrowed PREPEND ${PROJECT_SOURCE_DIR}/)
add_library(is31sim_shim MODULE attachment.c clock_calls.c exec_calls.c file_calls.c open_calls.c timer_calls.c
                                virtual_time.c wait_calls.c ${shared_with_shim} ${borrowed})
set_target_properties(is31sim_shim PROPERTIES PREFIX "" OUTPUT_NAME is31sim-shim)
target_link_libraries(is31sim_shim PRIVATE ${CMAKE_DL_LIBS})
target_compile_options(is31sim_shim PRIVATE -fno-sanitize=all)
target_link_options(is31sim_shim PRIVATE -fno-sanitize=all LINKER:--no-undefined)
if(IS31SIM_SANITIZE)
    target_compile_options(is31sim_shim PRIVATE -fsanitize=undefined -fsanitize-undefined-trap-on-error)
endif()

install(TARGETS is31sim_shim LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/is31sim)
