enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

is31sim_add_suites(platforms FILES test_qmk.c LIBRARIES is31sim::qmk is31sim_library_fixture)
is31sim_add_suites(platforms FILES test_arduino.cpp LIBRARIES is31sim::arduino is31sim_library_fixture)

add_executable(platforms_sketch sketch.cpp)
target_link_libraries(platforms_sketch PRIVATE is31sim::arduino)
is31sim_add_suites(platforms FILES test_environment.c LIBRARIES is31sim_library_fixture)
add_dependencies(platforms_environment platforms_sketch)
target_compile_definitions(platforms_environment PRIVATE SKETCH="'$<TARGET_FILE:platforms_sketch>'")
