# The manual page and completion come from the program's own command tables, so they cannot go stale.
add_custom_command(OUTPUT is31sim.1 is31sim.bash
    COMMAND is31sim --manual > is31sim.1
    COMMAND is31sim --completion > is31sim.bash
    DEPENDS is31sim)
add_custom_target(manual ALL DEPENDS is31sim.1 is31sim.bash)

install(TARGETS is31sim)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim.bash
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME is31sim)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/traces/examples DESTINATION ${CMAKE_INSTALL_DATADIR}/is31sim)

if(PROJECT_IS_TOP_LEVEL)
    set(CPACK_GENERATOR DEB)
    set(CPACK_PACKAGE_CONTACT "The is31sim project")
    set(CPACK_PACKAGE_DESCRIPTION "Replays I2C traces, logic analyzer captures and running drivers through models
of the ISSI/Lumissil LED matrix drivers, reports drivers' mistakes, and shows
or compares the resulting light.")
    set(CPACK_STRIP_FILES ON)
    set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
    set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS fonts-dejavu-core)
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gcc, libc6-dev") # for `is31sim qmk`
    set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
    set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
    include(CPack)
endif()
