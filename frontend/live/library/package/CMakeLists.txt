# How an installed library is found. All paths are relative, so the tree can be moved.
set(cmake_folder ${CMAKE_INSTALL_LIBDIR}/cmake/is31sim)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(is31sim-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT is31sim NAMESPACE is31sim:: FILE is31sim-targets.cmake DESTINATION ${cmake_folder} COMPONENT library)
install(FILES is31sim-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/is31sim-config-version.cmake
        DESTINATION ${cmake_folder} COMPONENT library)

file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(is31sim.pc.in is31sim.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig COMPONENT library)
