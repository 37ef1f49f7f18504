# Another project, in C alone, that takes is31sim in through FetchContent or finds it installed.
cmake_minimum_required(VERSION 3.21)
project(firmware LANGUAGES C)
add_compile_options(-Wall -Werror)

if(IS31SIM_SOURCE)
    include(FetchContent)
    FetchContent_Declare(is31sim SOURCE_DIR ${IS31SIM_SOURCE})
    FetchContent_MakeAvailable(is31sim)
else()
    find_package(is31sim REQUIRED)
endif()

add_executable(firmware firmware.c)
target_link_libraries(firmware PRIVATE is31sim::qmk)
