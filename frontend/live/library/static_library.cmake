# The static library: every object of the internal libraries in one archive, with their names made private.
if(NOT CMAKE_NM OR NOT CMAKE_OBJCOPY)
    message(FATAL_ERROR "a static is31sim needs nm and objcopy (LLVM's will do), to keep its names from the firmware's")
endif()
add_library(is31sim_library STATIC)

function(is31sim_collect_links name)
    if(NOT name IN_LIST collected)
        list(APPEND collected ${name})
        if(TARGET ${name})
            get_property(links TARGET ${name} PROPERTY LINK_LIBRARIES)
            foreach(link ${links})
                is31sim_collect_links(${link})
            endforeach()
        endif()
        set(collected ${collected} PARENT_SCOPE)
    endif()
endfunction()

set(collected "")
is31sim_collect_links(is31sim_calls)
foreach(name ${collected})
    if(TARGET ${name})
        target_sources(is31sim_library PRIVATE $<TARGET_OBJECTS:${name}>)
    else()
        target_link_libraries(is31sim_library INTERFACE ${name})
        string(REGEX REPLACE "^(.*/lib)?([^/.]+)(\\.[^/]*)?$" " -l\\2" flag ${name})
        string(APPEND static_link_flags ${flag}) # for pkg-config
    endif()
endforeach()

add_custom_command(TARGET is31sim_library POST_BUILD VERBATIM
    COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DOBJCOPY=${CMAKE_OBJCOPY} -DARCHIVE=$<TARGET_FILE:is31sim_library>
            -P ${CMAKE_CURRENT_LIST_DIR}/rename_symbols.cmake)
