# commands/GROUP/NAME.c defines command_NAME; main.c gets the list from the folder.
file(GLOB commands CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/commands commands/*/*.c)
list(TRANSFORM commands REPLACE ".*/(.*)\\.c" "COMMAND(\\1)")
list(SORT commands)
list(JOIN commands "\n" commands)
file(CONFIGURE OUTPUT commands.inc CONTENT "${commands}\n")

entente_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(entente_cli STATIC ${sources})
target_link_libraries(entente_cli PUBLIC entente_common)

add_executable(entente main.c)
target_include_directories(entente PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(entente PRIVATE entente_cli)
install(TARGETS entente)

add_executable(entente-supervisor supervisor/main.c)
target_link_libraries(entente-supervisor PRIVATE entente_cli)
install(TARGETS entente-supervisor)
