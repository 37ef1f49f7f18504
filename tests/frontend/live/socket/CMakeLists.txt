is31sim_add_suites(live FILES test_protocol.c test_serve.c LIBRARIES is31sim_server)
add_dependencies(live_serve is31sim)

is31sim_add_fuzzers(FILES fuzz_socket.c LIBRARIES is31sim_server)
