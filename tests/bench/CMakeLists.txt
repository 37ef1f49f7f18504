pkg_check_modules(LIBZIP REQUIRED IMPORTED_TARGET libzip)
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(benchmark ${sources})
target_link_libraries(benchmark PRIVATE is31sim_sim PkgConfig::LIBZIP)

# A file of rows that needs more, such as a program to run, has a .cmake file beside it.
file(GLOB additions CONFIGURE_DEPENDS *.cmake)
foreach(addition ${additions})
    include(${addition})
endforeach()
