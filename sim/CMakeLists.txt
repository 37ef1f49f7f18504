file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(is31sim_sim STATIC ${sources})
add_subdirectory(wire)
