# The live bus keeps events too, so the library needs this much.
add_library(is31sim_event_queue STATIC event_queue.c packed_event.c)
target_link_libraries(is31sim_event_queue PUBLIC is31sim_sim)
if(NOT IS31SIM_PROGRAM)
    return()
endif()

pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
file(GLOB sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/(event_queue|packed_event).c$")
add_library(is31sim_replay STATIC ${sources})
target_link_libraries(is31sim_replay PUBLIC is31sim_boards is31sim_event_queue is31sim_input PRIVATE PkgConfig::SNDFILE m)
