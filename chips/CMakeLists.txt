file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(is31sim_chips STATIC ${sources})
target_link_libraries(is31sim_chips PUBLIC is31sim_sim)
