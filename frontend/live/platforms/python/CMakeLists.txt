# `exec --platform` finds the modules beside the program, in the build tree as when installed.
file(GLOB_RECURSE modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.py)
foreach(module ${modules})
    configure_file(${module} ${PROJECT_BINARY_DIR}/python/${module} COPYONLY)
endforeach()
install(DIRECTORY circuitpython common micropython DESTINATION ${CMAKE_INSTALL_LIBDIR}/is31sim/python
        FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
