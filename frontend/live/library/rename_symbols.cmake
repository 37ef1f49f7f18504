# Puts is31sim_private_ in front of each global name that ARCHIVE defines, but for the public ones and the compiler's.
execute_process(COMMAND ${NM} -P -g --defined-only ${ARCHIVE} OUTPUT_VARIABLE listing COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\n[^ \n]+ [A-Za-z] " lines "${listing}")
list(REMOVE_DUPLICATES lines)

# macOS and 32-bit Windows start every C name with an underscore.
set(lead "")
if(listing MATCHES "\n_is31sim_create ")
    set(lead _)
endif()

set(renames "")
set(sections "")
foreach(line ${lines})
    # MinGW reaches data through a pointer called .refptr.NAME, which the linker merges with any other of that name.
    if(line MATCHES "^\n\\.refptr\\.([a-zA-Z][a-zA-Z0-9_]*) ")
        set(name ${CMAKE_MATCH_1})
        string(APPEND renames ".refptr.${name} .refptr.is31sim_private_${name}\n"
                              ".rdata$.refptr.${name} .rdata$.refptr.is31sim_private_${name}\n")
        list(APPEND sections --rename-section ".rdata$.refptr.${name}=.rdata$.refptr.is31sim_private_${name}")
    elseif(NOT line MATCHES "^\n${lead}is31sim_" AND line MATCHES "^\n${lead}([a-zA-Z][a-zA-Z0-9_]*) ")
        string(APPEND renames "${lead}${CMAKE_MATCH_1} ${lead}is31sim_private_${CMAKE_MATCH_1}\n")
    endif()
endforeach()

file(WRITE ${ARCHIVE}.names "${renames}")
execute_process(COMMAND ${OBJCOPY} --redefine-syms=${ARCHIVE}.names ${sections} ${ARCHIVE} COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE ${ARCHIVE}.names)
