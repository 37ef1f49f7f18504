enable_language(CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

set(example ${PROJECT_SOURCE_DIR}/docs/platforms/example)
add_library(is31sim_platform_fixture OBJECT fixture.c ${example}/panel.c)
target_link_libraries(is31sim_platform_fixture PUBLIC is31sim_library_fixture)

# A suite and the example driver's file for that platform. The runner comes first, since ESP-IDF brings a main too.
function(add_platform_suite name platform file port)
    add_executable(platforms_${name} ${file} ${example}/${port})
    target_link_libraries(platforms_${name} PRIVATE is31sim_platform_fixture is31sim_test_support is31sim::${platform})
    target_compile_definitions(platforms_${name} PRIVATE ${ARGN})
    add_test(NAME platforms.${name} COMMAND platforms_${name})
    set_tests_properties(platforms.${name} PROPERTIES TIMEOUT 300)
endfunction()

add_platform_suite(qmk qmk test_qmk.c qmk.c)
add_platform_suite(qmk_avr qmk test_qmk_avr.c qmk.c IS31SIM_QMK_AVR)
add_platform_suite(arduino arduino test_arduino.cpp arduino.cpp)
add_platform_suite(arduino_samd arduino test_arduino_cores.cpp arduino.cpp ARDUINO_ARCH_SAMD)
add_platform_suite(arduino_esp32 arduino test_arduino_cores.cpp arduino.cpp ARDUINO_ARCH_ESP32)
add_platform_suite(stm32 stm32 test_stm32.c stm32.c)
add_platform_suite(esp_idf esp-idf test_esp_idf.c esp_idf.c)
add_platform_suite(pico pico test_pico.c pico.c)

add_executable(platforms_sketch sketch.cpp)
target_link_libraries(platforms_sketch PRIVATE is31sim::arduino)
add_executable(platforms_app app.c ${example}/panel.c ${example}/esp_idf.c)
target_link_libraries(platforms_app PRIVATE is31sim::esp-idf)

# The rest needs a shell. Without one, see at least that the programs start and end.
if(WIN32)
    add_test(NAME platforms.sketch COMMAND platforms_sketch)
    set_tests_properties(platforms.sketch PROPERTIES ENVIRONMENT IS31SIM_CHIP=is31fl3730
                                                     PASS_REGULAR_EXPRESSION "found.*1 2 3 4 5 6 7 8 9 10 ")
    add_test(NAME platforms.spin COMMAND platforms_app)
    set_tests_properties(platforms.spin PROPERTIES TIMEOUT 120 PASS_REGULAR_EXPRESSION "spins.*never addressed"
                         ENVIRONMENT "IS31SIM_CHIP=is31fl3737;IS31SIM_BOARD=adafruit-16x9;APP_ENDS=spinning")
    return()
endif()

is31sim_add_suites(platforms FILES test_environment.c LIBRARIES is31sim_library_fixture)
add_dependencies(platforms_environment platforms_sketch platforms_app)
target_compile_definitions(platforms_environment PRIVATE SKETCH="'$<TARGET_FILE:platforms_sketch>'"
                                                         APP="'$<TARGET_FILE:platforms_app>'")

# The manual's test builds this as a user would. Here it gets our warnings.
add_library(platforms_example OBJECT ${example}/test_panel.c)
target_link_libraries(platforms_example PRIVATE is31sim::is31sim)

# An ordinary program cannot load a sanitized library.
if(PROJECT_IS_TOP_LEVEL AND NOT IS31SIM_SANITIZE AND NOT IS31SIM_FUZZ)
    is31sim_add_suites(platforms FILES test_manual.c)
    add_dependencies(platforms_manual is31sim_library is31sim_stm32 is31sim_esp-idf)
    target_compile_definitions(platforms_manual PRIVATE CMAKE_COMMAND="${CMAKE_COMMAND}"
                                                        LIBDIR="${CMAKE_INSTALL_LIBDIR}")
endif()
