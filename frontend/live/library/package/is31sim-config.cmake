include(${CMAKE_CURRENT_LIST_DIR}/is31sim-targets.cmake)
