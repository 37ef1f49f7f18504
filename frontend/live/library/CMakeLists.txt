# Shared only: that is what keeps the model's own names apart from those of the firmware that links it.
add_library(is31sim_calls OBJECT connection.c diagnosis.c instance.c leds.c pins.c trace.c transfers.c)
target_link_libraries(is31sim_calls PUBLIC is31sim_link is31sim_live_bus)
add_library(is31sim_library SHARED)
add_library(is31sim::is31sim ALIAS is31sim_library)
target_link_libraries(is31sim_library PRIVATE is31sim_calls)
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
