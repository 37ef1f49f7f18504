file(GLOB boards CONFIGURE_DEPENDS builtin/*.json)
list(TRANSFORM boards REPLACE "\\.json$" "") # so that a name comes before its longer forms
list(SORT boards)
list(TRANSFORM boards APPEND .json)

set(embedded ${CMAKE_CURRENT_BINARY_DIR}/builtin.c)
add_custom_command(OUTPUT ${embedded} DEPENDS embed.cmake ${boards} COMMENT "Embedding the built-in boards" VERBATIM
    COMMAND ${CMAKE_COMMAND} "-DFILES=${boards}" -DOUTPUT=${embedded} -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

add_library(is31sim_boards STATIC board_file.c board_spec.c led_cell.c settings.c setup.c ${embedded})
target_link_libraries(is31sim_boards PUBLIC is31sim_io is31sim_sim)
