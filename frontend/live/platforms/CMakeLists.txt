target_sources(is31sim_library PRIVATE adapter.c environment.c)

# An adapter is only headers, so the firmware's own compiler and flags build it, and the library needs no C++.
foreach(adapter arduino qmk)
    add_library(is31sim_${adapter} INTERFACE)
    add_library(is31sim::${adapter} ALIAS is31sim_${adapter})
    set_target_properties(is31sim_${adapter} PROPERTIES EXPORT_NAME ${adapter})
    target_link_libraries(is31sim_${adapter} INTERFACE is31sim_library)
    set(folder $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/${adapter}>)
    if(PROJECT_IS_TOP_LEVEL)
        target_include_directories(is31sim_${adapter} INTERFACE ${folder}
                                   $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/is31sim/${adapter}>)
        install(TARGETS is31sim_${adapter} EXPORT is31sim)
        install(DIRECTORY ${adapter} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/is31sim COMPONENT library)
    else()
        target_include_directories(is31sim_${adapter} SYSTEM INTERFACE ${folder})
    endif()
endforeach()

# Libraries test it before they include anything.
target_compile_definitions(is31sim_arduino INTERFACE ARDUINO=10819)
target_compile_features(is31sim_arduino INTERFACE cxx_std_17)
