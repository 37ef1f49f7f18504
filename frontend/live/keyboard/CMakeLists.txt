# The readers are a library, so that tests and fuzz targets can link them.
add_library(is31sim_keyboard STATIC config.c files.c hjson.c keyboard.c table_source.c)
target_link_libraries(is31sim_keyboard PUBLIC is31sim_chips is31sim_io)

target_sources(is31sim PRIVATE build.c checks.c  generate.c keyboard_run.c layout.c lighting.c qmk_command.c
                               report.c walk.c)
target_link_libraries(is31sim PRIVATE is31sim_keyboard is31sim_report is31sim_server m)
add_dependencies(is31sim is31sim_library)

# A keyboard is compiled with what is in the folder is31sim-qmk: firmware.inc, and links to the library and its headers.
function(link_keyboard_companions folder library headers platform)
    file(MAKE_DIRECTORY ${folder})
    foreach(name libis31sim.so libis31sim.so.${PROJECT_VERSION_MAJOR})
        file(CREATE_LINK ${library}/${name} ${folder}/${name} SYMBOLIC)
    endforeach()
    file(CREATE_LINK ${headers} ${folder}/include SYMBOLIC)
    file(CREATE_LINK ${platform} ${folder}/platform SYMBOLIC)
    configure_file(firmware.inc ${folder}/firmware.inc COPYONLY)
endfunction()

set(live ${PROJECT_SOURCE_DIR}/frontend/live)
link_keyboard_companions(${PROJECT_BINARY_DIR}/is31sim-qmk .. ${live}/library/include ${live}/platforms/qmk)

file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_LIBDIR}/is31sim/is31sim-qmk ${CMAKE_INSTALL_FULL_INCLUDEDIR})
link_keyboard_companions(${CMAKE_CURRENT_BINARY_DIR}/is31sim-qmk ../.. ${headers} ${headers}/is31sim/qmk)
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/is31sim-qmk DESTINATION ${CMAKE_INSTALL_LIBDIR}/is31sim)
