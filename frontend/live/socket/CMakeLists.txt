# The client's end of the socket: all that the library and the shim need.
add_library(is31sim_link STATIC link.c socket_address.c)
target_link_libraries(is31sim_link PUBLIC is31sim_trace)
if(WIN32)
    target_link_libraries(is31sim_link PUBLIC ws2_32)
endif()
if(NOT IS31SIM_PROGRAM)
    return()
endif()

add_library(is31sim_server STATIC bus_host.c byte_queue.c listener.c peer.c protocol.c request.c byte_requests.c queries.c server.c
                                  server_options.c)
target_link_libraries(is31sim_server PUBLIC is31sim_link is31sim_live_bus is31sim_cli PRIVATE is31sim_picture)

target_sources(is31sim PRIVATE serve.c)
target_link_libraries(is31sim PRIVATE is31sim_server)
