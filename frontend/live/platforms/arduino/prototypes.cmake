# Makes a sketch plain C++, as the Arduino IDE does: it declares each function ahead of the first one's definition.
#
#     cmake -DSKETCH=demo.ino [-DOUTPUT=demo.ino.cpp] -P prototypes.cmake
#
# A definition counts if it starts at the left margin. Methods, templates and functions with default arguments get no
# declaration.
cmake_minimum_required(VERSION 3.21)
if(NOT EXISTS "${SKETCH}")
    message(FATAL_ERROR "there is no sketch '${SKETCH}': name it with -DSKETCH=demo.ino, before -P")
endif()
if(NOT OUTPUT)
    set(OUTPUT "${SKETCH}.cpp")
endif()
file(REAL_PATH "${SKETCH}" sketch_path)
file(REAL_PATH "${OUTPUT}" output_path)
if(sketch_path STREQUAL output_path)
    message(FATAL_ERROR "${OUTPUT} is the sketch itself")
endif()

file(READ "${SKETCH}" text)
string(ASCII 239 187 191 byte_order_mark)
string(REPLACE "${byte_order_mark}" "" text "${text}")

# `code` is the text with its comments and literals blanked, so that each position stays what it was.
set(code "\n")
set(rest "${text}")
while(rest MATCHES "/[*]|//[^\n]*|\"([^\"\\\\\n]|\\\\.)*\"|'([^'\\\\\n]|\\\\.)*'")
    set(blanked "${CMAKE_MATCH_0}")
    string(FIND "${rest}" "${blanked}" start)
    string(SUBSTRING "${rest}" 0 ${start} before)
    string(SUBSTRING "${rest}" ${start} -1 rest)
    if(blanked STREQUAL "/*")
        string(FIND "${rest}*/" "*/" end)
        math(EXPR end "${end} + 2")
        string(SUBSTRING "${rest}" 0 ${end} blanked)
    endif()
    string(LENGTH "${blanked}" length)
    string(SUBSTRING "${rest}" ${length} -1 rest)
    string(REPEAT " " ${length} blanks)
    string(APPEND code "${before}${blanks}")
endwhile()
string(APPEND code "${rest}")

set(name "[A-Za-z_][A-Za-z0-9_]*")
string(REGEX MATCHALL "\n(template[^\n]*\n)?${name}[A-Za-z0-9_:<>, \t*&]*[ \t*&]${name}[ \t]*\\([^(){};=]*\\)[ \t\r\n]*{"
       definitions "${code}")
list(FILTER definitions EXCLUDE REGEX "^\n(template|else)[ <]")
set(head "")
set(prototypes "")
if(definitions)
    list(GET definitions 0 first)
    string(FIND "${code}" "${first}" start)
    string(SUBSTRING "${text}" 0 ${start} head)
    string(SUBSTRING "${text}" ${start} -1 text)
    string(REGEX REPLACE "[ \t\r\n]*{;?" ";" prototypes "${definitions}")
endif()
string(REGEX REPLACE "[^\n]+" "" line_ends "${head}")
string(LENGTH "${line_ends}\n" line)
file(WRITE "${OUTPUT}" "#include <is31sim_sketch.h>\n#line 1 \"${sketch_path}\"\n${head}${prototypes}\n"
                       "#line ${line} \"${sketch_path}\"\n${text}")
