target_sources(is31sim PRIVATE launch.c run_command.c)

option(IS31SIM_AVR "Build is31sim-avr, which links simavr and so is under the GPL" ON)
if(NOT IS31SIM_AVR)
    return()
endif()
pkg_check_modules(SIMAVR QUIET IMPORTED_TARGET GLOBAL simavr>=1.6)
pkg_check_modules(LIBELF QUIET IMPORTED_TARGET libelf)
if(NOT SIMAVR_FOUND OR NOT LIBELF_FOUND)
    message(STATUS "'is31sim run' is left out. On Debian it needs libsimavr-dev and libelf-dev")
    return()
endif()

add_library(is31sim_avr_firmware STATIC firmware.c)
target_link_libraries(is31sim_avr_firmware PUBLIC is31sim_io PRIVATE PkgConfig::LIBELF)

add_executable(is31sim-avr main.c mcu.c ports.c run_command.c twi.c)
target_link_libraries(is31sim-avr PRIVATE is31sim_avr_firmware is31sim_hosted PkgConfig::SIMAVR)
install(TARGETS is31sim-avr DESTINATION ${CMAKE_INSTALL_LIBDIR}/is31sim)
