option(IS31SIM_STATIC "Build the library as a static one (needs nm and objcopy)" OFF)

add_library(is31sim_calls OBJECT connection.c diagnosis.c instance.c leds.c pins.c trace.c transfers.c)
target_link_libraries(is31sim_calls PUBLIC is31sim_link is31sim_live_bus)

# Either way, only names that start with is31sim_ can meet those of the firmware.
if(IS31SIM_STATIC)
    include(static_library.cmake)
else()
    add_library(is31sim_library SHARED)
    target_link_libraries(is31sim_library PRIVATE is31sim_calls)
    if(WIN32)
        target_compile_definitions(is31sim_calls PRIVATE IS31SIM_BUILDING_DLL)
        target_compile_definitions(is31sim_library PRIVATE IS31SIM_BUILDING_DLL)
    endif()
    if(MINGW)
        target_link_options(is31sim_library PRIVATE -static-libgcc)
    endif()
endif()
add_library(is31sim::is31sim ALIAS is31sim_library)
target_include_directories(is31sim_library PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
                                                  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(is31sim_library PROPERTIES OUTPUT_NAME is31sim EXPORT_NAME is31sim VERSION ${PROJECT_VERSION}
                                                 SOVERSION ${PROJECT_VERSION_MAJOR})

if(IS31SIM_PROGRAM)
    add_library(is31sim_hosted STATIC hosted.c $<TARGET_OBJECTS:is31sim_calls>)
    target_link_libraries(is31sim_hosted PUBLIC is31sim_server)
    target_include_directories(is31sim_hosted PUBLIC include)
endif()

if(PROJECT_IS_TOP_LEVEL)
    install(TARGETS is31sim_library EXPORT is31sim COMPONENT library)
    install(DIRECTORY include/ TYPE INCLUDE COMPONENT library)
    add_subdirectory(package)
endif()
