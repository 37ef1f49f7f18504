add_library(is31sim_io STATIC encoding.c json_file.c lines.c output_file.c overwrite_guard.c safe_text.c source.c
                              system.c temporary_file.c)
target_link_libraries(is31sim_io PUBLIC is31sim_sim)

# The library's one dependency, found without pkg-config and under names that cannot clash with another project's.
set(IS31SIM_CJSON_SOURCE "" CACHE PATH "A folder with cJSON.c and cJSON.h, to build in where cJSON is not installed")
if(IS31SIM_CJSON_SOURCE)
    configure_file(${IS31SIM_CJSON_SOURCE}/cJSON.h include/cjson/cJSON.h COPYONLY)
    target_sources(is31sim_io PRIVATE ${IS31SIM_CJSON_SOURCE}/cJSON.c)
    set_source_files_properties(${IS31SIM_CJSON_SOURCE}/cJSON.c PROPERTIES COMPILE_OPTIONS -w)
    target_compile_definitions(is31sim_io PUBLIC CJSON_HIDE_SYMBOLS)
    target_include_directories(is31sim_io SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR}/include)
    return()
endif()
find_path(IS31SIM_CJSON_INCLUDE_DIR cjson/cJSON.h)
find_library(IS31SIM_CJSON_LIBRARY cjson)
if(NOT IS31SIM_CJSON_INCLUDE_DIR OR NOT IS31SIM_CJSON_LIBRARY)
    message(FATAL_ERROR "is31sim needs cJSON. On Debian: apt-get install libcjson-dev. "
                        "Or give its source with -DIS31SIM_CJSON_SOURCE=FOLDER")
endif()
target_link_libraries(is31sim_io PUBLIC ${IS31SIM_CJSON_LIBRARY})
target_include_directories(is31sim_io SYSTEM PUBLIC ${IS31SIM_CJSON_INCLUDE_DIR})
