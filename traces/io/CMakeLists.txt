# The library's one dependency, found without pkg-config and under names that cannot clash with another project's.
find_path(IS31SIM_CJSON_INCLUDE_DIR cjson/cJSON.h)
find_library(IS31SIM_CJSON_LIBRARY cjson)
if(NOT IS31SIM_CJSON_INCLUDE_DIR OR NOT IS31SIM_CJSON_LIBRARY)
    message(FATAL_ERROR "is31sim needs cJSON. On Debian: apt-get install libcjson-dev")
endif()

add_library(is31sim_io STATIC encoding.c json_file.c lines.c output_file.c overwrite_guard.c safe_text.c source.c temporary_file.c)
target_link_libraries(is31sim_io PUBLIC is31sim_sim ${IS31SIM_CJSON_LIBRARY})
target_include_directories(is31sim_io SYSTEM PUBLIC ${IS31SIM_CJSON_INCLUDE_DIR})
