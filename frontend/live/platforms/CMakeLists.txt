target_sources(is31sim_library PRIVATE adapter.c environment.c)

# A platform is only headers, so the firmware's own compiler and flags build it, and the library needs no C++.
foreach(platform arduino qmk)
    add_library(is31sim_${platform} INTERFACE)
    add_library(is31sim::${platform} ALIAS is31sim_${platform})
    set_target_properties(is31sim_${platform} PROPERTIES EXPORT_NAME ${platform})
    target_link_libraries(is31sim_${platform} INTERFACE is31sim_library)
    set(folder $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${platform}>)
    if(PROJECT_IS_TOP_LEVEL)
        target_include_directories(is31sim_${platform} INTERFACE ${folder}
                                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/is31sim/${platform}>)
        install(TARGETS is31sim_${platform} EXPORT is31sim)
        install(DIRECTORY ${platform} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/is31sim COMPONENT library)
    else()
        target_include_directories(is31sim_${platform} SYSTEM INTERFACE ${folder})
    endif()
endforeach()

# Libraries test it before they include anything.
target_compile_definitions(is31sim_arduino INTERFACE ARDUINO=10819)
target_compile_features(is31sim_arduino INTERFACE cxx_std_17)
