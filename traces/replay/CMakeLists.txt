pkg_check_modules(SNDFILE REQUIRED IMPORTED_TARGET sndfile)
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(is31sim_replay STATIC ${sources})
target_link_libraries(is31sim_replay PUBLIC is31sim_boards is31sim_input PRIVATE PkgConfig::SNDFILE m)
