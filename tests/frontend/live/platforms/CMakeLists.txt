enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

is31sim_add_suites(adapters FILES test_qmk.c LIBRARIES is31sim::qmk is31sim_library_fixture)
is31sim_add_suites(adapters FILES test_arduino.cpp LIBRARIES is31sim::arduino is31sim_library_fixture)

add_executable(adapters_sketch sketch.cpp)
target_link_libraries(adapters_sketch PRIVATE is31sim::arduino)
is31sim_add_suites(adapters FILES test_environment.c LIBRARIES is31sim_library_fixture)
add_dependencies(adapters_environment adapters_sketch)
target_compile_definitions(adapters_environment PRIVATE SKETCH="'$<TARGET_FILE:adapters_sketch>'")
