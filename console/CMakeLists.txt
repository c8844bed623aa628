file(GLOB_RECURSE assets CONFIGURE_DEPENDS web/*.html web/*.css web/*.js web/*.svg)
list(APPEND assets ${CMAKE_CURRENT_SOURCE_DIR}/openapi.yaml)
add_custom_command(OUTPUT embedded.c DEPENDS embed.cmake ${assets} VERBATIM
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DROOT=${CMAKE_CURRENT_SOURCE_DIR}
          -DOUTPUT=embedded.c -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

entente_sources(sources ${CMAKE_CURRENT_SOURCE_DIR})
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(entente_console STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/embedded.c)
target_link_libraries(entente_console PUBLIC entente_common PkgConfig::libmicrohttpd
  PkgConfig::libcurl m)

add_executable(entente-console main.c)
target_link_libraries(entente-console PRIVATE entente_console)
install(TARGETS entente-console)
install(FILES openapi.yaml DESTINATION ${CMAKE_INSTALL_DATADIR}/entente)
