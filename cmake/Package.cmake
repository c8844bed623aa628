# What is installed besides each folder's own targets, and the Debian package of it all.

install(DIRECTORY scenarios DESTINATION ${CMAKE_INSTALL_DATADIR}/entente)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES cli/completion.bash RENAME entente
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

# The manual pages are made from the programs' --help, as they are installed.
set(manuals ${PROJECT_BINARY_DIR}/manuals)
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND
  [[${PROJECT_SOURCE_DIR}/tools/write-manuals]] [[${CMAKE_RUNTIME_OUTPUT_DIRECTORY}]] [[${manuals}]])")
install(DIRECTORY ${manuals}/ DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

# Debian wants a changelog. This one only names the version.
string(TIMESTAMP today "%a, %d %b %Y %H:%M:%S +0000" UTC)
set(CPACK_PACKAGE_CONTACT "The Entente developers <packages@entente.invalid>")
file(WRITE ${PROJECT_BINARY_DIR}/changelog "entente (${PROJECT_VERSION}) stable; urgency=medium

  * Version ${PROJECT_VERSION}.

 -- ${CPACK_PACKAGE_CONTACT}  ${today}
")
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND gzip -9nfk [[${PROJECT_BINARY_DIR}/changelog]])")
install(FILES ${PROJECT_BINARY_DIR}/changelog.gz DESTINATION ${CMAKE_INSTALL_DOCDIR})
set(debian ${PROJECT_SOURCE_DIR}/deploy/debian)
install(FILES ${debian}/lintian-overrides RENAME entente
        DESTINATION ${CMAKE_INSTALL_DATADIR}/lintian/overrides)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "repairs a supply chain's plan when something goes wrong")
set(CPACK_PACKAGE_DESCRIPTION
    "A mediator asks agents for orders, resources and factories what they would give
up, and proposes ranked, explained repairs. With the command line, the web
console, libconstraint and example scenarios.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION misc)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${debian}/postinst ${debian}/prerm ${debian}/postrm ${debian}/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
