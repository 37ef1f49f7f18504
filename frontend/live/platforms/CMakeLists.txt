set(core controller.c environment.c gpio.c platform.c preempt.c processor.c released_names.c tasks.c)
list(TRANSFORM core PREPEND core/)
target_sources(is31sim_library PRIVATE ${core})

# A platform is headers, so the firmware's own compiler and flags build it, and the library needs no C++.
# What the firmware may define for itself comes from an archive with one definition in each object, since a linker takes
# an object only for a name that is still missing. Unlike weak symbols, that works alike on every system.
# The archive is made from defaults/NAME.c, which is compiled once more for each item of DEFAULTS, with those macros.
#
# is31sim_add_platform(NAME DESCRIPTION [DEFAULTS "MACRO VALUE,MACRO VALUE" ...] [DEFINITIONS NAME=VALUE ...])
function(is31sim_add_platform name description)
    cmake_parse_arguments(PLATFORM "" "" "DEFAULTS;DEFINITIONS" ${ARGN})
    set(target is31sim_${name})
    set(link_flag "")
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/defaults/${name}.c)
        add_library(${target} STATIC defaults/${name}.c)
        set_target_properties(${target} PROPERTIES OUTPUT_NAME is31sim-${name} C_VISIBILITY_PRESET default)
        set(link_flag "-L\${pcfiledir}/.. -lis31sim-${name}")
        target_link_libraries(${target} PUBLIC is31sim_library)
        target_include_directories(${target} PRIVATE ${name})
    else()
        add_library(${target} INTERFACE)
        target_link_libraries(${target} INTERFACE is31sim_library)
    endif()
    foreach(macros ${PLATFORM_DEFAULTS})
        string(MAKE_C_IDENTIFIER ${macros} stem)
        string(REPLACE "," "\n#define " lines "#define ${macros}")
        file(CONFIGURE OUTPUT defaults/${stem}.c CONTENT
             "${lines}\n#include \"frontend/live/platforms/defaults/${name}.c\"\n")
        target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/defaults/${stem}.c)
    endforeach()
    add_library(is31sim::${name} ALIAS ${target})
    set_target_properties(${target} PROPERTIES EXPORT_NAME ${name})
    target_compile_definitions(${target} INTERFACE ${PLATFORM_DEFINITIONS})

    set(written ${CMAKE_CURRENT_SOURCE_DIR}/${name})
    set(generated ${CMAKE_CURRENT_BINARY_DIR}/include/${name})
    file(MAKE_DIRECTORY ${generated})
    set(folders $<BUILD_INTERFACE:${written}> $<BUILD_INTERFACE:${generated}>)
    if(NOT PROJECT_IS_TOP_LEVEL)
        target_include_directories(${target} SYSTEM INTERFACE ${folders})
        return()
    endif()
    target_include_directories(${target} INTERFACE ${folders}
                               $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/is31sim/${name}>)
    install(TARGETS ${target} EXPORT is31sim COMPONENT library)
    install(DIRECTORY ${written} ${generated} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/is31sim COMPONENT library)

    file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
    list(TRANSFORM PLATFORM_DEFINITIONS PREPEND " -D")
    string(JOIN "" definition_flags ${PLATFORM_DEFINITIONS})
    configure_file(platform.pc.in is31sim-${name}.pc @ONLY)
    install(FILES ${CMAKE_CURRENT_BINARY_DIR}/is31sim-${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig
            COMPONENT library)
endfunction()

# Libraries test ARDUINO before they include anything.
is31sim_add_platform(arduino "Arduino's core and Wire" DEFINITIONS ARDUINO=10819)
target_compile_features(is31sim_arduino INTERFACE cxx_std_17)

is31sim_add_platform(qmk "QMK's i2c_master.h")
is31sim_add_platform(pico "The Pico SDK's hardware/i2c.h")
is31sim_add_platform(esp-idf "ESP-IDF's two I2C drivers" DEFINITIONS ESP_PLATFORM=1)

set(defaults DEFINES_MSP_INIT DEFINES_PIN_CALLBACK DEFINES_PIN_INIT DEFINES_ERROR_HANDLER)
foreach(event MasterTxCplt MasterRxCplt MemTxCplt MemRxCplt Error)
    list(APPEND defaults "DEFINES_CALLBACK HAL_I2C_${event}Callback")
endforeach()
foreach(n 1 2 3)
    list(APPEND defaults "DEFINES_HANDLE hi2c${n}" "DEFINES_INIT MX_I2C${n}_Init,HANDLE hi2c${n},INSTANCE I2C${n}")
endforeach()
is31sim_add_platform(stm32 "The STM32 HAL's I2C" DEFAULTS ${defaults} DEFINITIONS USE_HAL_DRIVER=1)

# Each family's headers lead to the same ones. Four families have the first version of the I2C controller.
foreach(family c0 f0 f1 f2 f3 f4 f7 g0 g4 h5 h7 l0 l1 l4 l5 u0 u5 wb wba wl)
    set(text "#include \"is31sim_stm32_i2c.h\"\n")
    if(family MATCHES "f1|f2|f4|l1")
        string(PREPEND text "#undef IS31SIM_STM32_I2C_V1\n#define IS31SIM_STM32_I2C_V1 1\n")
    endif()
    foreach(ending "" _hal _hal_def _hal_gpio _hal_i2c)
        file(CONFIGURE OUTPUT include/stm32/stm32${family}xx${ending}.h CONTENT "${text}")
    endforeach()
endforeach()
